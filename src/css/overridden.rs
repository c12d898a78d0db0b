//! Drops a declaration that a later one for the same selector overrides in every browser. Any other may be a fallback.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
  blocks::{Place, blocks},
  grammar::is_universal,
  syntax::{Statement, Syntax},
  values::Declaration,
};
use crate::source::{Edits, Span};

pub fn drop_overridden(syntax: &Syntax) -> Edits {
  let mut edits = Edits::default();
  for block in blocks(syntax) {
    let mut by_selector: FxHashMap<&str, Later> = FxHashMap::default();
    let shares_selectors = block.is_rule_list();
    let holds_style_rules = block.place != Place::Other;
    for rule in block.items.iter().rev().filter(|item| holds_style_rules && item.is_flat_style_rule(syntax)) {
      if !shares_selectors {
        by_selector.clear();
      }
      let later = by_selector.entry(rule.prelude(syntax)).or_default();
      let mut is_at_end = true;
      for statement in rule.body.iter().rev() {
        let span = syntax.span_of(statement);
        if later.overrides(syntax, statement) {
          edits.remove(span);
        } else if std::mem::take(&mut is_at_end) && is_needlessly_ended(syntax, statement) {
          edits.remove(Span::new(span.end() - 1, span.end()));
        }
      }
    }
  }
  edits
}

fn is_needlessly_ended(syntax: &Syntax, last: &Statement) -> bool {
  syntax.tokens[last.tokens.end - 1].is(b';') && !syntax.value_of(last).is_empty()
}

/// The declarations that come later in the cascade.
#[derive(Default)]
struct Later<'s> {
  texts: FxHashSet<&'s str>,
  /// The properties that have a value in every browser, and whether it is important.
  settled: FxHashSet<(String, bool)>,
}

impl<'s> Later<'s> {
  /// Notes `statement` too, for those before it.
  fn overrides(&mut self, syntax: &'s Syntax, statement: &Statement) -> bool {
    let is_repeated = !self.texts.insert(syntax.text[syntax.span_of(statement)].trim_end_matches(';'));
    let Some(declaration) = Declaration::of(syntax, statement) else { return is_repeated };
    let key = (declaration.name.to_string(), declaration.is_important);
    let is_settled = self.settled.contains(&key);
    if is_universal(&declaration) {
      self.settled.insert(key);
    }
    is_repeated || is_settled
  }
}
