//! A small picture that stands in for a large one, since scoring costs several times as much as encoding.

use super::picture::Picture;

/// A multiple of the blocks of both formats.
const TILE: usize = 64;
const LEAST_PIXELS: usize = 256 * 256;
pub const MOST_PIXELS: usize = 320 * 320;
/// Between those bounds, one tile in so many is taken.
const THINNING: usize = 16;

/// Where the tiles are taken from.
pub struct Mosaic {
  tiles: Vec<Tile>,
  across: usize,
  width: usize,
  height: usize,
  thinning: f64,
}

#[derive(Clone, Copy, Default)]
struct Tile {
  left: usize,
  top: usize,
  detail: u32,
  brightness: u32,
}

impl Mosaic {
  /// Takes tiles from the whole range of detail, in proportion. A small picture is one tile.
  pub fn new(picture: &Picture) -> Self {
    let (width, height) = (TILE.min(picture.width), TILE.min(picture.height));
    let across = ((picture.area() / THINNING).clamp(LEAST_PIXELS, MOST_PIXELS) / (width * height)).isqrt();
    let (count, columns, rows) = (across * across, picture.width / width, picture.height / height);
    if columns * rows <= count {
      let (width, height) = (picture.width, picture.height);
      return Self { tiles: vec![Tile::default()], across: 1, width, height, thinning: 1.0 };
    }
    let tile = |index| measure(picture, index % columns * width, index / columns * height, width, height);
    let mut all: Vec<_> = (0..columns * rows).map(tile).collect();
    all.sort_by_key(|tile| tile.detail);
    let mut tiles: Vec<_> = (0..count).map(|index| all[(2 * index + 1) * all.len() / (2 * count)]).collect();
    // Seams are fainter between tiles that are alike.
    tiles.sort_by_key(|tile| tile.brightness);
    Self { tiles, across, width, height, thinning: all.len() as f64 / count as f64 }
  }

  /// From the picture that the tiles were chosen in, or from a copy of it.
  pub fn cut(&self, picture: &Picture) -> Picture {
    let (width, height) = (self.across * self.width, self.across * self.height);
    let mut samples = Vec::with_capacity(width * height * picture.channels);
    for row in self.tiles.chunks(self.across) {
      for y in 0..self.height {
        row.iter().for_each(|tile| samples.extend(picture.run(tile.left, tile.top + y, self.width)));
      }
    }
    Picture { width, height, channels: picture.channels, samples }
  }

  /// Seams hide errors, so a mosaic scores too well. The factor is fitted to real photos, with a little to spare.
  pub fn score_of_whole(&self, score: f64) -> f64 {
    let factor = if self.tiles.len() == 1 { 1.0 } else { 1.1 + 0.005 * self.thinning.min(THINNING as f64) };
    100.0 - (100.0 - score) * factor
  }
}

fn measure(picture: &Picture, left: usize, top: usize, width: usize, height: usize) -> Tile {
  let (mut detail, mut brightness) = (0, 0);
  for y in (top..top + height).step_by(3) {
    let row = picture.run(left, y, width);
    detail += row.iter().zip(&row[picture.channels..]).map(|(one, next)| u32::from(one.abs_diff(*next))).sum::<u32>();
    brightness += row.iter().map(|&sample| u32::from(sample)).sum::<u32>();
  }
  Tile { left, top, detail, brightness }
}
