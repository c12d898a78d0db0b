//! Lines and columns of a text. A line ends with LF, CRLF or CR.

use super::Span;

const FRAME_MARGIN: usize = 60;

fn line_start(text: &str, offset: usize) -> usize {
  memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |at| at + 1)
}

/// The offset of every line but the first.
pub fn starts(text: &str) -> impl Iterator<Item = usize> {
  let bytes = text.as_bytes();
  memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).map(|at| at + 1)
}

/// What new lines in `text` should end with.
pub fn line_end_of(text: &str) -> &'static str {
  if memchr::memmem::find(text.as_bytes(), b"\r\n").is_some() { "\r\n" } else { "\n" }
}

/// The line at `offset`, cut to fit a terminal, with a caret under the place.
pub fn frame(text: &str, offset: usize, line: usize) -> String {
  let margin = text.ceil_char_boundary(offset.saturating_sub(FRAME_MARGIN));
  let start = margin + line_start(&text[margin..], offset - margin);
  let rest = &text[offset..text.floor_char_boundary(offset + FRAME_MARGIN)];
  let printable = |part: &str| part.replace(char::is_control, " ");
  let before = printable(&text[start..offset]);
  let after = printable(rest.split(['\n', '\r']).next().unwrap_or_default());
  let gutter = " ".repeat(line.to_string().len());
  format!("{line} | {before}{}\n{gutter} | {}^", after.trim_end(), " ".repeat(before.chars().count()))
}

/// The leading whitespace of lines, asked for in order, so that a long line is not searched again and again.
pub struct Indents<'t> {
  text: &'t str,
  searched: usize,
  line_start: usize,
}

impl<'t> Indents<'t> {
  pub fn of(text: &'t str) -> Self {
    Self { text, searched: 0, line_start: 0 }
  }

  /// That of the line which holds `offset`.
  pub fn at(&mut self, offset: usize) -> &'t str {
    let start = line_start(&self.text[self.searched..], offset - self.searched);
    self.line_start = if start > 0 { self.searched + start } else { self.line_start };
    self.searched = offset;
    let line = &self.text[self.line_start..offset];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
  }
}

/// `span` with its indent and line end when nothing else is on its lines, so that removing it leaves no blank line.
pub fn whole_line(text: &str, span: Span) -> Span {
  let before = text[..span.start()].trim_end_matches([' ', '\t']);
  let after = text[span.end()..].trim_start_matches([' ', '\t']);
  match after.strip_prefix("\r\n").or_else(|| after.strip_prefix('\n')) {
    Some(rest) if before.is_empty() || before.ends_with('\n') => Span::new(before.len(), text.len() - rest.len()),
    _ => span,
  }
}
