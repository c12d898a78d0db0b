use crate::{
  html::{Document, Kind},
  source::Span,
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
    let words = &inside[..memchr::memmem::find(inside.as_bytes(), b"-->")?];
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
