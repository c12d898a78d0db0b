//! gulp-usemin-reloaded: usemin's opener with its attributes in square brackets, and any closer that starts with `end`.

use super::comment::Comment;
use crate::html::{Document, Kind};

pub fn attributes(written: &str) -> &str {
  written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(written).trim()
}

/// A comment such as "end of the footer" is believed only if there are just scripts and links before it.
pub fn closes(document: &Document, open: Comment, close: Comment) -> bool {
  let Some(rest) = close.words.strip_prefix("end") else { return false };
  let is_source = |index: usize| match document.tokens[index].kind {
    Kind::StartTag | Kind::EndTag => document.tag(index).is("script") || document.tag(index).is("link"),
    Kind::Text => document.text()[document.tokens[index].span].trim().is_empty(),
    _ => true,
  };
  ["", "build", "remove"].contains(&rest.trim_start_matches([' ', ':', '-', '_']))
    || (document.index_at(open.span.end())..document.index_at(close.span.start())).all(is_source)
}
