//! Copies what has not been made into something: all of it, or with `prune` what the site leads to.

use std::sync::{Arc, atomic::Ordering};

use super::{
  options::Globs,
  pages::{Progress, each},
};
use crate::{
  graph::{Graph, Need},
  pins::Keep,
  source::{File, Result},
};

pub struct Copier<'c> {
  pub graph: &'c Graph<'c>,
  /// Every file of the source folder, in the order of their paths.
  pub listed: &'c [Arc<File>],
  pub pages: &'c Globs,
  pub exclude: &'c Globs,
}

pub struct Gathered {
  pub copies: Vec<Arc<File>>,
  /// The copies that pages are sure to lead to.
  pub reached: Vec<Arc<File>>,
}

impl Copier<'_> {
  /// `others` are the listed files that are no pages and are due.
  pub fn gather(&self, others: &[Arc<File>], is_due: impl Fn(&File) -> bool) -> Gathered {
    let (graph, prunes) = (self.graph, self.graph.settings.guesses_names());
    let is_listed = |file: &File| {
      self.listed.binary_search_by(|other| other.path.cmp(&file.path)).is_ok_and(|at| self.listed[at].disk == file.disk)
    };
    let is_wanted = |(file, keep): &(Arc<File>, Keep)| match keep {
      _ if is_listed(file) => graph.settings.traces_reach() && !self.pages.matches(&file.path),
      Keep::Loaded => true,
      Keep::Named => file.path == file.place() && !self.exclude.covers(&file.path) && file.disk.is_file(),
      Keep::Perhaps | Keep::No => false,
    };
    let needed = graph.outputs.take_needed().into_iter();
    let needed = needed.map(|(file, need)| (file, if need == Need::Loaded { Keep::Loaded } else { Keep::Named }));
    let kept = graph.pins.kept().filter(|(file, _)| is_due(file)).map(|(file, keep)| (file.clone(), keep));
    let is_unclaimed = |file: &File| !graph.outputs.is_claimed(file.place());
    let wanted: Vec<_> = needed.chain(kept).filter(is_wanted).filter(|(file, _)| is_unclaimed(file)).collect();
    let reached = wanted.iter().filter(|(_, keep)| *keep > Keep::Perhaps).map(|(file, _)| file.clone()).collect();
    let rest = others.iter().filter(|file| !prunes && is_unclaimed(file)).cloned();
    let [copies, reached] =
      [wanted.into_iter().map(|(file, _)| file).chain(rest).collect(), reached].map(|mut files: Vec<_>| {
        files.sort_unstable();
        files.dedup();
        files
      });
    Gathered { copies, reached }
  }

  pub fn copy(&self, files: &[Arc<File>], progress: &Progress) -> Result<()> {
    progress.total.store(progress.done.load(Ordering::Relaxed) + files.len() as u32, Ordering::Relaxed);
    let copy = |file: &Arc<File>| {
      progress.done.fetch_add(1, Ordering::Relaxed);
      self.graph.outputs.copy(file.place(), file)
    };
    each(files, copy).map(drop)
  }

  /// Those of `others` that have gone into no output, once the copies are made.
  pub fn unused<'o>(&self, others: &'o [Arc<File>]) -> Vec<&'o Arc<File>> {
    let inputs = self.graph.outputs.inputs().into_iter().map(|file| file.disk.clone());
    let used: rustc_hash::FxHashSet<_> = inputs.chain(self.graph.files_read()).collect();
    others.iter().filter(|file| !used.contains(&file.disk)).collect()
  }
}
