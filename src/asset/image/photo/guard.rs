//! Finds gross local errors, such as colour bleeding over an edge, which a score for the whole picture averages away.

use super::{picture::Picture, screen::Screen};

/// A pixel is wrong if a channel is off by more than this.
const MOST_DIFFERENCE: u8 = 48;
/// The side of a square about as large as a screen.
const SCREENFUL: usize = 1024;

/// The wrong pixels in the worst screenful, as a multiple of what is allowed. Up to 1 passes.
pub fn excess(source: &Picture, copy: &Picture, screen: Option<&Screen>) -> f64 {
  let mut worst = 0;
  for top in (0..source.height).step_by(SCREENFUL) {
    for left in (0..source.width).step_by(SCREENFUL) {
      let length = SCREENFUL.min(source.width - left);
      let wrong_in = |y| wrong_pixels(source.run(left, y, length), copy.run(left, y, length), source.channels, screen);
      worst = worst.max((top..source.height.min(top + SCREENFUL)).map(wrong_in).sum());
    }
  }
  // Small pictures share a screen, and so its allowance.
  worst as f64 / (8 + source.area().min(SCREENFUL * SCREENFUL) / 10_000) as f64
}

fn wrong_pixels(source: &[u8], copy: &[u8], channels: usize, screen: Option<&Screen>) -> usize {
  let difference = |one: &[u8], other: &[u8]| one.iter().zip(other).fold(0, |most, (a, b)| a.abs_diff(*b).max(most));
  if screen.is_none() && difference(source, copy) <= MOST_DIFFERENCE {
    return 0;
  }
  let is_wrong = |(one, other): &(&[u8], &[u8])| {
    let opacity = one.get(3).map_or(255, |&alpha| u32::from(alpha));
    let shown = screen.map_or_else(|| difference(one, other), |it| difference(&it.show(one), &it.show(other)));
    u32::from(shown) * opacity > u32::from(MOST_DIFFERENCE) * 255
  };
  source.chunks_exact(channels).zip(copy.chunks_exact(channels)).filter(is_wrong).count()
}
