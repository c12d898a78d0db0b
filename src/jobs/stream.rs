//! The gulp plugin `useref`: a build of the pages in a stream, whose outputs stay in memory.

use std::{
  collections::BTreeMap,
  path::{Path, PathBuf},
  sync::Mutex,
};

use serde::{Deserialize, Serialize};

use crate::{
  graph::{Cautions, Graph, Outcome, Settings, Sink},
  site::{Progress, write_pages},
  source::{Diagnostic, Resolver, Result, Source, lock},
};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  source: PathBuf,
  /// Site paths.
  pages: Vec<String>,
  /// The files of the stream, by site path, and where their content is.
  overlays: BTreeMap<String, PathBuf>,
  search_paths: Vec<PathBuf>,
  prefixes: BTreeMap<String, String>,
  #[serde(flatten)]
  settings: Settings,
}

#[derive(Serialize)]
pub struct Built {
  /// In base64, by place.
  files: BTreeMap<String, String>,
  manifest: BTreeMap<String, String>,
  warnings: Vec<Diagnostic>,
}

#[derive(Default)]
struct Memory(Mutex<BTreeMap<String, String>>);

impl Sink for Memory {
  fn write(&self, place: &str, bytes: &[u8]) -> Result<()> {
    lock(&self.0).insert(place.to_owned(), base64_simd::STANDARD.encode_to_string(bytes));
    Ok(())
  }

  fn copy(&self, place: &str, from: &Path) -> Result<()> {
    self.write(place, &Source::read_bytes(from)?)
  }
}

pub fn build(options: Options, progress: &Progress) -> Result<Outcome<Built>> {
  let resolver =
    Resolver::new(&options.source, &options.search_paths, &options.prefixes).with_overlays(options.overlays);
  let pages: Vec<_> = options.pages.iter().filter_map(|path| resolver.overlay(path)).collect();
  let mut cautions = Cautions::default();
  loop {
    let memory = Memory::default();
    let graph = Graph::new(&options.settings, &resolver, &memory).with_cautions(cautions.clone());
    if let Some(questions) = graph.questions_behind(write_pages(&graph, &pages, progress))? {
      return Ok(Outcome::Questions { questions });
    }
    if !graph.add_cautions(&mut cautions) {
      let (manifest, warnings) = (graph.outputs.manifest(), graph.take_warnings());
      graph.outputs.finish()?;
      return Ok(Outcome::Done(Built { files: std::mem::take(&mut lock(&memory.0)), manifest, warnings }));
    }
  }
}
