//! The levels that all minifiers share.

use serde::Deserialize;

/// How hard a minifier works.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Level {
  #[default]
  Off,
  Safe,
  Max,
}
