//! What a build has saved over the wire, for each kind of file that visitors get.

use std::{collections::BTreeMap, path::Path};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use crate::{
  asset::{media_type, wire},
  graph::Output,
  source::{Memo, Source},
};

/// Beyond this much text, gzip would take longer than the build. The sizes of the larger files are then estimated, and
/// of a kind that has as much by itself, only a sample is read.
const MOST_BYTES: u64 = 1 << 19;
const SMALLEST_ESTIMATED: u64 = 1 << 13;
const MOST_FILES: usize = 500;
const SMALLEST_SAMPLE: usize = 16;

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

/// An output, with those of its sources that no earlier output has had, and their sizes.
struct Entry<'e> {
  output: &'e Output,
  sources: Vec<(&'e String, &'e u64)>,
}

#[derive(Clone, Copy, Default)]
struct Size {
  disk: u64,
  wire: u64,
  is_estimate: bool,
}

impl Size {
  fn exactly(disk: u64, wire: u64) -> Self {
    Self { disk, wire, is_estimate: false }
  }

  fn plus(self, other: Self) -> Self {
    Self {
      disk: self.disk + other.disk,
      wire: self.wire + other.wire,
      is_estimate: self.is_estimate || other.is_estimate,
    }
  }
}

struct Scales<'s> {
  source: &'s Path,
  target: &'s Path,
  has_twins: bool,
  estimates: bool,
  /// By content, since many a file is the same before and after.
  known: Memo<u64, u64>,
}

fn bytes_of_text<'o>(outputs: impl Iterator<Item = &'o Output>) -> u64 {
  outputs.filter(|output| !wire::is_compressed(&output.path)).map(|output| output.size).sum()
}

/// A source counts once, however many outputs hold it. The outputs are in the target already, which may have twins.
pub fn summarize<'o>(
  outputs: impl Iterator<Item = (Content, &'o Output)>,
  source: &Path,
  (target, has_twins): (&Path, bool),
) -> Vec<Saving> {
  let mut outputs: Vec<_> = outputs.collect();
  // Beside the making of twins, gzip takes no time.
  let estimates = !has_twins && bytes_of_text(outputs.iter().map(|(_, output)| *output)) > MOST_BYTES;
  let scales = Scales { source, target, has_twins, estimates, known: Memo::default() };
  // A file that one page embeds and another links belongs with its own kind.
  outputs.sort_by_key(|(content, _)| std::cmp::Reverse(*content));
  let (mut kinds, mut seen) = (BTreeMap::<_, Vec<_>>::new(), FxHashSet::default());
  for (content, output) in outputs {
    let sources = output.sources.iter().zip(&output.source_sizes).filter(|&(name, _)| seen.insert(name)).collect();
    kinds.entry(content).or_default().push(Entry { output, sources });
  }
  kinds.into_par_iter().map(|(content, entries)| scales.saving(content, &entries)).collect()
}

impl Scales<'_> {
  fn saving(&self, content: Content, entries: &[Entry]) -> Saving {
    let (as_they_are, gzipped): (Vec<_>, Vec<_>) =
      entries.iter().partition(|one| wire::is_compressed(&one.output.path));
    let bytes = bytes_of_text(gzipped.iter().map(|one| one.output));
    let excess = (bytes.div_ceil(MOST_BYTES) as usize).max(gzipped.len().div_ceil(MOST_FILES));
    let stride = excess.min(gzipped.len() / SMALLEST_SAMPLE).max(1);
    let (plain, packed) = (self.weigh(&as_they_are, 1), self.weigh(&gzipped, stride));
    let [before, after] = [0, 1].map(|side| plain[side].wire + packed[side].wire);
    let is_estimate = stride > 1 || plain.iter().chain(&packed).any(|size| size.is_estimate);
    Saving { content, files: entries.len(), before, after, is_estimate }
  }

  /// Before and after. Only one entry in `stride` is read.
  fn weigh(&self, entries: &[&Entry], stride: usize) -> [Size; 2] {
    let measure = |(index, entry): (usize, &&Entry)| {
      if index % stride > 0 {
        return [entry.sources.iter().map(|(_, disk)| **disk).sum(), entry.output.size]
          .map(|disk| Size::exactly(disk, 0));
      }
      let sources = entry.sources.par_iter().map(|(name, disk)| self.size_of(&self.source.join(name), **disk));
      let (path, disk) = (self.target.join(&entry.output.path), entry.output.size);
      let twin = self.has_twins.then(|| wire::size_of_twin(&path)).flatten();
      let after = || twin.map_or_else(|| self.size_of(&path, disk), |twin| Size::exactly(disk, twin));
      rayon::join(|| sources.reduce(Size::default, Size::plus), after).into()
    };
    let sizes: Vec<[Size; 2]> = entries.par_iter().enumerate().map(measure).collect();
    [0, 1].map(|side| {
      let total = |step| sizes.iter().step_by(step).map(|pair| pair[side]).fold(Size::default(), Size::plus);
      let (disk, sample) = (total(1).disk, total(stride));
      let wire = (u128::from(disk) * u128::from(sample.wire) / u128::from(sample.disk.max(1))) as u64;
      Size { disk, wire, ..sample }
    })
  }

  /// The site is built by now, so a file that has gone since is no failure.
  fn size_of(&self, path: &Path, disk: u64) -> Size {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let text = (!wire::is_compressed(&name)).then(|| Source::read_bytes(path).ok()).flatten();
    let Some(text) = text else { return Size::exactly(disk, disk) };
    let is_estimate = self.estimates && text.len() as u64 >= SMALLEST_ESTIMATED;
    let gzip = || if is_estimate { wire::estimate(&text) } else { wire::size_of(&name, &text) };
    Size { disk, wire: self.known.get(&xxh3_64(&text), gzip), is_estimate }
  }
}
