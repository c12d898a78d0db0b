//! Small TrueType fonts for the tests.

use std::collections::BTreeMap;

use skrifa::Tag;
use write_fonts::FontBuilder;

use super::words::words;

/// Glyph 0 is followed by one for each of `characters`, which must be sorted.
pub struct Sample {
  characters: Vec<char>,
  tables: BTreeMap<[u8; 4], Vec<u8>>,
}

impl Sample {
  pub fn new(characters: &str) -> Sample {
    let characters: Vec<char> = characters.chars().collect();
    let count = characters.len() as u16 + 1;
    let outlines: Vec<Vec<u8>> = (0..count).map(triangle).collect();
    let groups = characters.iter().zip(1..).flat_map(|(code, glyph)| [0, *code as u16, 0, *code as u16, 0, glyph]);
    let cmap = [0, 1, 3, 10, 0, 12, 12, 0, 0, 4 + 12 * count, 0, 0, 0, count - 1].into_iter().chain(groups);
    let head =
      [1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000].into_iter().chain([0; 10]).chain([9000, 9000, 0, 8, 2, 0, 0]);
    let tables = [
      (*b"OS/2", words([0; 39])),
      (*b"cmap", words(cmap)),
      (*b"head", words(head)),
      (*b"hhea", words([1, 0, 800].into_iter().chain([0; 14]).chain([count]))),
      (*b"hmtx", words((0..count).flat_map(|glyph| [500 + glyph, 0]))),
      (*b"loca", words((0..=count).map(|glyph| glyph * outlines[0].len() as u16 / 2))),
      (*b"glyf", outlines.concat()),
      (*b"maxp", words([1, 0, count, 3, 1, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 0])),
    ];
    Sample { characters, tables: tables.into() }
  }

  pub fn with(mut self, tag: &[u8; 4], table: impl IntoIterator<Item = u16>) -> Sample {
    self.tables.insert(*tag, words(table));
    self
  }

  pub fn with_word(mut self, tag: &[u8; 4], at: usize, value: u16) -> Sample {
    self.tables.get_mut(tag).unwrap()[at..at + 2].copy_from_slice(&value.to_be_bytes());
    self
  }

  /// One `liga` lookup, with a subtable for each word and the character whose glyph it leads to.
  pub fn with_ligatures(self, ligatures: &[(&str, char)]) -> Sample {
    let glyph = |character| self.characters.binary_search(&character).unwrap() as u16 + 1;
    let (mut offsets, mut subtables) = (Vec::new(), Vec::new());
    for (word, picture) in ligatures {
      let letters: Vec<u16> = word.chars().map(glyph).collect();
      offsets.push((6 + 2 * ligatures.len() + 2 * subtables.len()) as u16);
      subtables.extend([1, 8, 1, 14, 1, 1, letters[0], 1, 4, glyph(*picture), letters.len() as u16]);
      subtables.extend(&letters[1..]);
    }
    let scripts = [1, 0x4446, 0x4c54, 8, 4, 0, 0, 0xffff, 1, 0];
    let features = [1, 0x6c69, 0x6761, 8, 0, 1, 0];
    let lookups = [1, 4, 4, 0, ligatures.len() as u16];
    self.with(b"GSUB", [&[1, 0, 10, 30, 44][..], &scripts, &features, &lookups, &offsets, &subtables].concat())
  }

  pub fn ttf(&self) -> Vec<u8> {
    let mut font = FontBuilder::new();
    for (tag, table) in &self.tables {
      font.add_raw(Tag::new(tag), table);
    }
    font.build()
  }

  pub fn woff(&self) -> Vec<u8> {
    let (mut records, mut data) = (Vec::new(), Vec::new());
    let start = 44 + 20 * self.tables.len();
    for (tag, table) in &self.tables {
      let mut packed = vec![0; table.len() + 64];
      let size = libdeflater::Compressor::new(Default::default()).zlib_compress(table, &mut packed).unwrap();
      let stored = if size < table.len() { &packed[..size] } else { table };
      records.extend(tag);
      records.extend(words([0, start + data.len(), 0, stored.len(), 0, table.len(), 0, 0].map(|value| value as u16)));
      data.extend(stored);
      data.resize(data.len().next_multiple_of(4), 0);
    }
    let header = [1, 0, 0, start + data.len(), self.tables.len(), 0, 0, self.ttf().len()].map(|value| value as u16);
    [b"wOFF".to_vec(), words(header), vec![0; 24], records, data].concat()
  }
}

/// Larger with each glyph, so that distances of every size are written. It has two bytes of instructions.
fn triangle(glyph: u16) -> Vec<u8> {
  let side = 3 + 8 * glyph * glyph;
  let mut bytes = words([1, 0, 0, side, side, 2, 2, 0xb000]);
  bytes.extend([1, 1, 1]);
  bytes.extend(words([0, side, side.wrapping_neg(), 0, 0, side]));
  bytes.push(0);
  bytes
}
