//! The options and marks that ask for a file to be embedded.

use serde::Deserialize;

use crate::{
  html::Tag,
  source::{File, url},
};

/// Which files go into the page or sheet that names them. Marked ones always do.
#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq, Hash)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum Embedding {
  #[default]
  Marked,
  UpTo(u64),
  All,
}

impl Embedding {
  pub fn takes(self, file: &File) -> bool {
    match self {
      Self::Marked => false,
      Self::UpTo(limit) => file.size <= limit,
      Self::All => true,
    }
  }
}

/// `?_inline` of inline-resource, and `?__inline` of grunt-inline.
pub fn is_marked_url(url: &str) -> bool {
  let mut parameters = url::split(url).query.split(['?', '&']);
  parameters.any(
    |pair| matches!(pair.split_once('=').unwrap_or((pair, "")), ("_inline" | "__inline", value) if value != "false"),
  )
}

/// The `inline` attribute of inline-source.
pub fn is_marked_tag(tag: Tag) -> bool {
  tag.value("inline").is_some_and(|value| value != "false")
}
