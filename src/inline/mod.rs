//! The parts of embedding that need no files: what asks for it, and SVG.

mod embedding;
mod path_data;
mod sprite;
mod svg;

pub use embedding::{Embedding, is_marked_tag, is_marked_url};
pub use sprite::Sprite;
pub use svg::{minify_svg, minify_svg_file};
