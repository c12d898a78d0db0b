//! JPEG to pixels and back, through mozjpeg, which decodes as the browsers' libjpeg-turbo does.

use std::{
  ffi::{c_int, c_ulong},
  mem::zeroed,
  panic::{AssertUnwindSafe, catch_unwind},
  ptr, slice,
};

use mozjpeg_sys::*;

use super::{
  exif,
  header::Header,
  jpeg_header::{APP1, APP2, EXIF, ICC, SIGNATURE},
  lossy::{Chroma, Codec},
  picture::Picture,
};
use crate::asset::image::jpeg_errors::strict_errors;

/// Each scan is a pass over the whole picture, and a small file can hold thousands.
const MOST_SCANS: c_int = 100;

pub struct Jpeg<'a> {
  picture: &'a Picture,
  chroma: Chroma,
}

impl<'a> Codec<'a> for Jpeg<'a> {
  const SHARP_MENDS_EDGES: bool = true;

  fn new(picture: &'a Picture, chroma: Chroma) -> Option<Self> {
    Some(Self { picture, chroma })
  }

  fn encode(&mut self, quality: u8) -> Option<Vec<u8>> {
    encode(self.picture, quality, self.chroma)
  }

  fn decode(&self, bytes: &[u8]) -> Option<Picture> {
    decode(bytes, self.picture.width, self.picture.height)
  }
}

/// None if it is damaged, or not of this size.
pub fn decode(bytes: &[u8], width: usize, height: usize) -> Option<Picture> {
  let mut errors = strict_errors();
  // SAFETY: the reader is valid when zeroed, and destroying one that was never created does nothing. It, `errors` and
  // `bytes` stay in place until it is destroyed. Each row holds the three samples a pixel that mozjpeg is asked for.
  unsafe {
    let mut reader: jpeg_decompress_struct = zeroed();
    reader.common.err = &raw mut errors;
    let picture = catch_unwind(AssertUnwindSafe(|| {
      jpeg_create_decompress(&mut reader);
      jpeg_mem_src(&mut reader, bytes.as_ptr(), bytes.len() as c_ulong);
      jpeg_read_header(&mut reader, 1);
      if (reader.image_width as usize, reader.image_height as usize) != (width, height) {
        return None;
      }
      let has_scans = jpeg_has_multiple_scans(&reader) != 0;
      reader.out_color_space = J_COLOR_SPACE::JCS_RGB;
      reader.buffered_image = has_scans.into();
      jpeg_start_decompress(&mut reader);
      if has_scans {
        while jpeg_input_complete(&reader) == 0 {
          if jpeg_consume_input(&mut reader) == 0 || reader.input_scan_number > MOST_SCANS {
            return None;
          }
        }
        let last_scan = reader.input_scan_number;
        jpeg_start_output(&mut reader, last_scan);
      }
      let mut picture = Picture::blank(width, height, 3);
      for row in picture.samples.chunks_exact_mut(width * 3) {
        jpeg_read_scanlines(&mut reader, &mut row.as_mut_ptr(), 1);
      }
      if has_scans {
        jpeg_finish_output(&mut reader);
      }
      jpeg_finish_decompress(&mut reader);
      Some(picture)
    }));
    jpeg_destroy_decompress(&mut reader);
    picture.ok()?
  }
}

/// A progressive file without metadata, in colour even if the picture is grey, so that an RGB profile still applies.
pub fn encode(picture: &Picture, quality: u8, chroma: Chroma) -> Option<Vec<u8>> {
  let mut errors = strict_errors();
  let (mut buffer, mut length): (*mut u8, c_ulong) = (ptr::null_mut(), 0);
  // SAFETY: the writer is valid when zeroed, and destroying one that was never created does nothing. It, `errors` and
  // the two output variables stay in place until it is destroyed. Each row holds at least three samples a pixel, and
  // `jpeg_set_defaults` allocates `comp_info`.
  unsafe {
    let mut writer: jpeg_compress_struct = zeroed();
    writer.common.err = &raw mut errors;
    let outcome = catch_unwind(AssertUnwindSafe(|| {
      jpeg_create_compress(&mut writer);
      jpeg_mem_dest(&mut writer, &raw mut buffer, &raw mut length);
      (writer.image_width, writer.image_height) = (picture.width as u32, picture.height as u32);
      (writer.input_components, writer.in_color_space) = (3, J_COLOR_SPACE::JCS_RGB);
      jpeg_set_defaults(&mut writer);
      // At the same score these two save little for the time they take.
      jpeg_c_set_bool_param(&mut writer, JBOOLEAN_OPTIMIZE_SCANS, 0);
      jpeg_c_set_bool_param(&mut writer, JBOOLEAN_TRELLIS_QUANT, 0);
      jpeg_set_quality(&mut writer, quality.into(), 1);
      if chroma == Chroma::Sharp {
        ((*writer.comp_info).h_samp_factor, (*writer.comp_info).v_samp_factor) = (1, 1);
      }
      jpeg_simple_progression(&mut writer);
      jpeg_start_compress(&mut writer, 1);
      for row in picture.samples.chunks_exact(picture.stride()) {
        jpeg_write_scanlines(&mut writer, &row.as_ptr(), 1);
      }
      jpeg_finish_compress(&mut writer);
    }));
    // Only a finished writer has put its latest buffer in `buffer`. After a failure that one may be freed already.
    let bytes = outcome.ok().map(|()| {
      let copy = slice::from_raw_parts(buffer, length as usize).to_vec();
      libc::free(buffer.cast());
      copy
    });
    jpeg_destroy_compress(&mut writer);
    bytes
  }
}

/// Adds the orientation and the profile to a file that was encoded here.
pub fn with_metadata(bytes: &[u8], header: &Header) -> Option<Vec<u8>> {
  const JFIF_LENGTH: usize = 18;
  const PART_LENGTH: usize = 0xFFFF - 4 - ICC.len();
  let (start, rest) = bytes.split_at_checked(SIGNATURE.len() + JFIF_LENGTH)?;
  let mut file = start.to_vec();
  if header.orientation != 1 {
    file.extend(segment(APP1, &[EXIF, &exif::with_orientation(header.orientation)].concat()));
  }
  let count = u8::try_from(header.profile.len().div_ceil(PART_LENGTH)).ok()?;
  for (number, part) in (1..=count).zip(header.profile.chunks(PART_LENGTH)) {
    file.extend(segment(APP2, &[ICC, &[number, count], part].concat()));
  }
  file.extend(rest);
  Some(file)
}

pub fn segment(marker: u8, data: &[u8]) -> Vec<u8> {
  [&[0xFF, marker], &(data.len() as u16 + 2).to_be_bytes(), data].concat()
}
