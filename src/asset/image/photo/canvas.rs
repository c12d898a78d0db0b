//! libwebp's copy of a picture, behind a safe interface.

use std::{ffi::c_int, ops::Range, slice};

use libwebp_sys::*;

use super::picture::Picture;

pub struct Canvas(WebPPicture);

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
  Argb,
  /// With one U and one V for four pixels.
  Yuv,
  /// The same, fitted so that edges between colours keep their brightness. It takes twice as long as encoding.
  SharpYuv,
}

pub struct Plane<'a> {
  pub samples: &'a mut [u8],
  pub stride: usize,
}

impl Canvas {
  pub fn whole(picture: &Picture, model: Model) -> Option<Self> {
    Self::part(picture, 0..picture.width, 0..picture.height, model)
  }

  pub fn part(picture: &Picture, columns: Range<usize>, rows: Range<usize>, model: Model) -> Option<Self> {
    if columns.is_empty() || rows.is_empty() || columns.end > picture.width {
      return None;
    }
    let samples = picture.samples.get(rows.start * picture.stride()..rows.end * picture.stride())?;
    let (width, height, use_argb) = (columns.len() as c_int, rows.len() as c_int, (model != Model::Yuv).into());
    let mut canvas = Self(WebPPicture { width, height, use_argb, ..WebPPicture::new().ok()? });
    let import = if picture.has_alpha() { WebPPictureImportRGBA } else { WebPPictureImportRGB };
    // SAFETY: `samples` holds all of the rows, and the columns lie within them. libwebp makes its own copy.
    let is_filled = unsafe {
      import(&mut canvas.0, samples[columns.start * picture.channels..].as_ptr(), picture.stride() as c_int) != 0
        && (model != Model::SharpYuv || WebPPictureSharpARGBToYUVA(&mut canvas.0) != 0)
    };
    is_filled.then_some(canvas)
  }

  /// Y, U and V, if the model has them.
  pub fn planes(&mut self) -> Option<[Plane<'_>; 3]> {
    let WebPPicture { y, u, v, y_stride, uv_stride, height, .. } = self.0;
    let plane = |start, stride: c_int, rows: c_int| {
      // SAFETY: libwebp allocated so many whole rows and filled them, apart from the other planes. They last as long
      // as the canvas, which stays borrowed.
      Plane { samples: unsafe { slice::from_raw_parts_mut(start, (stride * rows) as usize) }, stride: stride as usize }
    };
    let half = (height + 1) / 2;
    (!y.is_null()).then(|| [plane(y, y_stride, height), plane(u, uv_stride, half), plane(v, uv_stride, half)])
  }

  pub fn encode(&mut self, config: &WebPConfig) -> Option<Vec<u8>> {
    unsafe extern "C" fn append(data: *const u8, length: usize, picture: *const WebPPicture) -> c_int {
      if length > 0 {
        // SAFETY: libwebp passes `length` bytes and the picture below, whose `custom_ptr` is the only way to `bytes`.
        unsafe { (*(*picture).custom_ptr.cast::<Vec<u8>>()).extend_from_slice(slice::from_raw_parts(data, length)) };
      }
      1
    }
    let mut bytes = Vec::<u8>::new();
    self.0.writer = Some(append);
    self.0.custom_ptr = (&raw mut bytes).cast();
    // SAFETY: the picture was filled by libwebp, and `bytes` outlives the call.
    (unsafe { WebPEncode(config, &mut self.0) } != 0).then_some(bytes)
  }
}

impl Drop for Canvas {
  fn drop(&mut self) {
    // SAFETY: the picture was initialised by libwebp, and owns its planes if it has any.
    unsafe { WebPPictureFree(&mut self.0) };
  }
}
