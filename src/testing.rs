//! What the unit tests share: seeded random texts, and folders that remove themselves.

use std::{
  env, fs,
  path::PathBuf,
  process,
  sync::atomic::{AtomicUsize, Ordering},
};

use xxhash_rust::xxh3::xxh3_64;

/// The same numbers on every run, so that a failure can be repeated.
pub struct Dice(u64);

impl Dice {
  /// One for each of `count` cases.
  pub fn for_cases(count: u64) -> impl Iterator<Item = Self> {
    (0..count).map(Self)
  }

  pub fn below(&mut self, limit: usize) -> usize {
    self.0 = xxh3_64(&self.0.to_le_bytes());
    (self.0 % limit as u64) as usize
  }

  pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
    choices[self.below(choices.len())]
  }

  /// Up to `most` of the `pieces`, end to end.
  pub fn text(&mut self, pieces: &[&str], most: usize) -> String {
    (0..self.below(most + 1)).map(|_| self.pick(pieces)).collect()
  }
}

pub struct Folder(pub PathBuf);

impl Folder {
  /// Each file holds its own path.
  pub fn with(files: &[&str]) -> Self {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("groundup-unit-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let folder = Self(env::temp_dir().join(name));
    fs::create_dir_all(&folder.0).unwrap();
    files.iter().for_each(|path| folder.write(path, path));
    folder
  }

  pub fn write(&self, path: &str, text: &str) {
    let path = self.0.join(path);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
  }
}

impl Drop for Folder {
  fn drop(&mut self) {
    _ = fs::remove_dir_all(&self.0);
  }
}
