//! Files and texts in the form that embeds them.

use std::path::PathBuf;

use serde::Deserialize;

use super::Input;
use crate::{
  asset::{data_url, media_type},
  js::{self, Goal},
  source::{Result, Source, paths},
};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Options {
  /// A file to read in place of the input.
  path: Option<PathBuf>,
  filename: String,
  r#type: Option<String>,
  base64: bool,
  module: bool,
}

pub fn data_url(input: Input, options: &Options) -> Result<String> {
  let (name, bytes) = match &options.path {
    Some(path) => (paths::slashed(path), Source::read_bytes(path)?),
    None => (options.filename.clone(), input.bytes()),
  };
  let media_type = options.r#type.as_deref().unwrap_or_else(|| media_type::of(&name, &bytes));
  let is_base64 = options.base64 || media_type != media_type::SVG;
  Ok(if is_base64 { data_url::base64(media_type, &bytes) } else { data_url::smallest(media_type, &bytes) })
}

pub fn media_types(input: Input, options: &Options) -> serde_json::Value {
  serde_json::json!({ "byName": media_type::by_name(&options.filename), "byContent": media_type::by_content(&input.bytes()) })
}

pub fn script(source: &Source, options: &Options) -> String {
  let goal = if options.module { Goal::Module } else { Goal::Classic };
  js::embeddable(&source.text, goal).map_or_else(|| js::embeddable_text(&source.text), String::from)
}
