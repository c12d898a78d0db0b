//! Lossy WebP has one colour for four pixels, which bleeds over edges between strong colours. This mends those edges.

use std::ops::Range;

use super::{
  canvas::{Canvas, Model, Plane},
  lossy::Chroma,
  picture::Picture,
};

const TILE: usize = 32;
/// Converted along with a tile, so that it fits its neighbours. Even, as chroma comes in pairs.
const MARGIN: usize = 2;
/// A step in red or blue against green, from one pixel to the next, that makes an edge.
const LEAST_STEP: i16 = 40;
/// The error in a channel that may stay. What the guard allows beyond it is left for the encoder.
const MOST_ERROR: i32 = 22;

/// Sharp YUV is slow, so unless it is asked for everywhere it is kept for the tiles that have such an edge.
pub fn to_yuv(picture: &Picture, chroma: Chroma) -> Option<Canvas> {
  let mut canvas = Canvas::whole(picture, Model::Yuv)?;
  let mut planes = canvas.planes()?;
  let spans = |length: usize| (0..length).step_by(TILE).map(move |start| start..length.min(start + TILE));
  let tiles: Vec<_> = spans(picture.height)
    .flat_map(|rows| spans(picture.width).map(move |columns| (columns, rows.clone())))
    .filter(|(columns, rows)| chroma == Chroma::Sharp || has_edge(picture, columns, rows))
    .collect();
  for (columns, rows) in &tiles {
    sharpen(&mut planes, picture, columns, rows)?;
  }
  for (columns, rows) in tiles {
    rows.for_each(|y| columns.clone().for_each(|x| balance(&mut planes, picture, x, y)));
  }
  Some(canvas)
}

fn widened(span: &Range<usize>, margin: usize, length: usize) -> Range<usize> {
  span.start.saturating_sub(margin)..length.min(span.end + margin)
}

fn has_edge(picture: &Picture, columns: &Range<usize>, rows: &Range<usize>) -> bool {
  let (columns, rows) = (widened(columns, 1, picture.width), widened(rows, 1, picture.height));
  let row = |y| picture.run(columns.start, y, columns.len());
  let differs = |one: &[u8], other: &[u8]| {
    let mut pixels = one.chunks_exact(picture.channels).zip(other.chunks_exact(picture.channels));
    // The first test is the weaker, but compiles to vector instructions.
    one.iter().zip(other).fold(0, |most, (a, b)| a.abs_diff(*b).max(most)) > (LEAST_STEP / 2) as u8
      && pixels.any(|(one, other)| {
        let step = |channel: usize| i16::from(one[channel]) - i16::from(other[channel]);
        (step(0) - step(1)).abs().max((step(2) - step(1)).abs()) > LEAST_STEP
      })
  };
  rows.clone().any(|y| differs(row(y), &row(y)[picture.channels..]) || y > rows.start && differs(row(y), row(y - 1)))
}

fn sharpen(planes: &mut [Plane; 3], picture: &Picture, columns: &Range<usize>, rows: &Range<usize>) -> Option<()> {
  let (wide, tall) = (widened(columns, MARGIN, picture.width), widened(rows, MARGIN, picture.height));
  let mut patch = Canvas::part(picture, wide.clone(), tall.clone(), Model::SharpYuv)?;
  for ((from, to), scale) in patch.planes()?.iter().zip(planes).zip([1, 2, 2]) {
    let (left, length) = (columns.start / scale, columns.len().div_ceil(scale));
    for y in rows.start / scale..rows.end.div_ceil(scale) {
      let start = (y - tall.start / scale) * from.stride + left - wide.start / scale;
      to.samples[y * to.stride + left..][..length].copy_from_slice(&from.samples[start..][..length]);
    }
  }
  Some(())
}

/// Where one channel is still far off, moves the luma as little as it takes to share the error among all three.
fn balance([luma, u, v]: &mut [Plane; 3], picture: &Picture, x: usize, y: usize) {
  let [u, v] = [u, v].map(|plane| upsampled(plane, picture, x, y) - 128);
  let (wanted, sample) = (picture.run(x, y, 1), &mut luma.samples[y * luma.stride + x]);
  // BT.601 with a limited range, in 256ths.
  let tints = [409 * v, -100 * u - 208 * v, 516 * u];
  let error = |luma: u8| {
    let shown = tints.map(|tint| ((298 * (i32::from(luma) - 16) + tint + 128) >> 8).clamp(0, 255));
    shown.iter().zip(wanted).fold(MOST_ERROR, |most, (shown, &wanted)| most.max((shown - i32::from(wanted)).abs()))
  };
  for step in [1, -1] {
    while error(sample.saturating_add_signed(step)) < error(*sample) {
      *sample = sample.saturating_add_signed(step);
    }
  }
}

/// As the decoder does it, from the four nearest samples.
fn upsampled(plane: &Plane, picture: &Picture, x: usize, y: usize) -> i32 {
  let nearest = |at: usize, length: usize| {
    (at / 2, if at.is_multiple_of(2) { (at / 2).saturating_sub(1) } else { (at / 2 + 1).min((length - 1) / 2) })
  };
  let ((near_x, far_x), (near_y, far_y)) = (nearest(x, picture.width), nearest(y, picture.height));
  let at = |x: usize, y: usize| i32::from(plane.samples[y * plane.stride + x]);
  (9 * at(near_x, near_y) + 3 * at(far_x, near_y) + 3 * at(near_x, far_y) + at(far_x, far_y) + 8) / 16
}

#[cfg(test)]
mod tests {
  use libwebp_sys::WebPConfig;

  use super::super::{fixtures::paint, guard, webp};
  use super::*;

  #[test]
  fn an_edge_that_would_bleed_passes_the_guard() {
    let source = paint(67, 45, |x, y| if (x + y) % 23 < 11 { [100, 100, 200] } else { [105, 105, 75] });
    let excess = |mut canvas: Canvas| {
      let bytes = canvas.encode(&WebPConfig { quality: 90.0, ..WebPConfig::new().unwrap() }).unwrap();
      guard::excess(&source, &webp::decode(&bytes, &source).unwrap(), None)
    };
    assert!(excess(Canvas::whole(&source, Model::Yuv).unwrap()) > 1.0);
    assert!(excess(to_yuv(&source, Chroma::Plain).unwrap()) <= 1.0);
  }
}
