//! White space as the replaced tools count it.

/// What JavaScript's `trim()` takes away, which is more than HTML and CSS call white space.
pub fn is_js_space(letter: char) -> bool {
  letter == '\u{FEFF}' || (letter.is_whitespace() && letter != '\u{85}')
}
