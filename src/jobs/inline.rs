//! `inline()`: a build of one page, whose only output is that page.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::PathBuf,
};

use serde::{Deserialize, Serialize};

use super::Input;
use crate::{
  graph::{Graph, Outcome, Settings},
  html::{self, Document},
  page::Page,
  site::survey::survey_page,
  source::{Diagnostic, Downloads, Edits, Resolver, Result, Source, TO_FETCH, paths},
};

#[derive(Default, Deserialize)]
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
#[serde(rename_all = "camelCase")]
pub struct Inlined {
  pub html: String,
  files: Vec<PathBuf>,
  warnings: Vec<Diagnostic>,
  encoding: &'static str,
  bom: bool,
  /// URLs to download before asking again.
  to_fetch: BTreeSet<String>,
}

pub fn inline(input: Input, mut options: Options) -> Result<Outcome<Inlined>> {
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
  let outcome = Page::scan(source, file.base(), &graph).and_then(|page| {
    survey_page(&mut graph, &file, &page);
    page.render(&graph)
  });
  if let Ok(Some(questions)) = graph.questions_behind(outcome.as_ref().map(drop).map_err(Clone::clone)) {
    return Ok(Outcome::Questions { questions });
  }
  let (to_fetch, warnings): (Vec<_>, Vec<_>) = graph
    .take_warnings()
    .into_iter()
    .chain(outcome.as_ref().err().cloned())
    .partition(|problem| problem.code == TO_FETCH);
  if !to_fetch.is_empty() {
    return Ok(Outcome::Done(Inlined {
      to_fetch: to_fetch.iter().map(|problem| problem.message.clone()).collect(),
      ..Inlined::default()
    }));
  }
  let text = outcome?.text;
  let is_true = options.keeps_encoding || charset.encoding == encoding_rs::UTF_8;
  let read = graph.files_read().into_iter().filter(|file| !options.reads || *file != path);
  Ok(Outcome::Done(Inlined {
    html: if is_true { text } else { declaring_utf8(text)? },
    files: options.reads.then(|| path.clone()).into_iter().chain(read).collect(),
    warnings,
    encoding: charset.encoding.name(),
    bom: charset.bom,
    to_fetch: BTreeSet::new(),
  }))
}

fn declaring_utf8(text: String) -> Result<String> {
  let document = Document::scan(Source::of_text("", text))?;
  let mut edits = Edits::default();
  for tag in document.tags().filter(|tag| tag.declared_encoding().is_some()) {
    edits.replace(tag.span(), "<meta charset=\"utf-8\"/>");
  }
  Ok(edits.apply(document.text()))
}
