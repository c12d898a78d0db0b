//! A stage that is opened when it is first needed. Users' hooks run before that, and a process that ends in one then
//! leaves nothing in the target.

use std::{path::Path, sync::OnceLock};

use crate::{
  graph::Sink,
  site::stage::Stage,
  source::{Folding, Result},
};

pub struct LateStage<'s> {
  target: &'s Path,
  stage: OnceLock<Result<Stage>>,
}

impl<'s> LateStage<'s> {
  pub fn new(target: &'s Path) -> Self {
    Self { target, stage: OnceLock::new() }
  }

  pub fn open(&self) -> Result<&Stage> {
    self.stage.get_or_init(|| Stage::open(self.target)).as_ref().map_err(Clone::clone)
  }

  pub fn into_stage(self) -> Result<Stage> {
    self.stage.into_inner().unwrap_or_else(|| Stage::open(self.target))
  }
}

impl Sink for LateStage<'_> {
  fn write(&self, place: &str, bytes: &[u8]) -> Result<()> {
    self.open()?.write(place, bytes)
  }

  fn copy(&self, place: &str, from: &Path) -> Result<()> {
    self.open()?.copy(place, from)
  }

  fn read(&self, place: &str) -> Result<Vec<u8>> {
    self.open()?.read(place)
  }

  fn folding(&self) -> Folding {
    self.open().map(Stage::folding).unwrap_or_default()
  }
}
