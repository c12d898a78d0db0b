//! Where in a page whitespace is seen as written, and where it is not seen at all.

use std::borrow::Cow;

use super::{Attribute, Tag, name::is_any};
use crate::css::{Layout, Matchers, Sign};

const MOST_ANCESTORS: usize = 256;
const BLOCKS: [&str; 52] = [
  "address",
  "article",
  "aside",
  "blockquote",
  "body",
  "caption",
  "col",
  "colgroup",
  "dd",
  "details",
  "div",
  "dl",
  "dt",
  "fieldset",
  "figcaption",
  "figure",
  "footer",
  "form",
  "h1",
  "h2",
  "h3",
  "h4",
  "h5",
  "h6",
  "head",
  "header",
  "hgroup",
  "hr",
  "html",
  "legend",
  "li",
  "main",
  "menu",
  "nav",
  "ol",
  "optgroup",
  "option",
  "p",
  "pre",
  "section",
  "summary",
  "table",
  "tbody",
  "td",
  "tfoot",
  "th",
  "thead",
  "tr",
  "ul",
  "title",
  "meta",
  "base",
];

pub fn is_void(name: &str) -> bool {
  matches!(
    name,
    "area"
      | "base"
      | "br"
      | "col"
      | "embed"
      | "hr"
      | "img"
      | "input"
      | "link"
      | "meta"
      | "param"
      | "source"
      | "track"
      | "wbr"
  )
}

pub fn is_block(name: &str) -> bool {
  BLOCKS.contains(&name)
}

/// An open element. It is followed by name alone, so an end tag that a browser implies leaves it open: that errs
/// towards keeping whitespace.
struct Scope<'d> {
  name: Cow<'d, str>,
  depth: usize,
}

impl Scope<'_> {
  /// Whether it is still open after this tag.
  fn follow(&mut self, name: &str, opens: bool) -> bool {
    if is_same(&self.name, name) {
      self.depth = if opens { self.depth + 1 } else { self.depth - 1 };
    }
    // What follows these end tags still goes into the body.
    self.depth > 0 || name == "body" || name == "html"
  }
}

/// Follows the open elements that a set of matchers may apply to.
pub struct Tracker<'d> {
  matchers: Cow<'d, Matchers>,
  /// The open elements that a rule asks for as an ancestor, each with its sign that the rule goes by.
  ancestors: Vec<(Sign, Scope<'d>)>,
  /// There were too many of those to follow, so every element counts as matching.
  is_lost: bool,
  scopes: Vec<Scope<'d>>,
  /// Those of the latest tag. It is kept for its memory.
  signs: Vec<Sign>,
}

impl<'d> Tracker<'d> {
  pub fn new(matchers: impl Iterator<Item = &'d Matchers>) -> Self {
    let matchers = Matchers::union(matchers);
    Self { matchers, ancestors: Vec::new(), is_lost: false, scopes: Vec::new(), signs: Vec::new() }
  }

  /// Whether a tag that is not known to match changes nothing.
  pub fn is_idle(&self) -> bool {
    self.matchers.is_empty() && self.scopes.is_empty()
  }

  pub fn is_inside(&self) -> bool {
    !self.scopes.is_empty()
  }

  /// Returns whether the element matches, by a rule or by `is_known`.
  pub fn open(&mut self, tag: Tag<'d>, name: &str, is_known: bool) -> bool {
    let is_empty = is_void(name) || (tag.token().is_self_closing && tag.token().is_foreign);
    let scope = || Scope { name: tag.name(), depth: 1 };
    let mut is_match = is_known || self.is_lost;
    if !self.matchers.is_empty() {
      let own = read_signs(tag, name, &mut self.signs);
      is_match |= self.signs.iter().any(|&sign| self.matchers.has(sign))
        || self.ancestors.iter().any(|(ancestor, _)| self.matchers.has_within(*ancestor, own));
      if !is_empty {
        self.ancestors.iter_mut().for_each(|(_, scope)| _ = scope.follow(name, true));
        for &sign in self.signs.iter().filter(|&&sign| self.matchers.is_ancestor(sign)) {
          if self.ancestors.len() == MOST_ANCESTORS {
            self.is_lost = true;
          } else if self.ancestors.iter().all(|(known, _)| *known != sign) {
            self.ancestors.push((sign, scope()));
          }
        }
      }
    }
    if !is_empty {
      self.scopes.iter_mut().for_each(|scope| _ = scope.follow(name, true));
      if is_match && self.scopes.len() < 64 && !self.scopes.iter().any(|scope| scope.name == *name) {
        self.scopes.push(scope());
      }
    }
    is_match
  }

  /// Returns whether an element of this name that matched was open.
  pub fn close(&mut self, name: &str) -> bool {
    let was_open = self.scopes.iter().any(|scope| scope.name == name);
    let follow = |scope: &mut Scope| scope.depth == 0 || scope.follow(name, false);
    self.scopes.retain_mut(follow);
    self.ancestors.retain_mut(|(_, scope)| follow(scope));
    was_open
  }
}

/// Tag names are so short that a call of `memcmp` costs more than comparing them.
fn is_same(a: &str, b: &str) -> bool {
  a.len() == b.len() && a.bytes().zip(b.bytes()).all(|(a, b)| a == b)
}

/// Fills `signs` with all that a selector may know the element by. Returns that of its tag.
fn read_signs(tag: Tag, name: &str, signs: &mut Vec<Sign>) -> Sign {
  let own = Sign::tag(name);
  signs.clear();
  let mut add = |sign: Sign| signs.extend([sign, sign.with(own)]);
  add(Sign::ANY);
  for attribute in tag.attributes() {
    let name = tag.name_of(attribute);
    add(Sign::attribute(&name));
    match &*name {
      "class" => tag.value_of(attribute).split_ascii_whitespace().for_each(|class| add(Sign::class(class))),
      "id" => add(Sign::id(tag.value_of(attribute).trim_ascii())),
      _ => {}
    }
  }
  own
}

/// Elements whose whitespace counts whatever the page's own sheets say.
pub fn preserves(tag: Tag) -> bool {
  let (name, text) = (tag.fixed_name(), tag.document.text());
  let by_attribute = |attribute: &Attribute| match attribute.name_in(text) {
    name if name.is("class") => class_preserves(&text[attribute.value]),
    name if name.is("style") => {
      Layout::style_preserves(&text[attribute.value]) || tag.document.is_computed(attribute.value)
    }
    name => is_any!(name, "contenteditable" | "xml:space" | "data-markdown" | "markdown" | "v-pre"),
  };
  is_any!(name, "pre" | "listing" | "template" | "code")
    || (tag.token().is_foreign && is_any!(name, "text" | "style" | "script" | "textarea" | "xmp"))
    // A custom element's sheet is out of sight, and it may read its text as source code.
    || name.has_any(*b"-")
    || tag.attributes().iter().any(by_attribute)
}

/// The utility classes of sheets on a CDN, and the elements that well-known scripts read as source code.
fn class_preserves(classes: &str) -> bool {
  let is_telling = |word: &[u8]| {
    matches!(
      word,
      b"pre" | b"prewrap" | b"preline" | b"spaces" | b"mermaid" | b"markdown" | b"code" | b"editor" | b"prettyprint"
    )
  };
  classes.as_bytes().split(|byte| matches!(byte, b' ' | b'-' | b':' | b'_' | b'\n')).any(is_telling)
}
