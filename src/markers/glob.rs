//! glob-html: a `glob` attribute repeats its tag for each matching file, and `group` names a bundle.

use super::{
  block::{Action, Block, Rewrite},
  data_build::{language_of, loose},
};
use crate::{
  html::{Attribute, Tag},
  source::url,
};

/// The attribute that holds the pattern.
pub fn pattern(tag: Tag<'_>) -> Option<&Attribute> {
  tag
    .attribute("src")
    .or_else(|| tag.attribute("href"))
    .or_else(|| language_of(tag).and(tag.attribute("glob")))
    .filter(|found| !found.value.is_empty())
}

/// As in gulp-usemin, a source of a bundle needs no `glob` for its `*`.
#[inline]
pub fn pattern_block(tag: Tag, is_joined: impl FnOnce() -> bool) -> Option<Block> {
  let is_wild = |found: &Attribute| {
    let written = &tag.document.text()[found.value];
    written.contains('*')
      && url::is_local(written)
      && url::split(written).path.contains('*')
      && !tag.document.is_computed(found.value)
  };
  let is_pattern = if tag.attribute("glob").is_some() {
    pattern(tag).is_some()
  } else {
    is_joined() && pattern(tag).is_some_and(is_wild)
  };
  is_pattern.then(|| Block::round(tag.outer_span(), Action::Rewrite(Rewrite::Glob)))
}

pub fn group_block(tag: Tag) -> Option<Block> {
  let (language, group) = (language_of(tag)?, tag.value("group").filter(|group| !group.is_empty())?);
  Some(loose(tag, language, &format!("{0}/{group}.{0}", language.name())))
}
