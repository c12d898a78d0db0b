//! Places in a text.

use std::ops::{Index, Range};

use serde::{Deserialize, Serialize};

/// A range of UTF-8 bytes in a text. `limits::FILE_BYTES` keeps every offset within 32 bits.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize, PartialEq, Eq)]
pub struct Span {
  start: u32,
  end: u32,
}

impl Span {
  pub const fn new(start: usize, end: usize) -> Self {
    Self { start: start as u32, end: end as u32 }
  }

  pub const fn at(offset: usize) -> Self {
    Self::new(offset, offset)
  }

  /// The place of `part`, which must be a slice of `whole`.
  pub fn of(part: &str, whole: &str) -> Self {
    let start = part.as_ptr() as usize - whole.as_ptr() as usize;
    Self::new(start, start + part.len())
  }

  pub const fn start(self) -> usize {
    self.start as usize
  }

  pub const fn end(self) -> usize {
    self.end as usize
  }

  pub const fn len(self) -> usize {
    self.end() - self.start()
  }

  pub const fn is_empty(self) -> bool {
    self.start == self.end
  }

  pub const fn range(self) -> Range<usize> {
    self.start()..self.end()
  }

  pub const fn to(self, last: Self) -> Self {
    Self { start: self.start, end: last.end }
  }

  pub const fn shifted(self, by: usize) -> Self {
    Self::new(self.start() + by, self.end() + by)
  }

  pub const fn contains(self, other: Self) -> bool {
    self.start <= other.start && other.end <= self.end
  }
}

impl From<Range<usize>> for Span {
  fn from(range: Range<usize>) -> Self {
    Self::new(range.start, range.end)
  }
}

impl Index<Span> for str {
  type Output = str;

  fn index(&self, span: Span) -> &str {
    &self[span.range()]
  }
}

impl Index<Span> for String {
  type Output = str;

  fn index(&self, span: Span) -> &str {
    &self[span.range()]
  }
}
