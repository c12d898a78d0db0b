//! Changes to a text are planned as spans, and the bytes between them stay as they were.

use super::Span;

/// The one splicer: a plan of replacements in a text, applied in a single pass.
///
/// Where edits overlap, the one that starts first wins; from the same start, the one planned first.
/// Insertions go before a replacement that starts at their place.
#[derive(Default)]
pub struct Edits {
  /// What is replaced, and the replacement's place in `texts`.
  list: Vec<(Span, Span)>,
  texts: String,
}

/// A stretch of the result.
pub(super) enum Piece<'e> {
  Kept(Span),
  New { replaced: Span, text: &'e str },
}

impl Edits {
  pub fn replace(&mut self, span: Span, text: &str) {
    self.replace_parts(span, &[text]);
  }

  pub fn replace_parts(&mut self, span: Span, parts: &[&str]) {
    let start = self.texts.len();
    parts.iter().for_each(|part| self.texts.push_str(part));
    self.list.push((span, Span::new(start, self.texts.len())));
  }

  pub fn insert(&mut self, offset: usize, text: &str) {
    self.replace(Span::at(offset), text);
  }

  /// Ahead of any other insertion at that place.
  pub fn insert_first(&mut self, offset: usize, text: &str) {
    self.insert(offset, text);
    self.list.rotate_right(1);
  }

  /// How many bytes the edits that start before `offset` add, at most.
  pub fn added_before(&self, offset: usize) -> usize {
    self
      .list
      .iter()
      .filter(|(span, _)| span.start() < offset)
      .map(|(span, text)| text.len().saturating_sub(span.len()))
      .sum()
  }

  pub fn remove(&mut self, span: Span) {
    if !span.is_empty() {
      self.list.push((span, Span::default()));
    }
  }

  pub fn is_empty(&self) -> bool {
    self.list.is_empty()
  }

  /// The edits planned so far that will take effect, in order, and whether each is a removal.
  pub fn spans(&mut self) -> Vec<(Span, bool)> {
    let mut spans = Vec::new();
    self.walk(0, |piece| {
      if let Piece::New { replaced, text } = piece {
        spans.push((replaced, text.is_empty()));
      }
    });
    spans
  }

  pub fn apply(mut self, text: &str) -> String {
    let mut result = String::with_capacity(text.len() + self.texts.len());
    self.walk(text.len(), |piece| match piece {
      Piece::Kept(span) => result.push_str(&text[span]),
      Piece::New { text, .. } => result.push_str(text),
    });
    result
  }

  pub(super) fn walk(&mut self, length: usize, mut visit: impl FnMut(Piece)) {
    self.list.sort_by_key(|(span, _)| (span.start(), !span.is_empty()));
    let mut done = 0;
    for &(replaced, text) in &self.list {
      if replaced.start() >= done {
        visit(Piece::Kept(Span::new(done, replaced.start())));
        visit(Piece::New { replaced, text: &self.texts[text] });
        done = replaced.end();
      }
    }
    visit(Piece::Kept(Span::new(done, length.max(done))));
  }
}
