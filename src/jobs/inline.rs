//! `inline()`: a build of one page, whose only output is that page.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::PathBuf,
};

use serde::{Deserialize, Serialize};

use super::{Input, WithText};
use crate::{
  caller::Caller,
  graph::{Chores, Graph, Settings},
  html::{self, Document},
  page::Page,
  site::survey::survey_page,
  source::{Diagnostic, Downloads, Edits, Resolver, Result, Source, TO_FETCH, paths},
};

jobs! {
  "inline" => asking(inline, Chores);
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
  /// Where the page is, or would be.
  path: PathBuf,
  /// Read the page from `path`, not from the input.
  reads: bool,
  /// What messages call a page that is not read.
  filename: String,
  source: PathBuf,
  search_paths: Vec<PathBuf>,
  prefixes: BTreeMap<String, String>,
  downloads: Option<Downloads>,
  /// The result will be stored in the page's own encoding, not as UTF-8.
  keeps_encoding: bool,
  #[serde(flatten)]
  settings: Settings,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Inlined {
  files: Vec<PathBuf>,
  warnings: Vec<Diagnostic>,
  encoding: &'static str,
  bom: bool,
  /// URLs to download before asking again.
  to_fetch: BTreeSet<String>,
}

async fn inline(mut options: Options, input: Input, caller: Caller) -> Result<WithText<Inlined>> {
  let resolver =
    Resolver::new(&options.source, &options.search_paths, &options.prefixes).with_downloads(options.downloads.take());
  let path = paths::absolute(&options.path);
  let source =
    if options.reads { Source::read(&path, html::decode)? } else { input.source(&options.filename, html::decode)? };
  if source.text.as_bytes()[..source.text.len().min(512)].contains(&0) {
    return Err(Diagnostic::new("invalid-input", "this is a binary file, not a page").in_file(&source.name));
  }
  let charset = source.charset;
  options.settings.base.iter().for_each(|base| resolver.set_base(base));
  let mut graph = Graph::without_outputs(&options.settings, &resolver);
  let file = resolver.file(paths::from_root(&resolver.source, &path), 0);
  let outcome = async {
    let page = graph.answered(&caller, |graph| Page::scan(source.clone(), file.base(), graph)).await?;
    survey_page(&mut graph, &file, &page, &caller).await?;
    graph.answered(&caller, |graph| page.render(graph)).await
  };
  let outcome = outcome.await;
  let (to_fetch, warnings): (Vec<_>, Vec<_>) = graph
    .take_warnings()
    .into_iter()
    .chain(outcome.as_ref().err().cloned())
    .partition(|problem| problem.code == TO_FETCH);
  if !to_fetch.is_empty() {
    let to_fetch = to_fetch.iter().map(|problem| problem.message.clone()).collect();
    return Ok(WithText { text: String::new(), rest: Inlined { to_fetch, ..Inlined::default() } });
  }
  let text = outcome?.text;
  let is_true = options.keeps_encoding || charset.encoding == encoding_rs::UTF_8;
  let read = graph.files_read().into_iter().filter(|file| !options.reads || *file != path);
  let rest = Inlined {
    files: options.reads.then(|| path.clone()).into_iter().chain(read).collect(),
    warnings,
    encoding: charset.encoding.name(),
    bom: charset.bom,
    to_fetch: BTreeSet::new(),
  };
  Ok(WithText { text: if is_true { text } else { declaring_utf8(text) }, rest })
}

fn declaring_utf8(text: String) -> String {
  let document = Document::of_text(text);
  let mut edits = Edits::default();
  for tag in document.tags().filter(|tag| tag.declared_encoding().is_some()) {
    edits.replace(tag.span(), "<meta charset=\"utf-8\"/>");
  }
  edits.apply(document.text())
}
