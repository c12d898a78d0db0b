//! The build of an application map: outputs with exact names, each made from its listed sources.

mod copies;
mod scripts;

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

pub use self::{
  copies::copies,
  scripts::{ScriptOptions, script},
};
use super::{
  folders::overwrites_source,
  pages::{each, minify_page},
  stage::Stage,
  summary::{Content, Saving, summarize},
  tidy::Tidying,
};
use crate::{
  caller::Caller,
  css,
  graph::{Chore, Graph, Output, Settings, Sink},
  html,
  page::with_imports,
  source::{Code, Diagnostic, Escape, Level, Resolver, Result, Source, Span, Stitch, paths},
};

#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "EntryKind"))]
#[serde(rename_all = "lowercase")]
enum Kind {
  Js,
  Css,
  Html,
  Files,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "MapEntry"))]
struct Entry {
  name: String,
  kind: Kind,
  #[serde(flatten)]
  script: ScriptOptions,
}

/// Checked and filled in by `lib/tools/maps/plan.js`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
  source: PathBuf,
  target: PathBuf,
  entries: Vec<Entry>,
  #[serde(default)]
  summarizes: bool,
  #[serde(flatten)]
  settings: Settings,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Report {
  files: Vec<Output>,
  warnings: Vec<Diagnostic>,
  /// What each entry read, by its name.
  inputs: BTreeMap<String, Vec<PathBuf>>,
  /// If it was asked for.
  savings: Vec<Saving>,
}

pub async fn build(options: &Options, caller: &Caller) -> Result<Report> {
  let (source, target) = (paths::absolute(&options.source), paths::absolute(&options.target));
  let mut resolver = Resolver::for_any_file(&source);
  resolver.source = source;
  let stage = Stage::open(&target)?;
  let mut graph = Graph::new(&options.settings, &resolver, &stage);
  let make = |graph: &Graph, index: usize| {
    let entry = &options.entries[index];
    Ok((entry.name.clone(), Maker { graph, entry, target: &target }.make()?))
  };
  let made = graph.each_answered(caller, options.entries.len(), make).await?;
  let inputs = made.into_iter().collect::<Result<BTreeMap<_, _>>>()?;
  let (files, mut warnings) = (graph.outputs.finish()?, graph.take_warnings());
  let read: FxHashSet<_> = inputs.values().flatten().map(|path| resolver.real(path)).collect();
  if let Some(path) = files.iter().map(|file| target.join(&file.path)).find(|path| read.contains(&resolver.real(path)))
  {
    return Err(overwrites_source(&path));
  }
  drop(graph);
  let tidying = Tidying::plan(&target, &files, stage.folding(), None)?;
  stage.commit(&tidying)?;
  warnings.extend(tidying.warnings);
  let counted = files.iter().filter(|file| options.summarizes && paths::extension(&file.path) != "map");
  let savings = summarize(counted.map(|file| (Content::of(&file.path), file)), &resolver.source, (&target, false));
  Ok(Report { files, warnings, inputs, savings })
}

struct Maker<'m> {
  graph: &'m Graph<'m>,
  entry: &'m Entry,
  target: &'m std::path::Path,
}

impl Maker<'_> {
  /// Returns the files that it read.
  fn make(&self) -> Result<Vec<PathBuf>> {
    let (graph, sources) = (self.graph, &self.entry.script.sources);
    let place = paths::join("", &self.entry.name);
    let file_at = |path: &PathBuf| graph.resolver.file_at(path, path.metadata().map_or(0, |found| found.len()));
    if let Some(absent) =
      sources.iter().find(|path| !(path.exists() || (self.entry.kind == Kind::Files && copies::is_pattern(path))))
    {
      let message = format!("cannot find {}, a source of {}", paths::display(absent), self.entry.name);
      return Err(Diagnostic::new("missing-file", message).in_file(&paths::display(absent)));
    }
    let (bytes, inputs) = match self.entry.kind {
      Kind::Js => {
        let made = script(&self.entry.script, None)?;
        (made.code.into_bytes(), made.modules.into_iter().flatten().map(|module| module.path).collect())
      }
      Kind::Css => self.sheet()?,
      Kind::Html => self.page()?,
      Kind::Files => {
        let found = copies(sources, &self.entry.name, Some(self.target))?;
        each(&found, |(from, to)| graph.outputs.copy(&paths::join("", to), &file_at(from)))?;
        return Ok(found.into_iter().map(|(from, _)| from).collect());
      }
    };
    graph.outputs.write(&place, &bytes, &inputs.iter().map(file_at).collect::<Vec<_>>())?;
    Ok(inputs)
  }

  fn sheet(&self) -> Result<(Vec<u8>, Vec<PathBuf>)> {
    let answer = self.graph.ask(Chore::LessEntry { sources: self.entry.script.sources.clone() })?;
    let text = answer.text.clone().unwrap_or_default();
    let (code, problem) = css::compile(Code::new(text), self.graph.settings.css_options(Level::Max)?)?;
    problem.into_iter().for_each(|problem| self.graph.warn(problem.in_file(&self.entry.name)));
    // Nothing says which encoding its page will have.
    Ok((Escape::Css.edits(&code.text, |_| false).apply(&code.text).into_bytes(), answer.files.clone()))
  }

  /// Its URLs are for the target, where its files are other entries, so they are not looked up.
  fn page(&self) -> Result<(Vec<u8>, Vec<PathBuf>)> {
    let mut inputs = Vec::new();
    let mut parts = Vec::new();
    for path in &self.entry.script.sources {
      let (whole, imported) =
        with_imports(Source::read(path, html::decode)?, &self.graph.resolver.base_of(path), self.graph)?;
      inputs.extend(std::iter::once(path.clone()).chain(imported.iter().map(|file| file.disk.clone())));
      parts.push(whole);
    }
    let charset = parts.first().map_or(crate::source::Charset::UTF8, |first| first.charset);
    let mut joined = Stitch::of(&Source::new("", (" ".repeat(parts.len()), charset)));
    parts
      .into_iter()
      .enumerate()
      .for_each(|(index, part): (usize, Arc<Source>)| joined.include(Span::new(index, index + 1), part));
    let (text, warnings) = minify_page(joined.finish(), self.graph.settings)?;
    warnings.into_iter().for_each(|warning| self.graph.warn(warning));
    Ok((charset.encode(text), inputs))
  }
}
