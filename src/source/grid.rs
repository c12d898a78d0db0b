//! Converts byte offsets to JavaScript's offsets, lines and columns, and back.

use serde::{Deserialize, Serialize};

use super::{Span, lines, wide::ascii_run};

/// A span in UTF-16 units, so that JavaScript's `text.slice(start, end)` reads it.
#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Range {
  pub start: usize,
  pub end: usize,
}

/// Between byte offsets and the UTF-16 units that JavaScript and source maps count in.
#[derive(Debug)]
pub struct Units {
  /// After each character beyond ASCII: the byte offset and the UTF-16 offset.
  wide: Vec<(usize, usize)>,
}

impl Units {
  pub fn new(text: &str) -> Self {
    let (mut wide, mut bytes, mut units) = (Vec::new(), 0, 0);
    loop {
      let ascii = ascii_run(&text.as_bytes()[bytes..]);
      let Some(letter) = text[bytes + ascii..].chars().next() else { break };
      (bytes, units) = (bytes + ascii + letter.len_utf8(), units + ascii + letter.len_utf16());
      wide.push((bytes, units));
    }
    Self { wide }
  }

  pub fn of(&self, offset: usize) -> usize {
    let (bytes, units) = self.wide[..self.wide.partition_point(|w| w.0 <= offset)].last().copied().unwrap_or_default();
    units + offset - bytes
  }

  pub fn range(&self, span: Span) -> Range {
    Range { start: self.of(span.start()), end: self.of(span.end()) }
  }

  pub fn offset(&self, wanted: usize) -> usize {
    let (bytes, units) = self.wide[..self.wide.partition_point(|w| w.1 <= wanted)].last().copied().unwrap_or_default();
    bytes + wanted - units
  }
}

/// Lines, and columns in UTF-16 units, both from 0.
#[derive(Debug)]
pub(super) struct Grid {
  line_starts: Vec<usize>,
  units: Units,
}

impl Grid {
  pub fn new(text: &str) -> Self {
    Self { line_starts: std::iter::once(0).chain(lines::starts(text)).collect(), units: Units::new(text) }
  }

  pub fn position(&self, offset: u32) -> (u32, u32) {
    let line = self.line_starts.partition_point(|&start| start <= offset as usize) - 1;
    (line as u32, (self.units.of(offset as usize) - self.units.of(self.line_starts[line])) as u32)
  }

  pub fn offset(&self, line: u32, column: u32) -> Option<usize> {
    Some(self.units.offset(self.units.of(*self.line_starts.get(line as usize)?) + column as usize))
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn offsets_in_bytes_and_in_units_convert_both_ways() {
    let units = Units::new("a\u{e9}\u{20ac}\u{1f600}b");
    for (bytes, count) in [(0, 0), (1, 1), (3, 2), (6, 3), (10, 5), (11, 6)] {
      assert_eq!((units.of(bytes), units.offset(count)), (count, bytes));
    }
  }

  #[test]
  fn each_kind_of_line_end_counts_once() {
    let grid = Grid::new("a\nb\r\nc\r\u{1f600}d");
    assert_eq!([0, 2, 5, 11].map(|offset| grid.position(offset)), [(0, 0), (1, 0), (2, 0), (3, 2)]);
    assert_eq!([grid.offset(3, 2), grid.offset(4, 0)], [Some(11), None]);
  }
}
