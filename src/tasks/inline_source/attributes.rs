//! A tag's attributes as hooks see them, and their way back into markup.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::html::{self, Attribute, Tag};

/// They say where the content is, or belong to an SVG file only.
const SPENT: [&str; 8] = ["href", "rel", "src", "data", "xmlns", "xmlns:xlink", "version", "baseprofile"];

/// How each decoded value was written, so that it keeps its entities and server tags.
pub type Spellings = BTreeMap<String, String>;

/// An attribute with no value is `true`.
#[derive(Clone, Debug, Deserialize, Serialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged)]
pub enum Value {
  Flag(bool),
  Text(String),
}

impl Value {
  pub fn text(&self) -> Option<&str> {
    if let Self::Text(text) = self { Some(text) } else { None }
  }

  pub fn is_truthy(&self) -> bool {
    *self != Self::Flag(false) && self.text() != Some("")
  }
}

/// In order, and with no name twice.
#[derive(Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "SourceAttributes"))]
pub struct Attributes(Vec<(String, Value)>);

impl Attributes {
  /// With names in lower case, unless they are server tags.
  pub(super) fn of_html(tag: Tag, spellings: &mut Spellings) -> Self {
    Self::read(tag, spellings, |name| name.contains(['{', '<']))
  }

  pub(super) fn of_svg(tag: Tag, spellings: &mut Spellings) -> Self {
    Self::read(tag, spellings, |_| true)
  }

  fn read(tag: Tag, spellings: &mut Spellings, keeps_case: fn(&str) -> bool) -> Self {
    let text = tag.document.text();
    let mut seen = FxHashSet::default();
    let read = |attribute: &Attribute| {
      let value = tag.value_of(attribute).into_owned();
      let spelling = &text[attribute.value];
      // Between double quotes, another one can only be in a server tag.
      let spelling = if attribute.quote == Some('"') { spelling.to_owned() } else { spelling.replace('"', "&quot;") };
      spellings.insert(value.clone(), spelling);
      let written = &text[attribute.name];
      let name = if keeps_case(written) { written.into() } else { tag.name_of(attribute) };
      let value = if value.is_empty() { Value::Flag(true) } else { Value::Text(value) };
      seen.insert(name.clone()).then(|| (name.into_owned(), value))
    };
    Self(tag.attributes().iter().filter_map(read).collect())
  }

  pub(super) fn of_texts(pairs: &[(&str, &str)]) -> Self {
    Self(pairs.iter().map(|&(name, value)| (name.to_owned(), Value::Text(value.to_owned()))).collect())
  }

  pub(super) fn get(&self, name: &str) -> Option<&Value> {
    self.0.iter().find(|(other, _)| other == name).map(|(_, value)| value)
  }

  pub(super) fn text(&self, name: &str) -> Option<&str> {
    self.get(name)?.text()
  }

  /// `word` is in lower case.
  pub(super) fn is(&self, name: &str, word: &str) -> bool {
    self.text(name).is_some_and(|value| value.eq_ignore_ascii_case(word))
  }

  pub(super) fn remove(&mut self, name: &str) -> Option<Value> {
    self.0.iter().position(|(other, _)| other == name).map(|index| self.0.remove(index).1)
  }

  pub(super) fn put_last(&mut self, name: &str, value: Value) {
    self.remove(name);
    self.0.push((name.to_owned(), value));
  }

  /// SVG names keep their case, so those of a tag, which are in lower case, are matched to them.
  pub(super) fn overlay(&mut self, own: Self) {
    let names = || self.0.iter().map(|(name, _)| name).zip(0..);
    let exact = names().map(|(name, index)| (name.clone(), index));
    let places: FxHashMap<String, usize> =
      exact.chain(names().map(|(name, index)| (name.to_lowercase(), index))).collect();
    for (name, value) in own.0 {
      match places.get(&name) {
        Some(&index) => self.0[index].1 = value,
        None => self.0.push((name, value)),
      }
    }
  }

  /// The `marker-*` attributes, without that prefix.
  pub(super) fn props(&self, marker: &str) -> Self {
    let prop = |(name, value): &(String, Value)| {
      let flag = value.text().and_then(|text| text.parse().ok()).map(Value::Flag);
      Some((prop_name(name, marker)?.to_owned(), flag.unwrap_or_else(|| value.clone())))
    };
    Self(self.0.iter().filter_map(prop).collect())
  }

  pub(super) fn print(&self, marker: &str, spellings: &Spellings, keeps_url: bool) -> String {
    let is_markers = |name: &str| (!marker.is_empty() && name == marker) || prop_name(name, marker).is_some();
    let is_spent = |name: &str| !keeps_url && SPENT.iter().any(|spent| spent.eq_ignore_ascii_case(name));
    let mut kept: Vec<_> = self.0.iter().filter(|(name, _)| !is_markers(name) && !is_spent(name)).collect();
    kept.sort_by_key(|(name, _)| rank_as_key(name));
    let print = |(name, value): &(String, Value)| match value {
      Value::Flag(true) => format!(" {name}"),
      Value::Flag(false) => format!(" {name}=\"false\""),
      Value::Text(text) => match spellings.get(text) {
        Some(written) => format!(" {name}=\"{written}\""),
        None => format!(" {name}{}", html::quoted_attribute(text, None)),
      },
    };
    kept.into_iter().map(print).collect()
  }
}

fn prop_name<'n>(name: &'n str, marker: &str) -> Option<&'n str> {
  name.strip_prefix(marker).filter(|_| !marker.is_empty())?.strip_prefix('-')
}

/// An object lists the keys that are numbers first, and a page comes out the same with hooks as without.
fn rank_as_key(name: &str) -> u32 {
  name.parse().ok().filter(|number: &u32| number.to_string() == name).unwrap_or(u32::MAX)
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::html::Document;

  fn read(markup: &str) -> (Attributes, Spellings) {
    let (document, mut spellings) = (Document::of_text(markup), Spellings::new());
    (Attributes::of_html(document.tag(0), &mut spellings), spellings)
  }

  #[test]
  fn values_keep_their_spelling_and_new_ones_are_escaped() {
    let (mut attributes, spellings) = read(r#"<img inline inline-a inlinex SRC=a ALT='&#34;"' alt=b id="" 2=c>"#);
    attributes.put_last("title", Value::Text("&\"".into()));
    let printed = attributes.print("inline", &spellings, false);
    assert_eq!(printed, r#" 2="c" inlinex alt="&#34;&quot;" id title="&amp;&quot;""#);
  }

  #[test]
  fn props_are_typed() {
    let props = read("<a in in-a in-b=false in-c=False>").0.props("in");
    let expected = [Value::Flag(true), Value::Flag(false), Value::Text("False".into())];
    assert_eq!(["a", "b", "c"].map(|name| props.get(name).unwrap().clone()), expected);
  }

  #[test]
  fn an_overlay_keeps_the_case_and_the_place_of_a_name() {
    let mut root = Attributes::of_texts(&[("viewBox", "1"), ("x", "2")]);
    root.overlay(Attributes::of_texts(&[("id", "3"), ("viewbox", "4")]));
    assert_eq!(root.print("", &Spellings::new(), false), r#" viewBox="4" x="2" id="3""#);
  }
}
