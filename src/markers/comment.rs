//! The comments that may be markers, from the scanner or from plain text.

use memchr::memmem;

use crate::{
  html::{Document, Kind},
  source::{Span, is_js_space},
};

/// A comment that may be a marker.
#[derive(Clone, Copy)]
pub struct Comment<'t> {
  pub span: Span,
  /// Trimmed.
  pub words: &'t str,
  /// How far from its start the words begin.
  pub lead: usize,
}

impl<'t> Comment<'t> {
  /// The comment whose opener, of `opener_length` bytes, is at `start`.
  pub fn at(text: &'t str, start: usize, opener_length: usize) -> Option<Self> {
    let inside = &text[start + opener_length..];
    let words = &inside[..memchr::memchr_iter(b'>', inside.as_bytes()).find(|&at| inside[..at].ends_with("--"))? - 2];
    Some(Self {
      span: Span::new(start, start + opener_length + words.len() + 3),
      words: words.trim_ascii(),
      lead: opener_length + words.len() - words.trim_ascii_start().len(),
    })
  }
}

/// The comments of a page, and any that was written straight after the opener of a conditional comment.
pub fn comments(document: &Document) -> impl Iterator<Item = Comment<'_>> {
  let text = document.text();
  document.tokens.iter().filter(|token| token.kind == Kind::Comment).filter_map(move |token| {
    let own = &text[token.span];
    let start = if own.starts_with("<!--[if") { own.rfind("<!--")? } else { own.starts_with("<!--").then_some(0)? };
    Comment::at(&text[..token.span.end()], token.span.start() + start, 4)
  })
}

/// Each `-->` with the nearest `<!--` before it, so that a marker is found inside a conditional comment too.
pub fn comments_in_text(text: &str) -> impl Iterator<Item = Comment<'_>> {
  let (opener, closer, bytes) = (memmem::Finder::new("<!--"), memmem::Finder::new("-->"), text.as_bytes());
  let mut done = 0;
  std::iter::from_fn(move || {
    let first = done + opener.find(&bytes[done..])?;
    let end = first + 4 + closer.find(&bytes[first + 4..])?;
    let start = first + opener.find_iter(&bytes[first..end]).last()?;
    let rest = text[start + 4..end].trim_start_matches(is_js_space);
    done = end + 3;
    Some(Comment {
      span: Span::new(start, done),
      words: rest.trim_end_matches(is_js_space),
      lead: end - start - rest.len(),
    })
  })
}

#[cfg(test)]
mod tests {
  use super::*;

  const PAGE: &str = "<!--[if IE]><!-- a --><title><!--\tb--></title><!-->c--><!-- d";

  #[test]
  fn the_scanner_finds_only_what_a_browser_takes_for_a_comment() {
    let document = Document::of_text(PAGE);
    assert_eq!(comments(&document).map(|comment| comment.words).collect::<Vec<_>>(), ["a"]);
  }

  #[test]
  fn plain_text_has_a_comment_for_each_closer() {
    let found: Vec<_> = comments_in_text(PAGE).map(|comment| (&PAGE[comment.span], comment.words)).collect();
    assert_eq!(found, [("<!-- a -->", "a"), ("<!--\tb-->", "b"), ("<!-->c-->", ">c")]);
  }
}
