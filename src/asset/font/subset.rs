//! Decides what becomes of each table, and runs the subsetter.

use skera::{Plan, SubsetFlags};
use skrifa::raw::TableProvider;
use skrifa::raw::collections::IntSet;
use skrifa::raw::tables::cmap::PlatformId;
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use write_fonts::FontBuilder;

use super::{
  kern,
  words::{word_at, words},
};

/// Tables that are cut, or that name no glyph and are copied.
pub const KEPT: [&[u8; 4]; 36] = [
  b"BASE", b"CFF ", b"CFF2", b"COLR", b"CPAL", b"GDEF", b"GPOS", b"GSUB", b"HVAR", b"MVAR", b"OS/2", b"STAT", b"VDMX",
  b"VORG", b"VVAR", b"avar", b"cmap", b"cvar", b"cvt ", b"fpgm", b"fvar", b"gasp", b"glyf", b"gvar", b"hdmx", b"head",
  b"hhea", b"hmtx", b"loca", b"maxp", b"meta", b"name", b"post", b"prep", b"vhea", b"vmtx",
];
/// Tables that affect drawing and are not carried over. Those in neither list are editors' notes and signatures.
const IN_THE_WAY: [&[u8; 4]; 17] = [
  b"CBDT", b"DMAP", b"EBDT", b"GLYF", b"IFT ", b"IFTX", b"MATH", b"MAXP", b"SVG ", b"Silf", b"VARC", b"bdat", b"kerx",
  b"mort", b"morx", b"sbix", b"trak",
];
/// In `fsType`, where a font's maker says what its licence allows.
const NO_SUBSETTING: u16 = 0x100;

pub fn is_possible(font: &FontRef) -> bool {
  // Each system moves the characters of a symbol font in its own way.
  let is_unicode = font.cmap().is_ok_and(|cmap| {
    !cmap
      .encoding_records()
      .iter()
      .any(|record| record.platform_id() == PlatformId::Windows && record.encoding_id() == 0)
  });
  is_unicode
    && font.os2().is_ok_and(|os2| os2.fs_type() & NO_SUBSETTING == 0)
    && IN_THE_WAY.iter().all(|tag| font.data_for_tag(Tag::new(tag)).is_none())
}

/// Keeps `glyphs`, and every character that maps to one of them. `icon_gsub` replaces an icon font's own table.
pub fn subset(whole: &FontRef, glyphs: &IntSet<GlyphId>, icon_gsub: Option<Vec<u8>>) -> Option<Vec<u8>> {
  let mut source = FontBuilder::new();
  for tag in KEPT.map(Tag::new) {
    if let Some(table) = whole.data_for_tag(tag).filter(|table| !table.is_empty()) {
      source.add_raw(tag, table.as_bytes());
    }
  }
  let mut flags = SubsetFlags::SUBSET_FLAGS_NAME_LEGACY
    | SubsetFlags::SUBSET_FLAGS_NO_PRUNE_UNICODE_RANGES
    | SubsetFlags::SUBSET_FLAGS_PASSTHROUGH_UNRECOGNIZED;
  match icon_gsub {
    Some(gsub) => {
      source.add_raw(Tag::new(b"GSUB"), gsub);
      narrow_notdef(whole, &mut source)?;
    }
    None => flags |= SubsetFlags::SUBSET_FLAGS_NOTDEF_OUTLINE,
  }
  let source = source.build();
  let source = FontRef::new(&source).ok()?;

  let selectors = (0x180b..=0x180f).chain(0xfe00..=0xfe0f).chain(0xe0100..=0xe01ef);
  let is_mapped = |selector: &u32| source.charmap().map(*selector).is_some();
  // Those that have a glyph come with their script. The others only choose among the forms of other characters.
  let selectors = selectors.filter(|selector| !is_mapped(selector)).collect();
  let (no_tags, all_tags) = (IntSet::empty(), IntSet::all());
  let (names, languages) = (IntSet::all(), IntSet::all());
  let plan = Plan::new(glyphs, &selectors, &source, flags, &no_tags, &all_tags, &all_tags, &names, &languages);
  with_kerning(skera::subset_font(&source, &plan).ok()?, whole, &plan)
}

/// Glyph 0 marks unforeseen names, and must take no room in a browser that draws it.
fn narrow_notdef(whole: &FontRef, source: &mut FontBuilder) -> Option<()> {
  let (hmtx, count) = (whole.hmtx().ok()?, whole.maxp().ok()?.num_glyphs());
  let mut metrics = vec![0, 0];
  for glyph in (1..count).map(GlyphId::from) {
    metrics.extend([hmtx.advance(glyph)?, hmtx.side_bearing(glyph)?.cast_unsigned()]);
  }
  let hhea = [whole.data_for_tag(Tag::new(b"hhea"))?.as_bytes().get(..34)?, &count.to_be_bytes()].concat();
  source.add_raw(Tag::new(b"hmtx"), words(metrics)).add_raw(Tag::new(b"hhea"), hhea);
  Some(())
}

fn with_kerning(sfnt: Vec<u8>, whole: &FontRef, plan: &Plan) -> Option<Vec<u8>> {
  let tag = Tag::new(b"kern");
  let has_subtables = |table: &&[u8]| word_at(table, 0) > Some(0) || word_at(table, 2) > Some(0);
  let Some(table) = whole.data_for_tag(tag).map(|table| table.as_bytes()).filter(has_subtables) else {
    return Some(sfnt);
  };
  let font = FontRef::new(&sfnt).ok()?;
  let new_ids = plan.old_to_new_glyph_mapping().map(|(old, new)| (old.to_u32() as u16, new.to_u32() as u16)).collect();
  match kern::cut(table, &new_ids).filter(|_| kern::is_superseded(&font) == kern::is_superseded(whole)) {
    Some(kern) => Some(FontBuilder::new().add_raw(tag, kern).copy_missing_tables(font).build()),
    None => kern::is_superseded(whole).then_some(sfnt),
  }
}
