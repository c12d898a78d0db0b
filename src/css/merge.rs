//! Joins neighbouring rules for `'max'`. Nothing moves past anything else, so the cascade keeps its order.

use super::{
  blocks::{GROUPS, Item, blocks},
  selector::{Known, Selectors},
  syntax::{Role, Syntax},
};
use crate::source::{Edits, Span};

/// Chromium ignores what follows the 8192nd simple selector of a rule.
const LONGEST_SELECTOR_LIST: usize = 8192;

/// Visits each two rules with nothing between them, in order.
fn edit_neighbours(syntax: &Syntax, mut visit: impl FnMut(&Item, &Item, &mut Edits)) -> Edits {
  let mut edits = Edits::default();
  for block in blocks(syntax).iter().filter(|block| block.is_rule_list()) {
    for [first, second] in block.items.array_windows() {
      if first.is_rule() && second.is_rule() && first.span(syntax).end() == second.span(syntax).start() {
        visit(first, second, &mut edits);
      }
    }
  }
  edits
}

/// The `}` of one rule, and the head of the next.
fn seam(syntax: &Syntax, first: &Item, second: &Item) -> Span {
  syntax.span_of(first.end).to(syntax.span_of(second.head))
}

pub fn join_equal_conditions(syntax: &Syntax) -> Edits {
  edit_neighbours(syntax, |first, second, edits| {
    let prelude = first.prelude(syntax);
    // Each layer without a name is a layer of its own.
    let is_group = GROUPS.contains(&&*syntax.name_of(first.head)) && !prelude.eq_ignore_ascii_case("@layer");
    if is_group && prelude == second.prelude(syntax) && first.children().chain(second.children()).all(|c| c.is_rule()) {
      edits.remove(seam(syntax, first, second));
    }
  })
}

pub fn join_equal_selectors(syntax: &Syntax) -> Edits {
  edit_neighbours(syntax, |first, second, edits| {
    let is_filled = |rule: &Item| rule.is_flat_style_rule(syntax) && !rule.body.is_empty();
    if first.prelude(syntax) == second.prelude(syntax) && is_filled(first) && is_filled(second) {
      let is_ended = syntax.tokens[first.end.tokens.start - 1].is(b';');
      edits.replace(seam(syntax, first, second), if is_ended { "" } else { ";" });
    }
  })
}

/// A browser drops a whole list for one selector that it does not know, so it has to know them all.
pub fn join_equal_bodies(syntax: &Syntax) -> Edits {
  let is_joinable = |rule: &Item| {
    rule.is_flat_style_rule(syntax)
      && Selectors::parse(rule.prelude(syntax)).is_some_and(|selectors| selectors.known() == Known::Everywhere)
  };
  // Where the list that is being built ends, and its length.
  let mut list = (0, 0);
  edit_neighbours(syntax, |first, second, edits| {
    let so_far = if list.0 == first.span(syntax).end() { list.1 } else { first.prelude(syntax).len() };
    let length = so_far + 1 + second.prelude(syntax).len();
    let is_same = syntax.text[first.block(syntax)] == syntax.text[second.block(syntax)];
    if is_same && length < LONGEST_SELECTOR_LIST && is_joinable(first) && is_joinable(second) {
      edits.replace(first.block(syntax), ",");
      list = (second.span(syntax).end(), length);
    }
  })
}

pub fn drop_empty_rules(syntax: &Syntax) -> Edits {
  let mut edits = Edits::default();
  for block in blocks(syntax).iter().filter(|block| block.is_rule_list()) {
    // Even an empty rule ends the part of a sheet where `@import` counts, and an empty layer takes its place in line.
    for rule in block.items.iter().rev().take_while(|item| item.head.role != Role::Directive) {
      let is_idle = || rule.is_style_rule(syntax) || matches!(&*syntax.name_of(rule.head), "@media" | "@supports");
      if rule.is_rule() && &syntax.text[rule.block(syntax)] == "{}" && is_idle() {
        edits.remove(rule.span(syntax));
      }
    }
  }
  edits
}
