//! The state of a processor, as far as it decides which blocks run and how.

use std::collections::BTreeSet;

use serde::Deserialize;

use crate::markers::processhtml::Header;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct ProcessorSettings {
  /// May be empty, like `include_base`.
  pub environment: String,
  pub include_base: String,
  pub comment_marker: String,
  pub strip: bool,
  pub recursive: bool,
  /// Whether there is a `list` file.
  pub lists: bool,
  /// The types of block that a user has registered.
  pub hooked: BTreeSet<String>,
  /// A user has the processor or its list, and so JavaScript has to hear of each page.
  pub is_watched: bool,
  /// Line ends become those of the system, and a block that cannot run stays without a word.
  pub is_drop_in: bool,
  /// Whether `replace` is a type of block.
  pub has_replace: bool,
}

impl ProcessorSettings {
  /// With neither an environment nor `strip`, every block is selected.
  pub fn selects(&self, header: &Header) -> bool {
    if self.environment.is_empty() {
      header.environments.is_none() || !self.strip
    } else {
      header.is_for(&self.environment)
    }
  }

  pub fn is_built_in(&self, kind: &str) -> bool {
    matches!(kind, "js" | "css" | "attr" | "include" | "template" | "remove") || (kind == "replace" && self.has_replace)
  }
}
