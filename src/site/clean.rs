//! Where `clean` must not be let loose, and the removal of a watcher's old outputs.

use std::{env, fs, path::Path};

use super::reserved::REPOSITORIES;
use crate::{
  graph::Output,
  source::{Diagnostic, Resolver, Result, fold, paths},
};

const MANIFESTS: [&str; 8] =
  ["package.json", "composer.json", "pyproject.toml", "requirements.txt", "Gemfile", "Cargo.toml", "go.mod", "pom.xml"];
/// A build may have copied a manifest, but writes none of these.
const PROJECT_MARKS: [&str; 5] =
  [".gitignore", "node_modules/.bin", "groundup.config.js", "groundup.config.mjs", "groundup.config.json"];

fn refusal(target: &Path, reason: &str) -> Diagnostic {
  let shown = if target == paths::working_folder() { ".".to_owned() } else { paths::display(target) };
  Diagnostic::new("invalid-target", format!("clean will not empty the target {shown}: {reason}"))
}

/// Refuses a target that holds more than the outputs of builds.
pub fn check_target(real_target: &Path, resolver: &Resolver) -> Result<()> {
  let holds = |folder: &Path| resolver.real(folder).starts_with(real_target);
  let has = |name: &str| real_target.join(name).exists();
  let is_repository = |folder: &Path| {
    let name = folder.file_name().map(|name| fold(&name.to_string_lossy())).unwrap_or_default();
    REPOSITORIES.contains(&&*name) || ["HEAD", "objects", "refs"].iter().all(|part| folder.join(part).exists())
  };
  let reason = if holds(&paths::working_folder()) {
    "it is or holds the working folder"
  } else if env::home_dir().is_some_and(|home| holds(&home)) {
    "it is or holds the home folder"
  } else if real_target.ancestors().any(is_repository) {
    "it is part of a repository's history"
  } else if real_target.ends_with("node_modules") {
    "it holds installed packages"
  } else if has(".env") || (MANIFESTS.into_iter().any(has) && PROJECT_MARKS.into_iter().any(has)) {
    "it is the folder of a project"
  } else {
    return Ok(());
  };
  Err(refusal(real_target, reason).hint("Choose a target that holds only the built site, or leave clean out."))
}

/// A site without pages is most likely the wrong folder, or one that a generator has failed to fill.
pub fn without_pages(target: &Path, source: &Path, doomed: usize) -> Diagnostic {
  let files = if doomed == 1 { "1 file".to_owned() } else { format!("{doomed} files") };
  let reason = format!("the source {} has no pages, and {files} would be removed", paths::display(source));
  refusal(target, &reason).hint("Check source, pages and exclude, or leave clean out.")
}

/// Removes files that an earlier build wrote, and the folders that this leaves empty.
pub fn remove_outputs(target: &Path, places: &[String]) {
  for path in places.iter().map(|place| target.join(place)) {
    _ = fs::remove_file(&path);
    _ = path.ancestors().skip(1).take_while(|&folder| folder != target).try_for_each(fs::remove_dir);
  }
}

/// The `stale` outputs that have to go before the others are written, because a file and a folder have swapped names.
pub fn in_the_way(stale: &[String], outputs: &[Output]) -> Vec<String> {
  let holds = |folder: &str, path: &str| path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
  let clashes = |old: &&String| outputs.iter().any(|new| holds(old, &new.path) || holds(&new.path, old));
  stale.iter().filter(clashes).cloned().collect()
}
