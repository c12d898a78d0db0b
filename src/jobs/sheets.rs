//! Joins sheets for the adapters, which read wherever their originals do.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Input;
use crate::{
  graph::{Graph, Referrer, Settings, Sheet},
  source::{Charset, Diagnostic, Resolver, Result, Source, paths},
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

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Flattened {
  parts: Vec<String>,
  files: Vec<PathBuf>,
  warnings: Vec<Diagnostic>,
}

fn flatten(options: Options, _: Input) -> Result<Flattened> {
  let (settings, resolver) = (Settings::default(), Resolver::for_any_file(&options.folder));
  let graph = Graph::without_outputs(&settings, &resolver);
  let read = |(path, text): (PathBuf, String)| {
    Sheet::of_text(Source::of_text(paths::display(&path), text), resolver.base_of(&path))
  };
  let sheets: Vec<_> = options.sheets.into_iter().map(read).collect();
  let folder = paths::from_root(&resolver.source, &paths::absolute(&options.folder));
  let referrer = Referrer::in_file(&folder, true, None);
  let parts = graph.flatten(&sheets.iter().collect::<Vec<_>>(), referrer, Charset::UTF8)?;
  Ok(Flattened {
    parts: parts.into_iter().map(|(code, _)| code.text).collect(),
    files: graph.files_read(),
    warnings: graph.take_warnings(),
  })
}
