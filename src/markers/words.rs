//! Words and spaces as JavaScript tells them apart, since the replaced plugins read their markers there.

use crate::source::is_js_space;

/// What may indent a line.
pub const BLANKS: [char; 2] = [' ', '\t'];

/// `\w`.
pub fn is_word(letter: char) -> bool {
  letter.is_ascii_alphanumeric() || letter == '_'
}

pub fn trim(text: &str) -> &str {
  text.trim_matches(is_js_space)
}

/// The letters at the start of `text` that fit, and the rest.
pub fn split_while(text: &str, fits: impl Fn(char) -> bool) -> (&str, &str) {
  text.split_at(text.find(|letter| !fits(letter)).unwrap_or(text.len()))
}

/// What follows any spaces at the start of `text`, if that is one word.
pub(super) fn last_word(text: &str) -> Option<&str> {
  Some(text.trim_start_matches(is_js_space)).filter(|word| !word.is_empty() && !word.contains(is_js_space))
}

/// Without the LF, CRLF or CR that it may start with.
pub fn without_first_line_end(text: &str) -> &str {
  let rest = text.strip_prefix('\r').unwrap_or(text);
  rest.strip_prefix('\n').unwrap_or(rest)
}

/// Without the LF, CRLF or CR that it may end with.
pub fn without_last_line_end(text: &str) -> &str {
  let rest = text.strip_suffix('\n').unwrap_or(text);
  rest.strip_suffix('\r').unwrap_or(rest)
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn spaces_are_those_of_javascript() {
    assert_eq!(trim("\u{FEFF}\u{A0}a\u{85} "), "a\u{85}");
  }

  #[test]
  fn only_one_line_end_goes() {
    assert_eq!(["a\n\r\n", "a\r\r", "a"].map(without_last_line_end), ["a\n", "a\r", "a"]);
    assert_eq!(["\r\n\na", "\n\ra"].map(without_first_line_end), ["\na", "\ra"]);
  }
}
