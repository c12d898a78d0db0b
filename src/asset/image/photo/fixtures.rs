//! Pictures and files for the tests.

use png::{BitDepth, ColorType, Encoder, Info, chunk::ChunkType};

use super::{
  icc::{SRGB_CURVE, SRGB_PRIMARIES},
  jpeg,
  lossy::Chroma,
  picture::Picture,
};

pub struct Random(pub u64);

impl Random {
  pub fn below(&mut self, limit: usize) -> usize {
    self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    (self.0 >> 33) as usize % limit
  }
}

pub fn paint<const N: usize>(width: usize, height: usize, mut at: impl FnMut(usize, usize) -> [u8; N]) -> Picture {
  let samples = (0..width * height).flat_map(|index| at(index % width, index / width)).collect();
  Picture { width, height, channels: N, samples }
}

/// Waves with specks and grain.
pub fn photo(width: usize, height: usize) -> Picture {
  let mut random = Random(1);
  paint(width, height, |x, y| {
    let speck = Random((x / 3 * 7919 + y / 3).pow(2) as u64).below(24);
    let (x, y) = (x as f64, y as f64);
    let light = 110.0 + 45.0 * (x / 7.0 + (y / 11.0).sin() * 2.0).sin() + (speck + random.below(9)) as f64;
    [light + 30.0 * (y / 37.0).sin(), light, light - 30.0 * (x / 43.0).cos()].map(|sample| sample as u8)
  })
}

/// Something like text, over a gradient of many colours.
pub fn drawing() -> Picture {
  let is_ink = |x: usize, y: usize| y % 16 < 9 && (x * 7 + y / 3 * 5) % 11 < 3;
  paint(96, 80, |x, y| if is_ink(x, y) { [200, 0, 30] } else { [150 + x as u8, 160 + y as u8, 255] })
}

/// Opaque on the left, then ever fainter.
pub fn fading(picture: &Picture) -> Picture {
  paint(picture.width, picture.height, |x, y| {
    let pixel = picture.run(x, y, 1);
    [pixel[0], pixel[1], pixel[2], 400_usize.saturating_sub(x * 5).min(255) as u8]
  })
}

pub fn jpeg_file(picture: &Picture, segments: &[(u8, &[u8])]) -> Vec<u8> {
  let mut bytes = jpeg::encode(picture, 98, Chroma::Sharp).unwrap();
  bytes.splice(2..2, segments.iter().flat_map(|(marker, data)| jpeg::segment(*marker, data)));
  bytes
}

pub fn png_file(picture: &Picture, chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
  let mut info = Info::with_size(picture.width as u32, picture.height as u32);
  info.color_type = if picture.has_alpha() { ColorType::Rgba } else { ColorType::Rgb };
  png_with_info(info, &picture.samples, chunks)
}

pub fn png_with_info(info: Info<'static>, samples: &[u8], chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
  let mut bytes = Vec::new();
  let mut encoder = Encoder::with_info(&mut bytes, info).unwrap();
  encoder.set_compression(png::Compression::NoCompression);
  let mut writer = encoder.write_header().unwrap();
  chunks.iter().for_each(|(name, data)| writer.write_chunk(ChunkType(**name), data).unwrap());
  writer.write_image_data(samples).unwrap();
  writer.finish().unwrap();
  bytes
}

pub fn png_info(side: u32, color_type: ColorType, bit_depth: BitDepth) -> Info<'static> {
  let mut info = Info::with_size(side, side);
  (info.color_type, info.bit_depth) = (color_type, bit_depth);
  info
}

/// With the primaries of sRGB. It is sRGB if the power of its curve is 2.4.
pub fn profile(space: &[u8; 4], power: f64) -> Vec<u8> {
  let fixed = |numbers: &[f64]| numbers.iter().flat_map(|it| ((it * 65536.0) as u32).to_be_bytes()).collect::<Vec<_>>();
  let curve = [b"para\0\0\0\0\0\x03\0\0".to_vec(), fixed(&[power]), fixed(&SRGB_CURVE[1..])].concat();
  let primaries = SRGB_PRIMARIES.map(|xyz| [b"XYZ \0\0\0\0".to_vec(), fixed(&xyz)].concat());
  let names = [b"rXYZ", b"gXYZ", b"bXYZ", b"rTRC", b"gTRC", b"bTRC"];
  let tags: Vec<_> = names.into_iter().zip(primaries.iter().chain([&curve; 3])).collect();
  let mut table = [[0; 16].as_slice(), space, &[0; 16], b"acsp", &[0; 91], &[tags.len() as u8]].concat();
  let mut contents = Vec::new();
  for (name, data) in tags {
    let start = 132 + 12 * names.len() + contents.len();
    table.extend([*name, (start as u32).to_be_bytes(), (data.len() as u32).to_be_bytes()].concat());
    contents.extend(data);
  }
  [table, contents].concat()
}
