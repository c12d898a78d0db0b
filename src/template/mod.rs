//! The compiler of the HtmlCompiler language: text to a tree, which `lib/template/runtime.js` renders.
//! `lib/browser/parser` is its twin for browsers, file by file, and a test holds the two to the same trees.

mod blocks;
mod delimiters;
mod place;
mod scan;
mod tags;
mod tree;

use serde::Serialize;

use crate::source::{Result, Source};

pub fn parse(source: &Source) -> Result<impl Serialize> {
  let body = scan::tokens(&source.text).and_then(|tokens| blocks::nest(&source.text, tokens));
  Ok(tree::Tree { version: tree::VERSION, body: body.map_err(|error| error.locate(source))? })
}
