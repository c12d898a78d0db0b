//! `check`: a build that writes nothing, and goes on after every fault.

use std::{
  collections::{BTreeMap, BTreeSet},
  path::PathBuf,
  sync::{Arc, Mutex},
};

use serde::Serialize;

use super::{
  copies::Copier,
  folders::check_folders,
  options::Options,
  pages::{each, write_page},
  parts::{Parts, Sorted},
  survey::{Known, Subjects, server_files, survey},
  walk::Walk,
  web_manifest::check_pictures,
};
use crate::{
  asset::media_type,
  caller::Caller,
  css,
  graph::{ASKED, Graph, Need, Nowhere},
  html::{self, Role},
  js::Goal,
  page::Page,
  source::{Diagnostic, File, Level, Lookup, Result, fold, lock, paths},
};

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Findings {
  findings: Vec<Diagnostic>,
  notes: Vec<Diagnostic>,
  /// Those of the source folder that something refers to, for the linters.
  used: BTreeSet<PathBuf>,
}

pub async fn check(mut options: Options, caller: &Caller) -> Result<Findings> {
  let mut resolver = options.resolver();
  let real_target = check_folders(&resolver, &paths::absolute(&options.target))?;
  let (page_globs, exclude) = options.globs()?;
  let listing =
    Walk { resolver: &resolver, exclude: &exclude, target: &real_target, cache: options.real_cache(&resolver) }
      .list()?;
  resolver.insist_on_case(&listing.files);
  let settings = &mut options.settings;
  settings.cache = Default::default();
  (settings.finds_unused, settings.images, settings.source_maps) = (true, false, false);
  settings.optimize.skip_encoding();
  (settings.minify.js, settings.minify.css) = (Level::Safe, Level::Safe);
  let mut graph = Graph::new(&options.settings, &resolver, &Nowhere);
  let mut parts = Parts::default();
  parts.find(&mut graph, (&listing.files, &page_globs), None, caller).await?;
  let Sorted { pages, mut others } = parts.sort(&listing.files, &page_globs);
  let servers = server_files(&resolver, &listing.files);
  survey(&mut graph, &Subjects { pages: &pages, others: &others, servers: &servers }, &Known::default(), caller)
    .await?;
  let manifests = Mutex::default();
  graph.each_answered(caller, pages.len(), |graph, index| check_page(graph, &pages[index], &manifests)).await?;
  parts.learn(&mut graph);
  others.retain(|file| !parts.contains(&file.disk));
  for manifest in lock(&manifests).iter() {
    check_pictures(&graph, manifest).unwrap_or_else(|problem| graph.warn(problem));
  }
  let copier = Copier {
    graph: &graph,
    listed: &listing.files,
    pages: &page_globs,
    exclude: &exclude,
    own_files: &options.own_files,
  };
  copier.copy(&copier.gather(&others, |_| true).copies, &Default::default())?;
  let unused = copier.unused(&others);
  let referred: Vec<_> =
    others.iter().filter(|file| unused.binary_search_by(|one| one.path.cmp(&file.path)).is_err()).collect();
  each(&referred, |file| Ok(check_sheet(file).err()))?.into_iter().flatten().for_each(|problem| graph.warn(problem));
  listing.warnings.into_iter().chain(same_but_for_case(&listing.files)).for_each(|warning| graph.warn(warning));
  graph.outputs.finish().err().into_iter().for_each(|conflict| graph.warn(conflict));
  let mut findings: Vec<_> = graph
    .take_warnings()
    .into_iter()
    .filter(|one| !matches!(one.code, "not-bundled" | "not-embedded" | "pinned"))
    .map(Diagnostic::into_error)
    .collect();
  findings.dedup_by(|a, b| (&a.file, a.line, a.column, a.code) == (&b.file, b.line, b.column, b.code));
  let note = |file: &Arc<File>| {
    Diagnostic::new("unreferenced", format!("nothing refers to {}", file.name())).in_file(&file.name())
  };
  Ok(Findings {
    findings,
    notes: unused
      .into_iter()
      .filter(|file| !graph.pins.of(file).has_cause())
      .map(note)
      .chain(graph.pins.notes())
      .collect(),
    used: referred.into_iter().map(|file| file.disk.clone()).collect(),
  })
}

/// Fails only with a question. Adds to `manifests`, which many pages share.
fn check_page(graph: &Graph, file: &Arc<File>, manifests: &Mutex<BTreeSet<Arc<File>>>) -> Result<()> {
  let note = |problem: Diagnostic| {
    if problem.code == ASKED {
      return Err(problem);
    }
    graph.warn(problem);
    Ok(())
  };
  let scanned = file.read(html::decode).and_then(|source| {
    Page::scan(source.clone(), file.base(), graph)
      .or_else(|problem| note(problem).map(|()| Page::scan_without_markers(source, file.base(), graph)))
  });
  let page = match scanned {
    Ok(page) => page,
    Err(problem) => return note(problem),
  };
  lock(manifests).extend(page.web_manifests().cloned());
  for (role, link, offset) in page.links() {
    // A link with no extension may be a route, and the server may make a `.php`.
    let may_be_absent = matches!(role, Role::Destination | Role::Frame)
      && (!matches!(link.lookup, Lookup::OtherCase(_)) && media_type::by_name(&link.path).is_none());
    match link.require() {
      Ok(file) => graph.outputs.need(file, Need::Linked),
      Err(problem) if !may_be_absent => graph.warn(problem.at(offset).locate(&page.document.source)),
      Err(_) => {}
    }
  }
  for (role, file, encoding) in page.live_files() {
    let parsed = |goal| graph.script(file, goal, encoding).and_then(|script| graph.facts(&script).map(drop));
    match role {
      Role::Script => parsed(Goal::Classic).or_else(note)?,
      Role::Module => parsed(Goal::Module).or_else(note)?,
      Role::Sheet => graph.publish_sheet(file, encoding).map(drop).or_else(note)?,
      _ => {}
    }
  }
  write_page(graph, file, &page).inspect_err(|_| page.inspect(graph)).or_else(note)
}

fn check_sheet(file: &File) -> Result<()> {
  if paths::extension(&file.path) != "css" {
    return Ok(());
  }
  let source = file.read(|bytes| css::decode(bytes, encoding_rs::UTF_8))?;
  css::Syntax::of_sheet(&source.text).fault().map_or(Ok(()), |fault| Err(fault.locate(&source)))
}

fn same_but_for_case(files: &[Arc<File>]) -> Vec<Diagnostic> {
  let mut seen = BTreeMap::new();
  let clash = |file: &Arc<File>| {
    let first = seen.entry(fold(&file.path)).or_insert_with(|| file.name());
    let message = format!("{} and {first} differ only in letter case", file.name());
    (*first != file.name()).then(|| {
      Diagnostic::new("letter-case", message).hint("Windows and macOS keep only one of them.").in_file(&file.name())
    })
  };
  files.iter().filter_map(clash).collect()
}
