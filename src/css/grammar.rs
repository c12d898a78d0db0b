//! The few values that are certain to be valid. Whatever is not listed here may be one that a browser ignores.

use super::{
  colours::is_old_colour,
  values::{Declaration, Part},
};

/// Valid as the whole value of any property.
pub const WIDE_KEYWORDS: &[&str] = &["inherit", "initial", "unset", "revert"];

/// Those that every browser knows.
pub const OLD_UNITS: &[&str] = &["px", "em", "%", "pt"];
pub const UNITS: &[&str] = &["px", "em", "%", "pt", "rem", "ex", "ch", "cm", "mm", "in", "vw", "vh", "vmin", "vmax"];

#[derive(Clone, Copy)]
pub enum Grammar {
  /// A length or percentage of either sign, or `auto`.
  Offset,
  /// A length or percentage that is not negative.
  Extent,
  LineWidth,
  Colour,
  Keywords(&'static [&'static str]),
}

impl Grammar {
  pub fn accepts(self, part: &Part, units: &[&str]) -> bool {
    let is_length =
      || part.number().is_some_and(|(number, unit)| units.contains(&&*unit) || (number == 0.0 && unit.is_empty()));
    let is_extent = || is_length() && !part.text().starts_with('-');
    match self {
      Self::Offset => is_length() || part.is_keyword(&["auto"]),
      Self::Extent => is_extent(),
      Self::LineWidth => is_extent() && !part.text().ends_with('%'),
      Self::Colour => is_old_colour(part),
      Self::Keywords(keywords) => part.is_keyword(keywords),
    }
  }
}

/// A shorthand that sets its longhands, one from each value, and resets nothing else.
pub struct Shorthand {
  pub name: &'static str,
  /// The name of a longhand, with `*` for its side.
  pattern: &'static str,
  sides: &'static [&'static str],
  pub grammar: Grammar,
}

const SIDES: &[&str] = &["top", "right", "bottom", "left"];
const CORNERS: &[&str] = &["top-left", "top-right", "bottom-right", "bottom-left"];
const ENDS: &[&str] = &["start", "end"];
const AXES: &[&str] = &["align", "justify"];
const LINE_STYLE: Grammar = Grammar::Keywords(&["none", "solid", "dotted", "dashed", "double"]);
const ALIGNMENT: Grammar =
  Grammar::Keywords(&["center", "start", "end", "flex-start", "flex-end", "stretch", "normal"]);
const DISTRIBUTION: Grammar =
  Grammar::Keywords(&["center", "start", "end", "flex-start", "flex-end", "stretch", "space-between", "space-around"]);

/// Those that are as old as their longhands.
pub const OLD_SHORTHANDS: &[Shorthand] = &[
  Shorthand::new("margin", "margin-*", SIDES, Grammar::Offset),
  Shorthand::new("padding", "padding-*", SIDES, Grammar::Extent),
  Shorthand::new("border-width", "border-*-width", SIDES, Grammar::LineWidth),
  Shorthand::new("border-style", "border-*-style", SIDES, LINE_STYLE),
  Shorthand::new("border-color", "border-*-color", SIDES, Grammar::Colour),
  Shorthand::new("border-radius", "border-*-radius", CORNERS, Grammar::Extent),
];

pub const NEW_SHORTHANDS: &[Shorthand] = &[
  Shorthand::new("inset", "*", SIDES, Grammar::Offset),
  Shorthand::new("inset-inline", "inset-inline-*", ENDS, Grammar::Offset),
  Shorthand::new("inset-block", "inset-block-*", ENDS, Grammar::Offset),
  Shorthand::new("margin-inline", "margin-inline-*", ENDS, Grammar::Offset),
  Shorthand::new("margin-block", "margin-block-*", ENDS, Grammar::Offset),
  Shorthand::new("padding-inline", "padding-inline-*", ENDS, Grammar::Extent),
  Shorthand::new("padding-block", "padding-block-*", ENDS, Grammar::Extent),
  Shorthand::new("overflow", "overflow-*", &["x", "y"], Grammar::Keywords(&["hidden", "auto", "scroll", "visible"])),
  Shorthand::new("place-items", "*-items", AXES, ALIGNMENT),
  Shorthand::new("place-self", "*-self", AXES, ALIGNMENT),
  Shorthand::new("place-content", "*-content", AXES, DISTRIBUTION),
];

impl Shorthand {
  const fn new(name: &'static str, pattern: &'static str, sides: &'static [&'static str], grammar: Grammar) -> Self {
    Self { name, pattern, sides, grammar }
  }

  pub fn longhands(&self) -> impl Iterator<Item = String> {
    self.sides.iter().map(|side| self.pattern.replace('*', side))
  }

  /// Which of its longhands `name` is.
  pub fn side_of(&self, name: &str) -> Option<usize> {
    let (before, after) = self.pattern.split_once('*')?;
    let side = name.strip_prefix(before)?.strip_suffix(after)?;
    self.sides.iter().position(|other| *other == side)
  }

  /// The value of each longhand. None unless `is_valid` vouches for them all, since one bad value spoils the others.
  pub fn spread<'s>(&self, parts: &[Part<'s>], is_valid: impl Fn(&Part) -> bool) -> Option<Vec<&'s str>> {
    let first = parts.first().filter(|_| parts.len() <= self.sides.len() && parts.iter().all(is_valid))?;
    let value = |side: usize| parts.get(side).or_else(|| parts.get(side.checked_sub(2)?)).unwrap_or(first).text();
    Some((0..self.sides.len()).map(value).collect())
  }
}

/// Whether every browser that knows the property accepts the value.
pub fn is_universal(declaration: &Declaration) -> bool {
  let (name, parts) = (&*declaration.name, &declaration.parts);
  if let Some(shorthand) = OLD_SHORTHANDS.iter().find(|shorthand| shorthand.name == name) {
    return shorthand.spread(parts, |part| shorthand.grammar.accepts(part, OLD_UNITS)).is_some();
  }
  let grammar = match name {
    "top" | "right" | "bottom" | "left" => Some(Grammar::Offset),
    "width" | "height" | "min-width" | "min-height" | "max-width" | "max-height" | "font-size" | "line-height" => {
      Some(Grammar::Extent)
    }
    "color" | "background-color" | "background" => Some(Grammar::Colour),
    _ => OLD_SHORTHANDS.iter().find(|shorthand| shorthand.side_of(name).is_some()).map(|shorthand| shorthand.grammar),
  };
  parts.len() == 1 && grammar.is_some_and(|grammar| grammar.accepts(&parts[0], OLD_UNITS))
}
