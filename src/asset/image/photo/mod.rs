//! Encodes JPEG and PNG files afresh: photos down to a perceptual floor, and drawings without loss.

pub(super) mod budget;
mod canvas;
mod drawing;
mod edges;
mod exif;
#[cfg(test)]
mod fixtures;
mod guard;
mod header;
mod icc;
mod jpeg;
mod jpeg_header;
mod judge;
mod lossy;
mod mosaic;
mod picture;
mod png;
mod screen;
mod search;
#[cfg(test)]
mod tests;
mod webp;

use header::{Header, Refusal, is_modest};
use lossy::Photo;
use picture::Picture;

/// On the SSIMULACRA 2 scale. Below it, the grain of skin and dark wood is visibly smoothed.
pub const DEFAULT_FLOOR: f64 = 66.0;
/// Lossless WebP takes several times the memory.
const MOST_LOSSLESS_PIXELS: usize = 10 << 20;
/// At the peak, with the source, the encoder's copy and the decoded result.
const WEBP_BYTES_PER_PIXEL: usize = 9;
const JPEG_BYTES_PER_PIXEL: usize = 13;
/// Any PNG may turn out to need the lossless encoder.
const PNG_BYTES_PER_PIXEL: usize = 26;
/// What a lossy encoding has to save.
const LEAST_GAIN_PERCENT: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
  /// Lossy for a photo, and lossless for a drawing in PNG.
  Webp,
  /// A JPEG stays a JPEG, and a PNG is left alone.
  Own,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Damaged;

/// The same picture in fewer bytes. None if it is left alone or nothing worth having is saved.
pub fn encode(bytes: &[u8], format: Format, floor: f64) -> Result<Option<Vec<u8>>, Damaged> {
  let outcome = if [jpeg_header::SIGNATURE, png::SIGNATURE].iter().any(|signature| signature.starts_with(bytes)) {
    Err(Refusal::Damaged)
  } else if bytes.starts_with(jpeg_header::SIGNATURE) {
    from_jpeg(bytes, format, floor)
  } else if bytes.starts_with(png::SIGNATURE) {
    from_png(bytes, format, floor)
  } else {
    Err(Refusal::Unsupported)
  };
  match outcome {
    Ok(smaller) => Ok(smaller),
    Err(Refusal::Unsupported) => Ok(None),
    Err(Refusal::Damaged) => Err(Damaged),
  }
}

fn memory(header: &Header, bytes_per_pixel: usize) -> usize {
  let pixels = header.width * header.height;
  pixels * bytes_per_pixel + pixels.min(mosaic::MOST_PIXELS) * judge::BYTES_PER_PIXEL
}

fn from_jpeg(bytes: &[u8], format: Format, floor: f64) -> Result<Option<Vec<u8>>, Refusal> {
  let header = jpeg_header::read(bytes)?;
  if !is_modest(header.width, header.height) {
    return Err(Refusal::Unsupported);
  }
  let bytes_per_pixel = if format == Format::Own { JPEG_BYTES_PER_PIXEL } else { WEBP_BYTES_PER_PIXEL };
  budget::spend(memory(&header, bytes_per_pixel), || {
    let picture = jpeg::decode(bytes, header.width, header.height).ok_or(Refusal::Damaged)?;
    Ok(match format {
      Format::Webp => lossy_webp(&picture.upright(header.orientation), &header, floor),
      Format::Own => Photo::new(&picture, &header.profile)
        .and_then(|photo| photo.encode::<jpeg::Jpeg>(floor, most_lossy_bytes(&header)))
        .and_then(|bytes| jpeg::with_metadata(&bytes, &header)),
    })
  })
}

fn from_png(bytes: &[u8], format: Format, floor: f64) -> Result<Option<Vec<u8>>, Refusal> {
  let header = png::read_header(bytes)?;
  budget::spend(memory(&header, PNG_BYTES_PER_PIXEL), || {
    let picture = png::decode(bytes).ok_or(Refusal::Damaged)?;
    if format == Format::Own {
      return Ok(None);
    }
    let picture = picture.upright(header.orientation);
    let lossy = if drawing::is_drawing(&picture) { None } else { lossy_webp(&picture, &header, floor) };
    Ok(lossy.or_else(|| lossless_webp(&picture, &header)))
  })
}

/// What is left for the pixels beside the metadata.
fn most_lossy_bytes(header: &Header) -> usize {
  const WRAPPING: usize = 64;
  (header.essential_bytes / 100 * (100 - LEAST_GAIN_PERCENT)).saturating_sub(header.profile.len() + WRAPPING)
}

fn lossy_webp(picture: &Picture, header: &Header, floor: f64) -> Option<Vec<u8>> {
  let bytes = Photo::new(picture, &header.profile)?.encode::<webp::Webp>(floor, most_lossy_bytes(header))?;
  Some(webp::with_profile(bytes, picture, &header.profile))
}

fn lossless_webp(picture: &Picture, header: &Header) -> Option<Vec<u8>> {
  if picture.area() > MOST_LOSSLESS_PIXELS {
    return None;
  }
  let bytes = webp::with_profile(webp::lossless(picture)?, picture, &header.profile);
  (bytes.len() < header.essential_bytes).then_some(bytes)
}
