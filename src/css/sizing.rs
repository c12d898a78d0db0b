//! The rules that set a width or a height, as far as they tell whether an image has its room before it is loaded.

use super::{
  need::Need,
  selector::OLD_PSEUDO_ELEMENTS,
  sift::prelude_of,
  syntax::{Role, Statement, Syntax},
  tokens::Kind,
  values::{Declaration, Part, span_of},
};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
  /// Roughly this many pixels on a laptop, whatever the element holds.
  Length(f64),
  Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
  Width,
  Height,
  LeastHeight,
}

/// One selector of one declaration.
pub struct Sizing {
  /// Its place, if it is nested in nothing, so that it applies whenever it matches.
  pub selector: Option<Span>,
  /// What the element itself must have.
  pub subject: Need,
  pub side: Side,
  pub extent: Extent,
}

pub fn sizings(syntax: &Syntax) -> Vec<Sizing> {
  let (mut open, mut found) = (Vec::<&Statement>::new(), Vec::new());
  for statement in &syntax.statements {
    match statement.role {
      Role::Open => open.push(statement),
      Role::Close => _ = open.pop(),
      _ => {
        for &side in sides_of(&syntax.name_of(statement)) {
          let extent = Declaration::of(syntax, statement).map_or(Extent::Other, |one| extent_of(&one.parts));
          let Some(rule) = open.iter().rfind(|open| !syntax.name_of(open).starts_with('@')) else {
            found.extend(open.is_empty().then_some(Sizing { selector: None, subject: Need::NOTHING, side, extent }));
            continue;
          };
          let is_plain = open.iter().filter(|open| syntax.name_of(open) != "@layer").count() == 1;
          for parts in prelude_of(syntax, rule).split(|part| part.is(b',')) {
            let selector = span_of(parts).filter(|_| is_plain);
            found.extend(subject_of(parts).map(|subject| Sizing { selector, subject, side, extent }));
          }
        }
      }
    }
  }
  found
}

fn sides_of(property: &str) -> &'static [Side] {
  match property {
    "width" | "inline-size" => &[Side::Width],
    "height" | "block-size" => &[Side::Height],
    "min-height" => &[Side::LeastHeight],
    "all" | "aspect-ratio" => &[Side::Width, Side::Height],
    _ => &[],
  }
}

fn extent_of(value: &[Part]) -> Extent {
  let Some((number, unit)) = value.first().filter(|_| value.len() == 1).and_then(Part::number) else {
    return Extent::Other;
  };
  match &*unit {
    "px" => Extent::Length(number),
    "em" | "rem" => Extent::Length(number * 16.0),
    "vw" => Extent::Length(number * 13.0),
    "vh" | "svh" | "dvh" | "lvh" => Extent::Length(number * 8.0),
    _ => Extent::Other,
  }
}

/// None for a pseudo-element.
fn subject_of(selector: &[Part]) -> Option<Need> {
  let is_combinator = |part: &Part| matches!(part.kind(), Kind::Symbol(b'>' | b'+' | b'~'));
  let last = &selector[selector.iter().rposition(|part| part.is_spaced || is_combinator(part)).unwrap_or(0)..];
  let is_pseudo = |pair: &[Part]| pair[0].is(b':') && (pair[1].is(b':') || pair[1].is_keyword(OLD_PSEUDO_ELEMENTS));
  // The arguments of a function may be about other elements.
  let own: Vec<_> = last.iter().filter(|part| part.kind() != Kind::Function).copied().collect();
  (!last.windows(2).any(is_pseudo)).then(|| Need::of_selector(&own))
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_sizing_knows_its_subject_and_whether_it_is_certain() {
    let sheet = ".a > .b:has(.c), .d::before { width: 2rem } @media print { .e img { height: auto } }";
    let found = sizings(&Syntax::of_sheet(sheet));
    let told: Vec<_> = found.iter().map(|one| (one.selector.map(|span| &sheet[span]), one.side, one.extent)).collect();
    assert_eq!(
      told,
      [(Some(".a > .b:has(.c)"), Side::Width, Extent::Length(32.0)), (None, Side::Height, Extent::Other)]
    );
    assert!(found[0].subject.is_met(&|want| want.name() == Some("b")));
    assert!(!found[0].subject.is_met(&|want| want.name() != Some("b")));
  }
}
