//! A text with its name, its charset, and the way from an offset back to a place in a file.

use std::sync::{Arc, OnceLock};

use super::{Charset, grid::Grid};

/// From `at` on, a stitched text comes from `from` in `source`.
#[derive(Debug)]
pub(super) struct Origin {
  pub at: usize,
  pub source: Arc<Source>,
  pub from: usize,
  /// False for new text, all of which stands for that one place.
  pub is_copy: bool,
}

/// A decoded file, or a text given by the caller.
#[derive(Debug)]
pub struct Source {
  /// What messages call it. Empty for a text with no file.
  pub name: String,
  pub text: String,
  pub charset: Charset,
  /// The source map of a text that was compiled from the file.
  pub map: Option<String>,
  /// Empty unless it was stitched together.
  pub(super) origins: Vec<Origin>,
  /// Made for the first diagnostic, so that many cost no more than one.
  pub(super) grid: OnceLock<Grid>,
}

impl Source {
  pub fn new(name: impl Into<String>, (text, charset): (String, Charset)) -> Arc<Self> {
    Arc::new(Self { name: name.into(), text, charset, map: None, origins: Vec::new(), grid: OnceLock::new() })
  }

  pub fn compiled_to(&self, text: String, map: Option<String>) -> Arc<Self> {
    let (name, charset) = (self.name.clone(), self.charset);
    Arc::new(Self { name, text, charset, map, origins: Vec::new(), grid: OnceLock::new() })
  }

  pub fn of_text(name: impl Into<String>, text: String) -> Arc<Self> {
    Self::new(name, (text, Charset::UTF8))
  }

  /// The file that `offset` came from, and the offset there.
  pub(super) fn origin(&self, offset: usize) -> (&Self, usize) {
    match self.origins[..self.origins.partition_point(|origin| origin.at <= offset)].last() {
      Some(origin) => origin.source.origin(origin.from + if origin.is_copy { offset - origin.at } else { 0 }),
      None => (self, self.text.floor_char_boundary(offset)),
    }
  }

  /// The line and the column, from 1.
  pub(super) fn position(&self, offset: usize) -> (usize, usize) {
    let (line, column) = self.grid.get_or_init(|| Grid::new(&self.text)).position(offset as u32);
    (line as usize + 1, column as usize + 1)
  }

  /// `file:line:column`, for a message that names a second place.
  pub fn place(&self, offset: usize) -> String {
    let (source, offset) = self.origin(offset);
    let (line, column) = source.position(offset);
    if source.name.is_empty() { format!("line {line}") } else { format!("{}:{line}:{column}", source.name) }
  }
}
