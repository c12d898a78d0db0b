//! The one dialect of globs: `*`, `**`, `?`, `[a-z]` and `{a,b}`, and on the disk also groups such as `!(a|b)`.

use std::{fs, path::Path};

use globset::{Glob, GlobBuilder};

use super::{Diagnostic, Result, glob_groups, limits, paths};

const SPECIAL: [char; 4] = ['*', '?', '[', '{'];

pub fn parse(pattern: &str, ignores_case: bool) -> Result<Glob> {
  let mut builder = GlobBuilder::new(pattern);
  let built = builder.literal_separator(true).empty_alternates(true).case_insensitive(ignores_case).build();
  built.map_err(|error| Diagnostic::new("invalid-option", error.to_string()))
}

/// The folders before the first wildcard, and the rest. None if there is no wildcard.
pub fn split(pattern: &str) -> Option<(&str, &str)> {
  let first = pattern.find(SPECIAL).into_iter().chain(glob_groups::find(pattern)).min()?;
  Some(pattern.split_at(start_of_part(pattern, first)))
}

fn start_of_part(pattern: &str, at: usize) -> usize {
  pattern[..at].rfind('/').map_or(0, |slash| slash + 1)
}

/// The files and folders that match, sorted, and spelled as the pattern spells their start. A wildcard matches a
/// name that starts with a dot only if the pattern has such a name too. A last `/` asks for folders.
pub fn expand(folder: &Path, pattern: &str) -> Result<Vec<String>> {
  let Some((fixed, rest)) = split(pattern).filter(|_| !folder.join(pattern).exists()) else {
    return Ok(folder.join(pattern).exists().then(|| pattern.to_owned()).into_iter().collect());
  };
  let mut found = match (glob_groups::find(pattern), pattern.strip_suffix('/')) {
    (_, Some(folders)) => {
      let all = expand(folder, folders.trim_end_matches('/'))?.into_iter();
      all.filter(|path| folder.join(path).is_dir()).map(|path| path + "/").collect()
    }
    (Some(group), None) => expand_group(folder, pattern.split_at(start_of_part(pattern, group)))?,
    (None, None) => walk(folder, fixed, rest)?,
  };
  found.sort_by_cached_key(|path| (path.to_lowercase(), path.clone()));
  found.dedup();
  Ok(found)
}

/// The first part of `rest` has a group.
fn expand_group(folder: &Path, (before, rest): (&str, &str)) -> Result<Vec<String>> {
  let (part, after) = rest.split_once('/').unwrap_or((rest, ""));
  let names = format!("{before}{}*", if part.starts_with('.') { "." } else { "" });
  let mut found = Vec::new();
  for path in expand(folder, &names)?.into_iter().filter(|path| glob_groups::matches(part, paths::file_name(path))) {
    if after.is_empty() {
      found.push(path);
    } else {
      found.extend(expand(&folder.join(&path), after)?.into_iter().map(|inside| format!("{path}/{inside}")));
    }
  }
  Ok(found)
}

fn walk(folder: &Path, fixed: &str, rest: &str) -> Result<Vec<String>> {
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
  Ok(found)
}
