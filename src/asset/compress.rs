//! The codings that a server may send a text in.

use brotli::enc::BrotliEncoderParams;
use libdeflater::{CompressionLvl, Compressor};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
  Low,
  /// Ten times the work.
  High,
  /// Twice that again, for one to three percent.
  Utmost,
}

pub fn brotli(bytes: &[u8], effort: Effort) -> Option<Vec<u8>> {
  let quality = [6, 10, 11][effort as usize];
  // A window no larger than the text spares memory, here and in the browser.
  let lgwin = bytes.len().next_power_of_two().ilog2().clamp(16, 22) as i32 + 1;
  let settings = BrotliEncoderParams { quality, lgwin, size_hint: bytes.len(), ..Default::default() };
  let mut packed = Vec::new();
  brotli::BrotliCompress(&mut { bytes }, &mut packed, &settings).ok().map(|_| packed)
}

pub fn gzip(bytes: &[u8], effort: Effort) -> Option<Vec<u8>> {
  let mut compressor = Compressor::new(CompressionLvl::new(if effort == Effort::Low { 6 } else { 9 }).ok()?);
  let mut packed = vec![0; compressor.gzip_compress_bound(bytes.len())];
  let length = compressor.gzip_compress(bytes, &mut packed).ok()?;
  packed.truncate(length);
  Some(packed)
}
