//! A block with the spaces and lines round it, as the built-in types and hooks see it.

use crate::markers::{
  TextBlock,
  processhtml::Header,
  words::{BLANKS, without_first_line_end, without_last_line_end},
};

const EDGES: [char; 3] = ['\n', '\r', '\u{FEFF}'];

pub struct Found<'t> {
  pub header: Header<'t>,
  /// Of the opener.
  pub offset: usize,
  /// The block, with the spaces that part it from the start or the end of a line.
  pub text: &'t str,
  /// Empty when other text precedes the opener on its line.
  pub indent: &'t str,
  /// No other text shares a line with it.
  pub fills_lines: bool,
  /// All that is between the markers.
  inside: &'t str,
}

impl<'t> Found<'t> {
  pub fn new(page: &'t str, block: &TextBlock<Header<'t>>) -> Self {
    let (start, end) = (block.open.start(), block.close.end());
    let line_start =
      Some(page[..start].trim_end_matches(BLANKS)).filter(|head| head.is_empty() || head.ends_with(EDGES));
    let line_end =
      Some(page[end..].trim_start_matches(BLANKS)).filter(|tail| tail.is_empty() || tail.starts_with(EDGES));
    let (from, to) = (line_start.map_or(start, str::len), line_end.map_or(end, |tail| page.len() - tail.len()));
    Self {
      header: block.header,
      offset: start,
      text: &page[from..to],
      indent: &page[from..start],
      fills_lines: line_start.is_some() && line_end.is_some(),
      inside: &page[block.body()],
    }
  }

  /// The name that a hook is registered by.
  pub fn kind(&self) -> &'t str {
    if self.header.attribute().is_some() { "attr" } else { self.header.kind }
  }

  /// All that is between the markers, less their own lines if those hold nothing else.
  pub fn body(&self) -> String {
    let from_edge = Some(self.inside.trim_start_matches(BLANKS)).filter(|rest| rest.starts_with(EDGES));
    let body = from_edge.unwrap_or(self.inside);
    let to_edge = Some(body.trim_end_matches(BLANKS)).filter(|rest| rest.ends_with(EDGES));
    let body = to_edge.unwrap_or(body);
    let body = if from_edge.is_some() { without_first_line_end(body) } else { body };
    let body = if to_edge.is_some() { without_last_line_end(body) } else { body };
    if from_edge.is_some() || body.is_empty() { body.to_owned() } else { [self.indent, body].concat() }
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::markers::processhtml::{Keyword, blocks};

  fn first(page: &str) -> Found<'_> {
    Found::new(page, &blocks(page, &Keyword::new("b").unwrap()).unwrap()[0])
  }

  #[test]
  fn a_block_takes_the_spaces_up_to_the_edges_of_its_lines() {
    let found = first("a\n\t<!--b:x--> \r\n c\r\n <!--/b--> \nz");
    assert_eq!((found.text, found.indent, found.fills_lines), ("\t<!--b:x--> \r\n c\r\n <!--/b--> ", "\t", true));
    assert_eq!(found.body(), " c");
  }

  #[test]
  fn other_text_on_its_lines_is_left_out() {
    let found = first("a <!--b:x-->c<!--/b--> z");
    assert_eq!((found.text, found.indent, found.fills_lines), ("<!--b:x-->c<!--/b-->", "", false));
  }

  #[test]
  fn a_body_on_the_line_of_its_opener_has_that_indent() {
    assert_eq!(first(" <!--b:x-->c<!--/b-->").body(), " c");
  }
}
