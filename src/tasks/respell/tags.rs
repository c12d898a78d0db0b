//! Start tags as the serialisers of cheerio spell them.

use crate::html::{Attribute, Tag, quoted_attribute, start_tag};

const SERVER_TAG_OPENERS: [&str; 4] = ["<?", "<%", "{{", "{%"];

/// How an attribute that has no value is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Valueless {
  Bare,
  EmptyQuotes,
}

pub fn spell_attribute(name: &str, value: &str) -> String {
  [name, &quoted_attribute(value, None)].concat()
}

/// With lower-case names, double quotes and no `/`. Entities and server tags stay as written.
/// `changes` are new values by name, where None removes an attribute.
pub fn respell_tag(tag: Tag, changes: &[(&str, Option<&str>)], valueless: Valueless) -> String {
  let own = tag.attributes().iter().filter_map(|attribute| {
    let name = tag.name_of(attribute);
    match changes.iter().find(|(changed, _)| *changed == name) {
      Some(&(_, value)) => Some(spell_attribute(&name, value?)),
      None => Some(unchanged(tag, attribute, valueless)),
    }
  });
  let is_new = |name: &str| tag.attributes().iter().all(|attribute| tag.name_of(attribute) != name);
  let added = changes.iter().filter(|(name, _)| is_new(name));
  start_tag(&tag.name(), own.chain(added.filter_map(|&(name, value)| Some(spell_attribute(name, value?)))))
}

fn unchanged(tag: Tag, attribute: &Attribute, valueless: Valueless) -> String {
  let (text, name) = (tag.document.text(), tag.name_of(attribute));
  let written = &text[attribute.span()];
  if SERVER_TAG_OPENERS.iter().any(|opener| written.contains(opener)) {
    written.to_owned()
  } else if attribute.assignment().is_empty() && valueless == Valueless::Bare {
    name.into_owned()
  } else {
    format!("{name}=\"{}\"", text[attribute.value].replace('"', "&quot;"))
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::html::Document;

  fn respelled(html: &str, changes: &[(&str, Option<&str>)], valueless: Valueless) -> String {
    let document = Document::of_text(html);
    respell_tag(document.tag(0), changes, valueless)
  }

  #[test]
  fn entities_and_server_tags_stay_as_written() {
    let html = "<IMG ISMAP Alt='\"&amp;' ID='{{ a }}' />";
    assert_eq!(respelled(html, &[], Valueless::Bare), "<img ismap alt=\"&quot;&amp;\" ID='{{ a }}'>");
    assert_eq!(respelled("<img ismap>", &[], Valueless::EmptyQuotes), "<img ismap=\"\">");
  }

  #[test]
  fn a_change_replaces_removes_or_adds() {
    let changes = [("c", Some("&")), ("b", None), ("a", Some("\"")), ("d", None)];
    assert_eq!(respelled("<i A=1 b=2>", &changes, Valueless::Bare), "<i a=\"&quot;\" c=\"&amp;\">");
  }
}
