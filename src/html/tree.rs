//! Where each element ends and which one holds it, with the end tags that a browser implies.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{
  Document, Kind, Tag,
  whitespace::{is_block, is_void},
};
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Element {
  /// The index of its start tag's token.
  pub tag: usize,
  pub parent: Option<usize>,
  pub inner: Span,
  pub outer: Span,
}

pub(super) const HEAD_CONTENT: [&str; 8] = ["title", "meta", "link", "base", "style", "script", "noscript", "template"];

/// The elements in the order of their start tags.
pub fn elements(document: &Document) -> Vec<Element> {
  let mut builder = Builder { elements: Vec::new(), open: Vec::new(), positions: FxHashMap::default() };
  // How many elements were open before the present conditional comment or `noscript` content.
  let mut floor = None;
  for (index, token) in document.tokens.iter().enumerate() {
    let at = Span::at(token.span.start());
    if token.is_dormant {
      floor.get_or_insert(builder.open.len());
    } else if let Some(depth) = floor.take() {
      builder.close_from(depth, at);
    }
    match token.kind {
      Kind::StartTag => builder.start(document.tag(index), floor.unwrap_or(0)),
      Kind::EndTag => {
        if let Some(depth) =
          builder.innermost(&[&document.tag(index).name()]).filter(|&depth| depth >= floor.unwrap_or(0))
        {
          builder.close_from(depth + 1, at);
          builder.close_from(depth, token.span);
        }
      }
      _ => {}
    }
  }
  builder.close_from(0, Span::at(document.text().len()));
  builder.elements
}

struct Builder<'d> {
  elements: Vec<Element>,
  open: Vec<(usize, Cow<'d, str>)>,
  /// The places in `open` of each name, so that no tag has to search it.
  positions: FxHashMap<Cow<'d, str>, Vec<usize>>,
}

/// The open elements that a start tag ends, and those beyond which it does not look.
fn implied_by(name: &str) -> &'static [(&'static [&'static str], &'static [&'static str])] {
  const PARAGRAPH: (&[&str], &[&str]) =
    (&["p"], &["button", "table", "td", "th", "object", "template", "foreignobject"]);
  const CELL: (&[&str], &[&str]) = (&["td", "th", "caption", "colgroup"], &["table", "template"]);
  const ROW: (&[&str], &[&str]) = (&["tr"], &["table", "template"]);
  const OPTION: (&[&str], &[&str]) = (&["option"], &["select", "datalist"]);
  match name {
    "li" => &[(&["li"], &["ul", "ol", "menu", "table", "template"]), PARAGRAPH],
    "dt" | "dd" => &[(&["dt", "dd"], &["dl", "table", "template"]), PARAGRAPH],
    "option" => &[OPTION],
    "optgroup" => &[OPTION, (&["optgroup"], &["select"])],
    "td" | "th" => &[CELL],
    "tr" => &[CELL, ROW],
    "thead" | "tbody" | "tfoot" => &[CELL, ROW, (&["thead", "tbody", "tfoot"], &["table", "template"])],
    "body" => &[(&["head"], &[])],
    "title" | "meta" | "base" | "legend" => &[],
    _ if is_block(name) => &[PARAGRAPH],
    _ => &[],
  }
}

impl<'d> Builder<'d> {
  fn innermost(&self, names: &[&str]) -> Option<usize> {
    names.iter().filter_map(|&name| self.positions.get(name)?.last().copied()).max()
  }

  fn start(&mut self, tag: Tag<'d>, floor: usize) {
    let (name, token) = (tag.name(), tag.token());
    for (ended, boundaries) in implied_by(&name) {
      if let Some(depth) =
        self.innermost(ended).filter(|&depth| depth >= floor && Some(depth) > self.innermost(boundaries))
      {
        self.close_from(depth, Span::at(token.span.start()));
      }
    }
    if self.open.len() > floor
      && self.open.last().is_some_and(|(_, open)| open == "head")
      && !HEAD_CONTENT.contains(&&*name)
    {
      self.close_from(self.open.len() - 1, Span::at(token.span.start()));
    }
    let parent = self.open.last().map(|(index, _)| *index);
    self.elements.push(Element { tag: tag.index, parent, inner: Span::at(token.span.end()), outer: token.span });
    let closes_itself = token.is_self_closing && (token.is_foreign || matches!(&*name, "svg" | "math" | "inline"));
    if !is_void(&name) && !closes_itself {
      self.positions.entry(name.clone()).or_default().push(self.open.len());
      self.open.push((self.elements.len() - 1, name));
    }
  }

  /// `end` is the end tag, or the empty place where one is implied.
  fn close_from(&mut self, depth: usize, end: Span) {
    for (index, name) in self.open.split_off(depth.min(self.open.len())) {
      self.positions.get_mut(&name).and_then(Vec::pop);
      let element = &mut self.elements[index];
      element.inner = Span::new(element.inner.start(), end.start());
      element.outer = element.outer.to(end);
    }
  }
}
