use serde::Deserialize;

/// How hard a minifier works.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Level {
  #[default]
  Off,
  Safe,
  Max,
}
