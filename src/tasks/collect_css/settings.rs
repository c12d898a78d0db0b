//! What is merged and how, and the folders that follow from it.

use std::path::PathBuf;

use serde::Deserialize;

use crate::source::paths;

/// What becomes of the `url()`s of the page's own sheets.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum UrlUpdate {
  Keep,
  Rebase,
  Ask,
}

/// `types/collect-css.d.ts` explains the options that these come from.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct MergeSettings {
  /// That of the call, which may have changed since.
  pub working_dir: PathBuf,
  pub source_dir: PathBuf,
  pub dest_dir: PathBuf,
  pub css_file: String,
  pub include: bool,
  pub skipped: Vec<String>,
  pub minify: bool,
  pub update_url: UrlUpdate,
  pub collect_style: bool,
  pub remove_empty_ref: bool,
  pub remove_empty_style: bool,
  pub warn_not_found: bool,
  /// One of the encodings of Node's `Buffer`.
  pub encoding: Option<String>,
}

/// All are absolute.
pub struct Folders {
  /// Where the links of the page start from.
  pub source: PathBuf,
  /// Where the page will be.
  pub page: PathBuf,
  /// Where the URLs of the merged rules start from.
  pub rules: PathBuf,
}

impl Folders {
  pub fn of(settings: &MergeSettings) -> Self {
    let source = settings.working_dir.join(&settings.source_dir);
    let source = paths::absolute(if source.exists() { &source } else { &settings.working_dir });
    let page = paths::resolve(&settings.working_dir, &settings.dest_dir);
    let sheet = paths::resolve(&page, format!("{}.css", settings.css_file));
    let rules = sheet.parent().filter(|_| !settings.include).unwrap_or(&page).to_owned();
    Self { source, page, rules }
  }
}
