//! Single files, for the functions that read and write wherever they are told to. They fail as Node's `fs` does, since
//! their callers know its errors.

use std::{
  fs, io,
  io::ErrorKind,
  path::Path,
  sync::atomic::{AtomicUsize, Ordering},
};

use super::{Diagnostic, Result, Source};

static STAGED: AtomicUsize = AtomicUsize::new(0);

/// The error that Node's `fs` would throw for the system call.
pub fn failure(error: &io::Error, syscall: &'static str, path: &Path) -> Diagnostic {
  let errno = error.raw_os_error().filter(|_| cfg!(unix)).map(|number| -number);
  let name = match error.kind() {
    ErrorKind::NotFound => "ENOENT",
    ErrorKind::PermissionDenied => "EPERM",
    ErrorKind::AlreadyExists => "EEXIST",
    ErrorKind::NotADirectory => "ENOTDIR",
    ErrorKind::IsADirectory => "EISDIR",
    ErrorKind::StorageFull => "ENOSPC",
    ErrorKind::InvalidInput | ErrorKind::InvalidFilename => "EINVAL",
    _ => "UNKNOWN",
  };
  Diagnostic::io(syscall, path, error).with_system_error(errno, name, syscall, path)
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
  let size = match fs::metadata(path) {
    Ok(details) => details.len(),
    Err(error) => return Err(failure(&error, if error.kind() == ErrorKind::NotFound { "open" } else { "stat" }, path)),
  };
  Source::read_or(path, size, |error| failure(error, if path.is_dir() { "read" } else { "open" }, path))
}

/// Replaces a file in one step, and makes its folder. A link is written through, and the mode is kept. A file that has
/// these bytes already is left alone.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
  let old = match fs::metadata(path) {
    Err(error) if error.kind() != ErrorKind::NotFound => return Err(failure(&error, "stat", path)),
    found => found.ok(),
  };
  match &old {
    // A device or a pipe cannot be replaced.
    Some(old) if !old.is_file() => return fs::write(path, bytes).map_err(|error| failure(&error, "open", path)),
    Some(old) if old.len() == bytes.len() as u64 && fs::read(path).is_ok_and(|held| held == bytes) => return Ok(()),
    _ => {}
  }
  let real = old.as_ref().and_then(|_| fs::canonicalize(path).ok()).unwrap_or_else(|| path.to_owned());
  let folder = real.parent().unwrap_or(Path::new(""));
  fs::create_dir_all(folder).map_err(|error| failure(&error, "mkdir", folder))?;
  let number = STAGED.fetch_add(1, Ordering::Relaxed);
  let staged = folder.join(format!(".groundup-stage-{}-{number}.tmp", std::process::id()));
  let replace = || {
    let failed = |syscall| {
      let staged = &staged;
      move |error: io::Error| failure(&error, syscall, staged)
    };
    fs::write(&staged, bytes).map_err(failed("open"))?;
    old.map_or(Ok(()), |old| fs::set_permissions(&staged, old.permissions())).map_err(failed("chmod"))?;
    fs::rename(&staged, &real).map_err(failed("rename"))
  };
  replace().inspect_err(|_| _ = fs::remove_file(&staged))
}
