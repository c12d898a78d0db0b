//! Puts texts together, and remembers where each part came from.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Edits, Source, Span, edits::Piece, text::Origin};

/// The one way to put files into a text. A place in the result is reported in the file that it came from.
pub struct Stitch {
  source: Arc<Source>,
  edits: Edits,
  included: FxHashMap<usize, Arc<Source>>,
}

impl Stitch {
  pub fn of(source: &Arc<Source>) -> Self {
    Self { source: source.clone(), edits: Edits::default(), included: FxHashMap::default() }
  }

  pub fn replace(&mut self, span: Span, text: &str) {
    self.edits.replace(span, text);
  }

  /// `span` must not be empty.
  pub fn include(&mut self, span: Span, part: Arc<Source>) {
    self.edits.replace(span, "");
    self.included.entry(span.start()).or_insert(part);
  }

  pub fn is_empty(&self) -> bool {
    self.edits.is_empty()
  }

  pub fn finish(mut self) -> Arc<Source> {
    if self.is_empty() {
      return self.source;
    }
    let (mut text, mut origins) = (String::new(), Vec::new());
    self.edits.walk(self.source.text.len(), |piece| {
      let (new, source, from, is_copy) = match piece {
        Piece::Kept(span) => (&self.source.text[span], &self.source, span.start(), true),
        Piece::New { replaced, text } => match self.included.get(&replaced.start()).filter(|_| !replaced.is_empty()) {
          Some(part) => (part.text.as_str(), part, 0, true),
          None => (text, &self.source, replaced.start(), false),
        },
      };
      origins.push(Origin { at: text.len(), source: source.clone(), from, is_copy });
      text.push_str(new);
    });
    Arc::new(Source {
      map: None,
      name: self.source.name.clone(),
      text,
      charset: self.source.charset,
      origins,
      grid: Default::default(),
    })
  }
}
