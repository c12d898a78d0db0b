//! The compiler of the HtmlCompiler language: text to a tree, which `lib/browser/template` renders.
//! Its `parser` is the twin of this for browsers, file by file, and a test holds the two to the same trees.

mod blocks;
mod delimiters;
mod place;
mod scan;
mod skeleton;
mod tags;
mod tree;

pub use self::{skeleton::Marks, tree::Tree};
use crate::source::{Result, Source};

pub fn parse(source: &Source) -> Result<Tree<'_>> {
  let body = scan::tokens(&source.text).and_then(|tokens| blocks::nest(&source.text, tokens));
  Ok(Tree { version: tree::VERSION, body: body.map_err(|error| error.locate(source))? })
}
