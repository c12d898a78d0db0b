//! The one dialect of globs: `*`, `**`, `?`, `[a-z]`, `{a,b}`, `{1..3}`, and on the disk also groups such as `!(a|b)`.

use std::{collections::BTreeMap, fs, path::Path};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use super::{Diagnostic, Result, glob_braces, glob_groups, limits, paths};

const SPECIAL: [char; 4] = ['*', '?', '[', '{'];

/// Matches what any of `patterns` does.
pub fn matcher<'p>(patterns: impl IntoIterator<Item = &'p str>, ignores_case: bool) -> Result<GlobSet> {
  let refuse = |error: globset::Error| Diagnostic::new("invalid-option", error.to_string());
  let mut set = GlobSetBuilder::new();
  for pattern in patterns {
    for one in glob_braces::alternatives(pattern)? {
      let mut builder = GlobBuilder::new(&one);
      builder.literal_separator(true).empty_alternates(true).case_insensitive(ignores_case);
      set.add(builder.build().map_err(refuse)?);
    }
  }
  set.build().map_err(refuse)
}

/// The folders before the first wildcard, and the rest. None if there is no wildcard.
pub fn split(pattern: &str) -> Option<(&str, &str)> {
  let first = pattern.find(SPECIAL).into_iter().chain(glob_groups::find(pattern)).min()?;
  Some(pattern.split_at(start_of_part(pattern, first)))
}

/// As `split`, but a start that is there in `folder` is taken as written: `site [old]/*.js` has one wildcard.
pub fn split_in<'p>(folder: &Path, pattern: &'p str) -> Option<(&'p str, &'p str)> {
  let mut parts = split(pattern)?;
  loop {
    let end = parts.1.find('/').map_or(pattern.len(), |slash| parts.0.len() + slash + 1);
    if !folder.join(&pattern[..end]).exists() {
      return Some(parts);
    }
    parts = pattern.split_at(end + split(&pattern[end..])?.0.len());
  }
}

/// `pattern`, with the start that is there in `folder` escaped.
pub fn with_literal_start(folder: &Path, pattern: &str) -> String {
  let (fixed, rest) = split_in(folder, pattern).unwrap_or((pattern, ""));
  globset::escape(fixed) + rest
}

fn start_of_part(pattern: &str, at: usize) -> usize {
  pattern[..at].rfind('/').map_or(0, |slash| slash + 1)
}

/// The patterns that the braces of `pattern` stand for, in its own order.
pub fn alternatives(folder: &Path, pattern: &str) -> Result<Vec<String>> {
  let Some((fixed, rest)) = split_in(folder, pattern) else { return Ok(vec![pattern.to_owned()]) };
  Ok(glob_braces::alternatives(rest)?.into_iter().map(|one| format!("{fixed}{one}")).collect())
}

/// The files and folders that match, sorted, and spelled as the pattern spells their start. A wildcard matches a
/// name that starts with a dot only if the pattern has such a name too. A last `/` asks for folders.
pub fn expand(folder: &Path, pattern: &str) -> Result<Vec<String>> {
  let Some((fixed, rest)) = split_in(folder, pattern) else {
    return Ok(folder.join(pattern).exists().then(|| pattern.to_owned()).into_iter().collect());
  };
  // An empty choice leaves a slash too many, which must not lead to the root of the disk.
  let whole = |one: String| format!("{fixed}{}", one.trim_start_matches('/').replace("//", "/"));
  let patterns: Vec<_> = glob_braces::alternatives(rest)?.into_iter().map(whole).collect();
  let mut found = Vec::new();
  let mut walks = BTreeMap::<_, Vec<_>>::new();
  for pattern in patterns.iter().filter(|pattern| !pattern.is_empty()) {
    let Some((fixed, rest)) = split_in(folder, pattern) else {
      found.extend(folder.join(pattern).exists().then(|| pattern.clone()));
      continue;
    };
    if rest.ends_with('/') {
      let all = expand(folder, pattern.trim_end_matches('/'))?.into_iter();
      found.extend(all.filter(|path| folder.join(path).is_dir()).map(|path| path + "/"));
    } else if let Some(group) = glob_groups::find(rest) {
      found.extend(expand_group(folder, pattern.split_at(fixed.len() + start_of_part(rest, group)))?);
    } else {
      let depth = (!rest.contains("**")).then(|| rest.matches('/').count());
      let takes_dots = rest.starts_with('.') || rest.contains("/.") || rest.starts_with("{.");
      walks.entry(Walk { fixed, depth, takes_dots }).or_default().push(rest);
    }
  }
  for (walk, rests) in walks {
    found.extend(walk.matches(folder, &matcher(rests, false)?));
  }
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

/// One reading of the disk, which all the alternatives of `**/*.{png,jpg}` share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Walk<'w> {
  fixed: &'w str,
  /// None for `**`.
  depth: Option<usize>,
  takes_dots: bool,
}

impl Walk<'_> {
  fn matches(&self, folder: &Path, matcher: &GlobSet) -> Vec<String> {
    let Self { fixed, depth, takes_dots } = *self;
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
          if depth.is_none() { entry.file_type().is_ok_and(|kind| kind.is_dir()) } else { entry.path().is_dir() };
        if is_folder && level < depth.unwrap_or(limits::IMPORT_DEPTH) {
          waiting.push((format!("{path}/"), level + 1));
        }
        if matcher.is_match(&path) {
          found.push(format!("{fixed}{path}"));
        }
      }
    }
    found
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::testing::Folder;

  #[test]
  fn one_star_stays_in_its_folder_and_two_do_not() {
    let is_match = |pattern, path| matcher([pattern], false).unwrap().is_match(path);
    assert_eq!(["a.js", "b/a.js", "A.JS"].map(|path| is_match("*.js", path)), [true, false, false]);
    assert_eq!(["a.js", "b/c/a.js"].map(|path| is_match("**/*.js", path)), [true, true]);
    assert!(matcher(["*.js"], true).unwrap().is_match("A.JS"));
    assert_eq!(matcher(["[b-a]"], false).unwrap_err().code, "invalid-option");
  }

  #[test]
  fn the_fixed_start_ends_at_the_last_slash_before_a_wildcard() {
    assert_eq!(split("a/b/c*/d.js"), Some(("a/b/", "c*/d.js")));
    assert_eq!(split("a/!(b).js"), Some(("a/", "!(b).js")));
    assert_eq!(split("a/b (1).js"), None);
  }

  #[test]
  fn expanding_finds_what_is_on_the_disk_in_the_order_of_the_alphabet() {
    let folder = Folder::with(&["a.js", "B.js", "c.css", ".d.js", "lib/e.js", "lib/e.spec.js", "old [1]/f.js"]);
    for (pattern, expected) in [
      ("*.js", &["a.js", "B.js"][..]),
      (".*.js", &[".d.js"]),
      ("{c,a,z}.*", &["a.js", "c.css"]),
      ("**/e*", &["lib/e.js", "lib/e.spec.js"]),
      ("./lib/!(*.spec).js", &["./lib/e.js"]),
      ("*/", &["lib/", "old [1]/"]),
      ("old [1]/*.js", &["old [1]/f.js"]),
      ("missing.js", &[]),
    ] {
      assert_eq!(expand(&folder.0, pattern).unwrap(), expected, "{pattern}");
    }
  }
}
