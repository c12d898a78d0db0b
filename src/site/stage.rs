//! Outputs are gathered in a hidden folder of the target and moved into place only when the whole build has worked.

use std::{
  fs,
  io::{self, Read},
  path::{Path, PathBuf},
  sync::atomic::{AtomicUsize, Ordering},
};

use rayon::prelude::*;

use super::{
  reserved::STAGE_PREFIX,
  tidy::{Tidying, unless_gone},
};
use crate::{
  graph::Sink,
  source::{Diagnostic, Folding, Memo, Result, paths},
};

/// With more entries than this at its top, moving them one by one is a noticeable part of a build.
const MANY_ENTRIES: usize = 256;

pub struct Stage {
  target: PathBuf,
  folder: PathBuf,
  /// The outermost folder that had to be made for the target.
  created: Option<PathBuf>,
  folders: Memo<String, Result<()>>,
  folding: Folding,
  /// Held for as long as the build lives, so that others can tell this stage from that of a killed build.
  lock: Option<fs::File>,
}

/// One rename of the commit.
struct Move {
  from: PathBuf,
  to: PathBuf,
  replaces: bool,
}

impl Stage {
  pub fn open(target: &Path) -> Result<Self> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let created = target.ancestors().take_while(|folder| !folder.exists()).last().map(Path::to_owned);
    if created.is_none() {
      let entries = fs::read_dir(target).into_iter().flatten().flatten();
      let stages = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(STAGE_PREFIX));
      stages.for_each(|entry| remove_if_abandoned(&entry.path()));
    }
    remove_if_abandoned(&beside(target));
    let folder = target.join(format!("{STAGE_PREFIX}{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
    let mut stage = Self {
      target: target.to_owned(),
      folder,
      created,
      folders: Memo::default(),
      folding: Folding::default(),
      lock: None,
    };
    let prepare = || {
      fs::create_dir_all(stage.folder.join("new"))?;
      // It gets its name only once it is locked.
      let lock = fs::File::create(stage.folder.join("locking"))?;
      _ = lock.try_lock();
      fs::rename(stage.folder.join("locking"), stage.folder.join("lock")).map(|()| lock)
    };
    stage.lock = Some(prepare().map_err(|error: io::Error| Diagnostic::io("write to", target, &error))?);
    stage.folding = Folding::of_disk(&stage.folder);
    Ok(stage)
  }

  fn path_for(&self, place: &str) -> Result<PathBuf> {
    let staged = self.folder.join("new");
    let is_plain = |part| matches!(part, std::path::Component::Normal(_));
    if place.is_empty() || !paths::is_ordinary(place) || !Path::new(place).components().all(is_plain) {
      return Err(Diagnostic::new("outside-target", format!("cannot write {place}: it is outside the target")));
    }
    let folder = paths::folder(place);
    self
      .folders
      .get(folder, || fs::create_dir_all(staged.join(folder)).map_err(|error| self.failed(folder, &error)))?;
    Ok(staged.join(place))
  }

  fn failed(&self, place: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::io("write", &self.target.join(place), error)
  }

  /// Whether the target has these bytes there already. Leaving such a file alone keeps its date.
  fn is_current<R: Read>(&self, place: &str, size: u64, content: impl FnOnce() -> io::Result<R>) -> bool {
    let path = self.target.join(place);
    self.created.is_none()
      && fs::symlink_metadata(&path).is_ok_and(|old| old.is_file() && old.len() == size)
      && fs::File::open(path).and_then(|old| are_equal(old, content()?)).unwrap_or(false)
  }

  /// Whether the commit will put other bytes there.
  pub fn replaces(&self, place: &str) -> bool {
    self.folder.join("new").join(place).is_file()
  }

  /// Where an output is until the commit.
  fn location_of(&self, place: &str) -> PathBuf {
    if self.replaces(place) { self.folder.join("new").join(place) } else { self.target.join(place) }
  }

  /// A folder with these outputs and nothing else, those that the target has already included. It goes with the stage.
  pub fn lay_out<'p>(&self, places: impl IntoIterator<Item = &'p str>) -> Result<PathBuf> {
    let whole = self.folder.join("whole");
    let add = |place: &str| {
      let (from, to) = (self.location_of(place), whole.join(place));
      fs::create_dir_all(whole.join(paths::folder(place)))?;
      // A disk that ignores letter case may have it already, under another spelling.
      fs::hard_link(&from, &to).or_else(|_| if to.exists() { Ok(()) } else { fs::copy(&from, &to).map(drop) })
    };
    fs::create_dir_all(&whole).map_err(|error| self.failed("", &error))?;
    places.into_iter().try_for_each(|place| add(place).map_err(|error| self.failed(place, &error)))?;
    Ok(whole)
  }

  /// Puts a large site in the place of the empty target that was made for it. A folder cannot replace one that holds
  /// it, so the stage steps outside first.
  fn replace_target(&mut self) -> bool {
    let exceeds = |folder: &Path, count| fs::read_dir(folder).is_ok_and(|mut entries| entries.nth(count).is_some());
    let is_due = self.created.is_some() && !exceeds(&self.target, 1) && exceeds(&self.folder.join("new"), MANY_ENTRIES);
    if !is_due || fs::rename(&self.folder, beside(&self.target)).is_err() {
      return false;
    }
    self.folder = beside(&self.target);
    // This fails if anything has been put into the target since.
    fs::rename(self.folder.join("new"), &self.target).is_ok()
  }

  /// Moves the outputs into the target.
  pub fn commit(mut self, tidying: &Tidying) -> Result<()> {
    if !self.replace_target() {
      self.move_past(&tidying.obstacles)?;
    }
    self.created = None;
    tidying.finish()
  }

  /// The obstacles go with the stage, or are put back if a move fails.
  fn move_past(&self, obstacles: &[PathBuf]) -> Result<()> {
    let aside: Vec<_> = (0..obstacles.len()).map(|index| self.folder.join(format!("obstacle-{index}"))).collect();
    let set_aside = |(path, aside): (&PathBuf, _)| unless_gone("remove", path, fs::rename(path, aside));
    let outcome = obstacles.iter().zip(&aside).try_for_each(set_aside).and_then(|()| self.move_entries());
    outcome.inspect_err(|_| obstacles.iter().zip(&aside).for_each(|(path, aside)| _ = fs::rename(aside, path)))
  }

  /// If one move fails, the earlier ones are undone.
  fn move_entries(&self) -> Result<()> {
    let mut moves = Vec::new();
    plan(&self.folder.join("new"), &self.target, &mut moves)?;
    let backup = |index: usize| self.folder.join(index.to_string());
    for (index, step) in moves.iter().enumerate() {
      if step.replaces && fs::hard_link(&step.to, backup(index)).is_err() {
        _ = fs::copy(&step.to, backup(index));
      }
      if let Err(error) = merge(&step.from, &step.to) {
        for (index, done) in moves[..index].iter().enumerate() {
          _ = if done.replaces { fs::rename(backup(index), &done.to) } else { fs::rename(&done.to, &done.from) };
        }
        return Err(Diagnostic::io("write", &step.to, &error));
      }
    }
    Ok(())
  }
}

impl Sink for Stage {
  fn folding(&self) -> Folding {
    self.folding
  }

  fn read(&self, place: &str) -> Result<Vec<u8>> {
    let path = self.location_of(place);
    fs::read(&path).map_err(|error| Diagnostic::io("read", &path, &error))
  }

  fn write(&self, place: &str, bytes: &[u8]) -> Result<()> {
    if self.is_current(place, bytes.len() as u64, || Ok(bytes)) {
      return Ok(());
    }
    fs::write(self.path_for(place)?, bytes).map_err(|error| self.failed(place, &error))
  }

  fn copy(&self, place: &str, from: &Path) -> Result<()> {
    let unreadable = |error| Diagnostic::io("read", from, &error);
    let mut source = fs::File::open(from).map_err(unreadable)?;
    let details = source.metadata().map_err(unreadable)?;
    if self.is_current(place, details.len(), || fs::File::open(from)) {
      return Ok(());
    }
    let mut options = fs::File::options();
    #[cfg(unix)]
    {
      use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
      options.mode(0o666 | details.mode() & 0o111);
    }
    let copy = options.write(true).create(true).truncate(true).open(self.path_for(place)?);
    copy.and_then(|mut copy| io::copy(&mut source, &mut copy)).map(drop).map_err(|error| self.failed(place, &error))
  }
}

impl Drop for Stage {
  fn drop(&mut self) {
    self.lock = None;
    _ = fs::remove_dir_all(&self.folder);
    if let Some(created) = &self.created {
      self
        .target
        .ancestors()
        .take_while(|folder| folder.starts_with(created))
        .for_each(|folder| _ = fs::remove_dir(folder));
    }
  }
}

fn are_equal(mut a: impl Read, mut b: impl Read) -> io::Result<bool> {
  let [mut ours, mut theirs] = [[0; 1 << 15]; 2];
  loop {
    let length = a.read(&mut ours)?;
    b.read_exact(&mut theirs[..length])?;
    if length == 0 || ours[..length] != theirs[..length] {
      return Ok(length == 0);
    }
  }
}

/// Where a stage stands while it replaces its target.
fn beside(target: &Path) -> PathBuf {
  target.with_file_name(format!("{STAGE_PREFIX}for-{}", target.file_name().unwrap_or_default().to_string_lossy()))
}

fn remove_if_abandoned(stage: &Path) {
  let is_abandoned = match fs::File::open(stage.join("lock")) {
    Ok(lock) => lock.try_lock().is_ok(),
    Err(_) => fs::symlink_metadata(stage)
      .and_then(|details| details.modified())
      .is_ok_and(|time| time.elapsed().is_ok_and(|age| age.as_secs() > 1)),
  };
  if is_abandoned {
    _ = fs::remove_dir_all(stage);
  }
}

/// A folder that the target lacks is moved whole. Folders go first, so that no page is there before its assets.
fn plan(staged: &Path, target: &Path, moves: &mut Vec<Move>) -> Result<()> {
  let entries: io::Result<Vec<_>> = fs::read_dir(staged).and_then(Iterator::collect);
  let mut entries = entries.map_err(|error| Diagnostic::io("list", staged, &error))?;
  entries.sort_by_cached_key(|entry| (!entry.file_type().is_ok_and(|kind| kind.is_dir()), entry.file_name()));
  let olds: Vec<_> =
    entries.par_iter().with_min_len(64).map(|entry| fs::symlink_metadata(target.join(entry.file_name()))).collect();
  for (entry, old) in entries.iter().zip(olds) {
    let (from, to) = (entry.path(), target.join(entry.file_name()));
    let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
    let refuse = |code, reason: &str| {
      let shown = paths::display(&to);
      Err(
        Diagnostic::new(code, format!("cannot write {shown}: {reason}"))
          .in_file(&shown)
          .hint("Remove it from the target."),
      )
    };
    match old {
      Ok(old) if is_folder && old.is_symlink() => return refuse("outside-target", "it is a link to another folder"),
      Ok(old) if is_folder && old.is_dir() => plan(&from, &to, moves)?,
      Ok(old) if is_folder || old.is_dir() => {
        return refuse("output-conflict", "a file and a folder would share this name");
      }
      old => moves.push(Move { from, to, replaces: old.is_ok() }),
    }
  }
  Ok(())
}

/// Renames, also when another build has made the folder `to` in the meantime.
fn merge(from: &Path, to: &Path) -> io::Result<()> {
  match fs::rename(from, to) {
    Err(_) if from.is_dir() && to.is_dir() => fs::read_dir(from)?
      .try_for_each(|entry| entry.and_then(|entry| merge(&entry.path(), &to.join(entry.file_name())))),
    outcome => outcome,
  }
}
