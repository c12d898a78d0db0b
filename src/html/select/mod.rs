//! CSS selectors over a scanned page, matched by Servo's engine.

mod grammar;
mod nodes;

use std::{borrow::Cow, fmt};

use selectors::{
  OpaqueElement, SelectorList,
  attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint},
  bloom::BloomFilter,
  context::{MatchingContext, MatchingForInvalidation, MatchingMode, NeedsSelectorFlags, QuirksMode, SelectorCaches},
  matching::{ElementSelectorFlags, matches_selector_list},
  parser::Component,
};

use self::grammar::{Grammar, NoPseudoElement, State, Word};
pub use self::{grammar::LONGEST_SELECTOR, nodes::Node};
use super::{Document, Element, Kind, elements};
use crate::source::{Result, limits};

/// For a page that meets only one selector.
pub fn select<'d>(document: &'d Document, selector: &str) -> Result<Vec<Node<'d>>> {
  Ok(Tree::new(document).select(selector)?.into_iter().cloned().collect())
}

/// A page that is ready for any number of selectors.
pub struct Tree<'d> {
  pub document: &'d Document,
  /// Those that are written, whether or not a browser makes a node of them.
  pub elements: Vec<Element>,
  nodes: Vec<Node<'d>>,
}

impl<'d> Tree<'d> {
  pub fn new(document: &'d Document) -> Self {
    let elements = elements(document);
    Self { document, nodes: nodes::nodes(document, &elements), elements }
  }

  /// In document order.
  pub fn select(&self, selector: &str) -> Result<Vec<&Node<'d>>> {
    let selector = Selector::parse(selector)?;
    let nodes = self.nodes()?;
    Ok(self.matching(&selector, 0..nodes.len()).into_iter().map(|index| &nodes[index]).collect())
  }

  /// In document order, so each comes after its parent. It fails for a page that is too deep to match selectors in.
  pub fn nodes(&self) -> Result<&[Node<'d>]> {
    let Some(node) = self.nodes.iter().find(|node| node.depth > limits::ELEMENT_DEPTH) else { return Ok(&self.nodes) };
    let error = limits::exceeded("the nesting of elements", limits::ELEMENT_DEPTH);
    Err(error.at(node.outer.start()).locate(&self.document.source))
  }

  /// `candidates` are indexes into `nodes`.
  pub fn matching(&self, selector: &Selector, candidates: impl Iterator<Item = usize>) -> Vec<usize> {
    let Self { document, nodes, .. } = self;
    let mut caches = SelectorCaches::default();
    let mut context = MatchingContext::new(
      MatchingMode::Normal,
      None,
      &mut caches,
      QuirksMode::NoQuirks,
      NeedsSelectorFlags::No,
      MatchingForInvalidation::No,
    );
    let is_match =
      |&index: &usize| matches_selector_list(&selector.0, &Cursor { document, nodes, index }, &mut context);
    candidates.filter(is_match).collect()
  }
}

/// A selector that is ready for any number of pages.
pub struct Selector(SelectorList<Grammar>);

impl Selector {
  pub fn parse(text: &str) -> Result<Self> {
    grammar::parse(text).map(Self)
  }

  /// That of its most specific alternative.
  pub fn specificity(&self) -> u32 {
    self.0.slice().iter().map(|one| one.specificity()).max().unwrap_or(0)
  }

  /// A class, an id or a tag name that every element which it matches has.
  pub fn key(&self) -> Option<&str> {
    let [only] = self.0.slice() else { return None };
    let ranked = only.iter().filter_map(|component| match component {
      Component::ID(name) | Component::Class(name) => Some((1, name)),
      Component::LocalName(name) => Some((0, &name.lower_name)),
      _ => None,
    });
    ranked.max_by_key(|(rank, _)| *rank).map(|(_, name)| name.as_ref())
  }
}

#[derive(Clone, Copy)]
struct Cursor<'c> {
  document: &'c Document,
  nodes: &'c [Node<'c>],
  index: usize,
}

impl fmt::Debug for Cursor<'_> {
  fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
    formatter.write_str(&self.node().name)
  }
}

impl<'c> Cursor<'c> {
  fn node(&self) -> &'c Node<'c> {
    &self.nodes[self.index]
  }

  fn to(&self, index: Option<usize>) -> Option<Self> {
    index.map(|index| Self { index, ..*self })
  }

  fn value(&self, name: &str) -> Option<Cow<'c, str>> {
    self.node().tag?.value(name)
  }

  fn text(&self) -> String {
    let inner = self.node().inner;
    let tokens = &self.document.tokens[self.document.index_at(inner.start())..self.document.index_at(inner.end())];
    let texts = tokens.iter().filter(|token| matches!(token.kind, Kind::Text | Kind::RawText));
    texts
      .map(|token| (token.kind, &self.document.text()[token.span]))
      .map(|(kind, text)| if kind == Kind::Text { htmlize::unescape(text) } else { text.into() })
      .collect()
  }
}

impl selectors::Element for Cursor<'_> {
  type Impl = Grammar;

  fn opaque(&self) -> OpaqueElement {
    OpaqueElement::new(self.node())
  }

  fn parent_element(&self) -> Option<Self> {
    self.to(self.node().parent)
  }

  fn prev_sibling_element(&self) -> Option<Self> {
    self.to(self.node().previous)
  }

  fn next_sibling_element(&self) -> Option<Self> {
    self.to(self.node().next)
  }

  fn first_element_child(&self) -> Option<Self> {
    self.to(self.node().first_child)
  }

  fn is_root(&self) -> bool {
    self.node().parent.is_none()
  }

  fn is_empty(&self) -> bool {
    self.node().first_child.is_none() && self.text().is_empty()
  }

  fn has_local_name(&self, name: &Word) -> bool {
    self.node().name == name.0
  }

  fn is_same_type(&self, other: &Self) -> bool {
    self.node().name == other.node().name
  }

  fn has_id(&self, id: &Word, _: CaseSensitivity) -> bool {
    self.value("id").is_some_and(|own| own == id.0)
  }

  fn has_class(&self, name: &Word, _: CaseSensitivity) -> bool {
    self.value("class").is_some_and(|classes| classes.split_ascii_whitespace().any(|class| class == name.0))
  }

  fn attr_matches(
    &self,
    _: &NamespaceConstraint<&Word>,
    name: &Word,
    operation: &AttrSelectorOperation<&Word>,
  ) -> bool {
    self.value(&name.0).is_some_and(|value| operation.eval_str(&value))
  }

  fn match_non_ts_pseudo_class(&self, state: &State, _: &mut MatchingContext<Grammar>) -> bool {
    match state {
      State::Contains(text) => self.text().contains(text),
      State::Has(names) => names.iter().any(|name| self.value(name).is_some()),
    }
  }

  fn match_pseudo_element(&self, none: &NoPseudoElement, _: &mut MatchingContext<Grammar>) -> bool {
    match *none {}
  }

  fn is_html_element_in_html_document(&self) -> bool {
    true
  }

  fn has_namespace(&self, _: &Word) -> bool {
    true
  }

  // The rest is about shadow trees and live documents, which a text has none of.

  fn parent_node_is_shadow_root(&self) -> bool {
    false
  }

  fn containing_shadow_host(&self) -> Option<Self> {
    None
  }

  fn is_pseudo_element(&self) -> bool {
    false
  }

  fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

  fn is_link(&self) -> bool {
    false
  }

  fn is_html_slot_element(&self) -> bool {
    false
  }

  fn has_custom_state(&self, _: &Word) -> bool {
    false
  }

  fn imported_part(&self, _: &Word) -> Option<Word> {
    None
  }

  fn is_part(&self, _: &Word) -> bool {
    false
  }

  fn add_element_unique_hashes(&self, _: &mut BloomFilter) -> bool {
    false
  }
}
