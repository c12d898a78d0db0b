//! Scripts: what they need from their surroundings, minifying, lowering, joining and bundling.

mod bundle;
mod compile;
mod embed;
mod facts;
mod hazards;
mod join;
mod json;
mod lower;
mod nesting;
mod parse;

pub use bundle::{Module, bundle};
pub use compile::{Options, compile, inspect};
pub use embed::embeddable;
pub use facts::{Facts, Import};
pub use join::{Joined, join, partition};
pub use json::compact_json;
pub use lower::Engines;
pub use parse::Goal;

/// `text` as a string literal.
pub fn quoted(text: &str) -> String {
  serde_json::Value::from(text).to_string()
}
