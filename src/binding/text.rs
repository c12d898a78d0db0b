//! Strings cross in the forms that V8 keeps them in. Its own conversions from and to UTF-8 are several times slower.

use encoding_rs::mem;
use napi::{Env, JsString, bindgen_prelude::Object};

/// A longer string is left to V8, which needs no copy in between.
const MOST_UNITS: usize = 4 << 20;

/// A lone surrogate becomes U+FFFD.
pub fn from_js(string: JsString) -> napi::Result<String> {
  let length = string.utf16_len()?;
  if length > MOST_UNITS {
    return string.into_utf8()?.into_owned();
  }
  let (units, mut text) = (string.into_utf16()?, String::new());
  let mut rest = &units.as_slice()[..length];
  while !rest.is_empty() {
    // Room for ASCII, and a little more.
    let mut part = "\0".repeat(rest.len() + rest.len() / 16 + 4);
    let (read, written) = mem::convert_utf16_to_str_partial(rest, &mut part);
    part.truncate(written);
    text = if text.is_empty() { part } else { text + &part };
    rest = &rest[read..];
  }
  Ok(text)
}

/// A string on its way out.
pub enum JsText {
  Latin1(Vec<u8>),
  Utf16(Vec<u16>),
}

impl From<String> for JsText {
  fn from(text: String) -> Self {
    if text.is_ascii() {
      Self::Latin1(text.into_bytes())
    } else if mem::is_str_latin1(&text) {
      Self::Latin1(mem::encode_latin1_lossy(&text).into_owned())
    } else {
      let mut units = vec![0; text.len()];
      let length = mem::convert_str_to_utf16(&text, &mut units);
      units.truncate(length);
      Self::Utf16(units)
    }
  }
}

impl JsText {
  pub fn set(&self, object: &mut Object, name: &str, env: &Env) -> napi::Result<()> {
    match self {
      Self::Latin1(bytes) => object.set(name, env.create_string_latin1(bytes)?),
      Self::Utf16(units) => object.set(name, env.create_string_utf16(units)?),
    }
  }
}
