//! Codes a JPEG's coefficients afresh, as jpegtran does, so no pixel changes. mozjpeg has no safe binding for this.

use std::{
  ffi::{c_int, c_ulong},
  mem::zeroed,
  panic::{AssertUnwindSafe, catch_unwind},
  ptr, slice,
};

use mozjpeg_sys::*;

use super::jpeg_errors::strict_errors;

const APP1: c_int = 0xE1;
const APP2: c_int = 0xE2;

pub fn transcode(bytes: &[u8]) -> Option<Vec<u8>> {
  let mut errors = strict_errors();
  let (mut buffer, mut length): (*mut u8, c_ulong) = (ptr::null_mut(), 0);
  // SAFETY: mozjpeg's structs are valid when zeroed, and destroying one that was never created does nothing. They, the
  // error manager, `bytes` and the two output variables stay in place until both structs are destroyed.
  unsafe {
    let (mut reader, mut writer): (jpeg_decompress_struct, jpeg_compress_struct) = zeroed();
    reader.common.err = &raw mut errors;
    writer.common.err = reader.common.err;
    let is_done = catch_unwind(AssertUnwindSafe(|| {
      jpeg_create_decompress(&mut reader);
      jpeg_create_compress(&mut writer);
      jpeg_mem_src(&mut reader, bytes.as_ptr(), bytes.len() as c_ulong);
      [APP1, APP2].into_iter().for_each(|marker| jpeg_save_markers(&mut reader, marker, 0xFFFF));
      jpeg_read_header(&mut reader, 1);
      let coefficients = jpeg_read_coefficients(&mut reader);
      let markers = std::iter::successors(reader.marker_list.as_ref(), |marker| marker.next.as_ref());
      let segments: Vec<_> = markers
        .map(|marker| (marker.marker.into(), slice::from_raw_parts(marker.data, marker.data_length as usize)))
        .collect();
      // Further pictures, such as a gain map, follow the end of this one and would be lost.
      if segments.iter().any(|(_, data)| data.starts_with(b"MPF\0")) {
        return false;
      }
      jpeg_copy_critical_parameters(&reader, &mut writer);
      jpeg_mem_dest(&mut writer, &raw mut buffer, &raw mut length);
      jpeg_write_coefficients(&mut writer, coefficients);
      for (marker, data) in
        segments.into_iter().filter(|(_, data)| data.starts_with(b"Exif\0") || data.starts_with(b"ICC_PROFILE\0"))
      {
        jpeg_write_marker(&mut writer, marker, data.as_ptr(), data.len() as u32);
      }
      jpeg_finish_compress(&mut writer);
      true
    }));
    // Only a finished writer has put its latest buffer in `buffer`. After a failure that one may be freed already.
    let result = is_done.unwrap_or(false).then(|| {
      let copy = slice::from_raw_parts(buffer, length as usize).to_vec();
      libc::free(buffer.cast());
      copy
    });
    jpeg_destroy_compress(&mut writer);
    jpeg_destroy_decompress(&mut reader);
    result
  }
}
