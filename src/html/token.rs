//! What the scanner cuts a page into: tokens, and the attributes of start tags.

use super::name::{Gist, Name};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
  StartTag,
  EndTag,
  Text,
  /// The content of `script`, `style`, `textarea` and their like.
  RawText,
  Comment,
  /// A doctype, either end of a conditional comment, or a tag that breaks off.
  Other,
}

#[derive(Clone, Copy)]
pub struct Token {
  pub kind: Kind,
  pub span: Span,
  /// In `noscript` or a conditional comment: markup to some browsers only.
  pub is_dormant: bool,
  /// An element of SVG or MathML.
  pub is_foreign: bool,
  pub is_self_closing: bool,
  pub(super) name_length: u32,
  pub(super) gist: Gist,
  /// Indexes into the document's attributes.
  pub(super) attributes: Span,
}

impl Token {
  pub(super) fn new(kind: Kind, span: Span) -> Self {
    let (gist, attributes) = Default::default();
    Self { kind, span, is_dormant: false, is_foreign: false, is_self_closing: false, name_length: 0, gist, attributes }
  }

  pub fn name_span(&self) -> Span {
    let start = self.span.start() + if self.kind == Kind::EndTag { 2 } else { 1 };
    if self.name_length == 0 { Span::default() } else { Span::new(start, start + self.name_length as usize) }
  }
}

#[derive(Clone, Copy)]
pub struct Attribute {
  pub name: Span,
  /// Without its quotes, and with its entities not decoded. Empty at the end of a name that has no value.
  pub value: Span,
  pub quote: Option<char>,
  gist: Gist,
}

impl Attribute {
  #[inline]
  pub(super) fn new(text: &str, name: Span, value: Span) -> Self {
    let before = text.as_bytes()[value.start() - 1];
    let quote = (value.start() > name.end() && matches!(before, b'"' | b'\'')).then(|| before.into());
    Self { name, value, quote, gist: Gist::of(text, name) }
  }

  /// `text` is that of its page.
  #[inline]
  pub(super) fn name_in<'t>(&self, text: &'t str) -> Name<'t> {
    Name { text, span: self.name, gist: self.gist }
  }

  pub fn span(&self) -> Span {
    Span::new(self.name.start(), self.value.end() + usize::from(self.quote.is_some()))
  }

  /// All that follows the name: the equals sign, the quotes and the value.
  pub fn assignment(&self) -> Span {
    Span::new(self.name.end(), self.span().end())
  }
}
