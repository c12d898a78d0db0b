//! The entries that work on attributes.

use std::borrow::Cow;

use super::plan::Plan;
use crate::{
  html::{Attribute, Node, Tag, escape_attribute, quoted_attribute},
  source::{Result, Span, is_js_space},
};

pub fn read(nodes: &[&Node], name: &str) -> Vec<String> {
  called(nodes, name).map(|(tag, attribute)| tag.value_of(attribute).into_owned()).collect()
}

pub fn update(plan: &mut Plan, nodes: &[&Node], name: &str, value: &str) -> Result<()> {
  let (key, spelled) = (name.to_lowercase(), format!(" {name}{}", quoted_attribute(value, None)));
  nodes.iter().try_for_each(|node| match node.tag.map(|tag| (tag, tag.attribute(&key))) {
    Some((_, Some(attribute))) => plan.replace(attribute.assignment(), &[&quoted_attribute(value, attribute.quote)]),
    Some((tag, None)) => add(plan, tag, &spelled),
    None => plan.insert(node.outer.start(), &["<", &node.name, &spelled, ">"]),
  })
}

fn add(plan: &mut Plan, tag: Tag, spelled: &str) -> Result<()> {
  let Some(last) = tag.attributes().last() else {
    return plan.insert(tag.span().start() + "<".len() + tag.name().len(), &[spelled]);
  };
  let after_name = &tag.document.text()[Span::new(last.name.end(), tag.span().end())];
  // A last `name=` would take the new attribute for its value.
  if after_name.chars().filter(|&letter| !is_js_space(letter)).eq("=>".chars()) {
    plan.insert(tag.span().end() - ">".len(), &["\"\"", spelled])
  } else {
    plan.insert(last.span().end(), &[spelled])
  }
}

pub fn prefix(plan: &mut Plan, nodes: &[&Node], name: &str, text: &str) -> Result<()> {
  called(nodes, name).try_for_each(|(tag, attribute)| {
    assign(plan, attribute, [&escape_attribute(text, quote_of(attribute)), &written_value(tag, attribute)])
  })
}

pub fn suffix(plan: &mut Plan, nodes: &[&Node], name: &str, text: &str) -> Result<()> {
  called(nodes, name).try_for_each(|(tag, attribute)| {
    let stem = without_loose_ampersand(written_value(tag, attribute), &tag.value_of(attribute));
    assign(plan, attribute, [&stem, &escape_attribute(text, quote_of(attribute))])
  })
}

/// The attribute of that name, of each node that has one.
fn called<'d>(nodes: &[&Node<'d>], name: &str) -> impl Iterator<Item = (Tag<'d>, &'d Attribute)> {
  let key = name.to_lowercase();
  nodes.iter().filter_map(move |node| Some((node.tag?, node.tag?.attribute(&key)?)))
}

fn quote_of(attribute: &Attribute) -> char {
  attribute.quote.unwrap_or('"')
}

/// For use in quotes, with its entities and server tags as they are.
fn written_value<'d>(tag: Tag<'d>, attribute: &Attribute) -> Cow<'d, str> {
  let written = &tag.document.text()[attribute.value];
  if attribute.quote.is_some() { written.into() } else { written.replace('"', "&quot;").into() }
}

/// The halves of the value are escaped already.
fn assign(plan: &mut Plan, attribute: &Attribute, [first, second]: [&str; 2]) -> Result<()> {
  let quote = quote_of(attribute).to_string();
  plan.replace(attribute.assignment(), &["=", &quote, first, second, &quote])
}

/// An ampersand near the end that stands for itself must not form an entity with what comes to follow it.
fn without_loose_ampersand<'v>(written: Cow<'v, str>, decoded: &str) -> Cow<'v, str> {
  let before_name = written.trim_end_matches(|letter: char| letter.is_ascii_alphanumeric() || "#_".contains(letter));
  match before_name.strip_suffix('&').filter(|stem| decoded.ends_with(&written[stem.len()..])) {
    Some(stem) => format!("{stem}&amp;{}", &written[before_name.len()..]).into(),
    None => written,
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_an_ampersand_that_is_no_entity_yet_is_escaped() {
    assert_eq!(without_loose_ampersand("?é&l".into(), "?é&l"), "?é&amp;l");
    assert_eq!(without_loose_ampersand("a&lt".into(), "a<"), "a&lt");
    assert_eq!(without_loose_ampersand("a&b=c".into(), "a&b=c"), "a&b=c");
  }
}
