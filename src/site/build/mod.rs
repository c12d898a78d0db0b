//! The build of a folder, stage by stage: list, pin, write the pages, publish the rest, commit.

mod commit;
mod late_stage;
mod publish;
mod report;

use std::{
  path::{Path, PathBuf},
  sync::atomic::Ordering,
};

use rustc_hash::FxHashSet;

use self::late_stage::LateStage;
pub use self::{commit::Inspection, report::Report};
use super::{
  clean,
  folders::{check_folders, manifest_place},
  memory::Memory,
  options::{Globs, Options},
  pages::{Progress, encode_ahead, write_pages},
  parts::Sorted,
  session::Session,
  survey::{self, Subjects, Texts},
  walk::Walk,
};
use crate::{
  caller::Caller,
  graph::Graph,
  js::Goal,
  source::{Diagnostic, File, Level, Resolver, Result, paths, url},
};

/// What stays the same through all stages.
struct Build<'b> {
  options: &'b Options,
  resolver: &'b Resolver,
  target: &'b Path,
  real_target: &'b Path,
  pages: &'b Globs,
  exclude: &'b Globs,
  progress: &'b Progress,
}

/// The files to build: those that a watcher has found stale, or with none all.
#[derive(Clone)]
struct Due(Option<FxHashSet<PathBuf>>);

impl Due {
  fn has(&self, file: &File) -> bool {
    self.0.as_ref().is_none_or(|stale| stale.contains(&file.disk))
  }

  fn is_all(&self) -> bool {
    self.0.is_none()
  }

  fn widen(&mut self, stale: FxHashSet<PathBuf>) {
    self.0.iter_mut().for_each(|known| known.extend(stale.iter().cloned()));
  }
}

pub async fn build(mut options: Options, session: &Session, caller: &Caller) -> Result<Report> {
  let (mut resolver, target) = (options.resolver(), paths::absolute(&options.target));
  if options.changed.is_some() {
    resolver.record_dependencies();
  }
  let real_target = check_folders(&resolver, &target)?;
  if options.clean {
    clean::check_target(&real_target, &resolver)?;
  }
  options.settings.js_options(Goal::Classic, Level::Off)?;
  options.manifest = options.manifest.as_deref().map(|name| manifest_place(name, &target)).transpose()?;
  let (pages, exclude) = options.globs()?;
  let build = Build {
    options: &options,
    resolver: &resolver,
    target: &target,
    real_target: &real_target,
    pages: &pages,
    exclude: &exclude,
    progress: &session.progress,
  };
  let mut memory = session.lend_memory();
  let (due, warnings) = build.list(&mut memory)?;
  let outcome = build.run(&mut memory, due.clone(), warnings, caller).await;
  memory.learn(resolver.take_dependencies());
  if !outcome.as_ref().is_ok_and(|report| report.written) {
    memory.note_failure(due.0.as_ref());
  }
  outcome
}

/// The sub-path that `build` would give the site.
pub fn base_of(options: &Options) -> Result<String> {
  let resolver = options.resolver();
  if !resolver.has_base() {
    let (pages, exclude) = options.globs()?;
    let target = resolver.real(&options.target);
    let mut files = Walk { resolver: &resolver, exclude: &exclude, target: &target, cache: None }.list()?.files;
    files.retain(|file| pages.matches(&file.path));
    survey::find_base(&Graph::without_outputs(&options.settings, &resolver), &files);
  }
  Ok(url::encode_path(resolver.base()).into_owned())
}

impl Build<'_> {
  /// Brings the listing in `memory` up to date. Also returns the warnings of the walk.
  fn list(&self, memory: &mut Memory) -> Result<(Due, Vec<Diagnostic>)> {
    let Self { options, resolver, exclude, real_target, .. } = self;
    memory.base.iter().for_each(|base| resolver.set_base(base));
    let walk = Walk { resolver, exclude, target: real_target, cache: options.real_cache(resolver) };
    let (stale, warnings) = memory.scope(options.changed.as_deref().unwrap_or_default(), &walk)?;
    let due = Due(stale.filter(|_| !options.needs_whole_site()));
    if due.is_all() {
      // Whatever a whole build says of the site, it must have read for itself.
      memory.known = Default::default();
      memory.memos.forget_effects();
    }
    self.progress.total.store(memory.files.len() as u32, Ordering::Relaxed);
    self.progress.done.store(0, Ordering::Relaxed);
    Ok((due, warnings))
  }

  async fn run(&self, memory: &mut Memory, mut due: Due, warnings: Vec<Diagnostic>, caller: &Caller) -> Result<Report> {
    let stage = LateStage::new(self.target);
    let mut graph = Graph::new(&self.options.settings, self.resolver, &stage);
    warnings.into_iter().for_each(|warning| graph.warn(warning));
    graph.memos = std::mem::take(&mut memory.memos);
    let written = async {
      let mut files = self.sort(&mut graph, memory, &mut due, caller).await?;
      let texts = self.pin(&mut graph, memory, &files, &mut due, caller).await?;
      files.pages.retain(|file| due.has(file));
      files.others.retain(|file| due.has(file));
      stage.open()?;
      encode_ahead(&graph, &texts, self.progress);
      drop(texts);
      write_pages(&mut graph, &files.pages, self.progress, caller).await?;
      // An embedded frame that is no page names its parts only now.
      memory.parts.learn(&mut graph);
      files.others.retain(|file| !memory.parts.contains(&file.disk));
      Result::Ok(files)
    };
    let written = written.await;
    memory.memos = std::mem::take(&mut graph.memos);
    let staged = self.publish_rest(graph, memory, &written?, &due)?;
    self.commit(stage.into_stage()?, staged, memory, &due, caller).await
  }

  /// Tells the pages from their parts and from the other files.
  async fn sort(&self, graph: &mut Graph<'_>, memory: &mut Memory, due: &mut Due, caller: &Caller) -> Result<Sorted> {
    let switched = memory.parts.find(graph, (&memory.files, self.pages), due.0.as_ref(), caller).await?;
    if let Some(stale) = memory.note_changes(switched) {
      graph.memos.forget(&stale);
      due.widen(stale);
    }
    let files = memory.parts.sort(&memory.files, self.pages);
    self.progress.total.store((files.pages.len() + files.others.len()) as u32, Ordering::Relaxed);
    Ok(files)
  }

  /// Gives the graph its pins. For a watcher, a file whose pin has changed becomes due.
  async fn pin(
    &self,
    graph: &mut Graph<'_>,
    memory: &mut Memory,
    files: &Sorted,
    due: &mut Due,
    caller: &Caller,
  ) -> Result<Texts> {
    let had_base = self.resolver.has_base();
    let servers = survey::server_files(self.resolver, &memory.files);
    let subjects = Subjects { pages: &files.pages, others: &files.others, servers: &servers };
    let texts = survey::survey(graph, &subjects, &memory.known, caller).await?;
    if self.options.changed.is_none() {
      return Ok(texts);
    }
    memory.known = texts.clone().into();
    memory.base = self.resolver.has_base().then(|| url::encode_path(self.resolver.base()).into_owned());
    if let Some(stale) = memory.repin(&graph.pins, had_base != self.resolver.has_base()) {
      graph.memos.forget(&FxHashSet::default());
      due.widen(stale);
    }
    Ok(texts)
  }
}
