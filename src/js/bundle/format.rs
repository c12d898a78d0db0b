//! The kinds of module that a bundle can be written as.

use serde::Deserialize;

#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Format {
  Amd,
  #[default]
  Cjs,
  Es,
  Iife,
  Umd,
}
