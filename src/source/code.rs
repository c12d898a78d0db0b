//! Text that can be cut, joined and edited, and still yield a source map.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Charset, Edits, Escape, Source, Span, edits::Piece};

/// From `at` on, the code comes from `from` in `source`.
#[derive(Clone)]
pub(super) struct Mark {
  pub at: u32,
  pub from: u32,
  pub source: Arc<Source>,
  /// An identifier that was given another name.
  pub renamed: bool,
}

/// A script or sheet on its way through the build. When traced, it remembers where each part came from.
#[derive(Clone, Default)]
pub struct Code {
  pub text: String,
  pub(super) marks: Vec<Mark>,
}

/// Code that comes from one source, in a form that can be stored without it.
#[derive(Deserialize, Serialize)]
pub struct Detached(String, Vec<(u32, u32, bool)>);

impl Detached {
  pub fn attached_to(self, source: &Arc<Source>) -> Code {
    Code {
      text: self.0,
      marks: self.1.into_iter().map(|(at, from, renamed)| Mark { at, from, source: source.clone(), renamed }).collect(),
    }
  }
}

impl Code {
  pub fn detached(&self) -> Detached {
    Detached(self.text.clone(), self.marks.iter().map(|mark| (mark.at, mark.from, mark.renamed)).collect())
  }

  pub fn new(text: impl Into<String>) -> Self {
    Self { text: text.into(), marks: Vec::new() }
  }

  pub fn of(source: &Arc<Source>, traced: bool) -> Self {
    let mut code = Self::new(&source.text);
    if traced {
      let mut in_word = false;
      for (at, letter) in source.text.char_indices() {
        let is_word = letter.is_alphanumeric() || matches!(letter, '_' | '$');
        if !(letter.is_whitespace() || in_word && is_word) {
          code.marks.push(Mark { at: at as u32, from: at as u32, source: source.clone(), renamed: false });
        }
        in_word = is_word;
      }
    }
    code
  }

  pub fn is_traced(&self) -> bool {
    !self.marks.is_empty()
  }

  pub fn push_str(&mut self, text: &str) {
    self.text.push_str(text);
  }

  pub fn push(&mut self, other: &Self) {
    self.push_slice(other, Span::new(0, other.text.len()));
  }

  pub fn push_slice(&mut self, other: &Self, span: Span) {
    let first = other.marks.partition_point(|mark| (mark.at as usize) < span.start());
    for mark in other.marks[first..].iter().take_while(|mark| (mark.at as usize) < span.end()) {
      self.marks.push(Mark { at: (mark.at as usize - span.start() + self.text.len()) as u32, ..mark.clone() });
    }
    self.text.push_str(&other.text[span]);
  }

  /// Adds new text that stands for what `other` has at `offset`.
  pub fn push_for(&mut self, text: &str, other: &Self, offset: usize) {
    if let Some(mark) = other.mark_at(offset).filter(|_| !text.is_empty()) {
      self.marks.push(Mark { at: self.text.len() as u32, ..mark.clone() });
    }
    self.text.push_str(text);
  }

  pub(super) fn mark_at(&self, offset: usize) -> Option<&Mark> {
    self.marks[..self.marks.partition_point(|mark| mark.at as usize <= offset)].last()
  }

  pub fn edited(&self, mut edits: Edits) -> Self {
    if !self.is_traced() {
      return Self::new(edits.apply(&self.text));
    }
    let mut result = Self::default();
    edits.walk(self.text.len(), |piece| match piece {
      Piece::Kept(span) => result.push_slice(self, span),
      Piece::New { replaced, text } => result.push_for(text, self, replaced.start()),
    });
    result
  }

  pub fn with(self, edits: Edits) -> Self {
    if edits.is_empty() { self } else { self.edited(edits) }
  }

  /// As `transcoded`, for code that has been made fit for `from` already.
  pub fn recoded(self, from: Charset, to: Charset, escape: Escape) -> Self {
    if from == to { self } else { self.transcoded(from, to, escape) }
  }

  /// Code that a browser reads the same in a file of charset `to` as it did in its own file.
  pub fn transcoded(self, from: Charset, to: Charset, escape: Escape) -> Self {
    let mut edits = Edits::default();
    if from.declared {
      edits = escape.edits(&self.text, |letter| to.holds(letter));
    } else if from.encoding != to.encoding {
      for word in self.text.split_ascii_whitespace().filter(|word| !word.is_ascii()) {
        edits.replace(Span::of(word, &self.text), &from.reread(word, to));
      }
    }
    self.with(edits)
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use encoding_rs::WINDOWS_1252;

  fn traced(name: &str, text: &str) -> Code {
    Code::of(&Source::of_text(name, text.to_owned()), true)
  }

  /// Where the first `part` of the code was written.
  fn origin(code: &Code, part: &str) -> String {
    let mark = code.mark_at(code.text.find(part).unwrap()).unwrap();
    mark.source.place(mark.from as usize)
  }

  #[test]
  fn words_keep_their_origin_through_edits() {
    let mut edits = Edits::default();
    edits.remove(Span::new(0, 4));
    edits.replace(Span::new(8, 11), "a longer one");
    let code = traced("a.js", "one two\nsix ten").edited(edits);
    assert_eq!(code.text, "two\na longer one ten");
    assert_eq!(["two", "longer", "ten"].map(|word| origin(&code, word)), ["a.js:1:5", "a.js:2:1", "a.js:2:5"]);
  }

  #[test]
  fn joined_code_remembers_each_of_its_files() {
    let mut code = traced("a.js", "one");
    code.push_str(";\n");
    code.push_slice(&traced("b.js", "two six ten"), Span::new(4, 7));
    assert_eq!(code.text, "one;\nsix");
    assert_eq!(["one", "six"].map(|word| origin(&code, word)), ["a.js:1:1", "b.js:1:5"]);
  }

  #[test]
  fn stored_code_is_traced_to_the_source_that_it_is_given_back() {
    let stored = traced("old.js", "one two").detached();
    let code = stored.attached_to(&Source::of_text("new.js", "one two".to_owned()));
    assert_eq!(origin(&code, "two"), "new.js:1:5");
  }

  #[test]
  fn code_that_changes_its_charset_reads_the_same_to_a_browser() {
    let western = Charset { encoding: WINDOWS_1252, ..Charset::UTF8 };
    let in_western = |text, from| Code::new(text).transcoded(from, western, Escape::Css).text;
    assert_eq!(in_western("'\u{e9}\u{3a9}'", Charset::UTF8), "'\u{e9}\\3a9'");
    // With no declaration, the page's encoding was applied to its bytes all along.
    assert_eq!(in_western("'\u{e9}'", Charset { declared: false, ..Charset::UTF8 }), "'\u{c3}\u{a9}'");
  }
}
