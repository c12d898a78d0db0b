//! Colours that are certain to be valid, and their shortest spelling.

use cssparser::color::parse_named_color;

use super::{
  blocks::blocks,
  minify::shorter_colour,
  syntax::Syntax,
  tokens::Kind,
  values::{Declaration, Part},
};
use crate::source::Edits;

/// In others a word such as `black` may name a font, an animation or a grid area.
fn takes_colours(property: &str) -> bool {
  let family = property.split('-').next().unwrap_or_default();
  property.ends_with("color")
    || property.ends_with("shadow")
    || ["background", "border", "outline", "fill", "stroke"].contains(&family)
}

/// Whether it is a function in which a colour is only painted. What a word means in any other is up to the function.
pub fn paints_colours(part: &Part) -> bool {
  part.function().is_some_and(|name| name.ends_with("-gradient") || name == "drop-shadow")
}

/// The digits of `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`.
pub fn hex_digits<'s>(part: &Part<'s>) -> Option<&'s str> {
  let digits = part.text().strip_prefix('#').filter(|_| part.kind() == Kind::Hash)?;
  (matches!(digits.len(), 3 | 4 | 6 | 8) && digits.bytes().all(|digit| digit.is_ascii_hexdigit())).then_some(digits)
}

/// `#rrggbb` or `#rgb`, for an opaque colour in a notation that every browser reads.
fn as_hex(part: &Part) -> Option<String> {
  let (red, green, blue) = match part.kind() {
    Kind::Hash => return hex_digits(part).filter(|digits| digits.len() % 3 == 0).map(|_| part.text().to_lowercase()),
    Kind::Ident => parse_named_color(&part.keyword().filter(|name| name != "rebeccapurple")?).ok()?,
    _ => {
      let channel = |channel: &Part| channel.text().parse::<u8>().ok();
      match &part.function().filter(|name| name == "rgb").map(|_| part.inner())?[..] {
        [red, first, green, second, blue] if first.is(b',') && second.is(b',') => {
          (channel(red)?, channel(green)?, channel(blue)?)
        }
        _ => return None,
      }
    }
  };
  Some(format!("#{red:02x}{green:02x}{blue:02x}"))
}

pub fn is_old_colour(part: &Part) -> bool {
  as_hex(part).is_some() || part.is_keyword(&["transparent"])
}

fn shortest(part: &Part) -> Option<String> {
  let long = as_hex(part).filter(|_| part.stands_alone())?;
  let hex = shorter_colour(&long).unwrap_or(long);
  Some(if hex == "#f00" { "red".to_owned() } else { hex })
}

pub fn shorten_colours(declaration: &Declaration, edits: &mut Edits) {
  let mut waiting = if takes_colours(&declaration.name) { declaration.parts.clone() } else { Vec::new() };
  while let Some(part) = waiting.pop() {
    if paints_colours(&part) {
      waiting.extend(part.inner());
    } else if let Some(short) = shortest(&part).filter(|short| short.len() <= part.span().len() && short != part.text())
    {
      edits.replace(part.span(), &short);
    }
  }
}

/// `white` becomes `#fff`. A script that reads the rules can tell, so below `'max'` only the adapters ask for it.
pub fn shorten_colour_names(text: &str) -> Edits {
  let (syntax, mut edits) = (Syntax::of_sheet(text), Edits::default());
  for block in blocks(&syntax) {
    let declarations = block.declarations().filter_map(|statement| Declaration::of(&syntax, statement));
    for declaration in declarations.filter(|declaration| takes_colours(&declaration.name)) {
      for word in declaration.parts.iter().filter(|part| part.kind() == Kind::Ident) {
        if let Some(hex) = shortest(word).filter(|hex| hex.len() < word.span().len()) {
          edits.replace(word.span(), &hex);
        }
      }
    }
  }
  edits
}
