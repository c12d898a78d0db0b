use std::{fs, path::Path};

use rustc_hash::FxHashSet;

use super::stage;
use crate::{
  graph::Output,
  source::{Diagnostic, Result, paths},
};

/// Removes from the target's `folder` what is not in `kept`. Links are removed, never followed. Returns whether
/// the folder is empty now.
pub fn clean(target: &Path, folder: &str, kept: &FxHashSet<&str>) -> Result<bool> {
  let disk = target.join(folder);
  let mut is_empty = true;
  for entry in fs::read_dir(&disk).map_err(|error| Diagnostic::io("list", &disk, &error))?.flatten() {
    let name = entry.file_name().to_string_lossy().into_owned();
    let place = paths::join(folder, &name);
    let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
    let is_spared = name == ".git" || name.starts_with(stage::PREFIX) || kept.contains(place.as_str());
    if is_spared || (is_folder && !clean(target, &place, kept)?) {
      is_empty = false;
      continue;
    }
    let removal = if is_folder { fs::remove_dir(entry.path()) } else { fs::remove_file(entry.path()) };
    match removal {
      Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
        return Err(Diagnostic::io("remove", &entry.path(), &error));
      }
      _ => {}
    }
  }
  Ok(is_empty)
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
