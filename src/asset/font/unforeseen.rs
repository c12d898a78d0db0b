//! Sends the names of icons that were cut away to the whole font.
//!
//! `unicode-range` cannot, since the cut font has their letters. But Chromium takes the next face for whatever is
//! shaped to glyph 0, so a last lookup puts that glyph after each letter that no ligature took. The glyph is empty and
//! has no width: a browser that stays with the face draws the letters as ever.

use std::collections::BTreeSet;

use skrifa::GlyphId;

use super::words::{word_at, words};

const HEADER_SIZE: usize = 14;
const MULTIPLE_SUBSTITUTION: u16 = 2;

/// Adds the lookup to each feature that has one of `icon_lookups`. Offsets only point forwards, so new lists of
/// features and lookups go in front of the old table, and point into it.
pub fn mark_letters(gsub: &[u8], icon_lookups: &BTreeSet<u16>, letters: &BTreeSet<GlyphId>) -> Option<Vec<u8>> {
  let word = |at: usize| word_at(gsub, at).map(usize::from);
  let (minor_version, scripts, features, lookups) =
    (word(2).filter(|minor| *minor <= 1)?, word(4)?, word(6)?, word(8)?);
  let (feature_count, lookup_count) = (word(features)?, word(lookups)?);

  // For each feature: its tag, where it is, and where among `new_features` it is if it changes.
  let (mut records, mut new_features) = (Vec::new(), Vec::new());
  for record in (0..feature_count).map(|index| features + 2 + 6 * index) {
    let at = features + word(record + 4)?;
    let indices: Vec<usize> = (0..word(at + 2)?).map(|index| word(at + 4 + 2 * index)).collect::<Option<_>>()?;
    let has_icons = indices.iter().any(|index| icon_lookups.contains(&(*index as u16)));
    records.push(([word(record)?, word(record + 2)?], at, has_icons.then_some(2 * new_features.len())));
    if has_icons {
      new_features.extend([0, indices.len() + 1].into_iter().chain(indices).chain([lookup_count]));
    }
  }

  let lookup = marking_lookup(letters);
  let (records_size, offsets_size) = (2 + 6 * feature_count, 4 + 2 * lookup_count);
  let new_lookups = HEADER_SIZE + records_size + 2 * new_features.len();
  let old = new_lookups + offsets_size + 2 * lookup.len();
  let variations = if minor_version == 1 { word(10)? << 16 | word(12)? } else { 0 };
  let variations = if variations == 0 { 0 } else { old + variations };

  let mut front =
    vec![1, minor_version, old + scripts, HEADER_SIZE, new_lookups, variations >> 16, variations & 0xffff];
  front.push(feature_count);
  for (tag, at, new_at) in records {
    front.extend(tag);
    front.push(new_at.map_or(old + at - HEADER_SIZE, |new_at| records_size + new_at));
  }
  front.extend(new_features);
  front.push(lookup_count + 1);
  for index in 0..lookup_count {
    front.push(old + lookups + word(lookups + 2 + 2 * index)? - new_lookups);
  }
  front.push(offsets_size);
  let front: Vec<u16> = front.into_iter().map(|value| value.try_into().ok()).collect::<Option<_>>()?;
  Some([&words(front), &words(lookup), gsub].concat())
}

fn marking_lookup(letters: &BTreeSet<GlyphId>) -> Vec<u16> {
  let letters = || letters.iter().map(|glyph| glyph.to_u32() as u16);
  let count = letters().len() as u16;
  let (sequences, coverage) = (6 + 2 * count, 6 + 8 * count);
  let mut lookup = vec![MULTIPLE_SUBSTITUTION, 0, 1, 8];
  lookup.extend([1, coverage, count].into_iter().chain((0..count).map(|index| sequences + 6 * index)));
  lookup.extend(letters().flat_map(|letter| [2, letter, 0]));
  lookup.extend([1, count].into_iter().chain(letters()));
  lookup
}
