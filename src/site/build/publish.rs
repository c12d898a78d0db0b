//! The stage after the pages: the manifest, the files for hosts, and the copies.

use std::sync::{Arc, atomic::Ordering};

use rustc_hash::FxHashSet;

use super::{Build, Due, report::Report};
use crate::{
  asset::image,
  graph::{Graph, Output},
  pins::Shown,
  site::{copies::Copier, inputs, memory::Memory, parts::Sorted, production, summary::Content},
  source::{Diagnostic, File, Result, url},
};

/// A whole site, which is not yet in its target.
pub struct Staged {
  pub report: Report,
  /// Warnings about how the site is published, not that it is broken, so `strict` lets them pass.
  pub advice: Vec<Diagnostic>,
  pub withheld: Vec<Arc<File>>,
  /// The places in the target that the build has read.
  pub inputs_in_target: Vec<String>,
  pub has_pages: bool,
  /// The outputs that the summary counts, by their indexes.
  pub counted: Vec<(Content, usize)>,
}

fn paths_of<'f>(files: impl IntoIterator<Item = &'f Arc<File>>) -> Vec<String> {
  files.into_iter().map(|file| file.path.clone()).collect()
}

/// Beside a WOFF2 file of the same name, no browser of today asks for these.
const OLDER_FONTS: [&str; 5] = ["eot", "otf", "svg", "ttf", "woff"];

/// The path of its source without the extension, if that is one of `formats`.
fn face_of<'o>(output: &'o Output, formats: &[&str]) -> Option<&'o str> {
  let (face, extension) = output.sources.first()?.rsplit_once('.')?;
  formats.iter().any(|format| format.eq_ignore_ascii_case(extension)).then_some(face)
}

/// The pages and what they lead to. The copy of a file that has gone into a bundle, or has got a hashed name, is none.
fn visitors_get(graph: &Graph, pages: &[Arc<File>], outputs: &[Output]) -> Vec<(Content, usize)> {
  let pages: FxHashSet<_> = pages.iter().map(|page| page.place()).collect();
  let published: FxHashSet<_> = graph.outputs.manifest().into_values().collect();
  let is_made = |output: &Output| pages.contains(&*output.path) || published.contains(&output.path);
  let used_up: FxHashSet<_> = outputs.iter().filter(|output| is_made(output)).flat_map(|made| &made.sources).collect();
  let is_asked_for = |output: &Output| {
    graph.pins.at(&output.path).shown != Shown::No && !output.sources.iter().any(|source| used_up.contains(source))
  };
  let is_spare = |output: &Output| {
    !output.path.contains(".cut.") && output.sources.iter().any(|source| graph.gains.is_spare(source))
  };
  let counted =
    outputs.iter().enumerate().filter(|(_, output)| (is_made(output) || is_asked_for(output)) && !is_spare(output));
  let counted: Vec<_> = counted.collect();
  let woff2: FxHashSet<_> = counted.iter().filter_map(|(_, output)| face_of(output, &["woff2"])).collect();
  let is_fallback = |output| face_of(output, &OLDER_FONTS).is_some_and(|face| woff2.contains(face));
  let counted = counted.into_iter().filter(|(_, output)| !is_fallback(output));
  let content_of = |path: &str| if pages.contains(path) { Content::Pages } else { Content::of(path) };
  counted.map(|(index, output)| (content_of(&output.path), index)).collect()
}

impl Build<'_> {
  fn copy_and_compress(&self, copier: &Copier, files: &[Arc<File>]) -> Result<()> {
    let (graph, progress) = (copier.graph, self.progress);
    progress.total.store(progress.done.load(Ordering::Relaxed), Ordering::Relaxed);
    if !graph.settings.optimize.compress {
      return copier.copy(files, progress);
    }
    let (mut old_twins, rest): (Vec<_>, Vec<_>) =
      files.iter().cloned().partition(|file| production::is_old_twin(graph, file));
    // Photos get no twins, so the two long jobs run side by side.
    let (photos, texts): (Vec<_>, Vec<_>) = rest.into_iter().partition(|file| image::is_image(&file.path));
    copier.copy(&texts, progress)?;
    let (copied, compressed) =
      rayon::join(|| copier.copy(&photos, progress), || production::write_twins(graph, progress));
    copied.and(compressed)?;
    old_twins.retain(|file| !graph.outputs.is_claimed(file.place()));
    copier.copy(&old_twins, progress)
  }

  pub(super) fn publish_rest(&self, graph: Graph, memory: &Memory, files: &Sorted, due: &Due) -> Result<Staged> {
    let options = self.options;
    let (manifest, removed) = memory.outlook(graph.outputs.manifest(), &self.resolver.source, due.is_all());
    if let Some(place) = &options.manifest {
      graph.outputs.write(place, format!("{:#}\n", serde_json::json!(manifest)).as_bytes(), &[])?;
    }
    let (listed, own_files) = (&memory.files, &options.own_files);
    let copier = Copier { graph: &graph, listed, pages: self.pages, exclude: self.exclude, own_files };
    let mut gathered = copier.gather(&files.others, |file| due.has(file));
    let mut advice = production::write_server_rules(&graph, options.cache_headers, &mut gathered.copies)?;
    if options.settings.offline {
      production::write_service_worker(&graph, &gathered.reached)?;
    }
    self.copy_and_compress(&copier, &gathered.copies)?;
    let pruned = options.settings.prune.then(|| paths_of(copier.unused(&files.others)));
    let inputs_in_target = inputs::read(&graph, self.real_target, options.clean || !memory.links.is_empty());
    let (outputs, warnings) = (graph.outputs.finish()?, graph.take_warnings());
    advice.extend(copier.doubts(&gathered, &files.pages, &outputs));
    let counted = if options.summarizes { visitors_get(&graph, &files.pages, &outputs) } else { Vec::new() };
    let report = Report {
      files: outputs,
      manifest,
      warnings,
      removed,
      pruned,
      gains: graph.gains.totals(|path| graph.pins.at(path).shown != Shown::No),
      pages: paths_of(files.pages.iter().filter(|_| options.lists_pages)),
      pins: if options.lists_pages { graph.pins.notes() } else { Vec::new() },
      withheld: Some(paths_of(&gathered.withheld)).filter(|paths| !paths.is_empty()),
      base: Some(url::encode_path(self.resolver.base()).into_owned()).filter(|base| base != "/"),
      ..Report::default()
    };
    Ok(Staged {
      report,
      advice,
      withheld: gathered.withheld,
      inputs_in_target,
      has_pages: !files.pages.is_empty(),
      counted,
    })
  }
}
