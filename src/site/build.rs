use std::{
  collections::BTreeMap,
  fs,
  path::{Path, PathBuf},
  sync::{Arc, atomic::Ordering},
};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{
  Session,
  clean::{clean, in_the_way, remove_outputs},
  copies::Copier,
  memory::Memory,
  options::{Globs, Options},
  pages::{Progress, write_pages},
  production,
  stage::Stage,
  walk::Walk,
};
use crate::{
  asset::integrity,
  graph::{Graph, Outcome, Output},
  js::Goal,
  source::{Diagnostic, File, Level, Resolver, Result, lock, paths},
};

/// Where hosts read a site's headers from.
const SERVER_CONFIGURATION: [&str; 5] = [".htaccess", "_headers", "netlify.toml", "vercel.json", "web.config"];

#[derive(Serialize)]
pub struct Report {
  /// For a watcher, only those that were made again.
  files: Vec<Output>,
  manifest: BTreeMap<String, String>,
  warnings: Vec<Diagnostic>,
  /// False when `strict` turned the warnings into a failure.
  written: bool,
  /// The outputs of a watcher's earlier builds that are gone.
  removed: Vec<String>,
  /// The site paths of the pages, if they were asked for.
  pages: Vec<String>,
}

struct Build<'b> {
  options: &'b Options,
  resolver: &'b Resolver,
  target: &'b Path,
  real_target: &'b Path,
  pages: &'b Globs,
  exclude: &'b Globs,
  progress: &'b Progress,
}

pub fn build(mut options: Options, session: &Session) -> Result<Outcome<Report>> {
  let mut resolver = Resolver::new(&options.source, &options.search_paths, &options.prefixes);
  let target = paths::absolute(&options.target);
  resolver.target = Some(target.clone());
  if options.changed.is_some() {
    resolver.record_dependencies();
  }
  let real_target = check_folders(&resolver.source, &target)?;
  options.settings.js_options(Goal::Classic, Level::Off)?;
  options.settings.pinned_hashes = pinned_hashes(&resolver.source);
  options.manifest = options.manifest.as_deref().map(|name| manifest_place(name, &target)).transpose()?;
  let (pages, exclude) = (Globs::new("pages", &options.pages)?, Globs::new("exclude", &options.exclude)?);
  let memory = &mut *lock(&session.memory);
  let walk = Walk { resolver: &resolver, exclude: &exclude, target: &real_target, cache: options.real_cache() };
  let (stale, warnings) = memory.scope(options.changed.as_deref().unwrap_or_default(), &walk)?;
  let stale = stale.filter(|_| !options.needs_whole_site());
  let build = Build {
    options: &options,
    resolver: &resolver,
    target: &target,
    real_target: &real_target,
    pages: &pages,
    exclude: &exclude,
    progress: &session.progress,
  };
  let outcome = loop {
    if let Some(outcome) = build.attempt(memory, stale.as_ref(), &warnings).transpose() {
      break outcome;
    }
    memory.memos = Default::default();
  };
  memory.learn(resolver.take_dependencies());
  if !matches!(outcome, Ok(Outcome::Done(Report { written: true, .. }))) {
    // What was published has gone with the stage. A first build starts afresh, to give all its warnings again.
    match &stale {
      Some(stale) => memory.memos.forget(stale),
      None => memory.memos = Default::default(),
    }
  }
  outcome
}

impl Build<'_> {
  /// Builds the `stale` files, or all. None if it has to start again, with more cautions.
  fn attempt(
    &self,
    memory: &mut Memory,
    stale: Option<&FxHashSet<PathBuf>>,
    walk_warnings: &[Diagnostic],
  ) -> Result<Option<Outcome<Report>>> {
    let due = memory.files.iter().filter(|file| stale.is_none_or(|stale| stale.contains(&file.disk)));
    let due = due.filter(|file| !self.options.partials.contains(&file.disk)).cloned();
    let (pages, others): (Vec<_>, Vec<_>) = due.partition(|file| self.pages.matches(&file.path));
    self.progress.total.store((pages.len() + others.len()) as u32, Ordering::Relaxed);
    self.progress.done.store(0, Ordering::Relaxed);
    if stale.is_none() {
      memory.memos.forget(&FxHashSet::default());
    }
    let stage = Stage::open(self.target)?;
    let mut graph = Graph::new(&self.options.settings, self.resolver, &stage).with_cautions(memory.cautions.clone());
    graph.memos = std::mem::take(&mut memory.memos);
    let written = write_pages(&graph, &pages, self.progress);
    memory.memos = std::mem::take(&mut graph.memos);
    if let Some(questions) = graph.questions_behind(written)? {
      return Ok(Some(Outcome::Questions { questions }));
    }
    if graph.add_cautions(&mut memory.cautions) {
      return Ok(None);
    }
    let (manifest, mut removed) =
      memory.outlook(graph.outputs.manifest(), &self.resolver.source, &self.options.partials);
    if let Some(place) = &self.options.manifest {
      graph.outputs.write(place, format!("{:#}\n", serde_json::json!(manifest)).as_bytes(), &[])?;
    }
    let copier = Copier { graph: &graph, listed: &memory.files, pages: self.pages, exclude: self.exclude };
    if self.options.cache_headers {
      production::write_cache_headers(&graph)?;
    }
    let gathered = copier.gather(&others)?;
    if self.options.settings.offline {
      production::write_service_worker(&graph, &gathered.reached)?;
    }
    copier.copy(&gathered.copies, self.progress)?;
    walk_warnings.iter().for_each(|warning| graph.warn(warning.clone()));
    removed.retain(|place| !graph.outputs.is_claimed(place));
    let inputs_in_target = inputs_in(self.real_target, &graph);
    let (files, warnings) = (graph.outputs.finish()?, graph.take_warnings());
    drop(graph);
    if let Some(file) = files.iter().find(|file| inputs_in_target.contains(&file.path)) {
      return Err(overwrites_source(&self.target.join(&file.path)));
    }
    memory.newly_broken(&warnings).map_or(Ok(()), Err)?;
    let written = !self.options.strict || warnings.is_empty();
    if written {
      remove_outputs(self.target, &in_the_way(&removed, &files));
      stage.commit()?;
      remove_outputs(self.target, &removed);
      if self.options.clean && stale.is_none() {
        clean(
          self.target,
          "",
          &files.iter().map(|file| &file.path).chain(&inputs_in_target).map(String::as_str).collect(),
        )?;
      }
      if self.options.changed.is_some() {
        memory.manifest = manifest.clone();
        memory.note_success(&files, &removed, &warnings);
      }
    }
    let pages = pages.iter().filter(|_| self.options.lists_pages).map(|page| page.path.clone()).collect();
    Ok(Some(Outcome::Done(Report { files, manifest, warnings, written, removed, pages })))
  }
}

pub(super) fn overwrites_source(path: &Path) -> Diagnostic {
  let shown = paths::display(path);
  let error =
    Diagnostic::new("output-conflict", format!("{shown} is a source of this build, and would be overwritten"));
  error.in_file(&shown).hint("Choose a target that holds none of the sources.")
}

/// Returns the target's real path.
pub(super) fn check_folders(source: &Path, target: &Path) -> Result<PathBuf> {
  let [source_name, target_name] = [source, target].map(paths::display);
  if !source.is_dir() {
    return Err(
      Diagnostic::new("missing-file", format!("the source {source_name} is not a folder")).in_file(&source_name),
    );
  }
  let real_target = paths::real(target);
  if paths::real(source).starts_with(&real_target) {
    let error =
      Diagnostic::new("invalid-target", format!("the target {target_name} is or holds the source {source_name}"));
    return Err(error.hint("Choose a target beside the source, or inside it."));
  }
  Ok(real_target)
}

fn manifest_place(name: &str, target: &Path) -> Result<String> {
  let path = paths::absolute(&target.join(name));
  let place = path.strip_prefix(target).ok().map(paths::slashed).filter(|place| !place.is_empty());
  place.ok_or_else(|| Diagnostic::new("outside-target", format!("the manifest {name} would be outside the target")))
}

fn pinned_hashes(source: &Path) -> Vec<String> {
  let texts = SERVER_CONFIGURATION.iter().filter_map(|name| fs::read_to_string(source.join(name)).ok());
  texts.flat_map(|text| integrity::hashes(&text).map(|(_, hash)| hash.to_owned()).collect::<Vec<_>>()).collect()
}

/// The places of the files that pages take from the target itself.
fn inputs_in(real_target: &Path, graph: &Graph) -> FxHashSet<String> {
  let real_source = paths::real(&graph.resolver.source);
  let place = |file: &Arc<File>| {
    let disk =
      file.disk.strip_prefix(&graph.resolver.source).map_or(file.disk.clone(), |inside| real_source.join(inside));
    disk.strip_prefix(real_target).ok().map(paths::slashed)
  };
  graph.outputs.inputs().iter().filter_map(place).collect()
}
