use std::{
  fs,
  io::{self, ErrorKind, Read},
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
  /// The source map of a text that was compiled from the file.
  pub map: Option<String>,
  /// Empty unless it was stitched together.
  pub(super) origins: Vec<Origin>,
  /// Made for the first diagnostic, so that many cost no more than one.
  pub(super) grid: OnceLock<Grid>,
}

impl Source {
  pub fn new(name: impl Into<String>, (text, charset): (String, Charset)) -> Arc<Self> {
    Arc::new(Self { name: name.into(), text, charset, map: None, origins: Vec::new(), grid: OnceLock::new() })
  }

  pub fn compiled_to(&self, text: String, map: Option<String>) -> Arc<Self> {
    let (name, charset) = (self.name.clone(), self.charset);
    Arc::new(Self { name, text, charset, map, origins: Vec::new(), grid: OnceLock::new() })
  }

  pub fn of_text(name: impl Into<String>, text: String) -> Arc<Self> {
    Self::new(name, (text, Charset::UTF8))
  }

  pub fn read(path: &Path, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Self>> {
    Ok(Self::new(paths::display(path), decode(Self::read_bytes(path)?)))
  }

  pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let size = fs::metadata(path).map_err(|error| Diagnostic::io("read", path, &error))?.len();
    Self::read_expecting(path, size)
  }

  /// Takes one system call to read a file that still has the size it was last seen with.
  pub(super) fn read_expecting(path: &Path, size: u64) -> Result<Vec<u8>> {
    Self::read_or(path, size, |error| Diagnostic::io("read", path, error))
  }

  pub(super) fn read_or(path: &Path, size: u64, failure: impl FnOnce(&io::Error) -> Diagnostic) -> Result<Vec<u8>> {
    let check = |size| Self::check_size(size).map_err(|error| error.in_file(&paths::display(path)));
    let size = usize::try_from(size).unwrap_or(usize::MAX);
    check(size)?;
    let read = || {
      let (mut file, mut bytes) = (fs::File::open(path)?, vec![0; size + 1]);
      let length = match file.read(&mut bytes) {
        Err(error) if error.kind() == ErrorKind::Interrupted => None,
        outcome => Some(outcome?),
      };
      bytes.truncate(length.unwrap_or(0));
      if length != Some(size) {
        file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
      }
      Ok(bytes)
    };
    let bytes = read().map_err(|error| failure(&error))?;
    check(bytes.len()).map(|()| bytes)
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
