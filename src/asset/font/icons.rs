//! Icon fonts that draw a word as a picture, through a ligature.

use std::collections::{BTreeMap, BTreeSet};

use skrifa::instance::{LocationRef, Size};
use skrifa::raw::TableProvider;
use skrifa::raw::tables::gsub::{Gsub, LigatureSubst, SubstitutionSubtables};
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};

use super::{
  charmap::{Glyphs, is_private},
  unforeseen,
};

/// Parts of a table can be shared, so a small one can list any number.
const MOST_STEPS: usize = 1 << 18;
const MOST_LETTERS: usize = 128;
/// No font has this glyph, so the subsetter drops a ligature that leads to it.
const NO_GLYPH: u16 = 0xffff;

#[derive(Default)]
pub struct Icons {
  pub names: Vec<String>,
  /// All that names are spelled with. Without one of them, `home_work` could not be told from `home`.
  pub letters: Vec<char>,
  letter_glyphs: BTreeSet<GlyphId>,
  ligatures: Vec<Ligature>,
}

struct Ligature {
  name: String,
  glyph: GlyphId,
  lookup: u16,
  /// Where in `GSUB` its glyph is written.
  at: usize,
}

impl Icons {
  pub fn find(font: &FontRef, glyphs: &Glyphs) -> Option<Icons> {
    let is_in_names = |letter: &char| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '-');
    let alphabet = || glyphs.iter().filter(|(letter, _)| is_in_names(letter));
    let spelling = alphabet().map(|(letter, glyph)| (*glyph, letter.to_ascii_lowercase())).collect();
    let ligatures = ligatures(&font.gsub().ok()?, &spelling)?;

    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let is_blank = |glyph: &GlyphId| metrics.bounds(*glyph).is_some_and(|bounds| bounds.y_min == bounds.y_max);
    let has_blank_letters = glyphs.range('a'..='z').all(|(_, glyph)| is_blank(glyph));
    let pictures: BTreeSet<_> = glyphs.iter().filter(|(code, _)| is_private(**code)).map(|(_, glyph)| glyph).collect();
    // The ligatures of text fonts are mostly of two or three letters.
    let is_icon = |icon: &&Ligature| has_blank_letters || icon.name.len() > 3 && pictures.contains(&icon.glyph);
    if ligatures.iter().filter(is_icon).count() * 2 <= ligatures.len() {
      return None;
    }

    let names: BTreeSet<String> = ligatures.iter().map(|ligature| ligature.name.clone()).collect();
    let used: BTreeSet<char> = names.iter().flat_map(|name| name.chars()).collect();
    let (letters, letter_glyphs) = alphabet().filter(|(letter, _)| used.contains(&letter.to_ascii_lowercase())).unzip();
    Some(Icons { names: names.into_iter().collect(), letters, letter_glyphs, ligatures })
  }

  /// The font's `GSUB` table, in which only `names` and the names of `glyphs` still lead to their pictures.
  pub fn keep(&self, font: &FontRef, names: &BTreeSet<String>, glyphs: &BTreeSet<GlyphId>) -> Option<Vec<u8>> {
    let (kept, dropped): (Vec<_>, Vec<_>) =
      self.ligatures.iter().partition(|ligature| names.contains(&ligature.name) || glyphs.contains(&ligature.glyph));
    // Were `home_work` dropped, it would be drawn as `home` and some letters. As glyph 0, it goes to the next face.
    let holds_kept = |ligature: &&&Ligature| kept.iter().any(|other| ligature.name.contains(&other.name));
    // Two names can share an entry, so the order counts: the later change wins.
    let changes = (dropped.iter().map(|ligature| (ligature.at, NO_GLYPH)))
      .chain(dropped.iter().filter(holds_kept).map(|ligature| (ligature.at, 0)))
      .chain(kept.iter().map(|ligature| (ligature.at, ligature.glyph.to_u32() as u16)));
    let mut table = font.data_for_tag(Tag::new(b"GSUB"))?.as_bytes().to_vec();
    for (at, glyph) in changes {
      table.get_mut(at..at + 2)?.copy_from_slice(&glyph.to_be_bytes());
    }
    let lookups = self.ligatures.iter().map(|ligature| ligature.lookup).collect();
    unforeseen::mark_letters(&table, &lookups, &self.letter_glyphs)
  }
}

/// Those that a feature applies directly, and that are spelled with `spelling` alone.
fn ligatures(gsub: &Gsub, spelling: &BTreeMap<GlyphId, char>) -> Option<Vec<Ligature>> {
  let (features, lookups) = (gsub.feature_list().ok()?, gsub.lookup_list().ok()?);
  let mut steps = 0..MOST_STEPS;
  let mut indices = BTreeSet::new();
  for record in features.feature_records() {
    for index in record.feature(features.offset_data()).ok()?.lookup_list_indices() {
      steps.next()?;
      indices.insert(index.get());
    }
  }
  let mut found = Vec::new();
  for lookup in indices {
    let subtables = lookups.lookups().get(lookup.into()).ok()?.subtables().ok()?;
    let SubstitutionSubtables::Ligature(subtables) = subtables else { continue };
    for subtable in subtables.iter() {
      steps.next()?;
      let LigatureSubst::Format1(subtable) = subtable.ok()? else { return None };
      for (first, set) in subtable.coverage().ok()?.iter().zip(subtable.ligature_sets().iter()) {
        steps.next()?;
        for ligature in set.ok()?.ligatures().iter() {
          steps.next()?;
          let ligature = ligature.ok()?;
          let rest = Some(ligature.component_glyph_ids()).filter(|rest| rest.len() < MOST_LETTERS)?;
          let parts = [first].into_iter().chain(rest.iter().map(|glyph| glyph.get().into()));
          if let Some(name) = parts.map(|glyph| spelling.get(&glyph)).collect() {
            let at = gsub.offset_data().len() - ligature.offset_data().len();
            found.push(Ligature { name, glyph: ligature.ligature_glyph().into(), lookup, at });
          }
        }
      }
    }
  }
  Some(found)
}
