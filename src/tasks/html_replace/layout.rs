//! Puts items in the place of a block, each with its indent, and on a line of its own if the block began one.

use crate::{
  markers::words::BLANKS,
  source::{Edits, Span},
};

const LINE_ENDS: [&str; 2] = ["\r\n", "\n"];

pub struct Layout<'t> {
  text: &'t str,
  edits: Edits,
  /// Where the last replacement ends.
  done: usize,
  /// Whether what has been written up to there ends with a line end, or is nothing.
  is_line_ended: bool,
}

impl<'t> Layout<'t> {
  pub fn of(text: &'t str) -> Self {
    let done = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len();
    Self { text, edits: Edits::default(), done, is_line_ended: true }
  }

  /// Blocks must come in order. Each takes its indent with it, and the line end on either side.
  pub fn replace(&mut self, block: Span, items: &[&str]) {
    let (head, tail) = (self.text[..block.start()].trim_end_matches(BLANKS), &self.text[block.end()..]);
    let indent = &self.text[head.len()..block.start()];
    let before = LINE_ENDS.into_iter().find(|line_end| head.ends_with(line_end)).unwrap_or_default();
    let after = LINE_ENDS.into_iter().find(|line_end| tail.starts_with(line_end)).unwrap_or_default();
    // At the start of the page, or of the line that the last block has begun, no line end is left to take.
    let is_on_fresh_line = self.is_line_ended && head.len() == self.done;
    let line_end = if is_on_fresh_line && before.is_empty() { after } else { before };
    let is_whole_rest = is_on_fresh_line && line_end.is_empty() && tail.is_empty();
    let separator = if is_whole_rest { self.first_line_end() } else { line_end };
    let lines = items.iter().map(|item| [indent, item].concat()).collect::<Vec<_>>().join(separator);
    let span = Span::new((head.len() - before.len()).max(self.done), block.end() + after.len());
    let (lead, end) = (if is_on_fresh_line { "" } else { before }, if items.is_empty() { "" } else { line_end });
    self.edits.replace_parts(span, &[lead, &lines, end]);
    (self.done, self.is_line_ended) = (span.end(), !line_end.is_empty());
  }

  /// A page of one line has none, and stays one line.
  fn first_line_end(&self) -> &'static str {
    self.text.split_once('\n').map_or("", |(line, _)| if line.ends_with('\r') { "\r\n" } else { "\n" })
  }

  pub fn finish(self) -> String {
    self.edits.apply(self.text)
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  /// Each `#` is a block.
  fn filled(text: &str, items: &[&str]) -> String {
    let mut layout = Layout::of(text);
    text.match_indices('#').for_each(|(_, block)| layout.replace(Span::of(block, text), items));
    layout.finish()
  }

  #[test]
  fn items_get_the_indent_and_the_line_end_of_their_block() {
    assert_eq!(filled("x\r\n #\r\n\t#\r\nz", &["a", "b"]), "x\r\n a\r\n b\r\n\ta\r\n\tb\r\nz");
    assert_eq!(filled("\u{FEFF}#\nz", &["a", "b"]), "\u{FEFF}a\nb\nz");
    assert_eq!(filled("(#)", &["a", "b"]), "(ab)");
  }

  #[test]
  fn a_block_without_items_leaves_no_blank_line() {
    assert_eq!(filled("x\n  #\nz", &[]), "x\nz");
  }
}
