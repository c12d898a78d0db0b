//! processhtml: `<!-- build:TYPE:ENVS inline scoped VALUE -->` and `<!-- /build -->`, which may also be one comment.
//!
//! A build reads the opener from a comment, and `processHtml` from plain text. Both make a `Header` of it, which says
//! what the block asks for.

mod header;
mod in_page;
mod in_text;
mod keyword;

pub use header::{Header, Instruction};
pub(super) use in_page::{CLOSER, action, split};
pub use in_text::blocks;
pub use keyword::Keyword;
