//! Decoding, encoding, splicing, writing and places, for the texts that adapters hold.

use std::path::PathBuf;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use serde::{Deserialize, Serialize};

use super::{Input, Nothing, WithText};
use crate::{
  css, html,
  source::{Charset, Diagnostic, Edits, Result, Span, Units, disk},
};

jobs! {
  "decode" => plain(decode);
  "encode" => brief(encode);
  "locate" => brief(locate);
  "splice" => brief(splice);
  "writeFile" => plain(write_file);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
enum TextLanguage {
  Html,
  Css,
  Other,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Decoding {
  /// Decides which declaration of an encoding counts.
  language: TextLanguage,
}

#[derive(Deserialize, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Storage {
  encoding: String,
  bom: bool,
}

impl From<Charset> for Storage {
  fn from(charset: Charset) -> Self {
    Self { encoding: charset.encoding.name().to_owned(), bom: charset.bom }
  }
}

fn decode(Decoding { language }: Decoding, input: Input) -> Result<WithText<Storage>> {
  let source = input.source("", |bytes| match language {
    TextLanguage::Html => html::decode(bytes),
    TextLanguage::Css => css::decode(bytes, WINDOWS_1252),
    TextLanguage::Other => Charset::decode(bytes, None, WINDOWS_1252),
  })?;
  Ok(WithText { text: source.text.clone(), rest: source.charset.into() })
}

/// The bytes, in base64.
fn encode(Storage { encoding, bom }: Storage, input: Input) -> Result<String> {
  let encoding = Encoding::for_label(encoding.as_bytes()).unwrap_or(UTF_8);
  let bytes = Charset { encoding, bom, declared: true }.encode(input.text()?.text.clone());
  Ok(base64_simd::STANDARD.encode_to_string(bytes))
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Sought {
  filename: String,
  /// In UTF-16 units.
  offset: usize,
}

fn locate(Sought { filename, offset }: Sought, input: Input) -> Result<Diagnostic> {
  let source = input.text()?;
  Ok(Diagnostic::new("", "").at(Units::new(&source.text).offset(offset)).locate(&source).in_file(&filename))
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Splicing {
  /// For each edit, where it starts and ends in the original, and the length of its text. All count UTF-16 units.
  edits: Vec<(usize, usize, usize)>,
}

/// The input is the texts of the edits, one after the other, and then the original.
fn splice(Splicing { edits }: Splicing, input: Input) -> Result<WithText<Nothing>> {
  let all = String::from_utf8(input.bytes()).unwrap_or_default();
  let units = Units::new(&all);
  let offset = |wanted: usize| all.floor_char_boundary(units.offset(wanted));
  let before: usize = edits.iter().map(|&(.., length)| length).sum();
  let (mut plan, mut done, first) = (Edits::default(), 0, offset(before));
  for (start, end, length) in edits {
    let [start, end] = [start, end.max(start)].map(|at| offset(before + at) - first);
    plan.replace(Span::new(start, end), &all[offset(done)..offset(done + length)]);
    done += length;
  }
  Ok(WithText { text: plan.apply(&all[first..]), rest: Nothing {} })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Destination {
  path: PathBuf,
}

fn write_file(Destination { path }: Destination, input: Input) -> Result<()> {
  disk::write(&path, &input.bytes())
}
