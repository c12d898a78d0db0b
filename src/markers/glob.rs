//! glob-html: a `glob` attribute repeats its tag for each matching file, and `group` names a bundle.

use super::{
  Action, Block, Rewrite,
  data_build::{language_of, loose},
};
use crate::html::{Attribute, Tag};

/// The attribute that holds the pattern.
pub fn pattern(tag: Tag<'_>) -> Option<&Attribute> {
  let marker = tag.attribute("glob")?;
  tag
    .attribute("src")
    .or_else(|| tag.attribute("href"))
    .or_else(|| language_of(tag).and(Some(marker)))
    .filter(|found| !found.value.is_empty())
}

pub fn pattern_block(tag: Tag) -> Option<Block> {
  pattern(tag).map(|_| Block::round(tag.outer_span(), Action::Rewrite(Rewrite::Glob)))
}

pub fn group_block(tag: Tag) -> Option<Block> {
  let (language, group) = (language_of(tag)?, tag.value("group").filter(|group| !group.is_empty())?);
  Some(loose(tag, language, &format!("{0}/{group}.{0}", language.name())))
}
