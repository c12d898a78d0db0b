//! Browsers refuse a `data:` URL in `use`, so what a page takes from a sprite is copied into the page.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::{
  css::{Outline, Syntax},
  html::{self, Attribute, Document, Element, Tag},
  source::{Edits, Span},
};

pub struct Sprite {
  document: Document,
  elements: Vec<Element>,
  by_id: FxHashMap<String, usize>,
}

impl Sprite {
  pub fn new(document: Document) -> Self {
    let elements = html::elements(&document);
    let id_of =
      |(index, element): (usize, &Element)| Some((document.tag(element.tag).value("id")?.into_owned(), index));
    let by_id = elements.iter().enumerate().rev().filter_map(id_of).collect();
    Self { document, elements, by_id }
  }

  pub fn text(&self) -> &str {
    self.document.text()
  }

  pub fn has(&self, id: &str) -> bool {
    self.by_id.contains_key(id)
  }

  fn sheets(&self) -> impl Iterator<Item = Span> {
    self.elements.iter().filter(|element| self.document.tag(element.tag).is("style")).map(|element| element.inner)
  }

  /// The names that its rules select by. None if a rule could match elements of the page too.
  pub fn selector_names(&self) -> Option<Vec<Span>> {
    let of_sheet = |sheet: Span| {
      let text = self.document.text()[sheet].replace("<![CDATA[", "         ").replace("]]>", "   ");
      Some(Syntax::of_sheet(&text).selector_names()?.into_iter().map(move |name| name.shifted(sheet.start())))
    };
    Some(self.sheets().map(of_sheet).collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
  }

  fn tags_in(&self, index: usize) -> impl Iterator<Item = Tag<'_>> {
    let outer = self.elements[index].outer;
    self.elements[index..]
      .iter()
      .take_while(move |inner| outer.contains(inner.outer))
      .map(|inner| self.document.tag(inner.tag))
  }

  /// The places in an attribute that name an element of the sprite.
  fn ids_in(&self, tag: Tag, attribute: &Attribute) -> Vec<Span> {
    let value = &self.document.text()[attribute.value];
    let after_hash = |span: Span| Span::new(span.start() + 1, span.end());
    match &*tag.name_of(attribute) {
      "id" => vec![attribute.value],
      "href" | "xlink:href" if value.starts_with('#') => vec![after_hash(attribute.value)],
      _ if value.contains("url(") => self.ids_in_css(attribute.value, "a:", Outline::of_declarations),
      _ => Vec::new(),
    }
  }

  fn ids_in_css(&self, span: Span, prefix: &str, read: fn(&str) -> Outline) -> Vec<Span> {
    let css = format!("{prefix}{}", &self.document.text()[span]);
    let id_of =
      |written: Span| Some(Span::of(css[written].trim_matches(['"', '\'']).strip_prefix('#')?, &css[prefix.len()..]));
    read(&css)
      .references
      .iter()
      .filter_map(|reference| id_of(reference.span))
      .map(|id| id.shifted(span.start()))
      .collect()
  }

  /// The markup of the elements `ids` and of all that they refer to, with `prefix` before each id and class.
  pub fn extract(&self, ids: &BTreeSet<String>, prefix: &str) -> String {
    let text = self.document.text();
    let is_style = |&index: &usize| self.document.tag(self.elements[index].tag).is("style");
    let mut waiting: Vec<_> = ids.iter().filter_map(|id| self.by_id.get(id).copied()).collect();
    waiting.extend((0..self.elements.len()).filter(is_style));
    let mut taken = BTreeSet::new();
    let mut places = BTreeSet::new();
    while let Some(index) = waiting.pop() {
      if !taken.insert(index) {
        continue;
      }
      let in_attributes =
        self.tags_in(index).flat_map(|tag| tag.attributes().iter().flat_map(move |one| self.ids_in(tag, one)));
      let in_sheet = is_style(&index).then(|| self.ids_in_css(self.elements[index].inner, "", Outline::of_sheet));
      for id in in_attributes.chain(in_sheet.unwrap_or_default()) {
        waiting.extend(self.by_id.get(&text[id]));
        places.insert(id.start());
      }
    }
    places.extend(self.selector_names().unwrap_or_default().iter().map(|name| name.start()));
    let classes = taken.iter().flat_map(|&index| self.tags_in(index)).filter_map(|tag| tag.attribute("class"));
    places.extend(
      classes.flat_map(|class| text[class.value].split_ascii_whitespace()).map(|name| Span::of(name, text).start()),
    );
    let mut edits = Edits::default();
    let mut done = 0;
    for outer in taken.into_iter().map(|index| self.elements[index].outer) {
      edits.remove(Span::new(done.min(outer.start()), outer.start()));
      done = done.max(outer.end());
    }
    edits.remove(Span::new(done, text.len()));
    places.into_iter().for_each(|at| edits.insert(at, prefix));
    edits.apply(text)
  }
}
