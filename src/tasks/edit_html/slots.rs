//! Puts markup into the elements of a page that the caller has picked, for those who compose pages from parts.
//!
//! Unlike an entry of `editHtml`, it takes the markup as it is, and adds no end tags to what is open.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::plan::Plan;
use crate::{
  html::{Document, Element, elements, is_void},
  source::{Diagnostic, Result, Span, Units, is_js_space},
};

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Filling {
  /// Where the start tag of the element begins, in UTF-16 units.
  at: usize,
  text: String,
  mode: FillingMode,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
enum FillingMode {
  Replace,
  Append,
}

/// Fillings of one element apply in order, and those inside replaced content are dropped with it. A self-closed
/// element gains an end tag. A void element can hold nothing, so its text follows it.
pub fn fill_slots(document: &Document, fillings: Vec<Filling>) -> Result<String> {
  let (elements, units) = (elements(document), Units::new(document.text()));
  let (mut slots, mut replaced_up_to) = (Vec::new(), 0);
  for filling in merged(fillings) {
    let element = starting_at(&elements, units.offset(filling.at))?;
    if element.outer.start() >= replaced_up_to {
      if filling.mode == FillingMode::Replace && !document.tokens[element.tag].is_self_closing {
        replaced_up_to = element.inner.end();
      }
      slots.push((element, filling));
    }
  }
  let mut plan = Plan::default();
  // An element without an end tag may end where its parent does, and its text has to come first.
  slots.iter().rev().try_for_each(|(element, filling)| fill(&mut plan, document, element, filling))?;
  Ok(plan.apply(document.text()))
}

/// One for each element, in document order.
fn merged(fillings: Vec<Filling>) -> impl Iterator<Item = Filling> {
  let mut merged = BTreeMap::<_, Filling>::new();
  for filling in fillings {
    match merged.get_mut(&filling.at).filter(|_| filling.mode == FillingMode::Append) {
      Some(earlier) => earlier.text += &filling.text,
      None => _ = merged.insert(filling.at, filling),
    }
  }
  merged.into_values()
}

fn starting_at(elements: &[Element], offset: usize) -> Result<&Element> {
  let index = elements.binary_search_by_key(&offset, |element| element.outer.start());
  index.map(|index| &elements[index]).map_err(|_| Diagnostic::new("internal", "no element starts at a slot"))
}

fn fill(plan: &mut Plan, document: &Document, element: &Element, Filling { text, mode, .. }: &Filling) -> Result<()> {
  let tag = document.tag(element.tag);
  let (name, span) = (tag.name(), tag.span());
  match mode {
    _ if is_void(&name) => plan.insert(span.end(), &[text]),
    // A browser runs `<div/>` on to the next end tag, but its author means an empty element.
    _ if tag.token().is_self_closing => {
      let kept = document.text()[span.start()..span.end() - "/>".len()].trim_end_matches(is_js_space);
      let name_as_written = &document.text()[span.start() + "<".len()..][..name.len()];
      plan.unfold(Span::new(span.start() + kept.len(), span.end()), text, name_as_written)
    }
    FillingMode::Append => plan.insert(element.inner.end(), &[text]),
    FillingMode::Replace => plan.replace(element.inner, &[text]),
  }
}

#[cfg(test)]
mod tests {
  use super::{FillingMode::*, *};

  fn filled(html: &str, fillings: &[(usize, &str, FillingMode)]) -> String {
    let fillings = fillings.iter().map(|&(at, text, mode)| Filling { at, text: text.into(), mode });
    fill_slots(&Document::of_text(html), fillings.collect()).unwrap()
  }

  #[test]
  fn fillings_apply_in_order_and_go_with_the_content_that_holds_them() {
    let fillings = [(5, "1", Append), (2, "2", Append), (2, "3", Replace), (2, "4", Append)];
    assert_eq!(filled("😀<p><b></b></p>", &fillings), "😀<p>34</p>");
    assert_eq!(filled("<ul><li></ul>", &[(0, "1", Append), (4, "2", Append)]), "<ul><li>21</ul>");
  }

  #[test]
  fn a_self_closed_element_opens_and_a_void_one_is_followed() {
    assert_eq!(filled("<DIV a /><br/>", &[(0, "1", Replace), (9, "2", Replace)]), "<DIV a>1</DIV><br/>2");
  }
}
