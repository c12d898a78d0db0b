//! Takes all the sources of a page through the steps, where no hook comes between.

use std::{cmp::Reverse, fs, sync::Arc};

use rayon::prelude::*;

use super::{
  Content, Found, Frame, MarkedSource, Options,
  embed::embed,
  find, indented,
  load::{ask_for, read},
  wrap::Embedded,
};
use crate::{
  caller::Caller,
  source::{Diagnostic, Edits, Expansion, Result, Source, limits},
};

/// So many sources are in memory before the size of the result is checked.
const BATCH: usize = 128;
/// So many are read and copied sooner than another thread wakes.
const FEW: usize = 16;

/// The new page, and the errors that were swallowed.
pub async fn inline(page: &Arc<Source>, options: &Options, caller: &Caller) -> Result<(String, Vec<Diagnostic>)> {
  let mut sources = find(page, options)?;
  sources.retain(|found| found.url.is_some());
  let is_asked_for = |found: &Found| found.is_remote || options.has_own_fs;
  if !options.is_sync {
    // A fault on the disk shows before any download is waited for. The largest job decides when the last core is done.
    sources.sort_by_cached_key(|found| (is_asked_for(found), Reverse(weight(&found.source, options))));
  }
  let size = if options.is_sync { 1 } else { BATCH };
  let alike = sources.chunk_by_mut(|a, b| is_asked_for(a) == is_asked_for(b));
  let batches: Vec<_> = alike.flat_map(|alike| alike.chunks_mut(size)).collect();

  let mut plan = Plan { options, edits: Edits::default(), expansion: Expansion::default(), swallowed: Vec::new() };
  for batch in batches {
    let contents = if is_asked_for(&batch[0]) {
      ask_for(batch, caller).await?
    } else {
      batch.par_iter().with_min_len(FEW).map(|found| read(&found.source).map(Some)).collect()
    };
    plan.add(batch, contents)?;
  }
  Ok((plan.edits.apply(&page.text), plan.swallowed))
}

fn weight(source: &MarkedSource, options: &Options) -> u64 {
  let details = (options.compress && source.r#type == "js").then(|| fs::metadata(&source.filepath).ok()).flatten();
  details.filter(fs::Metadata::is_file).map_or(0, |details| details.len())
}

struct Plan<'o> {
  options: &'o Options,
  edits: Edits,
  expansion: Expansion,
  swallowed: Vec<Diagnostic>,
}

impl Plan<'_> {
  fn add<'f>(&mut self, batch: &'f mut [Found], contents: Vec<Result<Option<Content>>>) -> Result<()> {
    let mut loaded = Vec::new();
    for (found, content) in batch.iter_mut().zip(contents) {
      match content {
        Ok(content) => loaded.extend(content.map(|content| (found, content))),
        Err(error) => self.give_up(found, error)?,
      }
    }
    let options = self.options;
    let (is_slow, tasks) =
      (loaded.len() > FEW || loaded.iter().any(|(found, _)| found.source.compress), loaded.into_iter());
    let work = |(index, (found, content)): (usize, (&'f mut Found, Content))| {
      (index, markup_of(&mut found.source, content, options), found)
    };
    // A bridge hands out the sources in order, so the largest starts first.
    let mut outcomes: Vec<_> = match is_slow {
      true => tasks.enumerate().par_bridge().map(work).collect(),
      false => tasks.enumerate().map(work).collect(),
    };
    outcomes.sort_by_key(|(index, ..)| *index);
    let markups = outcomes.iter().filter_map(|(_, outcome, _)| outcome.as_ref().ok()?.as_ref());
    let bytes: usize = markups.map(|(frame, content)| frame.before.len() + content.len() + frame.after.len()).sum();
    self.edits.reserve(bytes.min(limits::FILE_BYTES));
    for (_, outcome, found) in outcomes {
      match outcome {
        Ok(Some((frame, content))) => self.replace(found, &frame, &content)?,
        Ok(None) => {}
        Err(error) => self.give_up(found, error)?,
      }
    }
    Ok(())
  }

  fn replace(&mut self, found: &Found, frame: &Frame, content: &str) -> Result<()> {
    let parts = [&*frame.before, content, &frame.after];
    if let Err(error) = self.expansion.grow(parts.iter().map(|part| part.len()).sum()) {
      return self.swallow(error);
    }
    self.edits.replace_parts(if frame.takes_body { found.place.whole } else { found.place.matched }, &parts);
    Ok(())
  }

  /// Leaves the source's URL in the page, unless the error ends the call.
  fn give_up(&mut self, found: &mut Found, error: Diagnostic) -> Result<()> {
    self.swallow(error)?;
    found.source.errored = true;
    self.replace(found, &Frame::of_failure(&found.source, &self.options.marker), "")
  }

  fn swallow(&mut self, error: Diagnostic) -> Result<()> {
    if !self.options.swallow_errors {
      return Err(error);
    }
    self.swallowed.push(error);
    Ok(())
  }
}

fn markup_of(source: &mut MarkedSource, content: Content, options: &Options) -> Result<Option<(Frame, String)>> {
  Ok(embed(source, content, options)?.map(|Embedded { content, frame }| match frame {
    Some(frame) => (frame, content),
    None => {
      let body = if options.pretty { indented(&content, &source.padding) } else { content };
      (Frame::of_body(source, &options.marker), body)
    }
  }))
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::caller::{Running, Step};

  #[test]
  fn all_that_the_caller_supplies_is_asked_for_at_once() {
    let page = Source::of_text("", "<script in src=a.js>old</script><link in href=b.css><img in src=c.png>".into());
    let options = Options { marker: "in".into(), has_own_fs: true, swallow_errors: true, ..Options::default() };
    let (page, options) = (&page, &options);
    let started = Running::start(|caller| Box::pin(async move { inline(page, options, &caller).await }));
    let Step::Asks(_, running) = started else { panic!("it has asked nothing") };
    let answer = r#"[{"content": "YSgp"}, {"failure": "no sheet"}, null]"#;
    let Step::Done(Ok((text, swallowed))) = running.resume(answer.into()) else { panic!("it is not done") };
    assert_eq!(text, r#"<script>a()</script><link href="b.css"><img in src=c.png>"#);
    assert_eq!(swallowed, [Diagnostic::new("io", "no sheet")]);
  }
}
