//! What a watcher's builds remember, so that a change rebuilds only what depends on it.

use std::{
  collections::{BTreeMap, BTreeSet},
  fs,
  path::{Path, PathBuf},
  sync::Arc,
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{parts::Parts, survey::Known, walk::Walk};
use crate::{
  graph::{Memos, Output},
  pins::Pins,
  source::{Dependency, Diagnostic, File, Result, paths},
};

#[derive(Default)]
pub struct Memory {
  pub(super) memos: Memos,
  pub(super) known: Known,
  pub(super) parts: Parts,
  pins: Arc<Pins>,
  /// The sub-path that the pages have shown the site to have.
  pub(super) base: Option<String>,
  /// In the order of their paths.
  pub(super) files: Vec<Arc<File>>,
  /// What the source's links lead to in the target.
  pub(super) links: Vec<PathBuf>,
  pub(super) manifest: BTreeMap<String, String>,
  /// The sources of each output. None until a build has worked.
  outputs: Option<BTreeMap<String, Vec<String>>>,
  /// The files that looked for each path, whether or not they found it.
  dependents: FxHashMap<PathBuf, FxHashSet<Arc<Path>>>,
  /// Changes that no build has yet got through.
  pending: FxHashSet<PathBuf>,
  /// Files that did not parse in the last build that worked.
  broken: FxHashSet<String>,
  pub(super) unwatched_folders: BTreeSet<PathBuf>,
}

impl Memory {
  /// Brings the listing up to date. Returns the files to do again, or none for all, and the warnings of the walk.
  pub(super) fn scope(
    &mut self,
    changed: &[PathBuf],
    walk: &Walk,
  ) -> Result<(Option<FxHashSet<PathBuf>>, Vec<Diagnostic>)> {
    self.pending.extend(changed.iter().cloned());
    self.parts.forget(changed);
    let mut warnings = Vec::new();
    if self.outputs.is_none() || !changed.iter().all(|path| self.refresh(path, walk)) {
      let listing = walk.list()?;
      let old = std::mem::replace(&mut self.files, listing.files);
      (warnings, self.links) = (listing.warnings, listing.links);
      if self.outputs.is_some() {
        self.note_differences(&old, changed);
      }
    }
    let (stale, is_shared) = self.stale();
    if is_shared {
      self.memos.forget(&stale);
    }
    self.known.forget(&stale);
    Ok((self.outputs.is_some().then_some(stale), warnings))
  }

  /// What is pending and all that depends on it, and whether anything does.
  fn stale(&self) -> (FxHashSet<PathBuf>, bool) {
    let mut stale = self.pending.clone();
    let mut waiting: Vec<_> = stale.iter().cloned().collect();
    let mut is_shared = false;
    while let Some(path) = waiting.pop() {
      for dependent in self.dependents.get(&path).into_iter().flatten() {
        is_shared = true;
        waiting.extend(stale.insert(dependent.to_path_buf()).then(|| dependent.to_path_buf()));
      }
    }
    (stale, is_shared)
  }

  /// For changes that show only during a watcher's build. Returns the files to do again, if there are any.
  pub(super) fn note_changes(&mut self, changed: Vec<PathBuf>) -> Option<FxHashSet<PathBuf>> {
    (self.outputs.is_some() && !changed.is_empty()).then(|| {
      self.pending.extend(changed);
      let (stale, _) = self.stale();
      self.known.forget(&stale);
      stale
    })
  }

  /// A file whose pin has come or gone counts as changed. Returns the files to do again, if that adds any.
  pub(super) fn repin(&mut self, pins: &Arc<Pins>, is_rebased: bool) -> Option<FxHashSet<PathBuf>> {
    let old = std::mem::replace(&mut self.pins, pins.clone());
    self.outputs.as_ref()?;
    let all = || self.files.iter().map(|file| &file.disk).chain(self.dependents.keys()).cloned().collect();
    let changed: FxHashSet<_> = pins.changes_since(&old).filter(|_| !is_rebased).unwrap_or_else(all);
    (!changed.is_empty()).then(|| {
      self.pending.extend(changed);
      self.stale().0
    })
  }

  /// Whether `path` was, and still is, a plain file of the listing.
  fn refresh(&mut self, path: &Path, walk: &Walk) -> bool {
    let name = paths::from_root(&walk.resolver.source, path);
    match (self.files.binary_search_by(|file| file.path.cmp(&name)), fs::symlink_metadata(path)) {
      (Ok(index), Ok(details)) if details.is_file() => {
        self.files[index] = walk.resolver.file(name, details.len());
        true
      }
      _ => false,
    }
  }

  fn note_differences(&mut self, old: &[Arc<File>], changed: &[PathBuf]) {
    let [old, new] = [old, &self.files].map(|files| files.iter().map(|file| &file.disk).collect::<FxHashSet<_>>());
    let differing: Vec<_> = old.symmetric_difference(&new).map(|&path| path.clone()).collect();
    self.pending.extend(differing.iter().flat_map(|path| path.ancestors().skip(1)).map(|folder| folder.join("*")));
    self.pending.extend(differing);
    // A folder may have been replaced whole.
    let known = new.iter().copied().chain(self.dependents.keys());
    self.pending.extend(known.filter(|path| changed.iter().any(|folder| path.starts_with(folder))).cloned());
  }

  pub(super) fn learn(&mut self, dependencies: Vec<Dependency>) {
    for (owner, path) in dependencies {
      if !self.dependents.contains_key(&path) {
        self.unwatched_folders.extend(path.parent().map(Path::to_owned));
      }
      self.dependents.entry(path).or_default().insert(owner);
    }
  }

  /// In a plain build a file that does not parse is a warning. Here it is an edit that should not reach the page.
  pub(super) fn newly_broken(&self, warnings: &[Diagnostic]) -> Option<Diagnostic> {
    let is_new = |warning: &&Diagnostic| {
      warning.code == "syntax" && warning.file.as_ref().is_some_and(|file| !self.broken.contains(file))
    };
    warnings.iter().find(is_new).filter(|_| self.outputs.is_some()).map(|warning| warning.clone().into_error())
  }

  /// The manifest as it will be once a build's own entries are in it, and the outputs that the build leaves stale.
  pub(super) fn outlook(
    &self,
    manifest: BTreeMap<String, String>,
    source: &Path,
    is_whole: bool,
  ) -> (BTreeMap<String, String>, Vec<String>) {
    let none = BTreeMap::new();
    let outputs = self.outputs.as_ref().unwrap_or(&none);
    if is_whole {
      // Those that the build has made again are taken off the list later.
      return (manifest, outputs.keys().cloned().collect());
    }
    let gone: FxHashSet<_> = self
      .pending
      .iter()
      .filter(|path| !path.is_file() || self.parts.contains(path))
      .map(|path| paths::from_root(source, path))
      .collect();
    let orphans = outputs
      .iter()
      .filter(|(_, sources)| !gone.is_empty() && sources.first().is_some_and(|first| gone.contains(first)));
    let mut stale: Vec<_> = orphans.map(|(place, _)| place.clone()).collect();
    let mut whole = self.manifest.clone();
    whole.retain(|_, place| !stale.contains(place));
    for (asked, place) in manifest {
      // Another page may have a bundle of that name too, so an old one goes only if its own sources have changed.
      let has_changed = |old: &String| {
        outputs
          .get(old)
          .is_some_and(|sources| sources.iter().any(|name| self.pending.contains(&paths::resolve(source, name))))
      };
      let superseded =
        whole.insert(asked.clone(), place.clone()).filter(|old| *old != place && *old != asked && has_changed(old));
      stale.extend(superseded.into_iter().flat_map(|old| [format!("{old}.map"), old]));
    }
    (whole, stale.into_iter().filter(|place| outputs.contains_key(place)).collect())
  }

  /// What was published has gone with the stage. A first build starts afresh, to give all its warnings again.
  pub(super) fn note_failure(&mut self, stale: Option<&FxHashSet<PathBuf>>) {
    match stale {
      Some(stale) => self.memos.forget(stale),
      None => (self.memos, self.known) = Default::default(),
    }
  }

  pub(super) fn note_success(&mut self, files: &[Output], removed: &[String], warnings: &[Diagnostic]) {
    let outputs = self.outputs.get_or_insert_default();
    removed.iter().for_each(|place| _ = outputs.remove(place));
    outputs.extend(files.iter().map(|file| (file.path.clone(), file.sources.clone())));
    for path in self.pending.drain() {
      self.broken.remove(&paths::display(&path));
    }
    self
      .broken
      .extend(warnings.iter().filter(|warning| warning.code == "syntax").filter_map(|warning| warning.file.clone()));
  }
}
