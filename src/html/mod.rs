//! Pages: scanning into spans, the references in them, and minifying.

mod comments;
mod decode;
mod document;
mod escape;
mod excerpt;
mod foreign;
mod hydration;
mod lexer;
mod minify;
mod name;
mod omissions;
mod references;
mod scan;
mod select;
mod server_tags;
mod srcset;
mod template;
mod token;
mod tree;
mod whitespace;

pub use comments::{is_code_comment, is_plain_prose};
pub use decode::{declared_charset, decode};
pub use document::{Document, ScriptKind, Tag};
pub use escape::{escape_attribute, escape_text, quoted_attribute, start_tag, with_character_references};
pub use excerpt::{Excerpt, is_inert_attribute};
pub use hydration::hydration_marker;
pub use lexer::is_doctype;
pub use minify::{Latitude, minify};
pub use references::{Reference, Role, Syntax, references};
pub use select::{LONGEST_SELECTOR, Node, Selector, Tree, select};
pub use srcset::{choose as choose_from_srcset, urls as srcset_urls};
pub use template::may_open_server_tag;
pub use token::{Attribute, Kind, Token};
pub use tree::{Element, elements};
pub use whitespace::{is_block, is_void};

/// `text` with each server tag overwritten by as many letters.
pub fn mask_server_tags(text: &str) -> std::borrow::Cow<'_, str> {
  server_tags::mask(text, &server_tags::find(text))
}
