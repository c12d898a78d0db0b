//! Scores copies of a picture with SSIMULACRA 2. Transparent ones are laid on a dark ground and on a light one.

use fast_ssim2::{PixelDescriptor, PixelSlice, Ssimulacra2Reference};

use super::picture::Picture;

/// What scoring holds in memory.
pub const BYTES_PER_PIXEL: usize = 128;

pub struct Judge(Ssimulacra2Reference);

impl Judge {
  pub fn new(source: &Picture) -> Option<Self> {
    Ssimulacra2Reference::new(&view(source)?).ok().map(Self)
  }

  pub fn score(&self, copy: &Picture) -> Option<f64> {
    self.0.compare(&view(copy)?).ok()
  }
}

fn view(picture: &Picture) -> Option<PixelSlice<'_>> {
  let layout = if picture.has_alpha() { PixelDescriptor::RGBA8_SRGB } else { PixelDescriptor::RGB8_SRGB };
  PixelSlice::new(&picture.samples, picture.width as u32, picture.height as u32, picture.stride(), layout).ok()
}
