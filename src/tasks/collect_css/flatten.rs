//! Joins sheets for callers that have no project, and so read wherever an import leads.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::{
  graph::{Graph, Referrer, Settings, Sheet},
  source::{Charset, Diagnostic, Resolver, Result, Source, paths},
};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Flattened {
  /// More than one when an `@import` has to stay after other rules.
  pub parts: Vec<String>,
  /// The imports that were read.
  files: Vec<PathBuf>,
  warnings: Vec<Diagnostic>,
}

/// Each of `sheets` comes with the path that its URLs start from. Those of the result start from `folder`.
pub fn flatten(sheets: Vec<(PathBuf, String)>, folder: &Path) -> Result<Flattened> {
  let (settings, resolver) = (Settings { knows_only_css: true, ..Settings::default() }, Resolver::for_any_file(folder));
  let graph = Graph::without_outputs(&settings, &resolver);
  let read = |(path, text): (PathBuf, String)| {
    Sheet::of_text(Source::of_text(paths::display(&path), text), resolver.base_of(&path))
  };
  let sheets: Vec<_> = sheets.into_iter().map(read).collect();
  let folder = paths::from_root(&resolver.source, &paths::absolute(folder));
  let referrer = Referrer::in_file(&folder, true, None);
  let parts = graph.flatten(&sheets.iter().collect::<Vec<_>>(), referrer, Charset::UTF8)?;
  Ok(Flattened {
    parts: parts.into_iter().map(|(code, _)| code.text).collect(),
    files: graph.files_read(),
    warnings: graph.take_warnings(),
  })
}
