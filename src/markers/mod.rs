//! The comments and attributes that mark parts of a page for the build.

mod applymin;
mod block;
mod brackets;
mod comment;
mod data_build;
mod glob;
mod h5bp;
mod header;
mod html_replace;
mod near_miss;
mod pairing;
mod processhtml;
mod reloaded;
mod usemin;
mod useref;

pub use block::{Action, Block, Choices, Join, Language, Rewrite};
pub use glob::pattern as glob_pattern;
pub use pairing::blocks;
pub use useref::{UserefBlock, UserefOptions, useref};
