//! The files that `layouts` makes parts of pages. They are not pages themselves, and are not published.

use std::{
  path::{Path, PathBuf},
  sync::Arc,
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::options::Globs;
use crate::{
  caller::Caller,
  graph::{Graph, key_of},
  html,
  page::layout_chore,
  source::{File, Result},
};

/// The files of a site by their roles.
pub struct Sorted {
  pub pages: Vec<Arc<File>>,
  pub others: Vec<Arc<File>>,
}

#[derive(Default)]
pub struct Parts {
  /// Those that each page has named.
  of_pages: FxHashMap<PathBuf, Vec<PathBuf>>,
  all: FxHashSet<PathBuf>,
}

impl Parts {
  pub fn contains(&self, path: &Path) -> bool {
    !self.all.is_empty() && self.all.contains(path)
  }

  pub fn forget(&mut self, changed: &[PathBuf]) {
    changed.iter().for_each(|path| _ = self.of_pages.remove(path));
  }

  /// Takes over the parts that the graph's answers have named.
  pub fn learn(&mut self, graph: &mut Graph) {
    self.of_pages.extend(graph.take_named_parts());
    self.all = self.of_pages.values().flatten().cloned().collect();
  }

  pub fn sort(&self, files: &[Arc<File>], pages: &Globs) -> Sorted {
    let published = files.iter().filter(|file| !self.contains(&file.disk));
    let (pages, others) = published.cloned().partition(|file| pages.matches(&file.path));
    Sorted { pages, others }
  }

  /// Has the layouts of the `stale` pages expanded, or of all. Returns the files that have become parts, or are parts
  /// no more.
  pub async fn find(
    &mut self,
    graph: &mut Graph<'_>,
    (files, globs): (&[Arc<File>], &Globs),
    stale: Option<&FxHashSet<PathBuf>>,
    caller: &Caller,
  ) -> Result<Vec<PathBuf>> {
    if !graph.settings.layouts {
      return Ok(Vec::new());
    }
    let (before, mut seen) = (std::mem::take(&mut self.all), FxHashSet::default());
    loop {
      self.learn(graph);
      let is_due = |path: &PathBuf| stale.is_none_or(|stale| stale.contains(path) || before.contains(path));
      let mut due = self.sort(files, globs).pages;
      due.retain(|page| is_due(&page.disk) && seen.insert(page.disk.clone()));
      if due.is_empty() {
        return Ok(before.symmetric_difference(&self.all).cloned().collect());
      }
      // A page that fails here meets its error again when it is written.
      graph.each_answered(caller, due.len(), |graph, index| ask_for_layout(&due[index], graph)).await?;
    }
  }
}

fn ask_for_layout(page: &File, graph: &Graph) -> Result<()> {
  let chore = layout_chore(&*page.read(html::decode)?, graph);
  chore.map_or(Ok(()), |chore| graph.answer_to(key_of(&chore), || Ok(chore)).map(drop))
}
