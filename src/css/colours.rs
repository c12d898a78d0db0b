//! `white` becomes `#fff`. A script that reads the rules can tell, so only the adapters, whose originals do it, ask for it.

use cssparser::color::parse_named_color;

use super::{
  minify::shorter_colour,
  syntax::{Role, Syntax},
  tokens::Kind,
};
use crate::source::Edits;

/// In others a word such as `black` may name a font, an animation or a grid area.
fn takes_colours(property: &str) -> bool {
  let family = property.split('-').next().unwrap_or_default();
  !property.starts_with("--")
    && (property.ends_with("color") || ["background", "border", "outline", "fill", "stroke"].contains(&family))
}

pub fn shorten_colour_names(text: &str) -> Edits {
  let (syntax, mut edits) = (Syntax::of_sheet(text), Edits::default());
  let declarations = syntax.statements.iter().filter(|statement| statement.role == Role::Declaration);
  for declaration in declarations.filter(|declaration| takes_colours(&syntax.name_of(declaration))) {
    // What a word means in a function is up to the function.
    let words = syntax
      .value_of(declaration)
      .iter()
      .take_while(|token| matches!(token.kind, Kind::Space | Kind::Ident | Kind::Number));
    for word in words.filter(|token| token.kind == Kind::Ident) {
      let Ok((red, green, blue)) = parse_named_color(&text[word.span].to_ascii_lowercase()) else { continue };
      let long = format!("#{red:02x}{green:02x}{blue:02x}");
      let hex = shorter_colour(&long).unwrap_or(long);
      if hex.len() < word.span.len() {
        edits.replace(word.span, &hex);
      }
    }
  }
  edits
}
