//! Removes the files that pages no longer link to.

use std::{fs, io::ErrorKind, path::PathBuf};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::source::{Result, disk, paths};

#[derive(Deserialize, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SheetSources {
  /// The files whose rules are in the merged sheets, and the empty ones.
  pub merged: Vec<PathBuf>,
  /// Those that are written, or still linked to. They stay, under whatever name.
  pub needed: Vec<PathBuf>,
}

impl SheetSources {
  pub fn remove(&self) -> Result<()> {
    let needed: FxHashSet<_> = self.needed.iter().map(|file| paths::real(file)).collect();
    for file in self.merged.iter().filter(|file| !needed.contains(&paths::real(file))) {
      match fs::remove_file(file) {
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(disk::failure(&error, "unlink", file)),
        _ => {}
      }
    }
    Ok(())
  }
}
