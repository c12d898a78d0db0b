//! What Servo's selector engine has to be told about the selectors that it parses.

use std::fmt;

use cssparser::{CowRcStr, ParseError, ParserInput, SourceLocation, ToCss};
use selectors::{
  SelectorImpl, SelectorList,
  parser::{NonTSPseudoClass, ParseRelative, Parser, PseudoElement, SelectorParseErrorKind},
};

use crate::source::{Diagnostic, Result};

/// In bytes.
pub const LONGEST_SELECTOR: usize = 4096;

#[derive(Clone, Debug)]
pub struct Grammar;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word(pub String);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
  Contains(String),
  /// The element has one of these attributes.
  Has(&'static [&'static str]),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoPseudoElement {}

pub fn parse(selector: &str) -> Result<SelectorList<Grammar>> {
  let mut input = ParserInput::new(selector);
  let parsed = (selector.len() <= LONGEST_SELECTOR)
    .then(|| SelectorList::parse(&Grammar, &mut cssparser::Parser::new(&mut input), ParseRelative::No).ok());
  parsed
    .flatten()
    .ok_or_else(|| Diagnostic::new("invalid-option", format!("\"{selector:.80}\" is not a usable CSS selector")))
}

impl SelectorImpl for Grammar {
  type ExtraMatchingData<'a> = ();
  type AttrValue = Word;
  type Identifier = Word;
  type LocalName = Word;
  type NamespaceUrl = Word;
  type NamespacePrefix = Word;
  type BorrowedNamespaceUrl = Word;
  type BorrowedLocalName = Word;
  type NonTSPseudoClass = State;
  type PseudoElement = NoPseudoElement;
}

type Parsed<'i> = std::result::Result<State, ParseError<'i, SelectorParseErrorKind<'i>>>;

impl<'i> Parser<'i> for Grammar {
  type Impl = Self;
  type Error = SelectorParseErrorKind<'i>;

  fn parse_nth_child_of(&self) -> bool {
    true
  }

  fn parse_is_and_where(&self) -> bool {
    true
  }

  fn parse_has(&self) -> bool {
    true
  }

  fn parse_non_ts_pseudo_class(&self, location: SourceLocation, name: CowRcStr<'i>) -> Parsed<'i> {
    match &*name {
      "checked" => Ok(State::Has(&["checked", "selected"])),
      "selected" => Ok(State::Has(&["selected"])),
      "disabled" => Ok(State::Has(&["disabled"])),
      "required" => Ok(State::Has(&["required"])),
      _ => Err(location.new_custom_error(SelectorParseErrorKind::UnsupportedPseudoClassOrElement(name))),
    }
  }

  fn parse_non_ts_functional_pseudo_class<'t>(
    &self,
    name: CowRcStr<'i>,
    parser: &mut cssparser::Parser<'i, 't>,
    _: bool,
  ) -> Parsed<'i> {
    if &*name != "contains" {
      return Err(parser.new_custom_error(SelectorParseErrorKind::UnsupportedPseudoClassOrElement(name)));
    }
    if let Ok(text) = parser.try_parse(|parser| parser.expect_string_cloned()) {
      return Ok(State::Contains(text.to_string()));
    }
    let start = parser.position();
    while parser.next().is_ok() {}
    Ok(State::Contains(parser.slice_from(start).to_owned()))
  }
}

impl From<&str> for Word {
  fn from(text: &str) -> Self {
    Self(text.to_owned())
  }
}

impl AsRef<str> for Word {
  fn as_ref(&self) -> &str {
    &self.0
  }
}

impl precomputed_hash::PrecomputedHash for Word {
  fn precomputed_hash(&self) -> u32 {
    xxhash_rust::xxh3::xxh3_64(self.0.as_bytes()) as u32
  }
}

impl ToCss for Word {
  fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
    out.write_str(&self.0)
  }
}

impl ToCss for State {
  fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
    match self {
      Self::Contains(text) => write!(out, ":contains({text})"),
      Self::Has(names) => write!(out, ":{}", names[0]),
    }
  }
}

impl ToCss for NoPseudoElement {
  fn to_css<W: fmt::Write>(&self, _: &mut W) -> fmt::Result {
    match *self {}
  }
}

impl NonTSPseudoClass for State {
  type Impl = Grammar;

  fn is_active_or_hover(&self) -> bool {
    false
  }

  fn is_user_action_state(&self) -> bool {
    false
  }
}

impl PseudoElement for NoPseudoElement {
  type Impl = Grammar;
}
