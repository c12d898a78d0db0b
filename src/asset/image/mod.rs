//! Lossless savings in PNG and JPEG files. Orientation and colour profiles stay, and other metadata goes.

mod jpeg;
mod jpeg_errors;
mod photo;

use oxipng::{Options, StripChunks};

pub use self::photo::{DEFAULT_FLOOR, Format, encode};
use super::media_type;
use crate::source::paths;

/// What decides how the pixels are shown.
const PNG_CHUNKS: [&[u8; 4]; 10] =
  [b"cICP", b"iCCP", b"sRGB", b"gAMA", b"cHRM", b"eXIf", b"pHYs", b"acTL", b"fcTL", b"fdAT"];
/// A larger image is left alone, since a small file can claim any size.
const MOST_PIXELS: usize = 64 << 20;

pub fn is_image(name: &str) -> bool {
  matches!(media_type::by_name(name), Some("image/png" | "image/jpeg" | "image/apng"))
}

/// Whether `images` makes a file of this name smaller.
pub fn is_picture(name: &str) -> bool {
  is_image(name) || paths::extension(name) == "svg"
}

/// The bytes themselves if nothing is saved, or if the image is damaged in any way.
pub fn optimise(bytes: Vec<u8>) -> Vec<u8> {
  let pixels = imagesize::blob_size(&bytes).map_or(usize::MAX, |size| size.width.saturating_mul(size.height));
  let smaller = match media_type::by_content(&bytes).filter(|_| pixels <= MOST_PIXELS) {
    Some("image/png") => photo::budget::spend(pixels * 16, || png(&bytes)),
    Some("image/jpeg") => photo::budget::spend(pixels * 12, || jpeg::transcode(&bytes)),
    _ => None,
  };
  smaller.filter(|smaller| smaller.len() < bytes.len()).unwrap_or(bytes)
}

fn png(bytes: &[u8]) -> Option<Vec<u8>> {
  let strip = StripChunks::Keep(PNG_CHUNKS.into_iter().copied().collect());
  oxipng::optimize_from_memory(
    bytes,
    &Options { strip, max_decompressed_size: Some(MOST_PIXELS * 8), ..Options::default() },
  )
  .ok()
}
