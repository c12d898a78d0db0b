//! Decoding, encoding and places, for the texts that adapters hold.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Input;
use crate::{
  css, html,
  source::{Charset, Diagnostic, Result, Source, Units},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Options {
  language: String,
  encoding: String,
  bom: bool,
  filename: String,
  /// In UTF-16 units.
  offset: usize,
}

pub fn decode(input: Input, options: &Options) -> Result<Value> {
  let source = input.source("", |bytes| match options.language.as_str() {
    "html" => html::decode(bytes),
    "css" => css::decode(bytes, WINDOWS_1252),
    _ => Charset::decode(bytes, None, WINDOWS_1252),
  })?;
  Ok(json!({ "text": source.text, "encoding": source.charset.encoding.name(), "bom": source.charset.bom }))
}

/// The bytes, in base64.
pub fn encode(source: &Source, options: &Options) -> String {
  let encoding = Encoding::for_label(options.encoding.as_bytes()).unwrap_or(UTF_8);
  let bytes = Charset { encoding, bom: options.bom, declared: true }.encode(source.text.clone());
  base64_simd::STANDARD.encode_to_string(bytes)
}

pub fn locate(source: &Source, options: &Options) -> Diagnostic {
  Diagnostic::new("", "").at(Units::new(&source.text).offset(options.offset)).locate(source).in_file(&options.filename)
}
