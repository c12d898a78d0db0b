//! Reads a cut font back and compares it with the whole one, since the subsetter drops what it cannot read.

use std::collections::BTreeSet;

use skrifa::instance::{Location, Size};
use skrifa::outline::DrawSettings;
use skrifa::outline::pen::PathElement;
use skrifa::raw::TableProvider;
use skrifa::raw::types::F2Dot14;
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};

use super::{charmap::glyphs_of, container, subset};

/// These go when they say nothing of the glyphs that are left.
const MAY_GO: [&[u8; 4]; 3] = [b"COLR", b"CPAL", b"GDEF"];

/// `woff2`, if `wanted` is among its characters and each of those looks as it does in `whole`.
pub fn if_faithful(woff2: Vec<u8>, whole: &FontRef, wanted: &BTreeSet<char>) -> Option<Vec<u8>> {
  let sfnt = container::unpack(&woff2)?;
  let cut = FontRef::new(&sfnt).ok()?;
  let has = |font: &FontRef, tag| font.data_for_tag(Tag::new(tag)).is_some_and(|table| !table.is_empty());
  let has_tables = subset::KEPT.iter().all(|tag| has(&cut, tag) || !has(whole, tag) || MAY_GO.contains(tag));
  let glyphs = glyphs_of(&cut);
  if !has_tables || glyphs.is_empty() || !wanted.iter().all(|character| glyphs.contains_key(character)) {
    return None;
  }
  let charmap = whole.charmap();
  let originals: Vec<GlyphId> = glyphs.keys().map(|character| charmap.map(*character)).collect::<Option<_>>()?;
  // Halfway along every axis, the variations count too.
  let mut location = Location::new(whole.axes().len());
  location.coords_mut().fill(F2Dot14::from_f32(0.5));
  let (before, after) = (looks(whole, &location), looks(&cut, &location));
  let is_alike = |(old, new): (GlyphId, &GlyphId)| before(old).is_some_and(|look| Some(look) == after(*new));
  originals.into_iter().zip(glyphs.values()).all(is_alike).then_some(woff2)
}

#[derive(PartialEq)]
struct Look {
  path: Vec<PathElement>,
  advance: f32,
  has_colour: bool,
}

fn looks<'a>(font: &FontRef<'a>, location: &'a Location) -> impl Fn(GlyphId) -> Option<Look> + 'a {
  let (outlines, colours) = (font.outline_glyphs(), font.color_glyphs());
  let metrics = font.glyph_metrics(Size::unscaled(), location);
  move |glyph| {
    let mut path = Vec::new();
    outlines.get(glyph)?.draw(DrawSettings::unhinted(Size::unscaled(), location), &mut path).ok()?;
    Some(Look { path, advance: metrics.advance_width(glyph)?, has_colour: colours.get(glyph).is_some() })
  }
}
