//! What JavaScript holds on to during a build, and between the builds of a watcher.

use std::{
  collections::BTreeSet,
  mem::take,
  ops::{Deref, DerefMut},
  path::PathBuf,
  sync::Mutex,
};

use super::{memory::Memory, pages::Progress};
use crate::source::lock;

#[derive(Default)]
pub struct Session {
  pub progress: Progress,
  memory: Mutex<Memory>,
}

/// The memory, for one build. A lock could not be held while the build waits for an answer. It goes back also if the
/// build is given up.
pub(super) struct Loan<'s>(Memory, &'s Session);

impl Session {
  pub(super) fn lend_memory(&self) -> Loan<'_> {
    Loan(take(&mut lock(&self.memory)), self)
  }

  /// The folders that hold dependencies, other than those that an earlier call gave.
  pub fn take_folders(&self) -> BTreeSet<PathBuf> {
    take(&mut lock(&self.memory).unwatched_folders)
  }
}

impl Deref for Loan<'_> {
  type Target = Memory;

  fn deref(&self) -> &Memory {
    &self.0
  }
}

impl DerefMut for Loan<'_> {
  fn deref_mut(&mut self) -> &mut Memory {
    &mut self.0
  }
}

impl Drop for Loan<'_> {
  fn drop(&mut self) {
    *lock(&self.1.memory) = take(&mut self.0);
  }
}
