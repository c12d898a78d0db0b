//! The core of groundup-native. `docs/architecture.md` explains the layers, which are listed here from the lowest.
//!
//! It is a plain library, whose entry is [`jobs`]. The feature `node` adds the addon.

pub mod source;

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

#[cfg(all(feature = "node", not(test)))]
mod binding;
