//! Text and where it comes from: decoding, URLs, files, edits, source maps and diagnostics.

mod charset;
mod code;
mod diagnostic;
mod downloads;
mod edits;
mod expansion;
pub mod glob;
mod grid;
mod level;
mod licence;
pub mod limits;
mod lines;
mod memo;
pub mod paths;
mod resolver;
mod source_map;
mod span;
mod stitch;
mod text;
pub mod url;

pub use charset::{Charset, Escape};
pub use code::{Code, Detached};
pub use diagnostic::{Diagnostic, Place, Result};
pub use downloads::Downloads;
pub use edits::Edits;
pub use expansion::Expansion;
pub use grid::Units;
pub use level::Level;
pub use licence::is_licence;
pub use lines::{indent_at, whole_line};
pub use memo::{Memo, lock};
pub use resolver::{Base, Dependency, File, Link, Lookup, Resolver, TO_FETCH};
pub use span::Span;
pub use stitch::Stitch;
pub use text::Source;
