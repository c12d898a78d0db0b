//! What a build has saved over the wire, for each kind of file that visitors get.

use std::{collections::BTreeMap, fs, path::Path};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::{
  asset::{media_type, wire},
  graph::Output,
};

/// Beyond this much of one kind, gzip would take longer than the build, so its ratio is taken from a sample.
const MOST_BYTES: u64 = 2 << 20;
const MOST_FILES: usize = 500;
const SMALLEST_SAMPLE: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub enum Content {
  Pages,
  Styles,
  Scripts,
  Images,
  Fonts,
  Other,
}

impl Content {
  pub fn of(name: &str) -> Self {
    match media_type::by_name(name).unwrap_or_default() {
      "text/html" | "application/xhtml+xml" => Self::Pages,
      "text/css" => Self::Styles,
      "text/javascript" => Self::Scripts,
      media if media.starts_with("image/") => Self::Images,
      media if media.contains("font") => Self::Fonts,
      _ => Self::Other,
    }
  }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Saving {
  content: Content,
  files: usize,
  before: u64,
  after: u64,
  is_estimate: bool,
}

/// An output, with those of its sources that no earlier output has had.
struct Entry<'e> {
  output: &'e Output,
  sources: Vec<&'e str>,
}

/// The bytes on the disk, and over the wire.
#[derive(Clone, Copy, Default)]
struct Size(u64, u64);

fn total(sizes: impl Iterator<Item = Size>) -> Size {
  sizes.fold(Size::default(), |sum, one| Size(sum.0 + one.0, sum.1 + one.1))
}

/// A source counts once, however many outputs hold it. The outputs are in the target already, which may have twins.
pub fn summarize<'o>(
  outputs: impl Iterator<Item = (Content, &'o Output)>,
  source: &Path,
  target: (&Path, bool),
) -> Vec<Saving> {
  let mut outputs: Vec<_> = outputs.collect();
  // A file that one page embeds and another links belongs with its own kind.
  outputs.sort_by_key(|(content, _)| std::cmp::Reverse(*content));
  let (mut kinds, mut seen) = (BTreeMap::<_, Vec<_>>::new(), FxHashSet::default());
  for (content, output) in outputs {
    let sources = output.sources.iter().map(String::as_str).filter(|&name| seen.insert(name)).collect();
    kinds.entry(content).or_default().push(Entry { output, sources });
  }
  kinds.into_par_iter().map(|(content, entries)| saving(content, &entries, source, target)).collect()
}

fn saving(content: Content, entries: &[Entry], source: &Path, (target, has_twins): (&Path, bool)) -> Saving {
  let (as_they_are, gzipped): (Vec<_>, Vec<_>) = entries.iter().partition(|one| wire::is_compressed(&one.output.path));
  let bytes: u64 = gzipped.iter().map(|one| one.output.size).sum();
  let excess = (bytes.div_ceil(MOST_BYTES) as usize).max(gzipped.len().div_ceil(MOST_FILES));
  let stride = excess.min(gzipped.len() / SMALLEST_SAMPLE).max(1);
  let weigh = |entries: &[&Entry], stride: usize| -> [u64; 2] {
    let measure = |(index, entry): (usize, &&Entry)| {
      let size_of = |path: &Path, size| Size(size, if index % stride == 0 { wire_size(path, size) } else { 0 });
      let sources = entry.sources.iter().map(|name| source.join(name));
      let before = total(sources.map(|path| size_of(&path, fs::metadata(&path).map_or(0, |found| found.len()))));
      let (path, size) = (target.join(&entry.output.path), entry.output.size);
      let twin = has_twins.then(|| wire::size_of_twin(&path)).flatten();
      [before, twin.map_or_else(|| size_of(&path, size), |twin| Size(size, twin))]
    };
    let sizes: Vec<_> = entries.par_iter().enumerate().map(measure).collect();
    [0, 1].map(|side| {
      let [all, sample] = [1, stride].map(|step| total(sizes.iter().step_by(step).map(|pair| pair[side])));
      (u128::from(all.0) * u128::from(sample.1) / u128::from(sample.0.max(1))) as u64
    })
  };
  let (plain, packed) = (weigh(&as_they_are, 1), weigh(&gzipped, stride));
  Saving {
    content,
    files: entries.len(),
    before: plain[0] + packed[0],
    after: plain[1] + packed[1],
    is_estimate: stride > 1,
  }
}

/// The site is built by now, so a file that has gone since is no failure.
fn wire_size(path: &Path, size: u64) -> u64 {
  wire::size_of_file(path, size).unwrap_or(size)
}
