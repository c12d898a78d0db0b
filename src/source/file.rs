//! A file that the resolver has found, and the base from which its own URLs start.

use std::{
  hash::{Hash, Hasher},
  path::{Path, PathBuf},
  sync::Arc,
};

use super::{Charset, Diagnostic, Source, paths};

/// A file that may be read.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct File {
  /// Its site path. Starts with `../` for a file beside the source folder.
  pub path: String,
  pub disk: PathBuf,
  /// The folder that `path` starts from, when that is not the source folder.
  pub(super) root: Option<PathBuf>,
  pub size: u64,
  /// Where it was downloaded from.
  pub url: Option<String>,
  /// What messages call it, when that is not its place on the disk.
  pub(super) label: Option<String>,
}

/// The site path nearly always tells files apart, and is far quicker to hash than a `Path`.
impl Hash for File {
  fn hash<H: Hasher>(&self, state: &mut H) {
    self.path.hash(state);
  }
}

impl File {
  pub(super) fn downloaded(path: String, disk: PathBuf, url: String, size: u64) -> Self {
    Self { path, disk, root: None, size, label: Some(url.clone()), url: Some(url) }
  }

  /// Its path in the target.
  pub fn place(&self) -> &str {
    paths::clamped(&self.path)
  }

  pub fn name(&self) -> String {
    self.label.clone().unwrap_or_else(|| paths::display(&self.disk))
  }

  /// Whether its name declares it to be minified already.
  pub fn is_minified(&self) -> bool {
    let name = paths::file_name(&self.path).to_ascii_lowercase();
    name.contains(".min.") || name.contains("-min.")
  }

  pub fn read(&self, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Source>, Diagnostic> {
    Ok(Source::new(self.name(), decode(self.read_bytes()?)))
  }

  pub fn read_bytes(&self) -> Result<Vec<u8>, Diagnostic> {
    Source::read_expecting(&self.disk, self.size)
  }

  pub fn base(&self) -> Base {
    Base {
      folder: Some(paths::folder(&self.path).to_owned()),
      roots: self.root.iter().cloned().collect(),
      url: self.url.clone(),
      owner: Some(self.disk.as_path().into()),
    }
  }
}

/// What the relative URLs of a page or sheet start from.
#[derive(Clone, Default)]
pub struct Base {
  /// A site path; none when `<base>` points to another host or is computed.
  pub folder: Option<String>,
  /// Folders to try before the source folder.
  pub roots: Vec<PathBuf>,
  /// The file whose output depends on what its URLs lead to.
  pub owner: Option<Arc<Path>>,
  /// Set for a downloaded file.
  pub url: Option<String>,
}

impl Base {
  pub fn root() -> Self {
    Self { folder: Some(String::new()), ..Self::default() }
  }
}
