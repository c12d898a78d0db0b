//! What a page must have somewhere for a selector to match. Whatever is not understood asks for nothing.

use super::{
  Sign,
  tokens::{Kind, unescape},
  values::Part,
};

const DEEPEST_FUNCTION: usize = 8;
/// They match only if one of their arguments does, on whichever element.
const ALTERNATIVES: [&str; 6] = ["is", "where", "has", "matches", "-webkit-any", "-moz-any"];
const INTERACTIONS: [&str; 5] = ["hover", "active", "focus", "focus-visible", "focus-within"];

#[derive(Clone, Debug, PartialEq)]
pub enum Want {
  Class(String),
  Id(String),
  Tag(String),
  Attribute(String),
  /// The pointer or the focus.
  Interaction,
}

impl Want {
  /// That of a class or an id.
  pub fn name(&self) -> Option<&str> {
    if let Self::Class(name) | Self::Id(name) = self { Some(name) } else { None }
  }

  pub fn sign(&self) -> Option<Sign> {
    match self {
      Self::Class(name) => Some(Sign::class(name)),
      Self::Id(name) => Some(Sign::id(name)),
      Self::Tag(name) => Some(Sign::tag(name)),
      Self::Attribute(name) => Some(Sign::attribute(name)),
      Self::Interaction => None,
    }
  }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Need {
  One(Want),
  All(Vec<Need>),
  Any(Vec<Need>),
}

impl Need {
  pub const NOTHING: Self = Self::All(Vec::new());

  pub(super) fn of_selector(parts: &[Part]) -> Self {
    Self::of(parts, 0)
  }

  pub(super) fn of_list(parts: &[Part]) -> Self {
    Self::any_of(parts, 0)
  }

  pub fn is_met(&self, has: &impl Fn(&Want) -> bool) -> bool {
    match self {
      Self::One(want) => has(want),
      Self::All(needs) => needs.iter().all(|need| need.is_met(has)),
      Self::Any(needs) => needs.iter().any(|need| need.is_met(has)),
    }
  }

  fn any_of(parts: &[Part], depth: usize) -> Self {
    Self::Any(parts.split(|part| part.is(b',')).map(|selector| Self::of(selector, depth)).collect())
  }

  fn of(parts: &[Part], depth: usize) -> Self {
    if depth > DEEPEST_FUNCTION || parts.iter().any(|part| part.is(b'|')) {
      return Self::NOTHING;
    }
    let name = |text: &str| unescape(text).into_owned();
    let need_of = |(index, part): (usize, &Part)| {
      let follows = |symbol| index > 0 && !part.is_spaced && parts[index - 1].is(symbol);
      Some(Self::One(match part.kind() {
        Kind::Ident if follows(b'.') => Want::Class(name(part.text())),
        Kind::Ident if follows(b':') => part.is_keyword(&INTERACTIONS).then_some(Want::Interaction)?,
        Kind::Ident => Want::Tag(name(part.text())),
        Kind::Hash => Want::Id(name(&part.text()[1..])),
        Kind::Symbol(b'[') => Want::Attribute(name(attribute_name(&part.inner())?)),
        Kind::Function if follows(b':') && ALTERNATIVES.contains(&&*part.function()?) => {
          return Some(Self::any_of(&part.inner(), depth + 1));
        }
        _ => return None,
      }))
    };
    Self::All(parts.iter().enumerate().filter_map(need_of).collect())
  }
}

/// None if it has a namespace.
fn attribute_name<'s>(parts: &[Part<'s>]) -> Option<&'s str> {
  match parts {
    [_, bar, name, ..] if bar.is(b'|') && name.kind() == Kind::Ident => None,
    [name, ..] => (name.kind() == Kind::Ident).then(|| name.text()),
    [] => None,
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::css::{tokens::tokenize, values::parts};

  fn may_match(selector: &str, names: &[&str]) -> bool {
    let need = Need::of_list(&parts(selector, &tokenize(selector).0));
    need.is_met(&|want| want.name().is_none_or(|name| names.contains(&name)))
  }

  #[test]
  fn a_selector_needs_each_of_its_names() {
    assert!(may_match("p.a > #b:hover::before", &["a", "b"]));
    assert!(!may_match("p.a > #b", &["a"]));
    assert!(may_match(r".md\:w-1\/2, .x", &["md:w-1/2"]));
  }

  #[test]
  fn functions_and_attributes_are_understood() {
    for selector in [":is(.x, .a)", ":not(.x)", ".a:has(> .a)", "[href$='.x'], .y", ":nth-child(2 of .x)", ":host(.x)"]
    {
      assert!(may_match(selector, &["a"]), "{selector}");
    }
    for selector in [":is(.x, .y)", ".x:not(.a)", ".a:has(.x)", ".x[class]", ":where(.a .x)"] {
      assert!(!may_match(selector, &["a"]), "{selector}");
    }
  }
}
