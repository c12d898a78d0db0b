//! What each page of a folder makes a browser ask for, for the report.

use std::{collections::BTreeMap, path::PathBuf};

use serde::{Deserialize, Serialize};

use super::pages::each;
use crate::{
  graph::{Graph, Settings},
  html::{self, Role},
  page::Page,
  source::{Base, Resolver, Result, url},
};

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  folder: PathBuf,
  /// Site paths.
  pages: Vec<String>,
  search_paths: Vec<PathBuf>,
  prefixes: BTreeMap<String, String>,
  base: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Load {
  page: String,
  /// The size of each local file, the page's own too, by site path.
  files: BTreeMap<String, u64>,
}

/// Counts the files of tags, and the sheets and modules that those import. Which fonts and backgrounds a browser
/// fetches depends on what it shows, so they are not counted.
pub fn weigh(options: &Options) -> Result<Vec<Load>> {
  let (settings, resolver) =
    (Settings::default(), Resolver::new(&options.folder, &options.search_paths, &options.prefixes));
  options.base.iter().for_each(|base| resolver.set_base(base));
  let graph = Graph::without_outputs(&settings, &resolver);
  let root = Base::root();
  each(&options.pages, |name| {
    let link = resolver.resolve(&root, &url::encode_path(name));
    let Some(own) = link.as_ref().and_then(|link| link.file()) else {
      return Ok(Load { page: name.clone(), files: BTreeMap::new() });
    };
    let page = Page::scan_without_markers(own.read(html::decode)?, own.base(), &graph)?;
    let mut files = vec![own.clone()];
    for (role, link, _) in page.links().filter(|(role, ..)| *role != Role::Destination) {
      let Some(file) = link.file() else { continue };
      files.push(file.clone());
      let encoding = page.charset().inherited().encoding;
      let imported = match role {
        Role::Sheet => graph
          .sheet(file, encoding)
          .and_then(|sheet| graph.imported_by(&sheet, encoding))
          .map(|all| all.into_iter().map(|(file, _)| file).collect()),
        Role::Module => graph.modules(&[link], &Default::default()).map(|set| set.files),
        _ => continue,
      };
      files.extend(imported.unwrap_or_default());
    }
    Ok(Load { page: name.clone(), files: files.iter().map(|file| (file.path.clone(), file.size)).collect() })
  })
}
