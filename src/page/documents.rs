//! Tells the files that a browser opens as documents from those that it only shows or runs.

use crate::{
  asset::media_type,
  html::Tag,
  source::{File, paths},
};

pub fn is_document(file: &File) -> bool {
  matches!(paths::extension(&file.path).as_str(), "html" | "htm" | "xhtml" | "php")
}

/// Whether the tag opens the file as a document, with an origin, scripts and files of its own.
pub fn shows_document(tag: Tag, file: &File) -> bool {
  let is_picture =
    || media_type::by_name(&file.path).is_some_and(|kind| kind.starts_with("image/") && kind != media_type::SVG);
  is_document(file) || ((tag.is("object") || tag.is("embed")) && !is_picture())
}
