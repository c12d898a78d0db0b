//! Between URLs and the disk, as uniator goes: there is no site root, and a URL is a path from a folder.

use std::path::{Path, PathBuf, is_separator};

use crate::source::{is_js_space, paths, url};

pub fn is_from_folder(url: &str) -> bool {
  url::is_local(url) && !url.starts_with('/')
}

/// A URL that was written in the folder `from`, spelled for the folder `to`. Only a relative one changes.
pub fn rebase(url: &str, from: &Path, to: &Path) -> String {
  if !is_from_folder(url) {
    return url.to_owned();
  }
  let url::Parts { path, query, fragment } = url::split(url);
  paths::seen_from(to, &paths::resolve(from, path)) + query + fragment
}

/// The file that a URL names. If one of its percent-escapes is malformed, none is decoded.
pub fn file_at(folder: &Path, url: &str) -> PathBuf {
  let path = url::split(url.trim_matches(is_js_space)).path;
  paths::resolve(folder, &*url::decode_all_or_nothing(path))
}

/// The file of a link. None where only a server can tell what the URL gives.
pub fn linked_file(folder: &Path, href: &str) -> Option<PathBuf> {
  if !is_from_folder(href.trim_matches(is_js_space)) {
    return None;
  }
  let literal = paths::resolve(folder, href);
  if literal.is_file() {
    return Some(literal);
  }
  let file = file_at(folder, href);
  let is_css = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("css"));
  (is_css || url::split(href).query.is_empty()).then_some(file)
}

/// Whether `name` is the URL or its last part, with or without the query and `.css`.
pub fn is_called(href: &str, name: &str) -> bool {
  let last_part = |url| str::trim_end_matches(url, is_separator).rsplit(is_separator).next().unwrap_or_default();
  let mut spellings = [href, url::split(href).path].into_iter().flat_map(|url| [url, last_part(url)]);
  spellings.any(|spelling| matches!(spelling.strip_prefix(name), Some("" | ".css")))
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_a_relative_url_is_rebased() {
    let [from, to] = ["site/css", "site/out"].map(|folder| paths::absolute(folder.as_ref()));
    assert_eq!(rebase("./i/../a%20b.png?x/..#y", &from, &to), "../css/a%20b.png?x/..#y");
    for url in ["/a.png", "//host/a.png", "data:,x", "#id", "?x"] {
      assert_eq!(rebase(url, &from, &to), url);
    }
  }

  #[test]
  fn escapes_are_decoded_all_or_none() {
    let folder = paths::absolute("site".as_ref());
    for (url, name) in [(" a%20b.css?x ", "a b.css"), ("a%20b%.css", "a%20b%.css"), ("a%20%ff", "a%20%ff")] {
      assert_eq!(file_at(&folder, url), folder.join(name));
    }
  }

  #[test]
  fn a_link_has_several_names() {
    assert!(["a", "a.css", "css/a", "css/a.css?v=1", "a.css?v=1"].iter().all(|name| is_called("css/a.css?v=1", name)));
    assert!(!["css", "a.c", "s/a"].iter().any(|name| is_called("css/a.css?v=1", name)));
  }
}
