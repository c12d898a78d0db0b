//! Copies what has not been made into something: all of it, or with `prune` what the site leads to.

use std::{
  path::PathBuf,
  sync::{Arc, atomic::Ordering},
};

use rayon::prelude::*;

use super::{
  options::Globs,
  pages::{Progress, each, each_slow},
  private,
};
use crate::{
  graph::{Graph, Need, Output},
  pins::{Keep, Shown},
  source::{Diagnostic, File, Result},
};

pub struct Copier<'c> {
  pub graph: &'c Graph<'c>,
  /// Every file of the source folder, in the order of their paths.
  pub listed: &'c [Arc<File>],
  pub pages: &'c Globs,
  pub exclude: &'c Globs,
  /// The files that the options came from.
  pub own_files: &'c [PathBuf],
}

pub struct Gathered {
  pub copies: Vec<Arc<File>>,
  /// The copies that pages are sure to lead to.
  pub reached: Vec<Arc<File>>,
  /// Secrets and the build's own files, which would have been copied.
  pub withheld: Vec<Arc<File>>,
}

impl Copier<'_> {
  /// `others` are the listed files that are no pages and are due.
  pub fn gather(&self, others: &[Arc<File>], is_due: impl Fn(&File) -> bool) -> Gathered {
    let (graph, prunes) = (self.graph, self.graph.settings.leaves_out_unreached());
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
    let [copies, mut reached] =
      [wanted.into_iter().map(|(file, _)| file).chain(rest).collect(), reached].map(|mut files: Vec<_>| {
        files.sort_unstable();
        files.dedup();
        files
      });
    let (withheld, copies) = self.withhold(copies);
    reached.retain(|file| withheld.binary_search(file).is_err());
    Gathered { copies, reached, withheld }
  }

  /// Those that are not to be published, and the others.
  fn withhold(&self, files: Vec<Arc<File>>) -> (Vec<Arc<File>>, Vec<Arc<File>>) {
    let resolver = self.graph.resolver;
    let own: Vec<_> = self.own_files.iter().map(|path| resolver.real(path)).collect();
    let is_own =
      |file: &File| own.iter().any(|own| own.file_name() == file.disk.file_name() && *own == resolver.real(&file.disk));
    let is_withheld = |file: &Arc<File>| match self.graph.pins.of(file).shown {
      _ if self.exclude.excepts_by_name(&file.path) => false,
      Shown::Loaded => false,
      // A leak cannot be undone, so for a secret that is too little.
      Shown::Named => private::is_secret(file),
      Shown::No => is_own(file) || private::is_secret(file),
    };
    files.into_par_iter().with_min_len(64).partition(is_withheld)
  }

  /// What is published that should perhaps not be, and the reverse. `outputs` and `pages` are all those of this build.
  pub fn doubts(&self, gathered: &Gathered, pages: &[Arc<File>], outputs: &[Output]) -> Vec<Diagnostic> {
    let unasked = gathered.copies.iter().filter(|file| self.graph.pins.of(file).shown == Shown::No);
    let accidents =
      private::accidents(unasked, (self.listed, pages, outputs), |path| self.exclude.excepts_by_name(path));
    let pins = &self.graph.pins;
    let needed = gathered.withheld.iter().filter(|file| pins.of(file).keep >= Keep::Named || pins.may_request(file));
    needed.map(|file| private::needed_elsewhere(file)).chain(accidents).collect()
  }

  pub fn copy(&self, files: &[Arc<File>], progress: &Progress) -> Result<()> {
    progress.total.fetch_add(files.len() as u32, Ordering::Relaxed);
    let copy =
      |file: &Arc<File>| self.graph.copy_file(file).inspect(|()| _ = progress.done.fetch_add(1, Ordering::Relaxed));
    // An image takes long enough to be handed out by itself.
    if files.iter().any(|file| self.graph.shrinks(file)) { each_slow(files, copy) } else { each(files, copy) }.map(drop)
  }

  /// Those of `others` that have gone into no output, once the copies are made.
  pub fn unused<'o>(&self, others: &'o [Arc<File>]) -> Vec<&'o Arc<File>> {
    let used = self.graph.files_used();
    others.iter().filter(|file| !used.contains(&file.disk)).collect()
  }
}
