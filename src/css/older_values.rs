//! Older spellings of parts of a value. Only a valid part is respelled, so an invalid value stays invalid.

use super::{
  colours::{hex_digits, paints_colours},
  grammar::{Grammar, UNITS},
  support::{Support, nearest_old_colour},
  tokens::Kind,
  values::{Declaration, Part},
};
use crate::source::{Edits, Span};

/// The value as the targets can read it. It may be a near colour. None if they need no other.
pub fn older_value(declaration: &Declaration, support: &mut Support) -> Option<String> {
  let mut edits = Edits::default();
  let mut replace = |span: Span, text: &str| {
    let start = span.start() - declaration.value_span.start();
    edits.replace(Span::new(start, start + span.len()), text);
  };
  let mut waiting = declaration.parts.clone();
  while let Some(part) = waiting.pop() {
    match part.function().as_deref() {
      Some("image-set") if support.lacks_declaration("background-image:image-set(url(a) 1x)") => {
        replace(Span::at(part.span().start()), "-webkit-");
        for address in part.inner().iter().filter(|inner| inner.kind() == Kind::String) {
          replace(address.span(), &format!("url({})", address.text()));
        }
      }
      Some("clamp") if support.lacks_declaration("width:clamp(1px,1vw,1em)") => {
        if let Some(text) = without_clamp(&part) {
          replace(part.span(), &text);
        }
      }
      Some(_) if paints_colours(&part) => {
        let inner = part.inner();
        for stop in inner.split(|part| part.is(b',')) {
          if let Some((second_position, text)) = second_stop(&part, stop, support) {
            replace(Span::at(second_position), &text);
          }
        }
        waiting.extend(inner);
      }
      _ => {
        if let Some(colour) = older_colour(&part, support) {
          replace(part.span(), &colour);
        }
      }
    }
  }
  (!edits.is_empty()).then(|| edits.apply(declaration.value()))
}

fn without_clamp(clamp: &Part) -> Option<String> {
  let inner = clamp.inner();
  let spelled =
    |sum: &[Part]| sum.iter().map(|part| [if part.is_spaced { " " } else { "" }, part.text()].concat()).collect();
  let [least, wanted, most]: [String; 3] =
    inner.split(|part| part.is(b',')).map(spelled).collect::<Vec<_>>().try_into().ok()?;
  Some(format!("max({least},min({wanted},{most}))"))
}

/// What to insert, and where, so that `red 10% 20%` becomes two stops.
fn second_stop(gradient: &Part, stop: &[Part], support: &mut Support) -> Option<(usize, String)> {
  let [colour, from, to] = stop else { return None };
  let is_standard = gradient.function().is_some_and(|name| name.ends_with("-gradient") && !name.starts_with('-'));
  let is_colour = Grammar::Colour.accepts(colour, UNITS) || hex_digits(colour).is_some() || is_colour_function(colour);
  let is_double = is_standard && is_colour && from.kind() == Kind::Number && to.kind() == Kind::Number;
  if !is_double || !support.lacks_declaration("background-image:linear-gradient(red 1% 2%,tan)") {
    return None;
  }
  let colour = older_colour(colour, support).unwrap_or_else(|| colour.text().to_owned());
  Some((from.span().end(), format!(",{colour}{}", if to.is_spaced { "" } else { " " })))
}

fn is_colour_function(part: &Part) -> bool {
  part.function().is_some_and(|name| matches!(&*name, "rgb" | "rgba" | "hsl" | "hsla")) || is_new_notation(part)
}

fn older_colour(part: &Part, support: &mut Support) -> Option<String> {
  let sample = match part.function().as_deref() {
    None if hex_digits(part)?.len() % 4 == 0 => "color:#0008",
    Some("rgb" | "rgba" | "hsl" | "hsla") if is_new_notation(part) => "color:rgb(0 0 0/var(--a))",
    Some(_) if is_new_notation(part) => "color:oklch(.5 .1 100)",
    _ => return None,
  };
  (part.stands_alone() && support.lacks_declaration(sample)).then(|| nearest_old_colour(part.text()))?
}

/// Whether it is a valid colour function with three literal channels, spaces between them, and perhaps `/ alpha`.
fn is_new_notation(part: &Part) -> bool {
  const SPACES: &[&str] = &["srgb", "srgb-linear", "display-p3", "a98-rgb", "prophoto-rgb", "rec2020", "xyz"];
  let Some(name) = part.function() else { return false };
  let inner = part.inner();
  let (arguments, hue) = match (&*name, &inner[..]) {
    ("rgb" | "rgba" | "lab" | "oklab", all) => (all, None),
    ("hsl" | "hsla" | "hwb", all) => (all, Some(0)),
    ("lch" | "oklch", all) => (all, Some(2)),
    ("color", [space, rest @ ..]) if space.is_keyword(SPACES) => (rest, None),
    _ => return false,
  };
  let fits = |(index, argument): (usize, &Part)| {
    let units: &[&str] = if hue == Some(index) { &["", "deg", "turn", "rad"] } else { &["", "%"] };
    // Far larger ones overflow in the conversion.
    let is_channel = argument.number().is_some_and(|(number, unit)| number.abs() < 1e4 && units.contains(&&*unit));
    if index == 3 { argument.is(b'/') } else { is_channel }
  };
  matches!(arguments.len(), 3 | 5) && arguments.iter().enumerate().all(fits)
}

/// Respells `#rrggbbaa` in place, with the same channels. A value with `var()` hides any fallback before it.
pub fn respell_hex_alpha(declaration: &Declaration, support: &mut Support, edits: &mut Edits) {
  let mut waiting = declaration.parts.clone();
  while let Some(part) = waiting.pop() {
    if paints_colours(&part) {
      waiting.extend(part.inner());
    } else if let Some(colour) = hex_digits(&part).and_then(|_| older_colour(&part, support)) {
      edits.replace(part.span(), &colour);
    }
  }
}
