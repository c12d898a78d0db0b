//! A page whose blocks are replaced in order. They are found by their text, since a hook may have moved anything.

use std::borrow::Cow;

use memchr::memmem;

use crate::markers::words::{without_first_line_end, without_last_line_end};

pub struct Draft<'t> {
  text: Cow<'t, str>,
  /// What has become of `text` up to `at`.
  done: String,
  at: usize,
}

impl<'t> Draft<'t> {
  pub fn of(text: impl Into<Cow<'t, str>>) -> Self {
    let text = text.into();
    Self { done: String::with_capacity(text.len()), text, at: 0 }
  }

  /// Returns whether `old` is still there to replace.
  pub fn replace_next(&mut self, old: &str, new: &str) -> bool {
    let rest = &self.text[self.at..];
    let Some(start) = memmem::find(rest.as_bytes(), old.as_bytes()) else { return false };
    self.done.extend([&rest[..start], new]);
    self.at += start + old.len();
    true
  }

  /// Removes the line end on each side of the last replacement.
  pub fn join_lines(&mut self) {
    self.done.truncate(without_last_line_end(&self.done).len());
    self.at = self.text.len() - without_first_line_end(&self.text[self.at..]).len();
  }

  pub fn finish(self) -> String {
    self.done + &self.text[self.at..]
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_replacement_is_not_searched_again() {
    let mut draft = Draft::of("a\r\nx\r\nx\r\nz");
    assert!(draft.replace_next("x", "xx") && draft.replace_next("x", ""));
    draft.join_lines();
    assert!(!draft.replace_next("x", "y"));
    assert_eq!(draft.finish(), "a\r\nxxz");
  }
}
