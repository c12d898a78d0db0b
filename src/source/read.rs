//! From a file on disk to a `Source`, within the limit on its size.

use std::{
  fs,
  io::{self, ErrorKind, Read},
  path::Path,
  sync::Arc,
};

use super::{Charset, Diagnostic, Result, Source, limits, paths};

impl Source {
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
}
