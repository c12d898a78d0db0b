//! What a template is compiled to. Each `at` is the offset of a tag in UTF-16 units, for the runtime's errors.

use std::borrow::Cow;

use serde::Serialize;

/// Precompiled modules outlive a release, so any change to these types needs a new number.
pub const VERSION: u32 = 1;

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Tree<'t> {
  pub version: u32,
  pub body: Vec<Node<'t>>,
}

/// Where a tag stands in the HTML, from the least escaping to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "TagPlace"))]
#[serde(rename_all = "lowercase")]
pub enum Place {
  Text,
  Quoted,
  /// In a tag and outside quotes.
  Unquoted,
  /// All of an unquoted value. If it were left empty, the next attribute would take its place.
  Whole,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "TemplateNode"))]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Node<'t> {
  Value {
    name: &'t str,
    raw: bool,
    place: Place,
  },
  Partial {
    name: &'t str,
    template: &'t str,
    quoted: bool,
    raw: bool,
    place: Place,
    at: usize,
  },
  If {
    name: &'t str,
    negated: bool,
    body: Vec<Self>,
  },
  Scope {
    name: &'t str,
    body: Vec<Self>,
  },
  Loop {
    name: &'t str,
    item: &'t str,
    counter: Option<&'t str>,
    at: usize,
    body: Vec<Self>,
  },
  /// The body gives the code.
  Translation {
    place: Place,
    body: Vec<Self>,
  },
  #[serde(untagged)]
  Text(Cow<'t, str>),
}
