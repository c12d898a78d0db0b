//! Files and texts in the form that embeds them.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Input, Nothing};
use crate::{
  asset::{data_url, media_type},
  css,
  js::{self, Goal},
  source::{Result, Source, paths},
};

jobs! {
  "dataUrl" => plain(data_url);
  "mediaTypes" => brief(media_types);
  "embedScript" => plain(script);
  "embedStyle" => plain(|_: Nothing, input: Input| Ok(css::embeddable(&input.text()?.text)));
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
struct Embedded {
  /// A file to read in place of the input.
  path: Option<PathBuf>,
  filename: String,
  r#type: Option<String>,
  base64: bool,
}

fn data_url(options: Embedded, input: Input) -> Result<String> {
  let (name, bytes) = match &options.path {
    Some(path) => (paths::slashed(path), Source::read_bytes(path)?),
    None => (options.filename, input.bytes()),
  };
  let media_type = options.r#type.as_deref().unwrap_or_else(|| media_type::of(&name, &bytes));
  let is_base64 = options.base64 || media_type != media_type::SVG;
  Ok(if is_base64 { data_url::base64(media_type, &bytes) } else { data_url::smallest(media_type, &bytes) })
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Named {
  filename: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct MediaTypes {
  by_name: Option<&'static str>,
  by_content: Option<&'static str>,
}

fn media_types(Named { filename }: Named, input: Input) -> Result<MediaTypes> {
  Ok(MediaTypes { by_name: media_type::by_name(&filename), by_content: media_type::by_content(&input.bytes()) })
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
struct ScriptKind {
  module: bool,
}

fn script(ScriptKind { module }: ScriptKind, input: Input) -> Result<String> {
  let (source, goal) = (input.text()?, if module { Goal::Module } else { Goal::Classic });
  Ok(js::embeddable_script_or_text(&source.text, goal).into_owned())
}
