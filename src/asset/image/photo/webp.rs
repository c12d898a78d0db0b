//! Pixels to WebP and back, through libwebp.

use std::ffi::c_int;

use libwebp_sys::{WebPConfig, WebPDecodeRGBAInto, WebPDecodeRGBInto};

use super::{
  canvas::{Canvas, Model},
  edges,
  lossy::{Chroma, Codec},
  picture::Picture,
};

pub struct Webp<'a> {
  picture: &'a Picture,
  canvas: Canvas,
}

impl<'a> Codec<'a> for Webp<'a> {
  const SHARP_MENDS_EDGES: bool = false;

  fn new(picture: &'a Picture, chroma: Chroma) -> Option<Self> {
    Some(Self { picture, canvas: edges::to_yuv(picture, chroma)? })
  }

  fn encode(&mut self, quality: u8) -> Option<Vec<u8>> {
    // The usual method, 4, saves 4% more but takes almost three times as long.
    self.canvas.encode(&WebPConfig { quality: quality.into(), method: 2, ..WebPConfig::new().ok()? })
  }

  fn decode(&self, bytes: &[u8]) -> Option<Picture> {
    decode(bytes, self.picture)
  }
}

/// Into a picture of the same shape as `like`.
pub fn decode(bytes: &[u8], like: &Picture) -> Option<Picture> {
  let mut picture = Picture::blank(like.width, like.height, like.channels);
  let decode = if like.has_alpha() { WebPDecodeRGBAInto } else { WebPDecodeRGBInto };
  let (samples, stride) = (&mut picture.samples, like.stride() as c_int);
  // SAFETY: libwebp is given the length of both buffers, and fails if the picture does not fit.
  let written = unsafe { decode(bytes.as_ptr(), bytes.len(), samples.as_mut_ptr(), samples.len(), stride) };
  (!written.is_null()).then_some(picture)
}

pub fn lossless(picture: &Picture) -> Option<Vec<u8>> {
  // Here quality means effort. The colours under wholly transparent pixels may change, since nothing shows them.
  let config = WebPConfig { lossless: 1, method: 2, quality: 80.0, ..WebPConfig::new().ok()? };
  Canvas::whole(picture, Model::Argb)?.encode(&config)
}

/// Adds a colour profile to the file that `picture` was encoded to.
pub fn with_profile(bytes: Vec<u8>, picture: &Picture, profile: &[u8]) -> Vec<u8> {
  const HAS_PROFILE: u8 = 0x20;
  const HAS_ALPHA: u8 = 0x10;
  if profile.is_empty() {
    return bytes;
  }
  let [width, height] = [picture.width, picture.height].map(|side| (side as u32 - 1).to_le_bytes());
  let flags = HAS_PROFILE | if picture.has_alpha() { HAS_ALPHA } else { 0 };
  let features = chunk(b"VP8X", &[&[flags, 0, 0, 0], &width[..3], &height[..3]].concat());
  let chunks = &bytes[b"RIFFsizeWEBP".len()..];
  let image = if chunks.starts_with(b"VP8X") { &chunks[features.len()..] } else { chunks };
  chunk(b"RIFF", &[b"WEBP".as_slice(), &features, &chunk(b"ICCP", profile), image].concat())
}

fn chunk(name: &[u8; 4], data: &[u8]) -> Vec<u8> {
  [name, &(data.len() as u32).to_le_bytes(), data, &[0][..data.len() % 2]].concat()
}
