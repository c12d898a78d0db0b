//! Paths on disk, and site paths: relative to the site's root, with `/` between the parts, and not percent-encoded.

use std::{
  env, fs,
  path::{Component, Path, PathBuf},
};

use super::windows;

/// Windows has several spellings for one absolute path, which do not compare equal.
fn plain(path: PathBuf) -> PathBuf {
  match path.to_str().filter(|_| cfg!(windows)) {
    Some(text) => windows::plain(text).into(),
    None => path,
  }
}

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
  plain(result)
}

/// Where `path` leads from `folder`, made [`absolute`].
pub fn resolve(folder: &Path, path: impl AsRef<Path>) -> PathBuf {
  absolute(&folder.join(path))
}

/// With symbolic links resolved, as far as the path exists. `Spellings::real` gives a path that can be compared.
pub fn real(path: &Path) -> PathBuf {
  match (fs::canonicalize(path), path.parent(), path.file_name()) {
    (Ok(real), ..) => plain(real),
    (_, Some(parent), Some(name)) => real(parent).join(name),
    _ => path.to_owned(),
  }
}

pub fn slashed(path: &Path) -> String {
  let text = path.to_string_lossy();
  if cfg!(windows) { windows::slashed(&text) } else { text.into_owned() }
}

pub fn working_folder() -> PathBuf {
  plain(env::current_dir().unwrap_or_default())
}

/// Whether a site path, joined to a folder, leads where it says on this platform.
pub fn is_ordinary(path: &str) -> bool {
  !cfg!(windows) || windows::is_ordinary(path)
}

/// What messages call a file: its path from the working folder if it is in there.
pub fn display(path: &Path) -> String {
  let folder = working_folder();
  let short = path.strip_prefix(&folder).ok().filter(|short| folder.parent().is_some() && *short != "");
  slashed(short.unwrap_or(path))
}

/// The site path of `path` in the site whose root is `root`.
pub fn from_root(root: &Path, path: &Path) -> String {
  relative(slashed(root).trim_matches('/'), slashed(path).trim_matches('/'))
}

/// `file` as a URL in `folder` spells it. Both are absolute, and no relative path leads to another drive.
pub fn seen_from(folder: &Path, file: &Path) -> String {
  if folder.components().next() == file.components().next() { from_root(folder, file) } else { slashed(file) }
}

pub fn folder(path: &str) -> &str {
  path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// The folders above `path`, from the outermost, and then `path` itself.
pub fn with_folders(path: &str) -> impl Iterator<Item = &str> {
  path.match_indices('/').map(|(at, _)| &path[..at]).chain([path])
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

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_site_path_may_climb_out_of_the_root_and_a_server_stops_it_there() {
    assert_eq!(join("a/b", "./../c//d.js"), "a/c/d.js");
    assert_eq!(join("a", "../../../c"), "../../c");
    assert_eq!([clamped("../../c"), clamped("../..")], ["c", ""]);
  }

  #[test]
  fn joining_undoes_relative() {
    for (folder, path) in [("", "a/b"), ("a/b", "a/c/d"), ("a/b", "e"), ("ab", "a/b")] {
      assert_eq!(join(folder, &relative(folder, path)), path);
    }
  }

  #[test]
  fn an_extension_is_that_of_the_last_name() {
    assert_eq!([extension("a.b/C.Min.JS"), extension("a.b/c")], ["js", ""]);
    assert_eq!([with_suffix("a.b/c.js", ".1"), with_suffix("a.b/.c", ".1")], ["a.b/c.1.js", "a.b/.c.1"]);
  }

  #[cfg(windows)]
  #[test]
  fn every_form_of_a_windows_path_is_equal() {
    for form in [r"c:/site/js/../a.js", r"\\?\C:\site\a.js"] {
      assert_eq!(absolute(Path::new(form)).as_os_str(), r"C:\site\a.js");
    }
    assert_eq!(absolute(Path::new(r"\\host\share\a\..\..\b")), Path::new(r"\\host\share\b"));
    assert!(!real(&working_folder()).to_string_lossy().starts_with(r"\\?\"));
  }
}
