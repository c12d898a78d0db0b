//! What has to be done to the target, apart from writing the outputs. It is worked out before anything is touched.

use std::{
  borrow::Cow,
  fs, io,
  path::{Path, PathBuf},
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::reserved::{REPOSITORIES, STAGE_PREFIX};
use crate::{
  graph::Output,
  source::{Diagnostic, Folding, Result, paths},
};

#[derive(Default)]
pub struct Tidying {
  /// Stale files where a folder is due, and stale folders where a file is.
  pub obstacles: Vec<PathBuf>,
  /// The other stale entries, without those that they hold.
  stale: Vec<PathBuf>,
  /// The places of all stale files, in order.
  pub cleaned: Vec<String>,
  /// Entries that the disk takes for an output or its folder, with the names that those have. Inner ones are first.
  misspelt: Vec<(PathBuf, String)>,
  pub warnings: Vec<Diagnostic>,
}

struct Wanted<'w> {
  place: &'w str,
  is_folder: bool,
}

struct Inspection<'i> {
  folding: Folding,
  wanted: FxHashMap<Cow<'i, str>, Wanted<'i>>,
  /// None when nothing is to be removed.
  spared: Option<FxHashSet<Cow<'i, str>>>,
  found: Tidying,
}

impl Tidying {
  /// With `spared`, the places of files and folders to keep, all else that is no output is stale.
  pub fn plan(target: &Path, outputs: &[Output], folding: Folding, spared: Option<&[String]>) -> Result<Self> {
    if spared.is_none() && folding.is_exact() {
      return Ok(Self::default());
    }
    let spared = spared.map(|places| places.iter().map(|place| folding.key(place)).collect());
    let mut inspection = Inspection { folding, wanted: FxHashMap::default(), spared, found: Self::default() };
    outputs.iter().for_each(|output| inspection.want(&output.path));
    inspection.folder(target, "")?;
    let mut found = inspection.found;
    found.cleaned.sort_unstable();
    found.warnings.sort();
    found.warnings.dedup();
    Ok(found)
  }

  /// For when the outputs are in place. Links are removed, never followed.
  pub fn finish(&self) -> Result<()> {
    for path in &self.stale {
      let is_file = fs::symlink_metadata(path).is_ok_and(|details| !details.is_dir() && !details.is_symlink());
      unless_gone("remove", path, if is_file { fs::remove_file(path) } else { fs::remove_dir_all(path) })?;
    }
    self.misspelt.iter().try_for_each(|(path, name)| unless_gone("rename", path, respell(path, name)))
  }
}

/// Another build may have got there first, which is no failure.
pub(super) fn unless_gone(action: &str, path: &Path, outcome: io::Result<()>) -> Result<()> {
  match outcome {
    Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Diagnostic::io(action, path, &error)),
    _ => Ok(()),
  }
}

/// In two steps, since some disks do nothing when a file is renamed to a name that it has already.
fn respell(path: &Path, name: &str) -> io::Result<()> {
  let between = path.with_file_name(format!(".groundup-respelling-{}", std::process::id()));
  fs::rename(path, &between)?;
  fs::rename(&between, path.with_file_name(name)).inspect_err(|_| _ = fs::rename(&between, path))
}

fn two_spellings(message: String) -> Diagnostic {
  Diagnostic::new("letter-case", message)
    .hint("Most servers tell the two apart. Use one spelling, and build with clean.")
}

impl<'i> Inspection<'i> {
  fn want(&mut self, path: &'i str) {
    for place in paths::with_folders(path) {
      let known = self.wanted.entry(self.folding.key(place)).or_insert(Wanted { place, is_folder: place != path });
      if paths::file_name(known.place) != paths::file_name(place) {
        let message = format!("{place} is written as {}, since this disk takes them for one", known.place);
        self.found.warnings.push(two_spellings(message));
      }
    }
  }

  /// Returns whether anything stays in it that is no output.
  fn folder(&mut self, disk: &Path, folder: &str) -> Result<bool> {
    let entries = match fs::read_dir(disk) {
      // Another build has removed it.
      Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(false),
      entries => entries.map_err(|error| Diagnostic::io("list", disk, &error))?,
    };
    entries.flatten().try_fold(false, |has_others, entry| Ok(self.entry(&entry, folder)? || has_others))
  }

  /// Returns whether it stays though it is no output, or holds something that does.
  fn entry(&mut self, entry: &fs::DirEntry, folder: &str) -> Result<bool> {
    let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
    let place = paths::join(folder, &name);
    let key = self.folding.key(&place);
    let (is_folder, is_link) = entry.file_type().map_or((false, false), |kind| (kind.is_dir(), kind.is_symlink()));
    let wanted = self.wanted.get(&*key).map(|wanted| (paths::file_name(wanted.place), wanted.is_folder));
    let is_spared = REPOSITORIES.contains(&&*self.folding.key(&name))
      || name.starts_with(STAGE_PREFIX)
      || self.spared.as_ref().is_some_and(|spared| spared.contains(&*key));
    match wanted {
      _ if is_spared => Ok(true),
      // The commit refuses to write through it.
      Some((_, true)) if is_link => Ok(true),
      Some((wanted, is_wanted_as_folder)) if is_wanted_as_folder == is_folder => {
        let has_others = is_folder && self.folder(&path, &place)?;
        if wanted != name && has_others {
          let message = format!("{wanted} is written into {}, which holds other files too", paths::display(&path));
          self.found.warnings.push(two_spellings(message));
        } else if wanted != name {
          self.found.misspelt.push((path, wanted.to_owned()));
        }
        Ok(has_others)
      }
      _ if self.spared.is_none() => Ok(true),
      _ => {
        let inner = self.found.stale.len();
        if is_folder && self.folder(&path, &place)? {
          return Ok(true);
        }
        self.found.stale.truncate(inner);
        self.found.cleaned.extend((!is_folder).then(|| place.clone()));
        if wanted.is_some() { &mut self.found.obstacles } else { &mut self.found.stale }.push(path);
        Ok(false)
      }
    }
  }
}
