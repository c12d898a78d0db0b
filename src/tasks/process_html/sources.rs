//! The scripts and sheets that the body of a block names.

use crate::{
  html::Document,
  markers::{Language, words},
};

pub struct Named {
  pub language: Language,
  /// As written.
  pub url: String,
  /// Its line starts with a script or link tag.
  pub is_listed: bool,
}

pub fn named_in(body: String) -> Vec<Named> {
  let document = Document::of_text(body);
  let (text, mut named) = (document.text(), Vec::new());
  let (mut is_listed, mut previous) = (false, None);
  for tag in document.tags() {
    let Some(language) = [Language::Js, Language::Css].into_iter().find(|one| tag.is(one.tag_names().0)) else {
      continue;
    };
    let between = &text[previous.unwrap_or(0)..tag.span().start()];
    if let Some(lead) =
      between.rsplit_once(['\r', '\n']).map(|(_, lead)| lead).or(previous.is_none().then_some(between))
    {
      is_listed = words::trim(lead).is_empty();
    }
    previous = Some(tag.span().start());
    let url = tag.attribute(language.tag_names().1).map(|attribute| text[attribute.value].to_owned());
    named.extend(url.map(|url| Named { language, url, is_listed }));
  }
  named
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_tag_is_listed_if_its_line_starts_with_such_a_tag() {
    let named = named_in(" <link href=a><link href=b>\n<p><script src=c></script>\n<!-- <link href=d> -->".into());
    let outline: Vec<_> = named.iter().map(|one| (one.url.as_str(), one.is_listed)).collect();
    assert_eq!(outline, [("a", true), ("b", true), ("c", false)]);
  }
}
