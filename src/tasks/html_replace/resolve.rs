//! `resolvePaths`: a value that names a file from the working folder is spelled for the page.

use std::path::PathBuf;

use serde::Deserialize;

use crate::{
  markers::words::is_word,
  source::{is_js_space, paths, url},
};

/// Both are absolute.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct PathFolders {
  working: PathBuf,
  page: PathBuf,
}

impl PathFolders {
  /// None for a value that stays as it is.
  pub fn seen_from_page(&self, value: &str) -> Option<String> {
    let url::Parts { path, query, fragment } = is_path(value).then(|| url::split(value))?;
    let [working, page, file] = [&self.working, &self.page, &self.working.join(path)].map(|one| paths::absolute(one));
    let is_root_url = path.starts_with('/') && (file == working || !file.starts_with(&working));
    (!is_root_url).then(|| paths::seen_from(&page, &file) + query + fragment)
  }
}

/// Whether a value names a file, as opposed to being a URL, markup or prose.
fn is_path(value: &str) -> bool {
  let has_drive = matches!(value.as_bytes(), [letter, b':', b'/' | b'\\', ..] if letter.is_ascii_alphabetic());
  if !(url::is_local(value) || has_drive) || value.contains(['<', '>', '\n']) {
    return false;
  }
  let path = url::split(value).path;
  let extension = paths::extension(path);
  if path.contains(is_js_space) {
    return matches!(&*extension, "js" | "css");
  }
  path.contains('/')
    || (extension.starts_with(|letter: char| letter.is_ascii_alphabetic()) && extension.chars().all(is_word))
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_paths_are_respelled() {
    let working = paths::absolute("/site".as_ref());
    let folders = PathFolders { page: working.join("sub"), working };
    assert_eq!(folders.seen_from_page("./my a.js?u=//x").as_deref(), Some("../my a.js?u=//x"));
    assert_eq!(folders.seen_from_page("/site/sub/a.png").as_deref(), Some("a.png"));
    for value in ["/elsewhere/a.js", "//host/a.js", "https://host/a.js", "Hello", "v1.2", "See a.png", "<br/>", ""] {
      assert_eq!(folders.seen_from_page(value), None, "{value}");
    }
  }
}
