//! The two forms of an SVG file in a page.

use std::mem::take;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashSet;

use super::{MarkedSource, attributes::Attributes};
use crate::{
  html::{self, Document, Element},
  inline::minify_svg,
  source::{Edits, is_js_space},
};

/// What `encodeURIComponent` escapes.
const COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
  .remove(b'-')
  .remove(b'_')
  .remove(b'.')
  .remove(b'!')
  .remove(b'~')
  .remove(b'*')
  .remove(b'\'')
  .remove(b'(')
  .remove(b')');

/// For a file that has no root of its own.
const FRAGMENT_ROOT: [(&str, &str); 3] = [("x", "0"), ("y", "0"), ("viewBox", "0 0 100 100")];

pub fn as_url(file: &str, compress: bool) -> String {
  let declared = file.trim_start_matches(is_js_space).strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>"));
  let svg = declared.map_or(file, |(_, rest)| rest.trim_start_matches(is_js_space));
  let svg = if compress { &minify_svg(&Document::of_text(svg)) } else { svg };
  format!("data:image/svg+xml;charset=utf8,{}", utf8_percent_encode(svg, COMPONENT))
}

/// Makes the source the file's root, and gives the children.
pub fn as_element(source: &mut MarkedSource, file: String) -> String {
  let document = Document::of_text(file);
  let root = first_svg(&document).filter(|root| !document.tag(root.tag).attributes().is_empty());
  let mut children = root.map_or(document.text(), |root| &document.text()[root.inner]).to_owned();
  if !source.filepath_anchor.is_empty() {
    children = with_only_symbols(&children, &source.filepath_anchor.split(',').collect());
  }
  if source.compress {
    children = minified(&children);
  }
  let mut attributes = match root {
    Some(root) => Attributes::of_svg(document.tag(root.tag), &mut source.written.spellings),
    None => Attributes::of_texts(&FRAGMENT_ROOT),
  };
  if let Some(view_box) = attributes.remove("viewBox") {
    attributes.put_last("viewBox", view_box);
  }
  attributes.overlay(take(&mut source.attributes));
  attributes.remove("alt");
  (source.tag, source.attributes) = ("svg".to_owned(), attributes);
  children
}

fn first_svg(document: &Document) -> Option<Element> {
  html::elements(document).into_iter().find(|element| document.tag(element.tag).is("svg"))
}

fn with_only_symbols(children: &str, ids: &FxHashSet<&str>) -> String {
  const OPENING: &str = "<svg>";
  let document = Document::of_text([OPENING, children].concat());
  let mut edits = Edits::default();
  for element in html::elements(&document) {
    let tag = document.tag(element.tag);
    if tag.is("symbol") && tag.value("id").is_some_and(|id| !ids.contains(&*id)) {
      edits.remove(element.outer);
    }
  }
  edits.apply(document.text()).split_off(OPENING.len())
}

fn minified(children: &str) -> String {
  let small = Document::of_text(minify_svg(&Document::of_text(format!("<svg>{children}</svg>"))));
  first_svg(&small).map(|root| small.text()[root.inner].to_owned()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_url_has_no_xml_declaration() {
    let url = as_url(" <?xml version='1.0'?>\n<g id='(é)'/>", false);
    assert_eq!(url, "data:image/svg+xml;charset=utf8,%3Cg%20id%3D'(%C3%A9)'%2F%3E");
  }

  #[test]
  fn an_anchor_picks_symbols() {
    let mut source = MarkedSource { filepath_anchor: "a,c".into(), ..MarkedSource::default() };
    let file = "<svg viewBox='1' x='2'><symbol id='a'/><symbol id='b'><g/></symbol><symbol/></svg>";
    assert_eq!(as_element(&mut source, file.into()), "<symbol id='a'/><symbol/>");
    assert_eq!(source.printed_attributes("", false), r#" x="2" viewBox="1""#);
  }
}
