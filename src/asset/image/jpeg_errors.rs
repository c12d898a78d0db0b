//! Makes mozjpeg unwind at any error or damage, for its caller to catch.

use std::{ffi::c_int, mem::zeroed, panic::resume_unwind};

use mozjpeg_sys::{jpeg_common_struct, jpeg_error_mgr, jpeg_std_error};

/// mozjpeg's error handler must not return. It is compiled so that Rust may unwind through it.
extern "C-unwind" fn give_up(_: &mut jpeg_common_struct) {
  resume_unwind(Box::new(()));
}

/// A level below zero is a warning of damaged data, which would be replaced by a guess.
extern "C-unwind" fn give_up_on_warning(state: &mut jpeg_common_struct, level: c_int) {
  if level < 0 {
    give_up(state);
  }
}

pub fn strict_errors() -> jpeg_error_mgr {
  // SAFETY: the struct is valid when zeroed, and mozjpeg only fills it in.
  let mut errors = unsafe {
    let mut errors = zeroed();
    jpeg_std_error(&mut errors);
    errors
  };
  errors.error_exit = Some(give_up);
  errors.emit_message = Some(give_up_on_warning);
  errors
}
