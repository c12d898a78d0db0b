//! Text on its way into markup.

use std::borrow::Cow;

use crate::source::Escape;

/// `value` for use between two `quote` characters.
pub fn escape_attribute(value: &str, quote: char) -> Cow<'_, str> {
  if !value.contains(['&', quote]) {
    return value.into();
  }
  value.replace('&', "&amp;").replace(quote, if quote == '"' { "&quot;" } else { "&#39;" }).into()
}

/// `text` for use between tags.
pub fn escape_text(text: &str) -> String {
  text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// What follows an attribute's name, in the given quotes or else double ones.
pub fn quoted_attribute(value: &str, quote: Option<char>) -> String {
  let quote = quote.unwrap_or('"');
  format!("={quote}{}{quote}", escape_attribute(value, quote))
}

/// `attributes` are already spelled out.
pub fn start_tag(name: &str, attributes: impl IntoIterator<Item = impl AsRef<str>>) -> String {
  let mut tag = format!("<{name}");
  for attribute in attributes {
    tag.push(' ');
    tag.push_str(attribute.as_ref());
  }
  tag + ">"
}

/// `markup` with a numeric reference for each character beyond ASCII that `is_allowed` turns down.
pub fn with_character_references(markup: &str, is_allowed: impl Fn(char) -> bool) -> String {
  Escape::Html.edits(markup, is_allowed).apply(markup)
}
