//! The core of groundup-native. `docs/architecture.md` explains the layers, which are listed here from the lowest.
//!
//! It is a plain library, whose entries are [`jobs`] and [`parsers`]. The feature `node` adds the addon.

#[cfg(test)]
mod testing;

mod source;

pub mod caller;

pub mod threads;

mod asset;

mod css;

mod js;

mod html;

mod inline;

mod template;

mod markers;

mod pins;

mod graph;

mod page;

mod site;

mod tasks;

pub mod jobs;

pub mod parsers;

#[cfg(all(feature = "node", not(test)))]
mod binding;

pub use source::{Diagnostic, Result, wide};
