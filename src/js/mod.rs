//! Scripts: what they need from their surroundings, minifying, lowering, joining and bundling.

mod as_text;
mod bundle;
mod compile;
mod console;
mod embed;
mod escape;
mod facts;
mod guards;
mod habits;
mod hazards;
mod join;
mod json;
mod lower;
mod markers;
mod microtasks;
mod minify;
mod names;
mod nesting;
mod options;
mod parse;
mod properties;
mod reading;
mod shapes;
mod spelling;

pub use bundle::{Format, Linked, Linking, Module, ModuleSummary, bundle, link};
pub use compile::{compile, compile_without_facts, inspect};
pub use embed::{embeddable, embeddable_script_or_text, embeddable_text};
pub use escape::ESCAPE;
pub use facts::{Facts, Import};
pub use habits::Habit;
pub use hazards::reads_parameter_names;
pub use join::{Joined, join, partition, without_file_comments};
pub use json::compact_json;
pub use lower::Engines;
pub use markers::{Call, Markers, leading_inline_call, markers};
pub use options::Options;
pub use parse::Goal;
pub use properties::property_names;
pub use reading::{HOLE, Reading};

/// `text` as a string literal.
pub fn quoted(text: &str) -> String {
  serde_json::Value::from(text).to_string()
}
