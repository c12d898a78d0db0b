//! The last stage of a build: its final checks, and then the only changes to the target.

use rustc_hash::FxHashSet;

use super::{Build, Due, publish::Staged, report::Report};
use crate::{
  graph::Sink,
  site::{
    clean::{self, in_the_way, remove_outputs},
    folders::overwrites_source,
    inputs,
    memory::Memory,
    private,
    stage::Stage,
    tidy::Tidying,
  },
  source::Result,
};

impl Build<'_> {
  pub(super) fn commit(&self, stage: Stage, staged: Staged, memory: &mut Memory, due: &Due) -> Result<Report> {
    let Staged { mut report, advice, withheld, inputs_in_target, has_pages } = staged;
    let folding = stage.folding();
    if let Some(place) = inputs_in_target.iter().find(|place| stage.replaces(place)) {
      return Err(overwrites_source(&self.target.join(place)));
    }
    if !report.removed.is_empty() {
      let taken: FxHashSet<_> = report.files.iter().map(|file| folding.key(&file.path)).collect();
      report.removed.retain(|place| !taken.contains(&folding.key(place)));
    }
    memory.newly_broken(&report.warnings).map_or(Ok(()), Err)?;
    if self.options.strict && !report.warnings.is_empty() {
      return Ok(report);
    }
    let cleans = self.options.clean && due.is_all();
    let named = || inputs::named(self.options, self.resolver, self.real_target, &memory.links);
    let spared = cleans.then(|| [inputs_in_target, named()].concat());
    let tidying = Tidying::plan(self.target, &report.files, folding, spared.as_deref())?;
    if !has_pages && !tidying.cleaned.is_empty() {
      return Err(clean::without_pages(self.target, &self.resolver.source, tidying.cleaned.len()));
    }
    remove_outputs(self.target, &in_the_way(&report.removed, &report.files));
    stage.commit(&tidying)?;
    remove_outputs(self.target, &report.removed);
    let leaks = private::leaked_before(&withheld, self.target);
    report.warnings.extend(advice.into_iter().chain(leaks).chain(tidying.warnings));
    (report.written, report.cleaned) = (true, cleans.then_some(tidying.cleaned));
    if self.options.changed.is_some() {
      memory.manifest = report.manifest.clone();
      memory.note_success(&report.files, &report.removed, &report.warnings);
    }
    Ok(report)
  }
}
