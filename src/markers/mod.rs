//! The comments and attributes that mark parts of a page.
//!
//! Each dialect's file knows its own words, and `pairing` makes blocks of them. A build takes its comments from the
//! scanner (`page`). The replaced plugins find theirs in plain text (`text`), each by a stricter or looser grammar.

pub mod applymin;
mod block;
mod brackets;
mod comment;
mod data_build;
mod dialect;
mod glob;
mod h5bp;
mod header;
pub mod html_replace;
mod near_miss;
mod page;
mod pairing;
pub mod processhtml;
pub mod reloaded;
mod text;
pub mod usemin;
mod useref;
pub mod words;

pub use block::{Action, Block, Choices, Join, Language, NamedValues, Rewrite};
pub use glob::pattern as glob_pattern;
pub use header::Header;
pub use page::blocks;
pub use text::TextBlock;
pub use useref::{UserefBlock, UserefOptions, useref};
