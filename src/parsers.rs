//! The parsers by themselves, for a program that needs no job, such as the fuzzer.
//!
//! Names are listed one by one, because the compiler cannot tell when something public has lost its last user.

pub mod css {
  //! The statements and references of a sheet, and its minifier.
  pub use crate::css::{Outline, Syntax, minify_declarations, minify_sheet};
}

pub mod html {
  //! The scanner, and what reads its tokens.
  pub use crate::html::{Document, Excerpt, Latitude, decode, minify, references, select, srcset_urls};
}

pub mod inline {
  //! SVG files on their way into a page.
  pub use crate::inline::{Sprite, minify_svg};
}

pub mod markers {
  //! The blocks of all dialects.
  pub use crate::markers::{Choices, blocks, useref};
}

pub mod source {
  //! What the parsers take and give.
  pub use crate::source::{Base, Edits, Level, Resolver, Source, paths::clamped};
}

pub mod template {
  //! The template language.
  pub use crate::template::parse;
}

pub mod url {
  //! URLs as pages and sheets write them.
  pub use crate::source::url::{Parts, after_host, clean, decode_path, encode_path, split, with_file_name};
}
