//! Copies what has not been made into something: all of it, or with `prune` what the pages reach.

use std::sync::{Arc, atomic::Ordering};

use rustc_hash::FxHashSet;

use super::{
  options::Globs,
  pages::{Progress, each},
  reach::Reach,
};
use crate::{
  graph::{Graph, Need},
  source::{File, Result},
};

/// Asked for by name, by browsers, crawlers and hosts.
const ALWAYS_REACHED: [&str; 7] =
  ["favicon.ico", "robots.txt", "sitemap.xml", "CNAME", "_headers", "_redirects", ".nojekyll"];

pub struct Copier<'c> {
  pub graph: &'c Graph<'c>,
  /// Every file of the source folder, in the order of their paths.
  pub listed: &'c [Arc<File>],
  pub pages: &'c Globs,
  pub exclude: &'c Globs,
}

pub struct Gathered {
  pub copies: Vec<Arc<File>>,
  /// The copies that pages lead to. Known only when the settings trace it.
  pub reached: Vec<Arc<File>>,
}

impl Copier<'_> {
  /// `others` are the listed files that are no pages and are due.
  pub fn gather(&self, others: &[Arc<File>]) -> Result<Gathered> {
    let (graph, prunes) = (self.graph, self.graph.settings.prune);
    let is_listed = |file: &File| {
      self.listed.binary_search_by(|other| other.path.cmp(&file.path)).is_ok_and(|at| self.listed[at].disk == file.disk)
    };
    let is_always_reached =
      |path: &str| ALWAYS_REACHED.contains(&path) || path.ends_with(".htaccess") || path.starts_with(".well-known/");
    let mut reached: Vec<_> = others.iter().filter(|file| is_always_reached(&file.path)).cloned().collect();
    let mut seen = FxHashSet::default();
    loop {
      let mut found = graph.outputs.take_needed();
      found.retain(|(file, need)| {
        let is_wanted = match need {
          _ if is_listed(file) => graph.settings.traces_reach() && !self.pages.matches(&file.path),
          Need::Mentioned => false,
          Need::Linked => file.path == file.place() && !self.exclude.covers(&file.path),
          Need::Loaded => true,
        };
        is_wanted && seen.insert(file.clone())
      });
      if found.is_empty() {
        break;
      }
      each(&found, |(file, _)| Reach { graph }.file(file))?;
      reached.extend(found.into_iter().map(|(file, _)| file));
    }
    reached.retain(|file| !graph.outputs.is_claimed(file.place()));
    let unclaimed = others.iter().filter(|file| !prunes && !graph.outputs.is_claimed(file.place()));
    let mut copies: Vec<_> = reached.iter().chain(unclaimed).cloned().collect();
    copies.sort_unstable();
    copies.dedup();
    Ok(Gathered { copies, reached })
  }

  pub fn copy(&self, files: &[Arc<File>], progress: &Progress) -> Result<()> {
    progress.total.store(progress.done.load(Ordering::Relaxed) + files.len() as u32, Ordering::Relaxed);
    let copy = |file: &Arc<File>| {
      progress.done.fetch_add(1, Ordering::Relaxed);
      self.graph.outputs.copy(file.place(), file)
    };
    each(files, copy).map(drop)
  }
}
