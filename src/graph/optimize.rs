//! The settings of `optimize`, and the ledger of what each of its parts has saved.

use std::{
  collections::{BTreeMap, BTreeSet},
  sync::{Arc, Mutex},
};

use globset::GlobSet;
use regress::Regex;
use serde::{Deserialize, Serialize};

use crate::source::{File, glob, lock, paths};

/// A part is off unless it is here.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, rename_all = "camelCase")]
pub struct Optimize {
  pub photos: Option<Photos>,
  pub fonts: Option<Fonts>,
  pub unused_css: Option<UnusedCss>,
  pub compress: bool,
  pub lazy: bool,
  pub first_paint: bool,
  exclude: Excluded,
  /// The hosts whose scripts leave the markup alone.
  pub trust: Arc<[String]>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Photos {
  pub quality: Option<f64>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Fonts {
  /// Characters, and the names of icons.
  pub keep: Vec<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct UnusedCss {
  keep: Vec<Pattern>,
}

/// The source and the flags of a regular expression.
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "(String, String)"))]
#[serde(try_from = "(String, String)")]
struct Pattern(Regex);

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "Vec<String>"))]
#[serde(try_from = "Vec<String>")]
struct Excluded(GlobSet);

impl TryFrom<(String, String)> for Pattern {
  type Error = String;

  fn try_from((source, flags): (String, String)) -> Result<Self, String> {
    Regex::with_flags(&source, &*flags)
      .map(Self)
      .map_err(|error| format!("optimize.unusedCss.keep is not usable: {error}"))
  }
}

impl TryFrom<Vec<String>> for Excluded {
  type Error = String;

  fn try_from(patterns: Vec<String>) -> Result<Self, String> {
    let bare = patterns.iter().map(|pattern| pattern.trim_start_matches("./").trim_matches('/'));
    glob::matcher(bare, true).map(Self).map_err(|error| format!("optimize.exclude is not usable: {}", error.message))
  }
}

impl UnusedCss {
  pub fn keeps(&self, name: &str) -> bool {
    self.keep.iter().any(|Pattern(pattern)| pattern.find(name).is_some())
  }
}

impl Optimize {
  /// Whether the survey has to gather what the site's texts may put on a page.
  pub fn reads_words(&self) -> bool {
    self.photos.is_some() || self.fonts.is_some() || self.unused_css.is_some() || self.lazy || self.first_paint
  }

  pub fn is_on(&self) -> bool {
    self.reads_words() || self.compress
  }

  /// `path` is a site path.
  pub fn spares(&self, path: &str) -> bool {
    !self.exclude.0.is_empty() && paths::with_folders(path).any(|path| self.exclude.0.is_match(path))
  }

  /// For a job that writes nothing, and only tells what is pinned.
  pub fn skip_encoding(&mut self) {
    (self.photos, self.fonts, self.compress) = (None, None, false);
  }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "OptimizePart"))]
#[serde(rename_all = "camelCase")]
pub enum Part {
  Photos,
  Fonts,
  UnusedCss,
  Compress,
  /// What need not load with the page.
  Lazy,
  /// The CSS that holds up a page, summed over the pages.
  FirstPaint,
}

/// In bytes over the wire.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Gain {
  part: Part,
  files: usize,
  before: u64,
  after: u64,
}

#[derive(Default)]
pub struct Gains {
  /// By the path of each file, so that one counts once however often it is met.
  sizes: Mutex<BTreeMap<(Part, String), [u64; 2]>>,
  spare: Mutex<BTreeSet<String>>,
}

impl Gains {
  pub fn note(&self, part: Part, path: &str, before: u64, after: u64) {
    let sizes = [before, after];
    lock(&self.sizes).entry((part, path.to_owned())).and_modify(|known| *known = sizes.max(*known)).or_insert(sizes);
  }

  /// The size that a part has left a file with, if it has done anything to it.
  pub fn after(&self, part: Part, file: &File) -> Option<u64> {
    lock(&self.sizes).get(&(part, file.path.clone())).map(|[_, after]| *after)
  }

  pub(super) fn note_spare(&self, path: &str) {
    lock(&self.spare).insert(path.to_owned());
  }

  /// Whether a font is only there in case its cut one falls short.
  pub fn is_spare(&self, path: &str) -> bool {
    lock(&self.spare).contains(path)
  }

  /// `counts` is given the site path of each photo, since those that no visitor gets are encoded too.
  pub fn totals(&self, counts: impl Fn(&str) -> bool) -> Vec<Gain> {
    let mut totals: Vec<Gain> = Vec::new();
    for (&(part, _), &[before, after]) in
      lock(&self.sizes).iter().filter(|((part, path), _)| *part != Part::Photos || counts(path))
    {
      match totals.last_mut().filter(|last| last.part == part) {
        Some(last) => {
          *last = Gain { part, files: last.files + 1, before: last.before + before, after: last.after + after }
        }
        None => totals.push(Gain { part, files: 1, before, after }),
      }
    }
    totals
  }
}
