//! Globs, for the adapters.

use std::path::PathBuf;

use serde::Deserialize;

use super::Input;
use crate::source::{Result, glob};

jobs! {
  "expandGlob" => plain(|Pattern { pattern, folder }, _| glob::expand(&folder, &pattern));
  "expandBraces" => plain(|Pattern { pattern, folder }, _| glob::alternatives(&folder, &pattern));
  "splitGlob" => plain(split);
  "filterGlob" => plain(filter);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Pattern {
  pattern: String,
  #[serde(default)]
  folder: PathBuf,
}

/// The folders before the first wildcard, and the rest.
fn split(Pattern { pattern, folder }: Pattern, _: Input) -> Result<Option<(String, String)>> {
  Ok(glob::split_in(&folder, &pattern).map(|(fixed, rest)| (fixed.to_owned(), rest.to_owned())))
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Filtering {
  pattern: String,
  paths: Vec<String>,
}

fn filter(Filtering { pattern, paths }: Filtering, _: Input) -> Result<Vec<String>> {
  let matcher = glob::matcher([pattern.as_str()], false)?;
  Ok(paths.into_iter().filter(|path| matcher.is_match(path)).collect())
}
