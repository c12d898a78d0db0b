//! Joins sheets for the adapters, which read wherever their originals do.

use std::path::PathBuf;

use serde::Deserialize;

use super::Input;
use crate::{
  source::Result,
  tasks::collect_css::{self, Flattened},
};

jobs! {
  "flattenCss" => plain(flatten);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
  /// The sheets, each with the path that its URLs start from.
  sheets: Vec<(PathBuf, String)>,
  /// The folder that the result's URLs start from.
  folder: PathBuf,
}

fn flatten(Options { sheets, folder }: Options, _: Input) -> Result<Flattened> {
  collect_css::flatten(sheets, &folder)
}
