//! What a build tells its caller.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{
  graph::{Gain, Output},
  site::summary::Saving,
  source::Diagnostic,
};

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Report {
  /// For a watcher, only those that were made again.
  pub(super) files: Vec<Output>,
  pub(super) manifest: BTreeMap<String, String>,
  pub(super) warnings: Vec<Diagnostic>,
  /// False when `strict` turned the warnings into a failure.
  pub(super) written: bool,
  /// The outputs of a watcher's earlier builds that are gone.
  pub(super) removed: Vec<String>,
  /// The site paths of the pages, if they were asked for.
  pub(super) pages: Vec<String>,
  /// What is pinned and why, if the pages were asked for.
  pub(super) pins: Vec<Diagnostic>,
  /// If it was asked for.
  pub(super) savings: Vec<Saving>,
  /// What each part of `optimize` has saved.
  pub(super) gains: Vec<Gain>,
  /// What `prune` has left out.
  pub(super) pruned: Option<Vec<String>>,
  /// The secrets that were left out, if there are any.
  pub(super) withheld: Option<Vec<String>>,
  /// What `clean` has removed.
  pub(super) cleaned: Option<Vec<String>>,
  /// The site's sub-path, if it has one.
  pub(super) base: Option<String>,
}
