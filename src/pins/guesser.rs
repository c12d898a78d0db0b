//! From the parts of a computed name to the files that it may lead to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
  guesses::Guess,
  index::{Fit, Index, without_extension},
  words,
};
use crate::{js::HOLE, source::paths};

pub struct Guesser<'g> {
  index: &'g Index<'g>,
  /// By the last part of its path, each folder with all the files under it.
  folders: FxHashMap<String, FxHashMap<String, Vec<usize>>>,
  /// In order, so that those with one start stand together.
  names: Vec<(&'g str, usize)>,
  /// The extensions that any text adds to something computed.
  endings: FxHashSet<String>,
}

fn endings_of(guesses: &FxHashSet<Guess>) -> impl Iterator<Item = String> {
  guesses.iter().filter_map(|guess| match guess {
    Guess::Pattern { end, .. } if !end.is_empty() => Some(paths::extension(end)),
    _ => None,
  })
}

impl<'g> Guesser<'g> {
  pub fn new<'a>(index: &'g Index<'g>, all: impl Iterator<Item = &'a FxHashSet<Guess>>) -> Self {
    let mut folders: FxHashMap<_, FxHashMap<_, Vec<_>>> = FxHashMap::default();
    for (id, file) in index.files.iter().enumerate() {
      for folder in file.place().match_indices('/').map(|(at, _)| words::tail(&file.place()[..at])) {
        folders.entry(paths::file_name(&folder).to_owned()).or_default().entry(folder).or_default().push(id);
      }
    }
    let mut names: Vec<_> = index.tails.iter().enumerate().map(|(id, tail)| (paths::file_name(tail), id)).collect();
    names.sort_unstable();
    Self { index, folders, names, endings: all.flat_map(endings_of).collect() }
  }

  /// Whether `word`, written in `folder`, leads to `path` from a page, from the root, or from a folder above it. After a
  /// base that is computed, it `floats`, and may start from anywhere.
  fn leads(&self, word: &str, (folder, floats): (&str, bool), path: &str) -> bool {
    let is_from_above = || {
      let start = path.strip_suffix(paths::clamped(&paths::join("", word)));
      start.is_none_or(|start| format!("{folder}/").starts_with(start))
    };
    match self.index.fit(word, folder, path) {
      Some(Fit::Possible) => floats || is_from_above(),
      fit => fit == Some(Fit::Exact),
    }
  }

  /// The files under the folders that `word` may name.
  fn under(&self, word: &str, from: (&str, bool)) -> impl Iterator<Item = usize> {
    let word = word.trim_end_matches('/');
    let candidates = self.folders.get(paths::file_name(word)).into_iter().flatten();
    candidates.filter(move |(path, _)| self.leads(word, from, path)).flat_map(|(_, ids)| ids).copied()
  }

  fn starting_with(&self, start: &str) -> impl Iterator<Item = usize> {
    let rest = &self.names[self.names.partition_point(|(name, _)| *name < start)..];
    rest.iter().take_while(move |(name, _)| name.starts_with(start)).map(|(_, id)| *id)
  }

  /// The files whose names a text in `folder` may put together. One that the site is not sure to lead to is believed
  /// less, or guesses would lead to further guesses until nothing is left out.
  pub fn files(&self, guesses: &FxHashSet<Guess>, folder: &str, is_sure: bool) -> Vec<usize> {
    let (folder, own_endings) = (words::tail(folder), endings_of(guesses).collect::<FxHashSet<_>>());
    let tail = |id: usize| self.index.tails[id].as_str();
    let (extension, stem) = (|id| paths::extension(tail(id)), |id| without_extension(paths::file_name(tail(id))));
    // Scripts are full of words, so one with no folder counts only where a bare name would lead.
    let is_start = |its: &str| its == folder || self.index.page_folders.contains(its);
    let is_near = |&id: &usize| {
      let its = paths::folder(tail(id));
      is_start(its)
        || (is_start(paths::folder(its)) && guesses.contains(&Guess::Word(paths::file_name(its).to_owned())))
    };
    let mut found = Vec::new();
    for guess in guesses {
      let (Guess::Word(word) | Guess::Pattern { start: word, .. }) = guess;
      let (from, word) = ((folder.as_str(), is_sure && word.starts_with(HOLE)), word.trim_start_matches(HOLE));
      let alike = self.index.by_word.get(paths::file_name(word)).into_iter().flatten().copied();
      match guess {
        Guess::Word(_) if word.contains('/') => {
          found.extend(self.under(word, from));
          found.extend(alike.filter(|&id| self.leads(word, from, without_extension(tail(id)))));
        }
        Guess::Word(_) => {
          let is_completed = |id| matches!(&*extension(id), "js" | "mjs" | "") || self.endings.contains(&extension(id));
          let is_hash = |id| stem(id) != word && paths::file_name(tail(id)) != word;
          found.extend(alike.filter(|&id| is_hash(id) || (is_completed(id) && is_near(&id))));
          found.extend(self.under(word, from).filter(|&id| own_endings.contains(&extension(id)) && is_near(&id)));
        }
        Guess::Pattern { end, .. } => {
          let (above, prefix) = word.split_at(word.len() - paths::file_name(word).len());
          found.extend(self.under(above, from));
          let fitting = self.starting_with(prefix).filter(|&id| tail(id).ends_with(end));
          if above.starts_with('.') && !end.is_empty() {
            let beside = paths::join(&folder, above);
            found.extend(fitting.filter(|&id| paths::folder(tail(id)) == paths::clamped(&beside)));
          } else if prefix.len() > 2 || (prefix.is_empty() && end.rfind('.') > Some(0)) {
            found.extend(fitting.filter(|id| (is_sure && !end.is_empty()) || is_near(id)));
          }
        }
      }
    }
    // Frames and chunks that go by their number.
    let numbered = self.names.iter().skip_while(|(name, _)| *name < "0").take_while(|(name, _)| *name < ":");
    let numbered = numbered.map(|(_, id)| *id).filter(|&id| stem(id).bytes().all(|byte| byte.is_ascii_digit()));
    found.extend(numbered.filter(|id| own_endings.contains(&extension(*id)) && is_near(id)));
    found
  }
}
