//! `cleanReferences`: the minified twins of libraries, and no link to the icon that a browser asks for anyway.

use crate::{
  html::{self, Document, Role},
  source::{Base, Resolver, Stitch, paths, url, whole_line},
};

/// They are known to have `jquery.min.js` beside `jquery.js`.
const JQUERY_HOSTS: [&str; 6] = [
  "ajax.googleapis.com",
  "code.jquery.com",
  "cdnjs.cloudflare.com",
  "ajax.aspnetcdn.com",
  "cdn.jsdelivr.net",
  "unpkg.com",
];

fn is_hosted_jquery(path: &str) -> bool {
  let host = paths::file_name(&path[..path.len() - url::after_host(path).len()]);
  let version = paths::file_name(path).strip_prefix("jquery").and_then(|rest| rest.strip_suffix(".js"));
  let is_version = |version: &str| {
    version.trim_end_matches(".slim").chars().all(|letter| letter.is_ascii_digit() || "-.".contains(letter))
  };
  JQUERY_HOSTS.contains(&host) && version.is_some_and(is_version)
}

pub fn clean_references(document: &Document, base: &Base, resolver: &Resolver, stitch: &mut Stitch) {
  for found in html::references(document).into_iter().filter(|found| !document.is_computed(found.attribute.value)) {
    let tag = document.tag(found.tag);
    let written = tag.value_of(&found.attribute);
    let url::Parts { path, query, fragment } = url::split(&written);
    let twin = paths::with_suffix(path, ".min");
    let has_twin = || match resolver.resolve(base, &twin) {
      Some(link) => link.file().is_some(),
      None => url::is_remote(path) && is_hosted_jquery(path) && tag.attribute("integrity").is_none(),
    };
    // A module is left alone, since others import it by its name.
    if matches!(found.role, Role::Script | Role::Sheet) && has_twin() {
      stitch.replace(
        found.attribute.assignment(),
        &html::quoted_attribute(&format!("{twin}{query}{fragment}"), found.attribute.quote),
      );
    } else if tag.is("link")
      && tag.has_rel("icon")
      && resolver.base() == "/"
      && resolver.locate(base, &written).is_some_and(|(path, _)| path == "favicon.ico")
    {
      // Beside another icon, a browser would no longer ask for this one.
      if document.tags().filter(|other| other.is("link") && other.has_rel("icon")).count() == 1 {
        stitch.replace(whole_line(document.text(), tag.span()), "");
      }
    }
  }
}
