//! Takes pages through a graph, on all cores.

use std::sync::{
  Arc,
  atomic::{AtomicU32, Ordering},
};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::reach::Reach;
use crate::{
  graph::{ASKED, Graph},
  html,
  page::{Demand, Page, Rendered},
  source::{File, Result},
};

/// Pages are taken in batches of about this size, so that memory does not grow with the site.
const BATCH_BYTES: u64 = 4 << 20;

/// Files done and files in all, for another thread to read.
#[derive(Default)]
pub struct Progress {
  pub done: AtomicU32,
  pub total: AtomicU32,
}

/// Runs `work` on all cores. The error, if there is one, is that of the first item.
pub fn each<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> Result<R> + Sync + Send) -> Result<Vec<R>> {
  items.par_iter().with_max_len(8).map(work).collect::<Vec<_>>().into_iter().collect()
}

/// After a question it writes no further batch, but goes on to find the other questions, and then fails with `ASKED`.
pub fn write_pages(graph: &Graph, mut files: &[Arc<File>], progress: &Progress) -> Result<()> {
  let mut prepared = FxHashSet::default();
  let mut problems = Vec::new();
  while !files.is_empty() {
    let mut bytes = 0;
    let fits = |file: &&Arc<File>| {
      bytes += file.size;
      bytes - file.size < BATCH_BYTES
    };
    let batch;
    (batch, files) = files.split_at(files.iter().take_while(fits).count());
    let scan = |file: &Arc<File>| {
      let page = Page::scan(file.read(html::decode)?, file.base(), graph)?;
      // A page that waits for nothing is finished while it is still in the processor's cache.
      if problems.is_empty() && page.demands(graph).all(|demand| prepared.contains(&demand)) {
        return write_counted(graph, file, &page, progress).map(|()| None);
      }
      Ok(Some((file.clone(), page)))
    };
    let scanned: Vec<Result<_>> = batch.par_iter().with_max_len(8).map(scan).collect();
    let pages: Vec<_> =
      scanned.into_iter().filter_map(|page| page.map_err(|error| problems.push(error)).ok().flatten()).collect();
    if problems.is_empty() {
      problems.extend(write_batch(graph, pages, &mut prepared, progress).err());
    } else {
      pages
        .iter()
        .flat_map(|(_, page)| page.demands(graph))
        .filter(Demand::is_sheet)
        .for_each(|demand| demand.prepare(graph));
    }
    // With layouts, a page that fails may yet turn out to be a part of a later one.
    if !graph.settings.layouts && problems.first().is_some_and(|first| first.code != ASKED) {
      break;
    }
  }
  let asked = problems.iter().position(|problem| problem.code == ASKED);
  problems.into_iter().nth(asked.unwrap_or(0)).map_or(Ok(()), Err)
}

fn write_batch(
  graph: &Graph,
  pages: Vec<(Arc<File>, Page)>,
  prepared: &mut FxHashSet<Demand>,
  progress: &Progress,
) -> Result<()> {
  let mut demands: Vec<Demand> =
    pages.iter().flat_map(|(_, page)| page.demands(graph)).filter(|demand| prepared.insert(demand.clone())).collect();
  // The largest job decides when the last core is done, so it starts first.
  demands.sort_by_key(|demand| std::cmp::Reverse(demand.weight()));
  demands.iter().par_bridge().for_each(|demand| demand.prepare(graph));
  let write = |(file, page): (Arc<File>, Page)| write_counted(graph, &file, &page, progress);
  pages.into_par_iter().with_max_len(8).map(write).collect::<Vec<_>>().into_iter().collect()
}

fn write_counted(graph: &Graph, file: &Arc<File>, page: &Page, progress: &Progress) -> Result<()> {
  progress.done.fetch_add(1, Ordering::Relaxed);
  write_page(graph, file, page)
}

pub(super) fn write_page(graph: &Graph, file: &Arc<File>, page: &Page) -> Result<()> {
  let Rendered { text, mut embedded } = page.render(graph)?;
  embedded.insert(0, file.clone());
  graph.outputs.write(file.place(), &page.charset().encode(text), &embedded)?;
  if graph.settings.traces_reach() {
    let reach = Reach { graph };
    reach.mentions(&page.document, &page.base, 0);
    for demand in page.demands(graph) {
      let Some(script) = demand.script(graph).transpose()? else { continue };
      for base in [&page.base, &demand.file.base()] {
        graph.facts(&script)?.into_iter().for_each(|facts| reach.facts(facts, base));
      }
    }
  }
  Ok(())
}
