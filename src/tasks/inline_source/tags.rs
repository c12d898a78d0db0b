//! Finds the tags that ask to be inlined.

use std::{collections::VecDeque, sync::Arc};

use super::{
  attributes::{Attributes, Spellings},
  kinds::type_named,
  source::WrittenTag,
};
use crate::{
  html::{self, Document, Element, Tag},
  source::{Expansion, Result, Source, Span, is_js_space},
};

/// What counts when there is no marker.
const UNMARKED_NAMES: [&str; 4] = ["script", "link", "img", "object"];

pub struct MarkedTag {
  pub attributes: Attributes,
  pub written: WrittenTag,
  pub place: Place,
}

/// Where a tag is in the page.
#[derive(Clone, Copy)]
pub struct Place {
  pub start_tag: Span,
  /// The start tag, with the end tag if only whitespace comes between.
  pub matched: Span,
  /// The same, or the whole element if it has a body.
  pub whole: Span,
}

/// A stretch of the page that is scanned by itself.
struct Part {
  span: Span,
  is_dormant: bool,
}

/// In the order of the page.
pub fn marked_tags(page: &Arc<Source>, marker: &str) -> Result<Vec<MarkedTag>> {
  let mut found = Vec::new();
  let mut parts = VecDeque::from([Part { span: Span::new(0, page.text.len()), is_dormant: false }]);
  // Each `<script/>` has what follows it scanned again.
  let rescanned = Expansion::default();
  while let Some(Part { span, is_dormant }) = parts.pop_front() {
    let is_page = span.len() == page.text.len();
    let document = Document::scan(if is_page { page.clone() } else { Source::of_text("", page.text[span].into()) });
    let elements = html::elements(&document);
    for element in elements.iter().filter(|element| is_marked(document.tag(element.tag), marker)) {
      let tag = document.tag(element.tag);
      let marked = MarkedTag::new(tag, element, span.start());
      let (match_end, end) = (marked.place.matched.end(), span.start() + element.outer.end());
      // That scans as its code, but is markup again once the tag is replaced.
      if end > match_end && tag.token().is_self_closing && marked.written.name == "script" {
        rescanned.grow(end - match_end)?;
        parts.push_back(Part { span: Span::new(match_end, end), is_dormant });
      }
      found.push(marked);
    }
    if !is_dormant {
      let inner = dormant_parts(&document, &elements).map(|inner| inner.shifted(span.start()));
      parts.extend(inner.map(|span| Part { span, is_dormant: true }));
    }
  }
  found.sort_by_key(|tag| tag.place.matched.start());
  Ok(found)
}

impl MarkedTag {
  /// `offset` is where the tag's document starts in the page.
  fn new(tag: Tag, element: &Element, offset: usize) -> Self {
    let matched = Span::new(tag.span().start(), end_of_match(tag, element));
    let has_body = element.outer.end() > matched.end() && has_end_tag(element) && !tag.token().is_self_closing;
    let mut spellings = Spellings::new();
    let attributes = Attributes::of_html(tag, &mut spellings);
    let written =
      WrittenTag { name: tag.name().into_owned(), spellings, has_body, is_conditional: tag.is_in_comment() };
    let whole = if has_body { element.outer } else { matched };
    let [start_tag, matched, whole] = [tag.span(), matched, whole].map(|span| span.shifted(offset));
    Self { attributes, written, place: Place { start_tag, matched, whole } }
  }
}

fn is_marked(tag: Tag, marker: &str) -> bool {
  if marker.is_empty() {
    UNMARKED_NAMES.iter().any(|name| tag.is(name))
  } else {
    tag.value(marker).is_some_and(|value| value != "false")
  }
}

fn has_end_tag(element: &Element) -> bool {
  element.outer.end() > element.inner.end()
}

fn end_of_match(tag: Tag, element: &Element) -> usize {
  let text = tag.document.text();
  if has_end_tag(element) && text[element.inner].chars().all(is_js_space) {
    return element.outer.end();
  }
  // A void element has no end tag, but people write one.
  let (end_tag, end) = (format!("</{}>", tag.name()), tag.span().end());
  let follows = text[end..].get(..end_tag.len()).is_some_and(|next| next.eq_ignore_ascii_case(&end_tag));
  if follows { end + end_tag.len() } else { end }
}

fn is_template(tag: Tag) -> bool {
  let is_other = |kind: &str| !matches!(type_named(kind), "" | "js" | "json");
  tag.is("script") && !tag.token().is_self_closing && tag.value("type").is_some_and(|kind| is_other(&kind))
}

/// Text to a browser, but markup to whatever reads it later: templates, and comments that open like a condition.
fn dormant_parts(document: &Document, elements: &[Element]) -> impl Iterator<Item = Span> {
  let text = document.text();
  let templates = elements.iter().filter(|element| is_template(document.tag(element.tag)));
  let conditions = document
    .comment_spans()
    .filter_map(|span| text[span].strip_prefix("<!--"))
    .filter(|inside| inside.starts_with(['[', 'i']));
  let parts = templates.map(|element| element.inner).chain(conditions.map(|inside| Span::of(inside, text)));
  parts.filter(|&part| text[part].contains('<'))
}

#[cfg(test)]
mod tests {
  use super::*;

  fn places<'p>(page: &'p str, marker: &str) -> Vec<[&'p str; 2]> {
    let tags = marked_tags(&Source::of_text("", page.into()), marker).unwrap();
    tags.iter().map(|tag| [&page[tag.place.matched], &page[tag.place.whole]]).collect()
  }

  #[test]
  fn a_match_takes_an_end_tag_that_follows_at_once() {
    let page = "é<a in> </a><img in></IMG><b in>x</b><i in=false>";
    assert_eq!(places(page, "in"), [["<a in> </a>"; 2], ["<img in></IMG>"; 2], ["<b in>", "<b in>x</b>"]]);
  }

  #[test]
  fn templates_and_conditions_are_searched_and_comments_and_code_are_not() {
    let page = "<!-- <img a> --><!--if <img b> --><script in/><img in c><script type=x><img in d></script>";
    let found = |page, marker| places(page, marker).iter().map(|[matched, _]| *matched).collect::<Vec<_>>();
    assert_eq!(found(page, "b"), ["<img b>"]);
    assert_eq!(found(page, "in"), ["<script in/>", "<img in c>", "<img in d>"]);
    assert!(found(page, "a").is_empty() && found("<script>'<img a>'</script>", "a").is_empty());
  }
}
