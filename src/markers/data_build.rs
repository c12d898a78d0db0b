//! `data-build="OUT"`: the tags that name one output share a bundle.

use super::block::{Action, Block, Join, Language};
use crate::html::Tag;

pub fn block(tag: Tag) -> Option<Block> {
  let language = language_of(tag)?;
  // Other tools keep a build number in this attribute.
  let output = tag.value("data-build").filter(|output| Language::of_url(output) == Some(language))?;
  Some(loose(tag, language, &output))
}

pub(super) fn language_of(tag: Tag) -> Option<Language> {
  if tag.is("script") { Some(Language::Js) } else { tag.is("link").then_some(Language::Css) }
}

pub(super) fn loose(tag: Tag, language: Language, output: &str) -> Block {
  Block::round(tag.outer_span(), Action::Join(Join { is_loose: true, ..Join::to(language, Some(output)) }))
}
