//! Takes out of a sheet the rules that cannot match, and leaves the cascade of the others as it was.

use rustc_hash::FxHashSet;

use super::{
  blocks::{GROUPS, Item, blocks},
  need::{Need, Want},
  selector::{Known, Selectors},
  syntax::{Role, Statement, Syntax},
  tokens::{Kind, unescape},
  values::{Part, parts, span_of},
};
use crate::source::{Edits, Span, limits};

/// A sheet, made ready to be sifted for many pages.
pub struct Rules {
  rules: Vec<Rule>,
  /// The animations that its declarations may name.
  mentioned: FxHashSet<String>,
  length: usize,
}

struct Rule {
  span: Span,
  sort: Sort,
  children: Vec<Rule>,
  /// Those that may be named in it, other than in its children.
  animations: Vec<String>,
}

enum Sort {
  Style(Vec<Selector>),
  /// It goes when all that it holds has gone.
  Group,
  /// Even an empty one has its place in the order of layers.
  Layer,
  Keyframes(String),
  Fixed,
}

struct Selector {
  span: Span,
  need: Need,
  /// The rest of its list means the same without it.
  is_separable: bool,
}

/// What the pages may have.
pub struct Sieve<'s> {
  pub has: &'s dyn Fn(&Want) -> bool,
  /// Whether to keep an animation that no kept rule names. It is told whether any rule of the sheet does.
  pub keeps_animation: &'s dyn Fn(&str, bool) -> bool,
}

impl Rules {
  /// None for a sheet in which taking out one rule could change how a browser reads another.
  pub fn of(text: &str) -> Option<Self> {
    let syntax = Syntax::of_sheet(text);
    if syntax.problem().is_some() || syntax.deepest > limits::BRACKET_DEPTH {
      return None;
    }
    let top = blocks(&syntax).pop()?.items;
    let is_opener = |item: &Item| matches!(&*syntax.name_of(item.head), "@import" | "@namespace");
    // It counts for nothing only as long as a rule stands before it.
    let has_late_opener = top.iter().skip_while(|item| !item.is_rule()).any(is_opener);
    (!has_late_opener).then(|| Self {
      rules: top.iter().map(|item| Rule::of(item, &syntax, false)).collect(),
      mentioned: animations_in(&syntax, syntax.statements.iter()).collect(),
      length: text.len(),
    })
  }

  pub fn sift(&self, sieve: &Sieve) -> Edits {
    let mut named = FxHashSet::default();
    self.rules.iter().for_each(|rule| rule.note_animations(sieve, &mut named));
    let keeps = |name: &str, _| named.contains(name) || (sieve.keeps_animation)(name, self.mentioned.contains(name));
    let (sieve, mut removed) = (Sieve { has: sieve.has, keeps_animation: &keeps }, Vec::new());
    self.rules.iter().for_each(|rule| _ = rule.sift(&sieve, &mut removed));
    let mut edits = Edits::default();
    removed.into_iter().for_each(|span| edits.remove(span));
    edits
  }

  /// Also removes the comments and spaces between the outermost rules.
  pub fn sift_closely(&self, sieve: &Sieve) -> Edits {
    let mut edits = self.sift(sieve);
    let ends = std::iter::once(0).chain(self.rules.iter().map(|rule| rule.span.end()));
    let starts = self.rules.iter().map(|rule| rule.span.start()).chain([self.length]);
    ends.zip(starts).for_each(|(end, start)| edits.remove(Span::new(end, start)));
    edits
  }
}

impl Rule {
  fn of(item: &Item, syntax: &Syntax, is_in_style: bool) -> Self {
    let name = syntax.name_of(item.head);
    let holds_declarations = || item.children().any(|child| child.head.role == Role::Declaration);
    let sort = match &*name {
      _ if !item.is_rule() => Sort::Fixed,
      _ if !name.starts_with('@') => selectors_of(item, syntax).map_or(Sort::Fixed, Sort::Style),
      _ if name.ends_with("keyframes") => syntax.tokens_of(item.head)[1..]
        .iter()
        .find_map(|token| animation(syntax, token))
        .map_or(Sort::Fixed, Sort::Keyframes),
      // Among rules, a stray declaration spoils whichever rule comes next.
      _ if !is_in_style && holds_declarations() => Sort::Fixed,
      "@layer" => Sort::Layer,
      _ if name == "@scope" || GROUPS.contains(&&*name) => Sort::Group,
      _ => Sort::Fixed,
    };
    let is_in_style = is_in_style || matches!(sort, Sort::Style(_));
    let (children, animations) = match sort {
      Sort::Fixed | Sort::Keyframes(_) => {
        (Vec::new(), animations_in(syntax, std::iter::once(item.head).chain(item.body)).collect())
      }
      Sort::Style(_) if item.is_flat_style_rule(syntax) => {
        (Vec::new(), animations_in(syntax, item.body.iter()).collect())
      }
      _ => (item.children().map(|child| Self::of(&child, syntax, is_in_style)).collect(), Vec::new()),
    };
    Self { span: item.span(syntax), sort, children, animations }
  }

  fn may_match(&self, sieve: &Sieve) -> bool {
    let Sort::Style(selectors) = &self.sort else { return true };
    selectors.iter().any(|selector| selector.need.is_met(&sieve.has))
  }

  fn note_animations<'r>(&'r self, sieve: &Sieve, named: &mut FxHashSet<&'r str>) {
    if (!self.animations.is_empty() || !self.children.is_empty()) && self.may_match(sieve) {
      named.extend(self.animations.iter().map(String::as_str));
      self.children.iter().for_each(|child| child.note_animations(sieve, named));
    }
  }

  /// Returns whether it stays.
  fn sift(&self, sieve: &Sieve, removed: &mut Vec<Span>) -> bool {
    let first = removed.len();
    let mut sift_children = || self.children.iter().filter(|child| child.sift(sieve, removed)).count();
    let stays = match &self.sort {
      Sort::Style(_) if !self.may_match(sieve) => false,
      Sort::Group => sift_children() > 0,
      Sort::Keyframes(name) => (sieve.keeps_animation)(name, true),
      _ => {
        sift_children();
        true
      }
    };
    if !stays {
      removed.truncate(first);
      removed.push(self.span);
    } else if let Sort::Style(selectors) = &self.sort {
      drop_selectors(selectors, sieve, removed);
    }
    stays
  }
}

/// Each goes with the comma before it, or with that after it while none has stayed.
fn drop_selectors(selectors: &[Selector], sieve: &Sieve, removed: &mut Vec<Span>) {
  let mut has_kept = false;
  for (index, selector) in selectors.iter().enumerate().filter(|_| selectors.len() > 1) {
    if !selector.is_separable || selector.need.is_met(&sieve.has) {
      has_kept = true;
    } else if has_kept {
      removed.push(Span::new(selectors[index - 1].span.end(), selector.span.end()));
    } else if let Some(next) = selectors.get(index + 1) {
      removed.push(Span::new(selector.span.start(), next.span.start()));
    }
  }
}

pub(super) fn prelude_of<'s>(syntax: &'s Syntax, open: &Statement) -> Vec<Part<'s>> {
  let tokens = syntax.tokens_of(open);
  parts(syntax.text, &tokens[..tokens.len() - 1])
}

/// None if something in the rule counts even where the rule matches nothing.
fn selectors_of(item: &Item, syntax: &Syntax) -> Option<Vec<Selector>> {
  // As in `:not(&)`.
  let has_inner_parent = |part: &Part| part.kind() == Kind::Function && part.text().contains('&');
  let stands_alone = |inner: &Statement| {
    syntax.name_of(inner) == "@layer"
      || (inner.role == Role::Open && prelude_of(syntax, inner).iter().any(has_inner_parent))
  };
  if item.body.iter().any(stands_alone) {
    return None;
  }
  // A nested rule takes its specificity from the whole list.
  let is_flat = item.is_flat_style_rule(syntax);
  let selector = |parts: &[Part]| {
    let span = span_of(parts)?;
    // A browser drops the whole list for one selector that it does not know.
    let is_separable = is_flat && Selectors::of(parts).is_some_and(|one| one.known() == Known::Everywhere);
    Some(Selector { span, need: Need::of_selector(parts), is_separable })
  };
  prelude_of(syntax, item.head).split(|part| part.is(b',')).map(selector).collect()
}

fn animation(syntax: &Syntax, token: &super::tokens::Token) -> Option<String> {
  let text = &syntax.text[token.span];
  matches!(token.kind, Kind::Ident | Kind::String).then(|| unescape(text.trim_matches(['"', '\''])).into_owned())
}

/// Every word that may be the name of an animation. A custom property may carry one.
pub fn animations_in<'s>(
  syntax: &'s Syntax,
  statements: impl Iterator<Item = &'s Statement>,
) -> impl Iterator<Item = String> {
  let may_name = |statement: &&Statement| {
    let name = syntax.name_of(statement);
    statement.role == Role::Declaration
      && (name.contains("animation") || name.starts_with("--") || name == "initial-value")
  };
  statements.filter(may_name).flat_map(|one| syntax.value_of(one)).filter_map(|token| animation(syntax, token))
}

#[cfg(test)]
mod tests;
