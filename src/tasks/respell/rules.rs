//! The rules of a sheet that may get new values, taken apart for printing.

use std::iter::once;

use crate::{
  css::{Reference, Role, Statement, Syntax},
  source::Span,
};

pub struct Declaration {
  /// In lower case.
  pub name: String,
  pub start: usize,
  pub value: Span,
  /// The comma-separated parts of the value.
  pub items: Vec<Span>,
}

/// A block with its prelude.
pub struct Rule {
  /// The first word, in lower case.
  pub name: String,
  pub depth: usize,
  pub declarations: Vec<Declaration>,
  /// None unless it is closed, and holds nothing but `property: value` pairs and comments.
  pub(super) flat: Option<Flat>,
}

/// What it takes, besides the declarations, to print a rule afresh.
pub(super) struct Flat {
  pub span: Span,
  pub selectors: Vec<Span>,
  pub has_one_line_prelude: bool,
  /// Those between the declarations.
  pub comments: Vec<Span>,
}

/// A block whose end has not been met yet.
struct Block<'s> {
  open: &'s Statement,
  parent: Option<&'s Statement>,
  /// Where its own statements start among those of all such blocks.
  first: usize,
}

/// The rules with a declaration that `is_wanted`, outer ones first.
pub fn rules_with(syntax: &Syntax, is_wanted: impl Fn(&Statement) -> bool) -> Vec<Rule> {
  let comments: Vec<_> = syntax.comments().collect();
  let mut rules = Vec::new();
  let mut finish = |block: Block, statements: &mut Vec<&Statement>, close: Option<&Statement>| {
    let body = &statements[block.first..];
    if body.iter().any(|statement| statement.role == Role::Declaration && is_wanted(statement)) {
      rules.push((block.open.tokens.start, Rule::new(syntax, &comments, &block, body, close)));
    }
    statements.truncate(block.first);
  };
  let (mut blocks, mut statements) = (Vec::<Block>::new(), Vec::new());
  for statement in &syntax.statements {
    match statement.role {
      Role::Close => blocks.pop().into_iter().for_each(|block| finish(block, &mut statements, Some(statement))),
      // A browser drops a rule whose selector starts with a semicolon.
      Role::Open if syntax.tokens_of(statement)[0].is(b';') => {}
      Role::Open => {
        statements.push(statement);
        blocks.push(Block { open: statement, parent: blocks.last().map(|block| block.open), first: statements.len() });
      }
      _ => statements.push(statement),
    }
  }
  blocks.into_iter().rev().for_each(|block| finish(block, &mut statements, None));
  rules.sort_by_key(|&(start, _)| start);
  rules.into_iter().map(|(_, rule)| rule).collect()
}

/// Those of a sheet's `references` that start in `span`.
pub fn references_in(references: &[Reference], span: Span) -> &[Reference] {
  starting_in(references, span, |reference| reference.span)
}

/// `sorted` is in the order of the text.
pub(super) fn starting_in<T>(sorted: &[T], span: Span, span_of: impl Fn(&T) -> Span) -> &[T] {
  let rest = &sorted[sorted.partition_point(|item| span_of(item).start() < span.start())..];
  &rest[..rest.partition_point(|item| span_of(item).start() < span.end())]
}

impl Rule {
  fn new(syntax: &Syntax, comments: &[Span], block: &Block, body: &[&Statement], close: Option<&Statement>) -> Self {
    let name = syntax.name_of(block.open).into_owned();
    let declarations: Vec<_> = body.iter().filter_map(|statement| Declaration::of(syntax, statement)).collect();
    let semicolons = body.iter().filter(|statement| syntax.tokens_of(statement)[0].is(b';')).count();
    let flat = close.filter(|_| declarations.len() + semicolons == body.len()).map(|close| {
      let all = once(block.open).chain(body.iter().copied()).chain([close]);
      let spans: Vec<_> = all.map(|statement| syntax.span_of(statement)).collect();
      let gaps = spans.windows(2).map(|pair| Span::new(pair[0].end(), pair[1].start()));
      let is_keyframe = block.parent.is_some_and(|parent| syntax.name_of(parent).ends_with("keyframes"));
      Flat {
        span: spans[0].to(syntax.span_of(close)),
        selectors: syntax.items_of(block.open),
        has_one_line_prelude: name.starts_with('@') || is_keyframe,
        comments: gaps.flat_map(|gap| starting_in(comments, gap, |&comment| comment)).copied().collect(),
      }
    });
    Self { name, depth: block.open.depth, declarations, flat }
  }
}

impl Declaration {
  /// None for anything but a `property: value` pair.
  fn of(syntax: &Syntax, statement: &Statement) -> Option<Self> {
    let items = (statement.role == Role::Declaration).then(|| syntax.items_of(statement))?;
    let span = syntax.span_of(statement);
    let value = Span::new(items.first()?.start(), span.end() - usize::from(syntax.text[span].ends_with(';')));
    Some(Self { name: syntax.name_of(statement).into_owned(), start: span.start(), value, items })
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  /// The name of each rule that sets `x`, and whether it is flat.
  fn found(css: &str) -> Vec<(String, bool)> {
    let syntax = Syntax::of_sheet(css);
    let rules = rules_with(&syntax, |statement| syntax.name_of(statement) == "x");
    rules.into_iter().map(|rule| (rule.name, rule.flat.is_some())).collect()
  }

  #[test]
  fn outer_rules_come_first_and_are_not_flat() {
    assert_eq!(found("A{b{x:1;;}c{y:1}x:2}"), [("a".to_owned(), false), ("b".to_owned(), true)]);
  }

  #[test]
  fn a_rule_that_is_open_or_holds_anything_else_is_not_flat() {
    for css in ["a{x:1", "a{x:1;y}", "a{x:1;y:;}", "a{x:1;@apply y;}"] {
      assert_eq!(found(css), [("a".to_owned(), false)], "{css}");
    }
  }

  #[test]
  fn a_rule_that_a_semicolon_spoils_is_passed_over() {
    assert_eq!(found("a{};b{x:1}c{x:1}"), [("c".to_owned(), true)]);
  }
}
