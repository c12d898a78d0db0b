//! The blocks of a sheet, and what each may hold.

use super::syntax::{Role, Statement, Syntax};
use crate::source::Span;

/// At-rules whose block holds whatever could stand in their place.
pub const GROUPS: [&str; 5] = ["@media", "@supports", "@container", "@layer", "@starting-style"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
  /// The top level, and the groups in it.
  Sheet,
  /// Like the top level, but selectors start from the scope's root.
  Scope,
  /// A style rule, and the groups in it.
  Style,
  Keyframes,
  Keyframe,
  /// Descriptors, or the contents of an unknown at-rule.
  Other,
}

impl Place {
  /// The place inside a block that opens here with the word `name`.
  pub fn inside(self, name: &str) -> Self {
    let is_at_rule = name.starts_with('@');
    match self {
      Self::Keyframes if !is_at_rule => Self::Keyframe,
      Self::Keyframes | Self::Keyframe | Self::Other => Self::Other,
      _ if !is_at_rule => Self::Style,
      _ if GROUPS.contains(&name) => self,
      _ if name == "@scope" => Self::Scope,
      _ if name.ends_with("keyframes") => Self::Keyframes,
      _ => Self::Other,
    }
  }

  pub fn holds_properties(self) -> bool {
    matches!(self, Self::Style | Self::Keyframe)
  }

  pub fn holds_rules_only(self) -> bool {
    matches!(self, Self::Sheet | Self::Scope | Self::Keyframes)
  }
}

/// One statement, or a rule from its `Open` to its `Close`.
#[derive(Clone, Copy)]
pub struct Item<'s> {
  pub head: &'s Statement,
  pub body: &'s [Statement],
  /// The head again, unless it opens a block.
  pub end: &'s Statement,
}

impl<'s> Item<'s> {
  fn of(statements: &'s [Statement]) -> Self {
    let last = statements.len() - 1;
    Self { head: &statements[0], body: statements.get(1..last).unwrap_or_default(), end: &statements[last] }
  }

  pub fn is_rule(&self) -> bool {
    self.head.role == Role::Open
  }

  pub fn is_style_rule(&self, syntax: &Syntax) -> bool {
    self.is_rule() && !syntax.name_of(self.head).starts_with('@')
  }

  /// Whether it is a style rule with nothing but declarations in it.
  pub fn is_flat_style_rule(&self, syntax: &Syntax) -> bool {
    self.is_style_rule(syntax) && self.body.iter().all(|statement| statement.role == Role::Declaration)
  }

  pub fn span(&self, syntax: &Syntax) -> Span {
    syntax.span_of(self.head).to(syntax.span_of(self.end))
  }

  /// What a rule has before its `{`.
  pub fn prelude<'t>(&self, syntax: &Syntax<'t>) -> &'t str {
    let head = syntax.span_of(self.head);
    &syntax.text[head.start()..head.end() - 1]
  }

  /// A rule's block, with its braces.
  pub fn block(&self, syntax: &Syntax) -> Span {
    Span::new(syntax.span_of(self.head).end() - 1, syntax.span_of(self.end).end())
  }

  pub fn children(&self) -> impl Iterator<Item = Item<'s>> + use<'s> {
    let depth = self.head.depth + 1;
    self.body.split_inclusive(move |statement| statement.depth == depth && statement.role != Role::Open).map(Item::of)
  }
}

pub struct Block<'s> {
  pub place: Place,
  pub items: Vec<Item<'s>>,
}

impl<'s> Block<'s> {
  /// Whether it is a list of rules that stand alone. Anything else among them would become part of the next selector.
  pub fn is_rule_list(&self) -> bool {
    self.place == Place::Sheet && self.items.iter().all(|item| item.head.role != Role::Declaration)
  }

  pub fn declarations(&self) -> impl DoubleEndedIterator<Item = &'s Statement> {
    let heads = self.items.iter().map(|item| item.head);
    heads.filter(|head| head.role == Role::Declaration && self.place.holds_properties())
  }
}

/// Every closed block, and the top level.
pub fn blocks<'s>(syntax: &'s Syntax) -> Vec<Block<'s>> {
  let mut finished = Vec::new();
  let mut outer = Vec::new();
  let mut current = Block { place: Place::Sheet, items: Vec::new() };
  for (index, statement) in syntax.statements.iter().enumerate() {
    let mut start = index;
    if statement.role == Role::Open {
      let inner = Block { place: current.place.inside(&syntax.name_of(statement)), items: Vec::new() };
      outer.push((index, std::mem::replace(&mut current, inner)));
      continue;
    }
    if let Some((opened_at, parent)) = outer.pop_if(|_| statement.role == Role::Close) {
      finished.push(std::mem::replace(&mut current, parent));
      start = opened_at;
    }
    current.items.push(Item::of(&syntax.statements[start..=index]));
  }
  finished.push(current);
  finished
}
