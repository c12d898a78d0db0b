//! Tells the kinds of font file apart, and unpacks WOFF and WOFF2.

use std::error::Error;
use std::io::Read;

use super::words::word_at;

/// A small file can claim any size. Browsers stop here too.
const MOST_BYTES: usize = 128 << 20;

pub fn is_of_another_kind(bytes: &[u8]) -> bool {
  let signature = if bytes.starts_with(b"wOF") { bytes.get(4..8) } else { bytes.get(..4) };
  let is_eot = bytes.get(34..36) == Some(b"LP") && bytes[..4] == (bytes.len() as u32).to_le_bytes();
  let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
  let is_svg = text.starts_with(b"<") && text.windows(5).any(|window| window == b"<font");
  // Gzip is an SVGZ file, and the last three are Type 1.
  let is_rare = [&b"\x1f\x8b"[..], b"%!", b"\x80\x01", b"typ1"].iter().any(|start| bytes.starts_with(start));
  signature == Some(b"ttcf") || is_eot || is_svg || is_rare
}

/// The bare TrueType or OpenType font.
pub fn unpack(bytes: &[u8]) -> Option<Vec<u8>> {
  match bytes.get(..4)? {
    b"\0\x01\0\0" | b"OTTO" | b"true" => Some(bytes.to_vec()),
    b"wOFF" if woff_size(bytes)? <= MOST_BYTES as u64 => wuff::decompress_woff1_with_custom_z(bytes, &mut inflate).ok(),
    b"wOF2" => wuff::decompress_woff2_with_custom_brotli(bytes, &mut unbrotli).ok(),
    _ => None,
  }
}

/// What the tables add up to, whatever the header says.
fn woff_size(bytes: &[u8]) -> Option<u64> {
  let (records, _) = bytes.get(44..44 + 20 * usize::from(word_at(bytes, 12)?))?.as_chunks::<20>();
  let long = |bytes: &[u8]| bytes.iter().fold(0, |sum, byte| sum << 8 | u64::from(*byte));
  Some(records.iter().map(|record| long(&record[8..12]).max(long(&record[12..16]))).sum())
}

fn inflate(packed: &[u8], size: usize) -> Result<Vec<u8>, Box<dyn Error>> {
  let mut bytes = vec![0; size];
  let written = libdeflater::Decompressor::new().zlib_decompress(packed, &mut bytes)?;
  bytes.truncate(written);
  Ok(bytes)
}

fn unbrotli(packed: &[u8], size: usize) -> Result<Vec<u8>, Box<dyn Error>> {
  let mut bytes = Vec::new();
  // One more, so that a stream that is too long is noticed.
  brotli::Decompressor::new(packed, 1 << 16).take(size.min(MOST_BYTES) as u64 + 1).read_to_end(&mut bytes)?;
  Ok(bytes)
}
