//! Where the parts of each `@font-face` stand, so that its sources and its range can be changed.

use std::ops::RangeInclusive;

use super::{
  faces::code_points,
  syntax::{Role, Statement, Syntax},
  tokens::Kind,
  values::{Part, parts, span_of},
};
use crate::source::Span;

const FORMATS: [&str; 4] = ["woff2", "woff", "truetype", "opentype"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
  /// `local()`.
  Installed,
  /// Every browser of today tries it.
  Current,
  Obsolete,
  /// Some browsers take it, and others go on to the next.
  Conditional,
}

pub struct FontSource {
  pub span: Span,
  pub supply: Supply,
}

pub struct FontRule {
  pub span: Span,
  /// It stands in no layer and under no condition.
  pub is_outermost: bool,
  /// Those of the last `src`, which is the one that counts.
  pub sources: Vec<FontSource>,
  /// The earlier `src` declarations, for Internet Explorer.
  pub overridden: Vec<Span>,
  /// All declarations but `src`, without their semicolons.
  pub descriptors: Vec<Span>,
  /// None for all characters.
  ranges: Vec<RangeInclusive<u32>>,
}

impl FontRule {
  /// `statements` start with the rule's own. None if it has no source, or is not as simple as it should be.
  pub(super) fn of(syntax: &Syntax, statements: &[Statement]) -> Option<Self> {
    let (open, rest) = statements.split_first().filter(|(open, _)| open.role == Role::Open)?;
    let (body, after) = rest.split_at(rest.iter().position(|one| one.role != Role::Declaration)?);
    let close = after.first().filter(|one| one.role == Role::Close)?;
    let named = |name: &'static str| body.iter().filter(move |one| syntax.name_of(one) == name);
    let mut overridden: Vec<_> = named("src").collect();
    let list = parts(syntax.text, syntax.value_of(overridden.pop()?));
    let ranges = named("unicode-range").next_back().map(|one| syntax.items_of(one)).unwrap_or_default();
    let others = body.iter().filter(|one| !matches!(&*syntax.name_of(one), "src" | ";"));
    let without_end = |span: Span| Span::of(syntax.text[span].trim_end_matches(';'), syntax.text);
    Some(Self {
      span: syntax.span_of(open).to(syntax.span_of(close)),
      is_outermost: open.depth == 0,
      sources: list.split(|part| part.is(b',')).map(source).collect::<Option<_>>()?,
      overridden: overridden.into_iter().map(|one| syntax.span_of(one)).collect(),
      descriptors: others.map(|one| without_end(syntax.span_of(one))).collect(),
      ranges: ranges.into_iter().map(|item| code_points(&syntax.text[item])).collect::<Option<_>>()?,
    })
  }

  pub fn covers(&self, letter: char) -> bool {
    self.ranges.is_empty() || self.ranges.iter().any(|range| range.contains(&letter.into()))
  }

  /// Whether every code point from `first` to `last` is in one of its ranges.
  pub fn spans(&self, first: char, last: char) -> bool {
    self.ranges.is_empty() || self.ranges.iter().any(|one| one.contains(&first.into()) && one.contains(&last.into()))
  }
}

fn source(parts: &[Part]) -> Option<FontSource> {
  let (first, hints) = parts.split_first()?;
  let is_current = |format: &Part| {
    let name = format.text().trim_matches(['"', '\'']).to_ascii_lowercase();
    FORMATS.contains(&name.trim_end_matches("-variations"))
  };
  let supply = match (first.function().as_deref(), hints) {
    (Some("local"), []) => Supply::Installed,
    (function, _) if first.kind() != Kind::Url && function != Some("url") => return None,
    (_, []) if [".eot", ".svg"].iter().any(|ending| first.text().contains(ending)) => Supply::Obsolete,
    (_, []) => Supply::Current,
    (_, [format]) if format.function().as_deref() == Some("format") => match &format.inner()[..] {
      [only] if is_current(only) => Supply::Current,
      [only] if ["opentype", "eot", "svg"].iter().any(|name| only.text().contains(name)) => Supply::Obsolete,
      _ => Supply::Conditional,
    },
    _ => Supply::Conditional,
  };
  Some(FontSource { span: span_of(parts)?, supply })
}

/// The value of a `unicode-range` with `letters`, which are in order. It bridges the gaps that `may_bridge` allows.
pub fn unicode_range(letters: impl Iterator<Item = char>, may_bridge: impl Fn(char, char) -> bool) -> String {
  let mut ranges: Vec<(char, char)> = Vec::new();
  for letter in letters {
    match ranges.last_mut() {
      Some((_, last)) if u32::from(*last) + 1 >= letter.into() || may_bridge(*last, letter) => *last = letter,
      _ => ranges.push((letter, letter)),
    }
  }
  let spell = |(first, last): (char, char)| match (u32::from(first), u32::from(last)) {
    (first, last) if first == last => format!("U+{first:x}"),
    (first, last) => format!("U+{first:x}-{last:x}"),
  };
  ranges.into_iter().map(spell).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::css::Outline;

  #[test]
  fn sources_are_told_apart() {
    let sheet = "@font-face { font-family: A; src: url(a.eot); unicode-range: U+4??; src: local(A), \
      url(a.eot?#i) format('embedded-opentype'), url(a.otf) tech(color-COLRv1), url('a.woff2') format(woff2), url(a.ttf) }";
    let rule = &Outline::of_sheet(sheet).font_rules[0];
    let supplies: Vec<_> = rule.sources.iter().map(|source| source.supply).collect();
    assert_eq!(supplies, [Supply::Installed, Supply::Obsolete, Supply::Conditional, Supply::Current, Supply::Current]);
    assert_eq!([&sheet[rule.descriptors[0]], &sheet[rule.overridden[0]]], ["font-family: A", "src: url(a.eot);"]);
    assert!(rule.covers('ж') && !rule.covers('a'));
  }

  #[test]
  fn a_range_is_as_short_as_it_may_be() {
    assert_eq!(unicode_range("abcxz".chars(), |_, _| false), "U+61-63,U+78,U+7a");
    assert_eq!(unicode_range("abcxz".chars(), |from, _| from == 'x'), "U+61-63,U+78-7a");
  }
}
