//! The one dialect of globs: `*`, `**`, `?`, `[a-z]` and `{a,b}`.

use std::{fs, path::Path};

use globset::{Glob, GlobBuilder};

use super::{Diagnostic, Result, limits};

const SPECIAL: [char; 4] = ['*', '?', '[', '{'];

pub fn parse(pattern: &str, ignores_case: bool) -> Result<Glob> {
  let mut builder = GlobBuilder::new(pattern);
  let built = builder.literal_separator(true).empty_alternates(true).case_insensitive(ignores_case).build();
  built.map_err(|error| Diagnostic::new("invalid-option", error.to_string()))
}

/// The folders before the first wildcard, and the rest. None if there is no wildcard.
pub fn split(pattern: &str) -> Option<(&str, &str)> {
  Some(pattern.split_at(pattern[..pattern.find(SPECIAL)?].rfind('/').map_or(0, |slash| slash + 1)))
}

/// The files and folders that match, sorted, and spelled as the pattern spells their start. A wildcard matches a
/// name that starts with a dot only if the pattern has such a name too.
pub fn expand(folder: &Path, pattern: &str) -> Result<Vec<String>> {
  let Some((fixed, rest)) = split(pattern).filter(|_| !folder.join(pattern).exists()) else {
    return Ok(folder.join(pattern).exists().then(|| pattern.to_owned()).into_iter().collect());
  };
  let matcher = parse(rest, false)?.compile_matcher();
  let depth = if rest.contains("**") { limits::IMPORT_DEPTH } else { rest.matches('/').count() };
  let takes_dots = rest.starts_with('.') || rest.contains("/.") || rest.starts_with("{.");
  let mut found = Vec::new();
  let mut waiting = vec![(String::new(), 0)];
  while let Some((inside, level)) = waiting.pop() {
    for entry in fs::read_dir(folder.join(fixed).join(&inside)).into_iter().flatten().flatten() {
      let name = entry.file_name().to_string_lossy().into_owned();
      if name.starts_with('.') && !takes_dots {
        continue;
      }
      let path = format!("{inside}{name}");
      // `**` follows no link, since one may lead to a folder that holds it.
      let is_folder =
        if rest.contains("**") { entry.file_type().is_ok_and(|kind| kind.is_dir()) } else { entry.path().is_dir() };
      if is_folder && level < depth {
        waiting.push((format!("{path}/"), level + 1));
      }
      if matcher.is_match(&path) {
        found.push(format!("{fixed}{path}"));
      }
    }
  }
  found.sort_by_cached_key(|path| (path.to_lowercase(), path.clone()));
  Ok(found)
}
