//! What a file says of its picture, read before any memory is spent on pixels.

/// A larger image is left alone, since a small file can claim any size.
const MOST_PIXELS: usize = 24 << 20;
/// WebP holds no more.
pub const LONGEST_SIDE: usize = 16383;

pub struct Header {
  pub width: usize,
  pub height: usize,
  /// As in EXIF, from 1 to 8.
  pub orientation: u8,
  /// An ICC profile for RGB. Empty for sRGB.
  pub profile: Vec<u8>,
  /// The size of the file without the metadata that can go at no loss.
  pub essential_bytes: usize,
}

/// Why a file gets no new encoding.
#[derive(Debug, PartialEq)]
pub enum Refusal {
  Damaged,
  /// It might be shown differently afterwards, or is too large.
  Unsupported,
}

pub fn is_modest(width: usize, height: usize) -> bool {
  width.max(height) <= LONGEST_SIDE && width * height <= MOST_PIXELS
}

/// The big-endian number in `length` bytes, of which there are at most four.
pub fn number(bytes: &[u8], at: usize, length: usize) -> Option<usize> {
  Some(bytes.get(at..)?.get(..length)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}
