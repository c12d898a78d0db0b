//! What a first visit to each page of a folder downloads, as far as its markup and its sheets tell.

mod cascade;
mod styles;
mod visit;

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use serde::{Deserialize, Serialize};

pub use self::visit::Library;
use super::{pages::each, summary::Content};
use crate::{
  asset::wire,
  graph::{Graph, Settings},
  source::{File, Memo, Resolver, Result},
};

/// A source or a target, and how the URLs in it resolve.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "ServedFolder"))]
#[serde(default, rename_all = "camelCase")]
pub struct Folder {
  folder: PathBuf,
  search_paths: Vec<PathBuf>,
  prefixes: BTreeMap<String, String>,
  base: Option<String>,
}

impl Folder {
  pub fn resolver(&self) -> Resolver {
    let resolver = Resolver::new(&self.folder, &self.search_paths, &self.prefixes);
    self.base.iter().for_each(|base| resolver.set_base(base));
    resolver
  }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Weighing"))]
pub struct Options {
  site: Folder,
  /// Site paths.
  pages: Vec<String>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Load {
  requests: usize,
  /// Over the wire.
  bytes: Vec<(Content, u64)>,
}

pub fn weigh(options: &Options) -> Result<Vec<Load>> {
  let (settings, resolver) = (Settings::default(), options.site.resolver());
  let graph = Graph::without_outputs(&settings, &resolver);
  let (library, sizes) = (Library::new(&graph), Memo::<Arc<File>, _>::default());
  each(&options.pages, |name| {
    let Some((own, page)) = library.page(name) else { return Ok(Load::default()) };
    let (files, mut bytes) = (library.downloads(&own, &page), BTreeMap::new());
    for file in &files {
      let gzipped = || wire::size_of_file(&file.disk, file.size).unwrap_or(file.size);
      let size = sizes.get(file, || wire::size_of_twin(&file.disk).unwrap_or_else(gzipped));
      *bytes.entry(if *file == own { Content::Pages } else { Content::of(&file.path) }).or_default() += size;
    }
    Ok(Load { requests: files.len(), bytes: bytes.into_iter().collect() })
  })
}
