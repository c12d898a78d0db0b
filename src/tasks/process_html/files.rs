//! Finds and reads the files that blocks include or inline.

use std::path::{Component, MAIN_SEPARATOR_STR, Path, PathBuf, is_separator};

use encoding_rs::WINDOWS_1252;

use crate::{
  css, html,
  js::{self, Goal},
  markers::{Language, words},
  source::{Charset, Result, disk, url},
};

/// Where the file of a URL may be: under that very name, or else under its decoded path.
pub fn places(folder: &Path, written: &str) -> Vec<String> {
  let path = url::split(words::trim(written)).path;
  let decoded = url::decode_all_or_nothing(path);
  let mut names = vec![written, &decoded];
  names.dedup();
  names.into_iter().map(|name| joined(folder, name)).collect()
}

/// As Node's `path.join` spells it, since hooks and messages show it. Even an absolute `name` is in the folder.
fn joined(folder: &Path, name: &str) -> String {
  let folder = if folder == "" { ".".into() } else { folder.to_string_lossy() };
  let whole =
    if name.is_empty() { folder.into_owned() } else { format!("{}/{name}", folder.trim_end_matches(is_separator)) };
  let mut path = PathBuf::new();
  for part in Path::new(&whole).components() {
    match (part, path.components().next_back()) {
      (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
      (Component::ParentDir, Some(Component::Normal(_))) => _ = path.pop(),
      _ => path.push(part),
    }
  }
  let path = if path == Path::new("") { ".".into() } else { path.to_string_lossy() };
  let lacks_separator = whole.ends_with(is_separator) && !path.ends_with(is_separator);
  [&*path, if lacks_separator { MAIN_SEPARATOR_STR } else { "" }].concat()
}

pub fn read_page(file: &str) -> Result<String> {
  Ok(html::decode(disk::read(file.as_ref())?).0)
}

/// Spelled so that it cannot end the element that is to hold it.
pub fn read_code(file: &str, language: Language) -> Result<String> {
  let bytes = disk::read(file.as_ref())?;
  Ok(match language {
    Language::Css => css::embeddable(&css::decode(bytes, WINDOWS_1252).0),
    Language::Js => {
      let (code, _) = Charset::decode(bytes, None, WINDOWS_1252);
      js::embeddable_script_or_text(&code, Goal::Classic).into_owned()
    }
  })
}

#[cfg(test)]
mod tests {
  use super::*;

  fn slashed_places(folder: &str, url: &str) -> Vec<String> {
    places(folder.as_ref(), url).iter().map(|place| place.replace('\\', "/")).collect()
  }

  #[test]
  fn a_url_is_tried_as_written_and_then_decoded() {
    assert_eq!(slashed_places("a", "b%20c.js?v=1"), ["a/b%20c.js?v=1", "a/b c.js"]);
    assert_eq!(slashed_places("a", "100%%20.js"), ["a/100%%20.js"]);
  }

  #[test]
  fn a_name_is_joined_by_its_text_alone() {
    assert_eq!(slashed_places("", "/b/./c/"), ["b/c/"]);
    assert_eq!(slashed_places("a/", "../../b"), ["../b"]);
    assert_eq!(slashed_places("/", "../b"), ["/b"]);
  }
}
