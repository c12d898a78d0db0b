//! The two things in EXIF that browsers act on: orientation, and a density that changes the size on the page.

use super::header::{Refusal, number};

const ORIENTATION: usize = 0x0112;
const RESOLUTIONS: [usize; 2] = [0x011A, 0x011B];
const DETAILS: usize = 0x8769;
const DIMENSIONS: [usize; 2] = [0xA002, 0xA003];
const SHORT: usize = 3;

/// Refuses what browsers may read in different ways, and a density that they would apply.
pub fn orientation(tiff: &[u8], size: [usize; 2]) -> Result<u8, Refusal> {
  let tiff = Tiff(tiff);
  let is_tiff = tiff.0.starts_with(b"II*\0") || tiff.0.starts_with(b"MM\0*");
  let root = tiff.number(4, 4).filter(|_| is_tiff).ok_or(Refusal::Unsupported)?;
  if (0..2).any(|axis| tiff.is_scaled(root, axis, size[axis]) == Some(true)) {
    return Err(Refusal::Unsupported);
  }
  let Some(entry) = tiff.entry(root, ORIENTATION) else { return Ok(1) };
  let is_one_short = tiff.number(entry + 2, 2) == Some(SHORT) && tiff.number(entry + 4, 4) == Some(1);
  match tiff.integer(entry) {
    Some(orientation @ 2..=8) if is_one_short => Ok(orientation as u8),
    Some(2..=8) => Err(Refusal::Unsupported),
    _ => Ok(1),
  }
}

/// EXIF data that holds nothing else.
pub fn with_orientation(orientation: u8) -> Vec<u8> {
  [b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0".as_slice(), &[orientation], &[0; 6]].concat()
}

struct Tiff<'a>(&'a [u8]);

impl Tiff<'_> {
  fn number(&self, at: usize, length: usize) -> Option<usize> {
    let big = number(self.0, at, length)?;
    Some(if self.0.starts_with(b"II") { (big as u32).swap_bytes() as usize >> (32 - 8 * length) } else { big })
  }

  fn entry(&self, directory: usize, tag: usize) -> Option<usize> {
    (0..self.number(directory, 2)?).map(|index| directory + 2 + 12 * index).find(|&at| self.number(at, 2) == Some(tag))
  }

  fn integer(&self, entry: usize) -> Option<usize> {
    self.number(entry + 8, if self.number(entry + 2, 2)? == SHORT { 2 } else { 4 })
  }

  /// HTML takes the stated dimension for the natural one if that is what the pixels come to at 72 to the inch.
  fn is_scaled(&self, root: usize, axis: usize, pixels: usize) -> Option<bool> {
    let details = self.integer(self.entry(root, DETAILS)?)?;
    let stated = self.integer(self.entry(details, DIMENSIONS[axis])?)?;
    let fraction = self.integer(self.entry(root, RESOLUTIONS[axis])?)?;
    let resolution = self.number(fraction, 4)? as f64 / self.number(fraction + 4, 4)? as f64;
    Some(stated != pixels && (pixels as f64 * 72.0 / resolution - stated as f64).abs() <= 1.0)
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  /// Little-endian, with orientation 6.
  fn exif(resolution: u32, stated_width: u32) -> Vec<u8> {
    let entry = |tag: u32, kind: u32, value: u32| [tag | kind << 16, 1, value].map(u32::to_le_bytes).concat();
    let root = [entry(0x0112, 3, 6), entry(0x011A, 5, 50), entry(0x8769, 4, 58)].concat();
    let fraction = [resolution, 1].map(u32::to_le_bytes).concat();
    [b"II*\0\x08\0\0\0\x03\0".as_slice(), &root, &[0; 4], &fraction, &[1, 0], &entry(0xA002, 4, stated_width)].concat()
  }

  #[test]
  fn only_a_density_that_browsers_apply_is_refused() {
    assert_eq!(orientation(&exif(144, 100), [200, 200]), Err(Refusal::Unsupported));
    for (resolution, stated_width) in [(72, 200), (300, 200), (72, 4000), (0, 100)] {
      assert_eq!(orientation(&exif(resolution, stated_width), [200, 200]), Ok(6));
    }
  }
}
