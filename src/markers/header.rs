//! The opener of useref and usemin: `build:TYPE(ALT) OUT ATTRS`.

use super::words::{is_word, split_while};
use crate::html;

pub const END_BUILD: &str = "endbuild";

/// What follows `build:`, in whatever case that is written.
pub fn after_build(words: &str) -> Option<&str> {
  words.split_at_checked(6).filter(|(start, _)| start.eq_ignore_ascii_case("build:")).map(|(_, rest)| rest)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header<'t> {
  pub kind: &'t str,
  pub search: Option<&'t str>,
  pub output: Option<&'t str>,
  pub attributes: Option<&'t str>,
}

impl<'t> Header<'t> {
  /// `TYPE(ALT)`, on which all the tools agree, and the rest.
  pub(super) fn start(text: &'t str) -> Option<(Self, &'t str)> {
    let (kind, rest) = split_while(text, is_word);
    let search = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    let header = Self { kind, search: search.map(|(inside, _)| inside), ..Self::default() };
    (!kind.is_empty()).then_some((header, search.map_or(rest, |(_, after)| after)))
  }

  /// `rest` is what follows `build:`.
  pub fn parse(rest: &'t str) -> Option<Self> {
    let (start, rest) = Self::start(rest)?;
    if !(rest.is_empty() || rest.starts_with(char::is_whitespace)) {
      return None;
    }
    let rest = rest.trim_start();
    // A server tag in the name may hold spaces.
    let (output, attributes) =
      rest.split_at(html::mask_server_tags(rest).find(char::is_whitespace).unwrap_or(rest.len()));
    let present = |part: &'t str| Some(part.trim()).filter(|part| !part.is_empty());
    Some(Self { output: present(output), attributes: present(attributes), ..start })
  }

  /// `(a)`, `(a,b)` or `({a,b})`.
  pub fn search_paths(&self) -> Vec<String> {
    let list = self.search.unwrap_or_default().trim_matches(['{', '}']);
    list.split(',').map(str::trim).filter(|path| !path.is_empty()).map(String::from).collect()
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn the_output_ends_at_a_space_that_is_in_no_server_tag() {
    let header = Header::parse("js({a, b}) {{ cdn }}/a.js async defer").unwrap();
    assert_eq!((header.kind, header.output, header.attributes), ("js", Some("{{ cdn }}/a.js"), Some("async defer")));
    assert_eq!(header.search_paths(), ["a", "b"]);
  }

  #[test]
  fn the_type_is_one_word() {
    assert_eq!(["", "a-b", "js(a"].map(Header::parse), [None; 3]);
  }
}
