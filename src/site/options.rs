//! The options of a folder's build.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::{Path, PathBuf},
};

use globset::GlobSet;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use crate::{
  graph::Settings,
  source::{Diagnostic, Resolver, Result, glob, paths},
};

/// Checked and filled in by `lib/tools/builds/folder.js`.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  pub source: PathBuf,
  pub target: PathBuf,
  pub pages: Vec<String>,
  pub exclude: Vec<String>,
  pub manifest: Option<String>,
  pub search_paths: Vec<PathBuf>,
  pub prefixes: BTreeMap<String, String>,
  pub clean: bool,
  pub strict: bool,
  /// The size report needs the pages and the pins.
  pub lists_pages: bool,
  pub summarizes: bool,
  /// JavaScript gets to see the site before it is put in place.
  pub is_inspected: bool,
  pub cache_headers: bool,
  /// The files that the options came from, and the report.
  pub own_files: Vec<PathBuf>,
  /// What has changed since the last build of a watcher. None when there is no watcher.
  pub changed: Option<Vec<PathBuf>>,
  #[serde(flatten)]
  pub settings: Settings,
}

impl Options {
  pub fn resolver(&self) -> Resolver {
    let mut resolver = Resolver::new(&self.source, &self.search_paths, &self.prefixes);
    resolver.target = Some(paths::absolute(&self.target));
    self.settings.base.iter().for_each(|base| resolver.set_base(base));
    resolver
  }

  /// The globs of `pages` and of `exclude`.
  pub fn globs(&self) -> Result<(Globs, Globs)> {
    Ok((Globs::new("pages", &self.pages, &self.source)?, Globs::new("exclude", &self.exclude, &self.source)?))
  }

  pub fn real_cache(&self, resolver: &Resolver) -> Option<PathBuf> {
    self.settings.cache.folder().map(|folder| resolver.real(folder))
  }

  /// Whether any change can affect any output.
  pub fn needs_whole_site(&self) -> bool {
    self.settings.traces_reach() || self.cache_headers || self.settings.optimize.is_on()
  }
}

/// Glob patterns over site paths. One that starts with `!` takes files out again.
pub struct Globs {
  included: GlobSet,
  excepted: GlobSet,
  /// The exceptions as they are written.
  exceptions: FxHashSet<String>,
}

impl Globs {
  fn new(option: &str, patterns: &[String], source: &Path) -> Result<Self> {
    let refuse =
      |error: &dyn std::fmt::Display| Diagnostic::new("invalid-option", format!("{option} is not usable: {error}"));
    fn bare(pattern: &str) -> &str {
      pattern.trim_start_matches('!').trim_start_matches("./").trim_matches('/')
    }
    let set = |negated: bool| {
      let chosen = patterns.iter().filter(|pattern| pattern.starts_with('!') == negated);
      let readings = |pattern| [String::from(pattern), glob::with_literal_start(source, pattern)];
      let readings: BTreeSet<_> = chosen.flat_map(|pattern| readings(bare(pattern))).collect();
      glob::matcher(readings.iter().map(String::as_str), true).map_err(|error| refuse(&error))
    };
    let exceptions =
      patterns.iter().filter(|pattern| pattern.starts_with('!')).map(|pattern| bare(pattern).to_owned()).collect();
    Ok(Self { included: set(false)?, excepted: set(true)?, exceptions })
  }

  /// Whether an exception spells out this very path, with no wildcard.
  pub fn excepts_by_name(&self, path: &str) -> bool {
    self.exceptions.contains(path)
  }

  pub fn matches(&self, path: &str) -> bool {
    self.included.is_match(path) && !self.excepted.is_match(path)
  }

  /// Whether they match the file or a folder that holds it.
  pub fn covers(&self, path: &str) -> bool {
    let mut with_folders = paths::with_folders(path);
    !self.included.is_empty() && with_folders.any(|path| self.included.is_match(path)) && !self.excepted.is_match(path)
  }

  pub fn covers_all_in(&self, folder: &str) -> bool {
    self.excepted.is_empty() && self.covers(folder)
  }
}
