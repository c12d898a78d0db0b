//! Decoded pixels.

/// Rows of 8-bit RGB or RGBA, without padding. Alpha is not premultiplied.
#[derive(Clone, PartialEq)]
pub struct Picture {
  pub width: usize,
  pub height: usize,
  pub channels: usize,
  pub samples: Vec<u8>,
}

impl Picture {
  pub fn blank(width: usize, height: usize, channels: usize) -> Self {
    Self { width, height, channels, samples: vec![0; width * height * channels] }
  }

  pub fn area(&self) -> usize {
    self.width * self.height
  }

  pub fn stride(&self) -> usize {
    self.width * self.channels
  }

  pub fn has_alpha(&self) -> bool {
    self.channels == 4
  }

  /// `length` pixels of one row.
  pub fn run(&self, x: usize, y: usize, length: usize) -> &[u8] {
    &self.samples[(y * self.width + x) * self.channels..][..length * self.channels]
  }

  pub fn pixels(&self) -> impl Iterator<Item = &[u8]> {
    self.samples.chunks_exact(self.channels)
  }

  pub fn is_grey(&self) -> bool {
    self.pixels().all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2])
  }

  /// As it is shown under an EXIF orientation.
  pub fn upright(self, orientation: u8) -> Self {
    /// Rows that are written together, so that reading down a column stays in the cache.
    const BAND: usize = 32;
    if orientation == 1 {
      return self;
    }
    let is_transposed = orientation >= 5;
    let (flips_x, flips_y) = (matches!(orientation, 2 | 3 | 7 | 8), matches!(orientation, 3 | 4 | 6 | 7));
    let (width, height) = if is_transposed { (self.height, self.width) } else { (self.width, self.height) };
    let mut shown = Self::blank(width, height, self.channels);
    for top in (0..height).step_by(BAND) {
      for x in 0..width {
        for y in top..height.min(top + BAND) {
          let (column, row) = if is_transposed { (y, x) } else { (x, y) };
          let column = if flips_x { self.width - 1 - column } else { column };
          let row = if flips_y { self.height - 1 - row } else { row };
          let (from, to) = (self.run(column, row, 1), &mut shown.samples[(y * width + x) * self.channels..]);
          to[..3].copy_from_slice(&from[..3]);
          if let Some(&alpha) = from.get(3) {
            to[3] = alpha;
          }
        }
      }
    }
    shown
  }
}
