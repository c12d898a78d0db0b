//! Takes pages through a graph, on all cores.

use std::sync::{
  Arc,
  atomic::{AtomicU32, AtomicUsize, Ordering},
};

use rayon::prelude::*;

use super::survey::{Texts, survey_page};
use crate::{
  caller::{self, Caller},
  graph::{Graph, Settings, is_asked},
  html,
  page::{Page, Rendered},
  source::{Base, Diagnostic, File, Resolver, Result, Source},
};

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

/// As `each`, for items that take long. They are started in their order.
pub fn each_slow<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> Result<R> + Sync + Send) -> Result<Vec<R>> {
  let mut outcomes: Vec<_> = items.iter().enumerate().par_bridge().map(|(index, item)| (index, work(item))).collect();
  outcomes.sort_by_key(|(index, _)| *index);
  outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

/// Encodes the photos and fonts that the pages need.
pub fn encode_ahead(graph: &Graph, texts: &Texts, progress: &Progress) {
  let files = graph.media_ahead(texts);
  progress.total.fetch_add(files.len() as u32, Ordering::Relaxed);
  files.iter().par_bridge().for_each(|file| {
    graph.encode_ahead(file);
    progress.done.fetch_add(1, Ordering::Relaxed);
  });
}

/// Each page is read, planned and written in one go, so memory does not grow with the site. The error, if there is one,
/// is that of the first page.
pub async fn write_pages(
  graph: &mut Graph<'_>,
  files: &[Arc<File>],
  progress: &Progress,
  caller: &Caller,
) -> Result<()> {
  let first_failure = AtomicUsize::new(usize::MAX);
  let write = |graph: &Graph, index: usize| {
    if index > first_failure.load(Ordering::Relaxed) {
      return Ok(());
    }
    let file = &files[index];
    let page = file.read(html::decode).and_then(|source| Page::scan(source, file.base(), graph));
    let outcome = page.and_then(|page| write_page(graph, file, &page));
    match &outcome {
      Ok(()) => _ = progress.done.fetch_add(1, Ordering::Relaxed),
      Err(_) if is_asked(&outcome) => {}
      Err(_) => _ = first_failure.fetch_min(index, Ordering::Relaxed),
    }
    outcome
  };
  graph.each_answered(caller, files.len(), write).await?.into_iter().collect()
}

pub(super) fn write_page(graph: &Graph, file: &Arc<File>, page: &Page) -> Result<()> {
  let Rendered { text, mut embedded } = page.render(graph)?;
  let Some(cause) = &graph.pins.of(file).bytes else {
    embedded.insert(0, file.clone());
    return graph.outputs.write(file.place(), &page.charset().encode(text), &embedded);
  };
  if page.has_markers() || !embedded.is_empty() || graph.settings.offline {
    let message = format!("this page is copied as it is, with none of what it asks for: {}", cause.explain());
    graph.warn(Diagnostic::new("pinned", message).hint("Make the digest after the build.").in_file(&file.name()));
  }
  graph.outputs.copy(file.place(), file)
}

/// A build of one page that has no files round it, and whose markers are just comments that are code.
pub fn minify_page(source: Arc<Source>, settings: &Settings) -> Result<(String, Vec<Diagnostic>)> {
  let resolver = Resolver::without_files();
  let (mut graph, file) = (Graph::without_outputs(settings, &resolver), resolver.file("page".to_owned(), 0));
  let page = Page::scan_without_markers(source, Base { folder: None, ..file.base() }, &graph);
  let (surveyed, file, own) = (&mut graph, &file, &page);
  caller::alone(|caller| Box::pin(async move { survey_page(surveyed, file, own, &caller).await }))?;
  Ok((page.render(&graph)?.text, graph.take_warnings()))
}
