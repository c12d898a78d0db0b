//! The one `Block` that every dialect gives a build, and what it can ask for.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::source::{Span, paths, url};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
  Js,
  Css,
}

#[derive(Clone)]
pub struct Join {
  pub language: Language,
  /// The bundle's URL.
  pub output: Option<String>,
  pub search_paths: Vec<String>,
  /// For the bundle's tag, as written.
  pub attributes: String,
  /// The files go into the page, not into a bundle.
  pub embeds: bool,
  /// The block is one tag, and shares its bundle with the others that name it.
  pub is_loose: bool,
}

pub enum Action {
  Join(Join),
  Remove,
  /// The body stays, and so do the markers.
  Keep,
  /// The body stays, and the markers go.
  Unwrap,
  Rewrite(Rewrite),
}

/// What changes the page's text, and so is done before its references are read.
pub enum Rewrite {
  Text(String),
  Include(String),
  /// The body, rendered by lodash.
  Template,
  /// The items of an entry in `replace`, whose URLs start from the root.
  Items(String),
  /// The entry of this name in `replace`, which JavaScript has to format.
  Named(String),
  SetAttribute {
    name: String,
    value: String,
  },
  /// The tag of the file `url`, marked for embedding. If there is no such file, the body's files are embedded.
  EmbedFile {
    url: String,
    tag: String,
    language: Language,
  },
  /// A copy of the tag for each file that its URL matches.
  Glob,
}

/// A marked part of a page, whatever the dialect of its markers.
pub struct Block {
  pub open: Span,
  pub close: Span,
  pub action: Action,
}

/// The values for html-replace's blocks, by name. None stands for a template, which only JavaScript can format.
pub type NamedValues = BTreeMap<String, Option<Vec<String>>>;

/// The options that decide what a block does.
#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Choices {
  pub environment: Option<String>,
  /// The entries of `replace`.
  pub replaced: NamedValues,
}

impl Language {
  pub fn named(name: &str) -> Option<Self> {
    match name.to_ascii_lowercase().as_str() {
      "js" | "mjs" => Some(Self::Js),
      "css" => Some(Self::Css),
      _ => None,
    }
  }

  pub fn of_url(url: &str) -> Option<Self> {
    Self::named(&paths::extension(url::split(url).path))
  }

  pub fn name(self) -> &'static str {
    if self == Self::Js { "js" } else { "css" }
  }

  /// The tag that loads a file. `url` and the `more` that follows it are written as they are.
  pub fn tag(self, url: &str, more: &str) -> String {
    match self {
      Self::Js => format!("<script src=\"{url}\"{more}></script>"),
      Self::Css => format!("<link rel=\"stylesheet\" href=\"{url}\"{more}>"),
    }
  }

  /// The name of that tag, and of the attribute with its URL.
  pub fn tag_names(self) -> (&'static str, &'static str) {
    if self == Self::Js { ("script", "src") } else { ("link", "href") }
  }
}

impl Join {
  pub fn to(language: Language, output: Option<&str>) -> Self {
    let output = output.map(String::from);
    Self { language, output, search_paths: Vec::new(), attributes: String::new(), embeds: false, is_loose: false }
  }
}

impl Block {
  /// For a tag that an attribute marks.
  pub(super) fn round(span: Span, action: Action) -> Self {
    Self { open: Span::at(span.start()), close: Span::at(span.end()), action }
  }

  pub fn span(&self) -> Span {
    self.open.to(self.close)
  }

  pub fn body(&self) -> Span {
    Span::new(self.open.end(), self.close.start())
  }
}
