//! Paths on disk, and site paths: relative to the site's root, with `/` between the parts, and not percent-encoded.

use std::{
  env, fs,
  path::{Component, Path, PathBuf},
};

/// Absolute, with `.` and `..` worked out by name alone.
pub fn absolute(path: &Path) -> PathBuf {
  let mut result = PathBuf::new();
  for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
    match part {
      Component::ParentDir => _ = result.pop(),
      Component::CurDir => {}
      part => result.push(part),
    }
  }
  result
}

/// With symbolic links resolved, as far as the path exists.
pub fn real(path: &Path) -> PathBuf {
  match (fs::canonicalize(path), path.parent(), path.file_name()) {
    (Ok(real), ..) => real,
    (_, Some(parent), Some(name)) => real(parent).join(name),
    _ => path.to_owned(),
  }
}

pub fn slashed(path: &Path) -> String {
  let text = path.to_string_lossy();
  if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

/// What messages call a file: its path from the working folder if it is in there.
pub fn display(path: &Path) -> String {
  let folder = env::current_dir().unwrap_or_default();
  let short = path.strip_prefix(&folder).ok().filter(|short| folder.parent().is_some() && *short != "");
  slashed(short.unwrap_or(path))
}

/// The site path of `path` in the site whose root is `root`.
pub fn from_root(root: &Path, path: &Path) -> String {
  relative(slashed(root).trim_matches('/'), slashed(path).trim_matches('/'))
}

pub fn folder(path: &str) -> &str {
  path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

pub fn file_name(path: &str) -> &str {
  path.rsplit_once('/').map_or(path, |(_, name)| name)
}

/// In lower case, without the dot.
pub fn extension(path: &str) -> String {
  file_name(path).rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).unwrap_or_default()
}

/// `path` with `addition` before its extension.
pub fn with_suffix(path: &str, addition: &str) -> String {
  let name = file_name(path);
  let at = path.len() - name.len() + name.rfind('.').filter(|&dot| dot > 0).unwrap_or(name.len());
  format!("{}{addition}{}", &path[..at], &path[at..])
}

/// A result that climbs out of the root starts with `../`.
pub fn join(folder: &str, path: &str) -> String {
  let mut result = String::with_capacity(folder.len() + path.len() + 1);
  for part in folder.split('/').chain(path.split('/')).filter(|&part| !part.is_empty() && part != ".") {
    if part == ".." && !result.is_empty() && file_name(&result) != ".." {
      result.truncate(self::folder(&result).len());
    } else {
      if !result.is_empty() {
        result.push('/');
      }
      result.push_str(part);
    }
  }
  result
}

/// Where a server finds `path`: a URL cannot climb above the root.
pub fn clamped(path: &str) -> &str {
  let inside = path.trim_start_matches("../");
  if inside == ".." { "" } else { inside }
}

pub fn relative(from_folder: &str, to: &str) -> String {
  let parts = |path| -> Vec<&str> { str::split(path, '/').filter(|part| !part.is_empty()).collect() };
  let (from, to) = (parts(from_folder), parts(to));
  let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
  [vec![".."; from.len() - shared], to[shared..].to_vec()].concat().join("/")
}
