//! The `'S','E'` of a block that changes the delimiters.

use std::collections::HashMap;

/// In characters. The bound keeps the work at each position of a template constant.
const LONGEST: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Delimiters<'t> {
  pub start: &'t str,
  pub end: &'t str,
}

pub const BRACES: Delimiters = Delimiters { start: "{{", end: "}}" };

fn quoted(text: &str) -> Option<(&str, &str)> {
  let text = text.strip_prefix('\'')?;
  let (length, _) = text.char_indices().take(LONGEST + 1).find(|&(_, letter)| letter == '\'')?;
  (length > 0).then(|| (&text[..length], &text[length + 1..]))
}

/// The pair that `text` starts with, and the text after it.
pub fn pair(text: &str) -> Option<(Delimiters<'_>, &str)> {
  let (start, rest) = quoted(text)?;
  let rest = rest.strip_prefix(',')?;
  let (end, rest) = quoted(rest.strip_prefix(' ').unwrap_or(rest))?;
  Some((Delimiters { start, end }, rest))
}

/// Where each pair is closed for the last time, which tells without a search whether an opening tag has a match.
pub fn last_closings(text: &str) -> HashMap<Delimiters<'_>, usize> {
  memchr::memmem::find_iter(text.as_bytes(), b"/'").filter_map(|at| Some((pair(&text[at + 1..])?.0, at))).collect()
}
