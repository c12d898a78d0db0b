//! The JSON minifier. It never reprints a value, so numbers and escapes stay as written.

/// JSON without the whitespace between its tokens. None if it is not valid.
pub fn compact_json(text: &str) -> Option<String> {
  serde_json::from_str::<serde::de::IgnoredAny>(text).ok()?;
  let (mut in_string, mut is_escaped) = (false, false);
  let is_kept = |&letter: &char| {
    in_string ^= letter == '"' && !is_escaped;
    is_escaped = letter == '\\' && !is_escaped;
    in_string || !letter.is_ascii_whitespace()
  };
  Some(text.chars().filter(is_kept).collect())
}
