use std::{
  collections::BTreeMap,
  fs,
  path::{Path, PathBuf},
  sync::{Arc, atomic::Ordering},
};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{
  clean::clean,
  options::{Globs, Options},
  pages::{Progress, each, write_pages},
  reach::Reach,
  stage::Stage,
  walk::Walk,
};
use crate::{
  asset::integrity,
  graph::{Graph, Need, Outcome, Output},
  js::Goal,
  source::{Diagnostic, File, Level, Resolver, Result, paths},
};

/// Where hosts read a site's headers from.
const SERVER_CONFIGURATION: [&str; 5] = [".htaccess", "_headers", "netlify.toml", "vercel.json", "web.config"];
/// Asked for by name, by browsers, crawlers and hosts.
const ALWAYS_REACHED: [&str; 7] =
  ["favicon.ico", "robots.txt", "sitemap.xml", "CNAME", "_headers", "_redirects", ".nojekyll"];

#[derive(Serialize)]
pub struct Report {
  files: Vec<Output>,
  manifest: BTreeMap<String, String>,
  pub warnings: Vec<Diagnostic>,
  /// False when `strict` turned the warnings into a failure.
  written: bool,
}

pub fn build(mut options: Options, progress: &Progress) -> Result<Outcome<Report>> {
  let mut resolver = Resolver::new(&options.source, &options.search_paths, &options.prefixes);
  let target = paths::absolute(&options.target);
  resolver.target = Some(target.clone());
  let real_target = check_folders(&resolver.source, &target)?;
  options.settings.js_options(Goal::Classic, Level::Off)?;
  options.settings.pinned_hashes = pinned_hashes(&resolver.source);
  let manifest_place = options.manifest.as_deref().map(|name| manifest_place(name, &target)).transpose()?;
  let (page_globs, exclude) = (Globs::new("pages", &options.pages)?, Globs::new("exclude", &options.exclude)?);
  let listing = Walk { resolver: &resolver, exclude: &exclude, target: &real_target }.list()?;
  let (pages, others): (Vec<_>, Vec<_>) = listing.files.into_iter().partition(|file| page_globs.matches(&file.path));
  progress.total.store((pages.len() + others.len()) as u32, Ordering::Relaxed);

  let mut contested = FxHashSet::default();
  loop {
    progress.done.store(0, Ordering::Relaxed);
    let stage = Stage::open(&target)?;
    let graph = Graph::new(&options.settings, &resolver, &stage, contested.clone());
    let run = Run { graph: &graph, exclude: &exclude, progress };
    if let Some(questions) = graph.questions_behind(write_pages(&graph, &pages, progress))? {
      return Ok(Outcome::Questions { questions });
    }
    if graph.add_contested(&mut contested) {
      continue;
    }
    let manifest = graph.outputs.manifest();
    if let Some(place) = &manifest_place {
      graph.outputs.write(place, format!("{:#}\n", serde_json::json!(manifest)).as_bytes(), &[])?;
    }
    run.copies(&pages, &others)?;
    listing.warnings.into_iter().for_each(|warning| graph.warn(warning));
    let inputs_in_target = inputs_in(&real_target, &graph);
    let (files, warnings) = (graph.outputs.finish()?, graph.take_warnings());
    drop(graph);
    if let Some(file) = files.iter().find(|file| inputs_in_target.contains(&file.path)) {
      let shown = paths::display(&target.join(&file.path));
      let error =
        Diagnostic::new("output-conflict", format!("{shown} is a source of this build, and would be overwritten"));
      return Err(error.in_file(&shown).hint("Choose a target that holds none of the site's files."));
    }
    let written = !options.strict || warnings.is_empty();
    if written {
      stage.commit()?;
    }
    if written && options.clean {
      clean(&target, "", &files.iter().map(|file| &file.path).chain(&inputs_in_target).map(String::as_str).collect())?;
    }
    return Ok(Outcome::Done(Report { files, manifest, warnings, written }));
  }
}

/// Returns the target's real path.
fn check_folders(source: &Path, target: &Path) -> Result<PathBuf> {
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

struct Run<'r> {
  graph: &'r Graph<'r>,
  exclude: &'r Globs,
  progress: &'r Progress,
}

impl Run<'_> {
  /// Copies what has not been made into something: all of it, or with `prune` what the pages reach.
  fn copies(&self, pages: &[Arc<File>], others: &[Arc<File>]) -> Result<()> {
    let (graph, prunes) = (self.graph, self.graph.settings.prune);
    let is_in = |files: &[Arc<File>], file: &File| {
      files.binary_search_by(|other| other.path.cmp(&file.path)).is_ok_and(|at| files[at].disk == file.disk)
    };
    let is_always_reached =
      |path: &str| ALWAYS_REACHED.contains(&path) || path.ends_with(".htaccess") || path.starts_with(".well-known/");
    let mut copies: Vec<_> = others.iter().filter(|file| !prunes || is_always_reached(&file.path)).cloned().collect();
    let mut seen = FxHashSet::default();
    loop {
      let mut found = graph.outputs.take_needed();
      found.retain(|(file, need)| {
        let is_wanted = match need {
          _ if is_in(pages, file) => false,
          _ if is_in(others, file) => prunes,
          Need::Mentioned => false,
          Need::Linked => file.path == file.place() && !self.exclude.covers(&file.path),
          Need::Loaded => true,
        };
        is_wanted && seen.insert(file.clone())
      });
      if found.is_empty() {
        break;
      }
      each(&found, |(file, _)| Reach { graph }.file(file))?;
      copies.extend(found.into_iter().map(|(file, _)| file));
    }
    copies.retain(|file| !graph.outputs.is_claimed(file.place()));
    self.progress.total.store((pages.len() + copies.len()) as u32, Ordering::Relaxed);
    let copy = |file: &Arc<File>| {
      self.progress.done.fetch_add(1, Ordering::Relaxed);
      graph.outputs.copy(file.place(), file)
    };
    each(&copies, copy).map(drop)
  }
}
