//! Spells out nested rules. One whose flat form might match other elements, or weigh more or less, stays nested.

use super::{
  blocks::{GROUPS, Item, blocks},
  minify::ends_in_hex_escape,
  selector::{Known, Selector, Selectors},
  syntax::{Role, Syntax},
  tokens::tokenize,
  values::parts,
};
use crate::source::{Code, Edits, Result, Span, limits};

pub fn unnest(code: &Code, syntax: &Syntax) -> Result<Code> {
  let lists = blocks(syntax).into_iter().filter(|block| block.is_rule_list());
  let nests = |rule: &Item| rule.is_style_rule(syntax) && rule.body.iter().any(|inner| inner.role == Role::Open);
  let mut rules: Vec<Item> = lists.flat_map(|block| block.items).filter(nests).collect();
  rules.sort_by_key(|rule| rule.head.tokens.start);
  let mut writer = Writer { code, syntax, result: Code::default(), done: 0, spent: 0 };
  for rule in &rules {
    // Outside any rule, `&` is the root, and a combinator cannot come first.
    let parent = Parent::new(rule.prelude(syntax).to_owned()).filter(|parent| ampersands(&parent.text).is_empty());
    if let Some(parent) = parent.filter(|parent| !parent.selectors.0.iter().any(|one| one.starts_with_combinator)) {
      writer.copy_to(rule.span(syntax).start());
      writer.contents(rule, &parent)?;
    }
  }
  writer.copy_to(code.text.len());
  Ok(writer.result)
}

struct Writer<'s> {
  code: &'s Code,
  syntax: &'s Syntax<'s>,
  result: Code,
  done: usize,
  /// The bytes of all the selectors that were spelled out.
  spent: usize,
}

impl Writer<'_> {
  fn copy_to(&mut self, offset: usize) {
    self.result.push_slice(self.code, Span::new(self.done, offset));
    self.done = offset;
  }

  fn spend(&mut self, bytes: usize) -> Result<()> {
    self.spent = self.spent.saturating_add(bytes);
    if self.spent > limits::UNNESTED_BYTES {
      return Err(limits::exceeded("the size in bytes of the unnested selectors", limits::UNNESTED_BYTES).at(0));
    }
    Ok(())
  }

  /// Writes what `rule` holds as rules of their own. Whatever stays nested goes into a rule with the parent's selectors.
  fn contents(&mut self, rule: &Item, parent: &Parent) -> Result<()> {
    let syntax = self.syntax;
    self.done = syntax.span_of(rule.head).end();
    let mut is_open = false;
    for child in rule.children() {
      let is_group = child.is_rule() && parent.lets_out(&syntax.name_of(child.head));
      let mut inner = None;
      if child.is_style_rule(syntax) {
        let prelude = child.prelude(syntax);
        let most_copies = prelude.bytes().filter(|byte| b"&,".contains(byte)).count() + 1;
        self.spend(most_copies.saturating_mul(parent.text.len()) + prelude.len() * parent.selectors.0.len())?;
        inner = parent.resolve(prelude).and_then(Parent::new);
      }
      if !is_group && inner.is_none() {
        if !std::mem::replace(&mut is_open, true) {
          self.spend(parent.text.len())?;
          self.result.push_for(&format!("{}{{", parent.text), self.code, rule.span(syntax).start());
        }
        self.copy_to(child.span(syntax).end());
        continue;
      }
      if std::mem::take(&mut is_open) {
        self.result.push_str("}");
      }
      let head = syntax.span_of(child.head);
      self.copy_to(if is_group { head.end() } else { head.start() });
      self.contents(&child, inner.as_ref().unwrap_or(parent))?;
      if is_group {
        self.result.push_str("}");
      }
    }
    let end = syntax.span_of(rule.end);
    self.copy_to(if is_open { end.end() } else { end.start() });
    self.done = end.end();
    Ok(())
  }
}

/// The selectors of a rule, as they would be written at the top level.
struct Parent {
  text: String,
  selectors: Selectors,
}

impl Parent {
  fn new(text: String) -> Option<Self> {
    Some(Self { selectors: Selectors::parse(&text)?, text })
  }

  /// A layer would be declared even if the rule that held it is invalid.
  fn lets_out(&self, at_rule: &str) -> bool {
    GROUPS.contains(&at_rule) && (at_rule != "@layer" || self.selectors.known() != Known::Nowhere)
  }

  fn spelled(&self, selector: &Selector) -> String {
    let text = &self.text[selector.span];
    // An escape would take the next space as its end.
    format!("{text}{}", if ends_in_hex_escape(text) { " " } else { "" })
  }

  fn resolve(&self, nested: &str) -> Option<String> {
    // `&` never stands for a pseudo-element.
    if self.selectors.0.iter().any(|selector| selector.has_pseudo_element) {
      return None;
    }
    let resolve = |selector: &Selector| {
      let text = &nested[selector.span];
      let is_relative = selector.starts_with_combinator || ampersands(text).is_empty();
      self.substitute(&format!("{}{text}", if is_relative { "& " } else { "" }))
    };
    Some(Selectors::parse(nested)?.0.iter().map(resolve).collect::<Option<Vec<_>>>()?.join(","))
  }

  /// `&` means `:is(parents)`, which older browsers lack, and which forgives an invalid parent.
  fn substitute(&self, nested: &str) -> Option<String> {
    let (places, parents) = (ampersands(nested), &self.selectors);
    if let Some(rest) = nested.strip_prefix('&').filter(|_| places.len() == 1 && parents.are_equally_specific()) {
      return Some(parents.0.iter().map(|parent| self.spelled(parent) + rest).collect::<Vec<_>>().join(","));
    }
    let replacement = match &parents.0[..] {
      [only] if !only.has_combinator && takes_compound(nested, only) == places.len() => self.spelled(only),
      _ if parents.known() != Known::Nowhere => format!(":is({})", self.text.trim_ascii_end()),
      _ => return None,
    };
    let mut edits = Edits::default();
    places.into_iter().for_each(|place| edits.replace(place, &replacement));
    Some(edits.apply(nested))
  }
}

fn ampersands(selector: &str) -> Vec<Span> {
  tokenize(selector).0.iter().filter(|token| token.is(b'&')).map(|token| token.span).collect()
}

/// How many `&` stand outside brackets, where the compound selector `parent` can be written as it is.
fn takes_compound(nested: &str, parent: &Selector) -> usize {
  let (tokens, _) = tokenize(nested);
  let all = parts(nested, &tokens);
  let starts_compound =
    |index: usize| index == 0 || all[index].is_spaced || b">+~".iter().any(|&combinator| all[index - 1].is(combinator));
  (0..all.len()).filter(|&index| all[index].is(b'&') && (!parent.starts_with_type || starts_compound(index))).count()
}
