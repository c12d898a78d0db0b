//! The last stage of a build: its final checks, and then the only changes to the target.

use std::path::PathBuf;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Build, Due, publish::Staged, report::Report};
use crate::{
  caller::{Caller, Question},
  graph::Sink,
  site::{
    clean::{self, in_the_way, remove_outputs},
    folders::overwrites_source,
    inputs,
    memory::Memory,
    private,
    production::stale_twins,
    stage::Stage,
    summary::summarize,
    tidy::Tidying,
  },
  source::Result,
};

/// A folder that holds the whole new site. JavaScript ends the build by throwing, and the target is then as it was.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Inspection {
  folder: PathBuf,
}

impl Question for Inspection {
  const KIND: &'static str = "inspect";
  type Answer = ();
}

impl Build<'_> {
  pub(super) async fn commit(
    &self,
    stage: Stage,
    staged: Staged,
    memory: &mut Memory,
    due: &Due,
    caller: &Caller,
  ) -> Result<Report> {
    let Staged { mut report, advice, withheld, inputs_in_target, has_pages, counted } = staged;
    let folding = stage.folding();
    if let Some(place) = inputs_in_target.iter().find(|place| stage.replaces(place)) {
      return Err(overwrites_source(&self.target.join(place)));
    }
    if !report.removed.is_empty() {
      let taken: FxHashSet<_> = report.files.iter().map(|file| folding.key(&file.path)).collect();
      report.removed.retain(|place| !taken.contains(&folding.key(place)));
    }
    report.removed.extend(stale_twins(self.target, &report.files));
    report.removed.sort_unstable();
    report.removed.dedup();
    memory.newly_broken(&report.warnings).map_or(Ok(()), Err)?;
    if self.options.strict && !report.warnings.is_empty() {
      return Ok(report);
    }
    if self.options.is_inspected {
      caller.ask(Inspection { folder: stage.lay_out(report.files.iter().map(|file| file.path.as_str()))? }).await?;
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
    let counted = counted.into_iter().map(|(content, index)| (content, &report.files[index]));
    report.savings = summarize(counted, &self.resolver.source, (self.target, self.options.settings.optimize.compress));
    if self.options.changed.is_some() {
      memory.manifest = report.manifest.clone();
      memory.note_success(&report.files, &report.removed, &report.warnings);
    }
    Ok(report)
  }
}
