//! The URL by which an output is asked for.

use std::sync::Arc;

use super::{Graph, Published};
use crate::{
  inline::{Embedding, is_marked_url},
  source::{Diagnostic, File, Link, paths, url},
};

/// Where a URL is going to stand.
#[derive(Clone, Copy)]
pub struct Referrer<'r> {
  /// The folder in the target that it will be resolved from.
  pub folder: &'r str,
  /// That is not the folder it was written for.
  pub has_moved: bool,
  /// It may point at `publicPath`.
  pub is_public: bool,
  /// None when not even marked files are embedded.
  pub embeds: Option<Embedding>,
}

impl Referrer<'_> {
  /// The file of `link`, if it is to be embedded.
  pub fn embedded<'l>(&self, link: &'l Link) -> Option<&'l Arc<File>> {
    link.file().filter(|file| self.embeds.is_some_and(|embeds| embeds.takes(file) || is_marked_url(&link.url)))
  }

  /// A warning, if `url` is remote and should have been embedded.
  pub fn not_embedded(&self, url: &str) -> Option<Diagnostic> {
    let is_wanted = self.embeds.is_some_and(|embeds| embeds == Embedding::All || is_marked_url(url));
    (is_wanted && url::is_remote(url.trim_start())).then(|| remote_warning(url))
  }
}

pub fn remote_warning(url: &str) -> Diagnostic {
  Diagnostic::new("not-embedded", format!("{url} is remote, so it is not embedded"))
    .hint("Save it into the site, or use inline() with remote: true.")
}

impl Graph<'_> {
  /// Changes no more of the URL as written than it has to.
  pub fn address(&self, link: &Link, published: Option<&Published>, referrer: Referrer) -> String {
    let url::Parts { path: written, query, fragment } = url::split(&link.url[self.resolver.prefix_length(&link.url)..]);
    let prefix = &link.url[..self.resolver.prefix_length(&link.url)];
    if !self.has_outputs {
      let moved = || format!("{}{query}{fragment}", url::encode_path(&paths::relative(referrer.folder, &link.path)));
      return if referrer.has_moved && !link.anchored { moved() } else { link.url.clone() };
    }
    let expected = paths::clamped(&link.path);
    let place =
      published.map_or_else(|| link.file().map_or(expected, |file| file.place()), |published| &published.place);
    let is_known = published.is_some() || link.file().is_some();
    let still_works = link.anchored || !(referrer.has_moved || (is_known && expected != link.path));
    let path = match self.settings.public_path.as_ref().filter(|_| referrer.is_public && is_known && prefix.is_empty())
    {
      Some(public) => format!("{}/{}", public.strip_suffix('/').unwrap_or(public), url::encode_path(place)),
      None if still_works && place == expected => format!("{prefix}{written}"),
      None if still_works && paths::folder(place) == paths::folder(expected) => {
        format!("{prefix}{}", url::with_file_name(written, paths::file_name(place)))
      }
      None if link.anchored => format!("/{}", url::encode_path(place)),
      None => url::encode_path(&paths::relative(referrer.folder, place)).into_owned(),
    };
    match published.and_then(|published| published.version.as_ref()) {
      Some(version) if query.len() > 1 => format!("{path}{query}&v={version}{fragment}"),
      Some(version) => format!("{path}?v={version}{fragment}"),
      None => format!("{path}{query}{fragment}"),
    }
  }
}
