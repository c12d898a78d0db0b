//! Blocks as the replaced plugins find them: by their text, so also in a script, an attribute, or a file that is no page.

use super::{
  comment::comments_in_text,
  pairing::{Pairing, pair, unclosed},
};
use crate::source::{Result, Span};

/// An opener, or else a closer.
#[derive(Clone, Copy)]
pub struct Marker<H> {
  pub span: Span,
  pub header: Option<H>,
}

/// A block that was found in plain text, with what its opener says.
#[derive(Clone, Copy)]
pub struct TextBlock<H> {
  pub header: H,
  pub open: Span,
  pub close: Span,
}

impl<H> TextBlock<H> {
  pub fn span(&self) -> Span {
    self.open.to(self.close)
  }

  pub fn body(&self) -> Span {
    Span::new(self.open.end(), self.close.start())
  }
}

/// For a dialect whose markers are whole comments, with one closer for all blocks.
pub fn comment_blocks<'t, H: Copy>(
  text: &'t str,
  header_of: impl Fn(&'t str) -> Option<H>,
  closer: &str,
) -> Result<Vec<TextBlock<H>>> {
  let markers = comments_in_text(text).filter_map(|comment| {
    let header = header_of(comment.words);
    (header.is_some() || comment.words == closer).then_some(Marker { span: comment.span, header })
  });
  text_blocks(text, &markers.collect::<Vec<_>>(), closer)
}

/// A stray closer is left alone. `closer` is for the hint of an unclosed block.
pub fn text_blocks<H: Copy>(text: &str, markers: &[Marker<H>], closer: &str) -> Result<Vec<TextBlock<H>>> {
  let line_at = |offset: usize| 1 + memchr::memchr_iter(b'\n', text.as_bytes()).take_while(|&at| at < offset).count();
  pair(markers, |marker| marker.header, |_, _, closers| closers.first().map(|_| 0))
    .filter_map(|pairing| match pairing {
      Pairing::Block { header, open, close } => Some(Ok(TextBlock { header, open: open.span, close: close.span })),
      Pairing::Stray(_) => None,
      Pairing::Unclosed { open, next, .. } => {
        let before = match next {
          Some(next) => format!("the next one opens at line {}", line_at(next.span.start())),
          None => format!("the text ends at line {}", line_at(text.len())),
        };
        Some(Err(unclosed(open.span, &before, closer)))
      }
    })
    .collect()
}

#[cfg(test)]
mod tests {
  use super::*;

  fn bodies(text: &str) -> Result<Vec<&str>> {
    let blocks = comment_blocks(text, |words| words.strip_prefix("begin"), "end")?;
    Ok(blocks.iter().map(|block| &text[block.body()]).collect())
  }

  #[test]
  fn a_block_is_found_in_a_script_and_a_stray_closer_is_passed_over() {
    assert_eq!(bodies("<!--end--><script><!-- begin -->a<!-- b --><!-- end --></script>"), Ok(vec!["a<!-- b -->"]));
  }

  #[test]
  fn an_unclosed_block_names_the_line_where_the_search_ended() {
    let message = |text| bodies(text).unwrap_err().message.clone();
    assert_eq!(message("<!--begin-->\n<!--begin-->\n"), "this block is not closed before the next one opens at line 2");
    assert_eq!(message("<!--begin-->\n\n"), "this block is not closed before the text ends at line 3");
  }
}
