//! The gulp plugin `useref`: a build of the pages in a stream, whose outputs stay in memory.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::{Path, PathBuf},
  sync::Mutex,
};

use serde::{Deserialize, Serialize};

use super::Input;
use crate::{
  caller::Caller,
  graph::{Chores, Graph, Settings, Sink},
  site::{
    Progress, encode_ahead,
    survey::{Known, Subjects, survey},
    write_pages, write_twins,
  },
  source::{Diagnostic, Resolver, Result, Source, lock},
};

jobs! {
  "buildStream" => asking(build, Chores);
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  source: PathBuf,
  /// Site paths.
  pages: BTreeSet<String>,
  /// The files of the stream, by site path, and where their content is.
  overlays: BTreeMap<String, PathBuf>,
  search_paths: Vec<PathBuf>,
  prefixes: BTreeMap<String, String>,
  #[serde(flatten)]
  settings: Settings,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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

  fn read(&self, place: &str) -> Result<Vec<u8>> {
    Ok(lock(&self.0).get(place).and_then(|text| base64_simd::STANDARD.decode_to_vec(text).ok()).unwrap_or_default())
  }
}

async fn build(options: Options, _: Input, caller: Caller) -> Result<Built> {
  let streamed: Vec<_> = options.overlays.keys().cloned().collect();
  let resolver =
    Resolver::new(&options.source, &options.search_paths, &options.prefixes).with_overlays(options.overlays);
  options.settings.base.iter().for_each(|base| resolver.set_base(base));
  let [pages, others]: [Vec<_>; 2] = [true, false].map(|are_pages| {
    let paths = streamed.iter().filter(|path| options.pages.contains(*path) == are_pages);
    paths.filter_map(|path| resolver.overlay(path)).collect()
  });
  let memory = Memory::default();
  let mut graph = Graph::new(&options.settings, &resolver, &memory);
  let (subjects, progress) = (Subjects { pages: &pages, others: &others, servers: &[] }, Progress::default());
  let texts = survey(&mut graph, &subjects, &Known::default(), &caller).await?;
  encode_ahead(&graph, &texts, &progress);
  write_pages(&mut graph, &pages, &progress, &caller).await?;
  if options.settings.shrinks_images() {
    // What keeps its name waits for a build's copying, which a stream has none of.
    let waiting = graph.outputs.take_needed().into_iter().map(|(file, _)| file);
    let mut images = waiting.filter(|file| graph.shrinks(file) && !graph.outputs.is_claimed(file.place()));
    images.try_for_each(|file| graph.copy_file(&file))?;
  }
  write_twins(&graph, &progress)?;
  let (manifest, warnings) = (graph.outputs.manifest(), graph.take_warnings());
  graph.outputs.finish()?;
  Ok(Built { files: std::mem::take(&mut lock(&memory.0)), manifest, warnings })
}
