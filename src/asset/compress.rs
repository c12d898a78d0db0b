//! The codings that a server may send a text in. `with_care` gives the smallest, at ten times the work or more.

use brotli::enc::BrotliEncoderParams;
use libdeflater::{CompressionLvl, Compressor};

pub fn brotli(bytes: &[u8], with_care: bool) -> Option<Vec<u8>> {
  // A window no larger than the text spares memory, here and in the browser.
  let lgwin = bytes.len().next_power_of_two().ilog2().clamp(16, 22) as i32 + 1;
  let settings = BrotliEncoderParams {
    quality: if with_care { 11 } else { 6 },
    lgwin,
    size_hint: bytes.len(),
    ..Default::default()
  };
  let mut packed = Vec::new();
  brotli::BrotliCompress(&mut { bytes }, &mut packed, &settings).ok().map(|_| packed)
}

pub fn gzip(bytes: &[u8], with_care: bool) -> Option<Vec<u8>> {
  let mut compressor = Compressor::new(CompressionLvl::new(if with_care { 10 } else { 6 }).ok()?);
  let mut packed = vec![0; compressor.gzip_compress_bound(bytes.len())];
  let length = compressor.gzip_compress(bytes, &mut packed).ok()?;
  packed.truncate(length);
  Some(packed)
}
