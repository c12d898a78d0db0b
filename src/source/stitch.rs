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

#[cfg(test)]
mod tests {
  use super::*;

  fn source(name: &str, text: &str) -> Arc<Source> {
    Source::of_text(name, text.to_owned())
  }

  fn place(source: &Source, part: &str) -> String {
    source.place(source.text.find(part).unwrap())
  }

  #[test]
  fn a_place_is_reported_in_the_innermost_file_that_it_came_from() {
    let mut part = Stitch::of(&source("part", "two\n@ six"));
    part.include(Span::new(4, 5), source("leaf", "\n\n leaf"));
    let mut page = Stitch::of(&source("page", "one @@ ten"));
    page.include(Span::new(4, 6), part.finish());
    let page = page.finish();
    assert_eq!(page.text, "one two\n\n\n leaf six ten");
    assert_eq!(
      ["one", "two", "leaf", "six", "ten"].map(|word| place(&page, word)),
      ["page:1:1", "part:1:1", "leaf:3:2", "part:2:3", "page:1:8"]
    );
  }

  #[test]
  fn all_of_a_new_text_stands_for_the_place_that_it_took() {
    let mut stitch = Stitch::of(&source("page", "a @ z"));
    stitch.replace(Span::new(2, 3), "one\ntwo");
    let page = stitch.finish();
    assert_eq!(["two", "z"].map(|word| place(&page, word)), ["page:1:3", "page:1:5"]);
  }

  #[test]
  fn an_insertion_beside_an_include_does_not_repeat_it() {
    let mut stitch = Stitch::of(&source("page", "@"));
    stitch.include(Span::new(0, 1), source("part", "part"));
    stitch.replace(Span::at(0), "before ");
    assert_eq!(stitch.finish().text, "before part");
  }
}
