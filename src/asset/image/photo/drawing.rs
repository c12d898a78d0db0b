//! Tells drawings from photos. A drawing repeats its colours exactly, up to the very edge of a shape.

use rustc_hash::FxHashSet;

use super::picture::Picture;

const BLOCK: usize = 8;
/// Anything smaller is an icon, where each pixel counts and few bytes are at stake.
const LEAST_PHOTO_PIXELS: usize = 64 * 64;

#[derive(PartialEq)]
enum Block {
  Invisible,
  /// One colour, or an even gradient.
  Plain,
  /// A hard edge against a flat colour.
  Drawn,
  Textured,
}

pub fn is_drawing(picture: &Picture) -> bool {
  if picture.area() < LEAST_PHOTO_PIXELS || has_few_colours(picture) {
    return true;
  }
  let corners = (0..picture.height / BLOCK).flat_map(|y| (0..picture.width / BLOCK).map(move |x| (x, y)));
  let blocks: Vec<_> = corners.map(|(x, y)| block(picture, x * BLOCK, y * BLOCK)).collect();
  let count = |kind: Block| blocks.iter().filter(|&block| *block == kind).count();
  let (plain, drawn, textured) = (count(Block::Plain), count(Block::Drawn), count(Block::Textured));
  // A photo on a blank ground has many plain blocks, and drawn ones along its outline.
  textured <= drawn * 10 || textured * 3 <= plain
}

fn has_few_colours(picture: &Picture) -> bool {
  // A black-and-white photo has no more than 256.
  let most = if picture.is_grey() { 64 } else { 256 };
  let (mut colours, mut last) = (FxHashSet::default(), None);
  picture.pixels().map(|pixel| [pixel[0], pixel[1], pixel[2]]).all(|colour| {
    if last.replace(colour) != Some(colour) {
      colours.insert(colour);
    }
    colours.len() <= most
  })
}

fn block(picture: &Picture, left: usize, top: usize) -> Block {
  const INNER: usize = (BLOCK - 1) * (BLOCK - 1);
  let pixel = |x: usize, y: usize| {
    let samples = picture.run(left + x, top + y, 1);
    if samples.get(3) == Some(&0) { None } else { Some([samples[0], samples[1], samples[2]]) }
  };
  let (mut visible, mut repeats, mut sharpest) = (0, 0, 0);
  for (x, y) in (1..BLOCK).flat_map(|y| (1..BLOCK).map(move |x| (x, y))) {
    let (Some(here), Some(before), Some(above), Some(corner)) =
      (pixel(x, y), pixel(x - 1, y), pixel(x, y - 1), pixel(x - 1, y - 1))
    else {
      continue;
    };
    visible += 1;
    repeats += usize::from(here == before || here == above);
    for channel in 0..3 {
      let sum = |one: [u8; 3], other: [u8; 3]| u16::from(one[channel]) + u16::from(other[channel]);
      sharpest = sharpest.max(sum(here, corner).abs_diff(sum(before, above)));
    }
  }
  match sharpest {
    _ if visible < INNER / 4 => Block::Invisible,
    0..=1 => Block::Plain,
    24.. if repeats * 5 >= visible * 2 => Block::Drawn,
    _ => Block::Textured,
  }
}
