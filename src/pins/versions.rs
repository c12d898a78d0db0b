//! URLs that another tool has versioned already.

use crate::source::{paths, url};

pub fn has_version_in_query(link: &str) -> bool {
  let is_version = |pair: &str| match pair.split_once('=') {
    Some((name, value)) => {
      let names = ["v", "ver", "version", "rev", "revision", "hash", "h", "digest", "t", "ts", "_", "build", "dpl"];
      !value.is_empty() && (names.iter().any(|known| known.eq_ignore_ascii_case(name)) || is_hash(value))
    }
    None => is_hash(pair) || pair.trim_start_matches('v').starts_with(|letter: char| letter.is_ascii_digit()),
  };
  url::split(link).query.split(['?', '&']).any(is_version)
}

/// The part of a file's name that is a hash of its content.
pub fn hash_in_name(path: &str) -> Option<&str> {
  let (stem, _) = paths::file_name(path).rsplit_once('.')?;
  // Rollup's eight characters may hold `-` and `_` themselves.
  let last_eight = stem.len().checked_sub(9).and_then(|at| stem.get(at..)?.strip_prefix(['-', '.']));
  let is_mixed = |word: &&str| {
    let count = |is_counted: fn(&u8) -> bool| word.bytes().filter(is_counted).count();
    let is_word = |part: &str| part.len() > 3 && part.bytes().skip(1).all(|byte| byte.is_ascii_lowercase());
    count(u8::is_ascii_uppercase) + count(u8::is_ascii_digit).min(1) >= 3
      && count(u8::is_ascii_lowercase) > 0
      && !word.split(['-', '_', '.']).any(is_word)
      && !word.contains('.')
  };
  stem.split(['.', '-', '_', '~']).find(|part| is_hash(part)).or(last_eight.filter(is_mixed))
}

/// Digits and letters change places in it more often than in any name that people give.
fn is_hash(word: &str) -> bool {
  let bytes = word.as_bytes();
  let changes = bytes.windows(2).filter(|pair| pair[0].is_ascii_digit() != pair[1].is_ascii_digit()).count();
  let is_hex = bytes.iter().all(u8::is_ascii_hexdigit);
  bytes.len() >= 8 && bytes.iter().all(u8::is_ascii_alphanumeric) && changes >= if is_hex { 1 } else { 4 }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_hash_is_told_from_a_name_that_people_give() {
    for (path, hash) in [
      ("js/app.3f9a1c2b.js", Some("3f9a1c2b")),
      ("index-B_x4-QzA.js", Some("B_x4-QzA")),
      ("3f9a1c2b/app.js", None),
      ("photo-20240131.jpg", None),
      ("jquery-3.7.1.min.js", None),
      ("Roboto-SemiBold.woff2", None),
      ("html5shiv.js", None),
    ] {
      assert_eq!(hash_in_name(path), hash, "{path}");
    }
  }

  #[test]
  fn not_every_query_is_a_version() {
    assert_eq!(["a?x=1&V=b", "a?4.7.0", "a?id=3f9a1c2b"].map(has_version_in_query), [true; 3]);
    assert_eq!(["a?v=", "a?lang=en", "a?#iefix", "a#v=1"].map(has_version_in_query), [false; 4]);
  }
}
