//! End tags that a page leaves out. An edit writes them where it would otherwise change what holds what.

use rustc_hash::FxHashMap;

use crate::{
  html::{Document, Element, Kind, Tag, Tree, elements, is_void},
  source::{Result, Source, Span},
};

/// Like `<path/>`. `outer` is the whole of its element.
pub fn closes_itself(tag: Tag, outer: Span) -> bool {
  tag.token().is_self_closing && tag.span().end() == outer.end()
}

/// Its element could have an end tag, and has none.
pub fn is_open(tag: Tag, inner: Span, outer: Span) -> bool {
  inner.end() == outer.end() && !tag.token().is_dormant && !closes_itself(tag, outer) && !is_void(&tag.name())
}

/// The start tag of each open element, with the offset where that ends.
fn open_among<'d>(document: &'d Document, elements: &[Element]) -> impl Iterator<Item = (Tag<'d>, usize)> {
  elements.iter().filter_map(|&Element { tag, inner, outer, .. }| {
    let tag = document.tag(tag);
    is_open(tag, inner, outer).then_some((tag, outer.end()))
  })
}

/// The start tags of the open elements, outermost first, by the offset where they end.
pub fn by_end<'d>(tree: &Tree<'d>) -> FxHashMap<usize, Vec<Tag<'d>>> {
  let mut open = FxHashMap::<_, Vec<_>>::default();
  for (tag, end) in open_among(tree.document, &tree.elements) {
    open.entry(end).or_default().push(tag);
  }
  open
}

/// What ends these start tags, which come outermost first.
pub fn end_tags(tags: &[Tag]) -> String {
  tags.iter().rev().flat_map(|tag| ["</".into(), tag.name(), ">".into()]).collect()
}

/// Ends what a fragment leaves open, so that it cannot swallow the rest of the page.
pub fn closed(fragment: &str) -> Result<String> {
  Source::check_size(fragment.len())?;
  let document = Document::of_text(fragment);
  let is_in_comment = document.tokens.last().is_some_and(|last| {
    let text = &fragment[last.span];
    matches!(last.kind, Kind::Comment | Kind::Other)
      && text.starts_with("<!--")
      && !(text.ends_with("-->") || text.ends_with("--!>"))
  });
  let open: Vec<_> = open_among(&document, &elements(&document))
    .filter_map(|(tag, end)| (end == fragment.len()).then_some(tag))
    .collect();
  Ok([fragment, if is_in_comment { "-->" } else { "" }, &end_tags(&open)].concat())
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_fragment_gains_what_it_lacks_at_its_end_and_no_more() {
    assert_eq!(closed("<UL><li>a<li><br><!-- b").unwrap(), "<UL><li>a<li><br><!-- b--></li></ul>");
    assert_eq!(closed("<svg><g/></svg><!-- a --!>").unwrap(), "<svg><g/></svg><!-- a --!>");
  }
}
