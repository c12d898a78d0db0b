//! WOFF2's transform of TrueType outlines, which sorts their parts into streams that compress better.

use skrifa::raw::TableProvider;
use skrifa::raw::tables::glyf::{CompositeGlyph, CompositeGlyphFlags, Glyph, SimpleGlyph};
use skrifa::{FontRef, GlyphId};

use super::words::words;

#[derive(Default)]
struct Streams {
  contour_counts: Vec<u8>,
  point_counts: Vec<u8>,
  flags: Vec<u8>,
  glyphs: Vec<u8>,
  components: Vec<u8>,
  /// A bit for each glyph, then the boxes of those whose bit is set.
  boxes: Vec<u8>,
  instructions: Vec<u8>,
  overlaps: Vec<u8>,
}

pub fn transform(font: &FontRef) -> Option<Vec<u8>> {
  let (glyf, loca, count) = (font.glyf().ok()?, font.loca(None).ok()?, font.maxp().ok()?.num_glyphs());
  let (boxes, overlaps) = (vec![0; usize::from(count).div_ceil(32) * 4], vec![0; usize::from(count).div_ceil(8)]);
  let mut streams = Streams { boxes, overlaps, ..Streams::default() };
  for id in 0..count {
    match loca.get(GlyphId::from(id), &glyf)?.into_glyph() {
      Some(Glyph::Simple(glyph)) if glyph.number_of_contours() > 0 => streams.push_simple(id, &glyph)?,
      Some(Glyph::Composite(glyph)) => streams.push_composite(id, &glyph)?,
      _ => streams.contour_counts.extend([0, 0]),
    }
  }

  let Streams { contour_counts, point_counts, flags, glyphs, components, boxes, instructions, overlaps } = streams;
  let parts = [contour_counts, point_counts, flags, glyphs, components, boxes, instructions];
  let has_overlaps = overlaps.iter().any(|bits| *bits != 0);
  let long_offsets = 1;
  let mut table = words([0, has_overlaps.into(), count, long_offsets]);
  table.extend(parts.iter().flat_map(|part| (part.len() as u32).to_be_bytes()));
  table.extend(parts.concat());
  if has_overlaps {
    table.extend(overlaps);
  }
  Some(table)
}

impl Streams {
  fn push_simple(&mut self, id: u16, glyph: &SimpleGlyph) -> Option<()> {
    self.contour_counts.extend(glyph.number_of_contours().to_be_bytes());
    let mut point_count = 0;
    for last in glyph.end_pts_of_contours() {
      let end = last.get().checked_add(1)?;
      push_count(&mut self.point_counts, end.checked_sub(point_count)?);
      point_count = end;
    }
    let points: Vec<_> = glyph.points().collect();
    if points.len() != usize::from(point_count) {
      return None;
    }
    let (mut x, mut y, mut bounds) = (0, 0, [i16::MAX, i16::MAX, i16::MIN, i16::MIN]);
    for point in points {
      self.push_point(i32::from(point.x) - i32::from(x), i32::from(point.y) - i32::from(y), point.on_curve);
      (x, y) = (point.x, point.y);
      bounds = [bounds[0].min(x), bounds[1].min(y), bounds[2].max(x), bounds[3].max(y)];
    }
    self.push_instructions(glyph.instructions());
    let stated = [glyph.x_min(), glyph.y_min(), glyph.x_max(), glyph.y_max()];
    if stated != bounds {
      self.push_box(id, stated);
    }
    if glyph.has_overlapping_contours() {
      set_bit(&mut self.overlaps, id);
    }
    Some(())
  }

  fn push_composite(&mut self, id: u16, glyph: &CompositeGlyph) -> Option<()> {
    self.contour_counts.extend((-1i16).to_be_bytes());
    let all_flags = || glyph.component_glyphs_and_flags().map(|(_, flags)| flags);
    self.components.extend(glyph.component_data().get(..all_flags().map(component_size).sum())?);
    if all_flags().any(|flags| flags.contains(CompositeGlyphFlags::WE_HAVE_INSTRUCTIONS)) {
      self.push_instructions(glyph.instructions()?);
    }
    self.push_box(id, [glyph.x_min(), glyph.y_min(), glyph.x_max(), glyph.y_max()]);
    Some(())
  }

  /// The flag says how many bits each distance takes, and holds their signs and highest bits.
  fn push_point(&mut self, right: i32, up: i32, is_on_curve: bool) {
    let (x, y) = (right.unsigned_abs(), up.unsigned_abs());
    let (x_sign, y_sign) = (u32::from(right >= 0), u32::from(up >= 0));
    let signs = x_sign + 2 * y_sign;
    let (flag, bits, size) = match (x, y) {
      (0, ..1280) => (2 * (y >> 8) + y_sign, y, 1),
      (..1280, 0) => (10 + 2 * (x >> 8) + x_sign, x, 1),
      (1..=64, 1..=64) => (20 + 16 * ((x - 1) >> 4) + 4 * ((y - 1) >> 4) + signs, (x - 1) << 4 | (y - 1) & 15, 1),
      (1..=768, 1..=768) => (84 + 12 * ((x - 1) >> 8) + 4 * ((y - 1) >> 8) + signs, (x - 1) << 8 | (y - 1) & 255, 2),
      (..4096, ..4096) => (120 + signs, x << 12 | y, 3),
      _ => (124 + signs, x << 16 | y, 4),
    };
    self.flags.push(flag as u8 | if is_on_curve { 0 } else { 0x80 });
    self.glyphs.extend(&bits.to_be_bytes()[4 - size..]);
  }

  fn push_instructions(&mut self, instructions: &[u8]) {
    push_count(&mut self.glyphs, instructions.len() as u16);
    self.instructions.extend(instructions);
  }

  fn push_box(&mut self, id: u16, bounds: [i16; 4]) {
    set_bit(&mut self.boxes, id);
    self.boxes.extend(words(bounds.map(i16::cast_unsigned)));
  }
}

fn component_size(flags: CompositeGlyphFlags) -> usize {
  let scales = [
    (CompositeGlyphFlags::WE_HAVE_A_SCALE, 2),
    (CompositeGlyphFlags::WE_HAVE_AN_X_AND_Y_SCALE, 4),
    (CompositeGlyphFlags::WE_HAVE_A_TWO_BY_TWO, 8),
  ];
  let scale = scales.iter().find(|(flag, _)| flags.contains(*flag)).map_or(0, |(_, size)| *size);
  scale + if flags.contains(CompositeGlyphFlags::ARG_1_AND_2_ARE_WORDS) { 8 } else { 6 }
}

fn set_bit(bits: &mut [u8], id: u16) {
  bits[usize::from(id / 8)] |= 0x80 >> (id % 8);
}

/// The format's `255UInt16`.
fn push_count(stream: &mut Vec<u8>, count: u16) {
  match count {
    ..253 => stream.push(count as u8),
    253..506 => stream.extend([255, (count - 253) as u8]),
    506..762 => stream.extend([254, (count - 506) as u8]),
    _ => stream.extend([253].into_iter().chain(count.to_be_bytes())),
  }
}
