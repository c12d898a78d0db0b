//! What a dialect tells a build, and what it may look at to do so.

use super::{
  block::{Action, Choices, Language},
  comment::Comment,
};
use crate::{
  html::{Document, Kind},
  source::{Diagnostic, Span},
};

pub struct Dialect {
  pub opens: fn(&str) -> bool,
  pub closes: fn(&str) -> bool,
  /// A closing marker, for hints.
  pub closer: &'static str,
  pub action: fn(&Draft) -> Action,
}

/// A block whose meaning is still to be read.
pub struct Draft<'d> {
  pub document: &'d Document,
  pub choices: &'d Choices,
  pub open: Comment<'d>,
  pub close: Comment<'d>,
  pub warn: &'d dyn Fn(Diagnostic),
}

impl Draft<'_> {
  pub fn body(&self) -> Span {
    Span::new(self.open.span.end(), self.close.span.start())
  }

  /// Whether the body has a tag that names a file of `language`.
  pub fn has_sources(&self, language: Language) -> bool {
    let (document, body) = (self.document, self.body());
    let tags = (document.index_at(body.start())..document.index_at(body.end()))
      .filter(|&index| document.tokens[index].kind == Kind::StartTag);
    let (name, attribute) = language.tag_names();
    tags.map(|index| document.tag(index)).any(|tag| tag.is(name) && tag.attribute(attribute).is_some())
  }

  pub fn warn(&self, code: &'static str, message: String, hint: &str) {
    (self.warn)(Diagnostic::new(code, message).hint(hint).at(self.open.span.start()));
  }

  /// Leaves the block as it is, and says why.
  pub fn keep(&self, code: &'static str, reason: &str, hint: &str) -> Action {
    self.warn(code, format!("{reason}, so the block's body is kept"), hint);
    Action::Keep
  }
}
