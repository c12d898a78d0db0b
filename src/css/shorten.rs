//! Shorter spellings for `'max'`. Each is valid wherever the long one is, and nowhere else.

use super::{
  blocks::{Item, Place, blocks},
  colours::shorten_colours,
  grammar::{OLD_SHORTHANDS, OLD_UNITS, Shorthand, UNITS},
  selector::{OLD_PSEUDO_ELEMENTS, Selectors},
  syntax::Syntax,
  values::{Declaration, parts},
};
use crate::source::{Edits, Span};

/// A property, a whole value, and what the specification defines as the same.
const SYNONYMS: [(&str, &str, &str); 2] = [("font-weight", "normal", "400"), ("font-weight", "bold", "700")];

pub fn shorten_values(syntax: &Syntax) -> Edits {
  let mut edits = Edits::default();
  for block in blocks(syntax) {
    for declaration in block.declarations().filter_map(|statement| Declaration::of(syntax, statement)) {
      shorten_value(&declaration, &mut edits);
    }
    for rule in block.items.iter().filter(|item| item.is_style_rule(syntax)) {
      match block.place {
        Place::Sheet => shorten_pseudo_elements(syntax, rule, &mut edits),
        Place::Keyframes => shorten_offset(syntax, rule, &mut edits),
        _ => {}
      }
    }
  }
  edits
}

fn shorten_value(declaration: &Declaration, edits: &mut Edits) {
  let Declaration { name, parts, value_span, .. } = declaration;
  if let Some((.., short)) = SYNONYMS.iter().find(|(of, long, _)| of == name && *long == declaration.value()) {
    return edits.replace(*value_span, short);
  }
  if let Some(shorthand) = OLD_SHORTHANDS.iter().find(|shorthand| shorthand.name == name)
    && let Some(sides) = shorthand.spread(parts, |part| shorthand.grammar.accepts(part, UNITS))
  {
    let last_needed = parts[without_repeats(&sides).len() - 1];
    edits.remove(Span::new(last_needed.span().end(), value_span.end()));
  }
  shorten_colours(declaration, edits);
}

fn without_repeats<'v>(sides: &'v [&'v str]) -> &'v [&'v str] {
  match sides {
    [_, right, _, left] if right != left => sides,
    [top, _, bottom, _] if top != bottom => &sides[..3],
    [top, right, ..] if top != right => &sides[..2],
    _ => &sides[..1],
  }
}

fn shorten_pseudo_elements(syntax: &Syntax, rule: &Item, edits: &mut Edits) {
  let prelude = rule.prelude(syntax);
  if prelude.contains("::") && Selectors::parse(prelude).is_some() {
    for window in parts(syntax.text, syntax.tokens_of(rule.head)).windows(3) {
      if window[0].is(b':') && window[1].is(b':') && window[2].is_keyword(OLD_PSEUDO_ELEMENTS) {
        edits.remove(window[0].span());
      }
    }
  }
}

fn shorten_offset(syntax: &Syntax, keyframe: &Item, edits: &mut Edits) {
  for offset in syntax.items_of(keyframe.head) {
    match &syntax.text[offset] {
      "from" => edits.replace(offset, "0%"),
      "100%" => edits.replace(offset, "to"),
      _ => {}
    }
  }
}

/// Four valid sides in a row become their shorthand.
pub fn join_longhands(syntax: &Syntax) -> Edits {
  let mut edits = Edits::default();
  for block in blocks(syntax).iter().filter(|block| block.place.holds_properties()) {
    let mut rest = &block.items[..];
    while let Some(four) = rest.first_chunk::<4>() {
      let joined = OLD_SHORTHANDS.iter().find_map(|shorthand| joined(syntax, shorthand, four));
      rest = &rest[if joined.is_some() { 4 } else { 1 }..];
      if let Some((span, text)) = joined {
        edits.replace(span, &text);
      }
    }
  }
  edits
}

fn joined(syntax: &Syntax, shorthand: &Shorthand, four: &[Item; 4]) -> Option<(Span, String)> {
  let mut sides = [""; 4];
  let mut declarations = Vec::new();
  for item in four {
    let side = shorthand.side_of(&syntax.name_of(item.head))?;
    let declaration = Declaration::of(syntax, item.head)?;
    let [value] = &declaration.parts[..] else { return None };
    sides[side] = shorthand.grammar.accepts(value, OLD_UNITS).then(|| value.text())?;
    declarations.push(declaration);
  }
  let last = declarations.last()?;
  let is_whole = !sides.contains(&"") && declarations.iter().all(|other| other.is_important == last.is_important);
  let span = syntax.span_of(four[0].head).to(last.value_span);
  is_whole.then(|| (span, format!("{}:{}", shorthand.name, without_repeats(&sides).join(" "))))
}
