//! What a build asks of its source and its target.

use std::path::{Path, PathBuf};

use crate::source::{Diagnostic, Resolver, Result, paths};

pub fn overwrites_source(path: &Path) -> Diagnostic {
  let shown = paths::display(path);
  let error =
    Diagnostic::new("output-conflict", format!("{shown} is a source of this build, and would be overwritten"));
  error.in_file(&shown).hint("Choose a target that holds none of the sources.")
}

/// Returns the target's real path.
pub fn check_folders(resolver: &Resolver, target: &Path) -> Result<PathBuf> {
  let source = resolver.source.as_path();
  let [source_name, target_name] = [source, target].map(paths::display);
  if !source.is_dir() {
    return Err(
      Diagnostic::new("missing-file", format!("the source {source_name} is not a folder")).in_file(&source_name),
    );
  }
  let real_target = resolver.real(target);
  if resolver.real(source).starts_with(&real_target) {
    let error =
      Diagnostic::new("invalid-target", format!("the target {target_name} is or holds the source {source_name}"));
    return Err(error.hint("Choose a target beside the source, or inside it."));
  }
  Ok(real_target)
}

pub fn manifest_place(name: &str, target: &Path) -> Result<String> {
  let path = paths::resolve(target, name);
  let place = path.strip_prefix(target).ok().map(paths::slashed).filter(|place| !place.is_empty());
  place.ok_or_else(|| Diagnostic::new("outside-target", format!("the manifest {name} would be outside the target")))
}
