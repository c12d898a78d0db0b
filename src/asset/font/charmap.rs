//! Which glyph each character of a font has.

use std::collections::BTreeMap;

use skrifa::{FontRef, GlyphId, MetadataProvider};

pub type Glyphs = BTreeMap<char, GlyphId>;

pub fn glyphs_of(font: &FontRef) -> Glyphs {
  let mapped = font.charmap().mappings().filter(|(_, glyph)| *glyph != GlyphId::NOTDEF);
  mapped.filter_map(|(code, glyph)| Some((char::from_u32(code)?, glyph))).collect()
}

pub fn is_private(character: char) -> bool {
  matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}
