//! `inlineSource`: puts the files that marked tags name into the page.
//!
//! Each source takes the same steps: it is [`read`], made fit to embed, and given a [`Frame`]. [`inline()`] takes a
//! whole page through them. Where there are hooks, JavaScript holds the sources and asks for one step at a time.

mod attributes;
mod code;
mod embed;
mod find;
mod images;
mod kinds;
mod load;
mod options;
mod run;
mod source;
mod svg;
mod tags;
mod wrap;

pub use self::{
  attributes::Attributes,
  embed::embed,
  find::{Found, find},
  load::{Content, SupplySources, read, read_page},
  options::Options,
  run::inline,
  source::MarkedSource,
  wrap::{Frame, indented},
};
