//! Where the files of a static entry go.

use std::{
  collections::BTreeMap,
  fs,
  path::{Path, PathBuf},
};

use crate::{
  site::reserved::STAGE_PREFIX,
  source::{Diagnostic, Result, glob, paths},
};

pub fn is_pattern(path: &Path) -> bool {
  glob::split_in(Path::new("."), &paths::slashed(path)).is_some()
}

/// Each file with its place, which starts with `name`. On a clash the first source wins. `skipped` is not entered.
pub fn copies(sources: &[PathBuf], name: &str, skipped: Option<&Path>) -> Result<Vec<(PathBuf, String)>> {
  let mut found = Found { places: BTreeMap::new(), skipped: skipped.map(paths::real), above: Vec::new() };
  let in_folder =
    |inside: &str| if name.is_empty() { inside.to_owned() } else { format!("{}/{inside}", name.trim_end_matches('/')) };
  for source in sources {
    let written = paths::slashed(source);
    let written = written.strip_suffix("/**/*.*").unwrap_or(&written);
    match glob::split_in(Path::new("."), written) {
      Some((fixed, _)) => {
        for path in glob::expand(Path::new("."), written)? {
          found.add(Path::new(&path), in_folder(&path[fixed.len()..]))?;
        }
      }
      None if Path::new(written).is_file() && (name.is_empty() || name.ends_with('/')) => {
        found.add(source, in_folder(paths::file_name(written)))?
      }
      None => found.add(Path::new(written), name.trim_end_matches('/').to_owned())?,
    }
  }
  Ok(found.places.into_iter().map(|(place, path)| (path, place)).collect())
}

struct Found {
  places: BTreeMap<String, PathBuf>,
  skipped: Option<PathBuf>,
  /// The real paths of the folders being read, against links that lead back up.
  above: Vec<PathBuf>,
}

impl Found {
  fn add(&mut self, path: &Path, place: String) -> Result<()> {
    if path.is_file() {
      self.places.entry(place).or_insert_with(|| path.to_owned());
    } else if path.is_dir() {
      let real = paths::real(path);
      if self.above.contains(&real) || (!self.above.is_empty() && self.skipped.as_ref() == Some(&real)) {
        return Ok(());
      }
      self.above.push(real);
      for entry in fs::read_dir(path).map_err(|error| Diagnostic::io("list", path, &error))?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.starts_with(STAGE_PREFIX) {
          self.add(&entry.path(), if place.is_empty() { name } else { format!("{place}/{name}") })?;
        }
      }
      self.above.pop();
    }
    Ok(())
  }
}
