//! Carries over the `kern` table of older fonts, which the subsetter does not know.

use std::collections::BTreeMap;

use skrifa::FontRef;
use skrifa::raw::TableProvider;

use super::words::{word_at, words};

/// More overflow the subtable's length. Some browsers then ignore the table, and would not ignore a cut one.
const MOST_PAIRS: usize = (0xffff - 14) / 6;

/// Whether shapers prefer the font's `GPOS` table for kerning.
pub fn is_superseded(font: &FontRef) -> bool {
  let features = font.gpos().and_then(|gpos| gpos.feature_list());
  features.is_ok_and(|features| features.feature_records().iter().any(|record| record.feature_tag() == *b"kern"))
}

/// `None` unless it holds only sorted lists of pairs, which all browsers read alike.
pub fn cut(table: &[u8], new_ids: &BTreeMap<u16, u16>) -> Option<Vec<u8>> {
  if word_at(table, 0)? != 0 {
    return None;
  }
  let (mut cut, mut rest) = (table.get(..4)?.to_vec(), &table[4..]);
  for _ in 0..word_at(table, 2)? {
    let (version, coverage, count) = (word_at(rest, 0)?, word_at(rest, 4)?, usize::from(word_at(rest, 6)?));
    let (pairs, _) = rest.get(14..14 + 6 * count)?.as_chunks::<6>();
    let is_sorted = pairs.is_sorted_by(|first, second| first[..4] < second[..4]);
    if version != 0 || coverage != 1 || !(1..=MOST_PAIRS).contains(&count) || !is_sorted {
      return None;
    }
    let renumber =
      |pair: &[u8; 6]| Some([*new_ids.get(&word_at(pair, 0)?)?, *new_ids.get(&word_at(pair, 2)?)?, word_at(pair, 4)?]);
    let mut kept: Vec<[u16; 3]> = pairs.iter().filter_map(renumber).collect();
    // Browsers warn of an empty list.
    if kept.is_empty() {
      kept.push([0; 3]);
    }
    let (size, steps) = (6 * kept.len() as u16, kept.len().ilog2() as u16);
    cut.extend(words([0, 14 + size, coverage, kept.len() as u16, 6 << steps, steps, size - (6 << steps)]));
    cut.extend(words(kept.into_iter().flatten()));
    rest = &rest[14 + 6 * count..];
  }
  Some(cut)
}
