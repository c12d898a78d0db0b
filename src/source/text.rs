use std::{
  fs,
  io::Read,
  path::Path,
  sync::{Arc, OnceLock},
};

use super::{Charset, Diagnostic, Result, grid::Grid, limits, paths, stitch::Origin};

/// A decoded file, or a text given by the caller.
#[derive(Debug)]
pub struct Source {
  /// What messages call it. Empty for a text with no file.
  pub name: String,
  pub text: String,
  pub charset: Charset,
  /// Empty unless it was stitched together.
  pub(super) origins: Vec<Origin>,
  /// Made for the first diagnostic, so that many cost no more than one.
  pub(super) grid: OnceLock<Grid>,
}

impl Source {
  pub fn new(name: impl Into<String>, (text, charset): (String, Charset)) -> Arc<Self> {
    Arc::new(Self { name: name.into(), text, charset, origins: Vec::new(), grid: OnceLock::new() })
  }

  pub fn of_text(name: impl Into<String>, text: String) -> Arc<Self> {
    Self::new(name, (text, Charset::UTF8))
  }

  pub fn read(path: &Path, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Self>> {
    Ok(Self::new(paths::display(path), decode(Self::read_bytes(path)?)))
  }

  pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| Diagnostic::io("read", path, &error);
    let file = fs::File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len() as usize;
    Self::check_size(size).map_err(|error| error.in_file(&paths::display(path)))?;
    let mut bytes = Vec::with_capacity(size + 1);
    file.take(limits::FILE_BYTES as u64).read_to_end(&mut bytes).map_err(failed)?;
    Ok(bytes)
  }

  pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > limits::FILE_BYTES { Err(limits::exceeded("the size in bytes", limits::FILE_BYTES)) } else { Ok(()) }
  }

  /// The file that `offset` came from, and the offset there.
  pub(super) fn origin(&self, offset: usize) -> (&Self, usize) {
    match self.origins[..self.origins.partition_point(|origin| origin.at <= offset)].last() {
      Some(origin) => origin.source.origin(origin.from + if origin.is_copy { offset - origin.at } else { 0 }),
      None => (self, self.text.floor_char_boundary(offset)),
    }
  }

  /// The line and the column, from 1.
  pub(super) fn position(&self, offset: usize) -> (usize, usize) {
    let (line, column) = self.grid.get_or_init(|| Grid::new(&self.text)).position(offset as u32);
    (line as usize + 1, column as usize + 1)
  }

  /// `file:line:column`, for a message that names a second place.
  pub fn place(&self, offset: usize) -> String {
    let (source, offset) = self.origin(offset);
    let (line, column) = source.position(offset);
    if source.name.is_empty() { format!("line {line}") } else { format!("{}:{line}:{column}", source.name) }
  }
}
