//! The comments and attributes that mark parts of a page for the build.

mod block;
mod comment;
mod header;
mod useref;

pub use block::{Action, Block, Join, Language, blocks};
pub use useref::useref;
