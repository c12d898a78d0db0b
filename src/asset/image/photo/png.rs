//! Reads a PNG.

use std::io::Cursor;

use png::{ColorType, DecodeOptions, Decoder, Limits, Reader, Transformations};

use super::{
  exif,
  header::{Header, Refusal, is_modest, number},
  icc,
  picture::Picture,
};

pub const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";
/// For the decoder's own buffers, such as that of an inflated profile.
const MOST_DECODER_BYTES: usize = 8 << 20;
/// Animation and HDR.
const UNSUPPORTED: [&[u8; 4]; 6] = [b"acTL", b"cICP", b"mDCV", b"cLLI", b"gmAP", b"gdAT"];
/// Decoders disagree about these when they come twice, or after the pixels.
const SINGLE: [&[u8; 4]; 6] = [b"iCCP", b"sRGB", b"gAMA", b"cHRM", b"eXIf", b"tRNS"];
/// A gamma of 1/2.2, which by itself is taken for sRGB.
const PLAIN_GAMMA: usize = 45455;

pub fn read_header(bytes: &[u8]) -> Result<Header, Refusal> {
  let (mut rest, mut essential_bytes) = (bytes.strip_prefix(SIGNATURE).ok_or(Refusal::Damaged)?, bytes.len());
  let (mut singles, mut is_past_pixels) = ([None; SINGLE.len()], false);
  loop {
    let (name, data) = next_chunk(&mut rest).ok_or(Refusal::Damaged)?;
    match name {
      b"IEND" => break,
      b"IDAT" => is_past_pixels = true,
      // Apple's variant, which only Safari shows.
      b"CgBI" => return Err(Refusal::Unsupported),
      _ if UNSUPPORTED.contains(&name) => return Err(Refusal::Unsupported),
      _ => match SINGLE.iter().position(|single| *single == name) {
        Some(index) if is_past_pixels || singles[index].is_some() => return Err(Refusal::Unsupported),
        Some(index) => singles[index] = Some(data),
        None if name[0].is_ascii_lowercase() => essential_bytes -= data.len(),
        None => {}
      },
    }
  }
  let [width, height] = [16, 20].map(|at| number(bytes, at, 4).unwrap_or_default());
  if !is_modest(width, height) {
    return Err(Refusal::Unsupported);
  }
  let reader = reader(bytes).ok_or(Refusal::Damaged)?;
  let info = reader.info();
  if info.bit_depth == png::BitDepth::Sixteen {
    return Err(Refusal::Unsupported);
  }
  let [profile, srgb, gamma, chromaticities, exif, _] = singles;
  let has_plain_gamma = gamma.is_none_or(|data| number(data, 0, 4).is_some_and(|it| it.abs_diff(PLAIN_GAMMA) < 100));
  let profile = match (profile, srgb) {
    (Some(_), None) => {
      let is_grey = matches!(info.color_type, ColorType::Grayscale | ColorType::GrayscaleAlpha);
      icc::carried_over(info.icc_profile.as_deref().unwrap_or_default().to_vec(), is_grey)?
    }
    (None, Some(_)) => Vec::new(),
    // Beside chromaticities even that gamma is applied as a pure power, which darkens the shadows.
    (None, None) if has_plain_gamma && chromaticities.is_none() => Vec::new(),
    _ => return Err(Refusal::Unsupported),
  };
  let orientation = exif.map_or(Ok(1), |tiff| exif::orientation(tiff, [width, height]))?;
  Ok(Header { width, height, orientation, profile, essential_bytes })
}

fn next_chunk<'a>(rest: &mut &'a [u8]) -> Option<(&'a [u8; 4], &'a [u8])> {
  let (name, tail) = rest.get(4..)?.split_first_chunk()?;
  let (data, tail) = tail.split_at_checked(number(rest, 0, 4)?)?;
  *rest = tail.get(4..)?;
  Some((name, data))
}

fn reader(bytes: &[u8]) -> Option<Reader<Cursor<&[u8]>>> {
  let mut options = DecodeOptions::default();
  options.set_ignore_text_chunk(true);
  options.set_ignore_adler32(false);
  options.set_skip_ancillary_crc_failures(false);
  let mut decoder = Decoder::new_with_options(Cursor::new(bytes), options);
  decoder.set_limits(Limits { bytes: MOST_DECODER_BYTES });
  decoder.set_transformations(Transformations::EXPAND);
  decoder.read_info().ok()
}

/// For a file whose header has been accepted. The picture has alpha only if some pixel is not opaque.
pub fn decode(bytes: &[u8]) -> Option<Picture> {
  let mut reader = reader(bytes)?;
  let mut samples = vec![0; reader.output_buffer_size()?];
  let frame = reader.next_frame(&mut samples).ok()?;
  reader.finish().ok()?;
  let (width, height, stored) = (frame.width as usize, frame.height as usize, frame.color_type.samples());
  let has_alpha = matches!(stored, 2 | 4) && samples.chunks_exact(stored).any(|pixel| pixel[stored - 1] != 255);
  let channels = if has_alpha { 4 } else { 3 };
  if stored == channels {
    return Some(Picture { width, height, channels, samples });
  }
  let mut picture = Picture::blank(width, height, channels);
  for (from, to) in samples.chunks_exact(stored).zip(picture.samples.chunks_exact_mut(channels)) {
    to[..3].copy_from_slice(&if stored < 3 { [from[0]; 3] } else { [from[0], from[1], from[2]] });
    if has_alpha {
      to[3] = from[stored - 1];
    }
  }
  Some(picture)
}
