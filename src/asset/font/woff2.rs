//! Writes WOFF2: <https://www.w3.org/TR/WOFF2/>.

use brotli::enc::BrotliEncoderParams;
use brotli::enc::backward_references::BrotliEncoderMode;
use skrifa::raw::TableProvider;
use skrifa::{FontRef, Tag};

use super::{glyf, words::words};

/// The start of the format's list of tables that go by number. A decoder takes any other by its tag.
const NUMBERED: &[u8] = b"cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkern\
  LTSHPCLTVDMXvheavmtxBASEGDEFGPOSGSUB";
const BY_TAG: u8 = 63;
const HEADER_SIZE: usize = 48;
/// Above this, the best compression takes seconds.
const MOST_BYTES_AT_BEST: usize = 1 << 20;

pub fn pack(sfnt: &[u8]) -> Option<Vec<u8>> {
  let font = FontRef::new(sfnt).ok()?;
  let mut tags: Vec<Tag> = font.table_directory().table_records().iter().map(|record| record.tag()).collect();
  // Some decoders want `loca` straight after `glyf`.
  tags.sort_by_key(|tag| if tag == b"loca" { (Tag::new(b"glyf"), 1) } else { (*tag, 0) });
  let glyph_count = usize::from(font.maxp().ok()?.num_glyphs());

  let (mut directory, mut tables, mut sfnt_size) = (Vec::new(), Vec::new(), 12 + 16 * tags.len());
  for tag in &tags {
    let (name, table) = (tag.to_be_bytes(), font.data_for_tag(*tag)?.as_bytes());
    match NUMBERED.chunks(4).position(|known| known == name) {
      Some(number) => directory.push(number as u8),
      None => directory.extend([BY_TAG].iter().chain(&name)),
    }
    let start = tables.len();
    let mut size = table.len();
    match &name {
      b"glyf" => {
        tables.extend(glyf::transform(&font)?);
        // A decoder pads each glyph.
        size += 3 * glyph_count;
      }
      b"loca" => size = 4 * (glyph_count + 1),
      _ => tables.extend(table),
    }
    if &name == b"head" && tags.contains(&Tag::new(b"glyf")) {
      // The flag for a transformed font, and long offsets in `loca`, which padded glyphs cannot outgrow.
      *tables.get_mut(start + 16)? |= 0x08;
      *tables.get_mut(start + 51)? = 1;
    }
    push_base_128(&mut directory, size);
    if matches!(&name, b"glyf" | b"loca") {
      push_base_128(&mut directory, tables.len() - start);
    }
    sfnt_size += size.next_multiple_of(4);
  }

  let packed = compress(&tables)?;
  let size = (HEADER_SIZE + directory.len() + packed.len()).next_multiple_of(4);
  let long = |value: usize| (value as u32).to_be_bytes();
  let count = words([tags.len() as u16, 0]);
  let mut file = [b"wOF2", &sfnt[..4], &long(size), &count, &long(sfnt_size), &long(packed.len())].concat();
  file.resize(HEADER_SIZE, 0);
  file.extend(directory.iter().chain(&packed));
  file.resize(size, 0);
  Some(file)
}

fn compress(mut tables: &[u8]) -> Option<Vec<u8>> {
  let quality = if tables.len() <= MOST_BYTES_AT_BEST { 11 } else { 9 };
  let mode = BrotliEncoderMode::BROTLI_MODE_FONT;
  // The encoder's memory grows with its window.
  let lgwin = (tables.len() + 16).next_power_of_two().ilog2().clamp(10, 22) as i32;
  let settings = BrotliEncoderParams { quality, mode, lgwin, size_hint: tables.len(), ..Default::default() };
  let mut packed = Vec::new();
  brotli::BrotliCompress(&mut tables, &mut packed, &settings).ok()?;
  Some(packed)
}

fn push_base_128(bytes: &mut Vec<u8>, value: usize) {
  for digit in (0..=value.max(1).ilog2() / 7).rev() {
    bytes.push((value >> (7 * digit)) as u8 & 0x7f | if digit > 0 { 0x80 } else { 0 });
  }
}
