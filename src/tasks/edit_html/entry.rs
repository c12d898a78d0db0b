//! One thing to do to a page. JavaScript has checked it, and has put the entries in the order that they run.

use serde::Deserialize;

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct EditEntry {
  pub kind: EditKind,
  /// Where the user wrote it, such as `update[1]`.
  pub label: String,
  pub selector: String,
  /// Empty for a kind that has none.
  pub attribute: String,
  /// The value, markup or text. Empty for a kind that has none.
  pub content: String,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum EditKind {
  Read,
  Remove,
  Update,
  Prefix,
  Suffix,
  Append,
  Prepend,
  Text,
}
