//! Follows glyphs to all that they can turn into, and to all that an autohinter looks at to draw them.
//!
//! Linux and Android hint most fonts that way. A glyph gets a script from its characters, or else from the features
//! that lead to it, and is fitted to heights and stem widths measured on a few letters of that script.

use std::collections::{BTreeMap, BTreeSet};

use skrifa::outline::autohint::GlyphStyles;
use skrifa::raw::FontRead;
use skrifa::raw::collections::IntSet;
use skrifa::raw::tables::gsub::Gsub;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::charmap::Glyphs;

/// `gsub` is the table that the cut font is made from, which for an icon font is not its own.
pub fn reach(font: &FontRef, gsub: Option<&[u8]>, all: &Glyphs, from: BTreeSet<GlyphId>) -> Option<IntSet<GlyphId>> {
  let gsub = gsub.map(|table| Gsub::read(table.into())).transpose().ok()?;
  let styles = GlyphStyles::new(&font.outline_glyphs());
  let mut glyphs: IntSet<GlyphId> = from.into_iter().collect();
  loop {
    if let Some(gsub) = &gsub {
      let features = gsub.collect_features(&IntSet::all(), &IntSet::all(), &IntSet::all()).ok()?;
      gsub.closure_glyphs(&gsub.collect_lookups(&features).ok()?, &mut glyphs).ok()?;
    }
    // Glyph 0 is reached only as the mark of an unforeseen name.
    glyphs.remove(GlyphId::NOTDEF);
    let count = glyphs.len();
    let scripts = glyphs.iter().filter_map(|glyph| Some(styles.get(glyph)?.style_class()?.script));
    let scripts: BTreeMap<_, _> = scripts.map(|script| (script.name, script)).collect();
    let lists = scripts.values().flat_map(|script| script.blues.iter().map(|blue| blue.0).chain([script.std_chars]));
    let letters = lists.flat_map(str::chars).filter(|letter| !matches!(letter, ' ' | '|'));
    glyphs.extend(letters.filter_map(|letter| all.get(&letter).copied()));
    if glyphs.len() == count {
      return Some(glyphs);
    }
  }
}
