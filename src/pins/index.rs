//! From a word to the files that it may name.
//!
//! A name in a script may start from the script, from any page that runs it, or from a base that the script holds
//! elsewhere. So a word names every file whose path ends as it does.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{versions::hash_in_name, words};
use crate::source::{File, fold, paths, url};

pub struct Index<'i> {
  pub(super) files: &'i [Arc<File>],
  pub(super) tails: Vec<String>,
  /// By the last part of the tail: whole, without its extension, and its hash.
  pub(super) by_word: FxHashMap<String, Vec<usize>>,
  /// The folders of pages, and those above them.
  pub(super) page_folders: FxHashSet<String>,
  hosts: Vec<String>,
  base: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
  /// One ends as the other does, by chance most likely.
  Loose,
  /// The word would lead there from some folder.
  Possible,
  /// It leads there from its own file, from a page or from the root.
  Exact,
}

pub(super) fn without_extension(path: &str) -> &str {
  if words::has_extension(path) { path.rsplit_once('.').map_or(path, |(stem, _)| stem) } else { path }
}

/// What is left of `whole` before its last parts, `end`.
fn before<'w>(whole: &'w str, end: &str) -> Option<&'w str> {
  let start = whole.strip_suffix(end)?;
  if start.is_empty() { Some(start) } else { start.strip_suffix('/') }
}

impl<'i> Index<'i> {
  /// `base` is the site's sub-path.
  pub fn new<'p>(files: &'i [Arc<File>], pages: impl Iterator<Item = &'p str>, hosts: Vec<String>, base: &str) -> Self {
    let tails: Vec<_> = files.iter().map(|file| words::tail(file.place())).collect();
    let mut by_word: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (id, tail) in tails.iter().enumerate() {
      let name = paths::file_name(tail);
      let hash = hash_in_name(&files[id].path).map(str::to_lowercase);
      let stem = Some(without_extension(name)).filter(|&stem| stem != name).map(String::from);
      for word in [Some(name.to_owned()), stem, hash].into_iter().flatten() {
        by_word.entry(word).or_default().push(id);
      }
    }
    let mut page_folders = FxHashSet::from_iter([String::new()]);
    for mut folder in pages.map(paths::folder) {
      while !folder.is_empty() && page_folders.insert(fold(folder)) {
        folder = paths::folder(folder);
      }
    }
    let base = fold(base.trim_matches('/'));
    Self { files, tails, by_word, page_folders, hosts, base }
  }

  /// How well `word`, folded and written in `folder`, fits `path`.
  pub(super) fn fit(&self, word: &str, folder: &str, path: &str) -> Option<Fit> {
    let is_remote = url::is_remote(word);
    let whole = paths::join("", if is_remote { url::after_host(word) } else { word });
    let end = paths::clamped(&whole);
    let is_own = !is_remote || self.hosts.iter().any(|host| host == url::host(word));
    match (before(path, end), before(end, path)) {
      (_, Some(start)) if start.is_empty() || start == self.base => Some(Fit::Exact),
      (None, None) => None,
      _ if !is_own => Some(Fit::Loose),
      (Some(_), _) if word.starts_with('/') => Some(Fit::Possible),
      (Some(start), _) if self.page_folders.contains(start) || paths::join(folder, word) == path => Some(Fit::Exact),
      (None, _) if !word.starts_with('/') => Some(Fit::Loose),
      _ => Some(Fit::Possible),
    }
  }

  /// The files that `word` may name, whole or without their extension. `folder` is that of its own file.
  pub fn named(&self, word: &str, folder: &str) -> Vec<(usize, Fit)> {
    let word = fold(word);
    let Some(candidates) = self.by_word.get(paths::file_name(&word)) else { return Vec::new() };
    let folder = fold(folder);
    let fit = |&id: &usize| {
      let tail = &self.tails[id];
      // A route such as `/contact` is no `js/contact.js`, so a stem has to lead there as it stands.
      let as_stem = || {
        let fit = self.fit(&word, &folder, without_extension(tail))?;
        Some(if fit == Fit::Exact && word.contains('/') && tail.ends_with("js") { fit } else { Fit::Loose })
      };
      Some((id, self.fit(&word, &folder, tail).or_else(as_stem)?))
    };
    candidates.iter().filter_map(fit).collect()
  }

  /// Whether the file's name has spaces, and so reads as prose.
  pub fn has_words(&self, id: usize) -> bool {
    paths::file_name(&self.files[id].path).contains(' ')
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::source::Resolver;

  /// How `word`, written in the folder `js`, fits the only file of a site at `own.test/app/` with a page in `docs/en`.
  fn fit(word: &str, path: &str) -> Option<Fit> {
    let files = [Resolver::without_files().file(path.to_owned(), 0)];
    let index = Index::new(&files, ["docs/en/index.html"].into_iter(), vec!["own.test".to_owned()], "/app/");
    index.named(word, "js").first().map(|&(_, fit)| fit)
  }

  #[test]
  fn a_word_fits_exactly_if_it_leads_there_from_its_file_a_page_or_the_root() {
    for (word, path) in [
      ("a.png", "js/a.png"),
      ("a.png", "docs/en/a.png"),
      ("a.png", "docs/a.png"),
      ("../img/A.PNG", "img/a.png"),
      ("/app/img/a.png", "img/a.png"),
      ("//other.test/img/a.png", "img/a.png"),
      ("cafe\u{301}.png", "caf\u{e9}.png"),
    ] {
      assert_eq!(fit(word, path), Some(Fit::Exact), "{word} for {path}");
    }
  }

  #[test]
  fn a_word_that_only_ends_like_a_path_fits_less() {
    for (word, expected) in [
      ("a.png", Some(Fit::Possible)),
      ("/static/img/a.png", Some(Fit::Possible)),
      ("//own.test/static/img/a.png", Some(Fit::Possible)),
      ("//other.test/static/img/a.png", Some(Fit::Loose)),
      ("static/img/a.png", Some(Fit::Loose)),
      ("big-img/a.png", None),
      ("img/a.gif", None),
    ] {
      assert_eq!(fit(word, "img/a.png"), expected, "{word}");
    }
  }

  #[test]
  fn only_a_script_is_named_without_its_extension() {
    assert_eq!(fit("./contact", "js/contact.js"), Some(Fit::Exact));
    assert_eq!(fit("/contact", "js/contact.js"), Some(Fit::Loose));
    assert_eq!(fit("./contact", "js/contact.css"), Some(Fit::Loose));
  }
}
