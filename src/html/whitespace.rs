//! Where in a page whitespace is seen as written, and where it is not seen at all.

use std::borrow::Cow;

use super::Tag;
use crate::css::{Compound, Layout, Matcher};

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
  /// Each with the open ancestor that it asks for.
  matchers: Vec<(&'d Matcher, Option<Scope<'d>>)>,
  scopes: Vec<Scope<'d>>,
}

impl<'d> Tracker<'d> {
  pub fn new(matchers: impl Iterator<Item = &'d Matcher>) -> Self {
    let mut distinct = Vec::new();
    for matcher in matchers {
      if distinct.len() > 64 || distinct.iter().all(|(known, _)| *known != matcher) {
        distinct.push((matcher, None));
      }
    }
    Self { matchers: distinct, scopes: Vec::new() }
  }

  pub fn is_inside(&self) -> bool {
    !self.scopes.is_empty()
  }

  /// Returns whether the element matches, by a rule or by `is_known`.
  pub fn open(&mut self, tag: Tag<'d>, name: &str, is_known: bool) -> bool {
    let is_empty = is_void(name) || (tag.token().is_self_closing && tag.token().is_foreign);
    let scope = || Scope { name: tag.name(), depth: 1 };
    let classes = if self.matchers.is_empty() { None } else { tag.value("class") };
    let mut is_match = is_known;
    for (matcher, ancestor) in &mut self.matchers {
      let matches = |compound| matches(compound, tag, name, classes.as_deref());
      is_match |= (matcher.within.is_none() || ancestor.is_some()) && matches(&matcher.subject);
      match ancestor {
        _ if is_empty => {}
        Some(ancestor) => _ = ancestor.follow(name, true),
        None => *ancestor = matcher.within.as_ref().is_some_and(matches).then(scope),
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
    for (_, ancestor) in &mut self.matchers {
      ancestor.take_if(|scope| !follow(scope));
    }
    was_open
  }
}

/// Tag names are so short that a call of `memcmp` costs more than comparing them.
fn is_same(a: &str, b: &str) -> bool {
  a.len() == b.len() && a.bytes().zip(b.bytes()).all(|(a, b)| a == b)
}

fn matches(compound: &Compound, tag: Tag, name: &str, classes: Option<&str>) -> bool {
  let has_class = |wanted: &String| {
    classes.is_some_and(|classes| {
      classes.len() >= wanted.len() && classes.split_ascii_whitespace().any(|class| class.eq_ignore_ascii_case(wanted))
    })
  };
  compound.tag.as_ref().is_none_or(|wanted| is_same(wanted, name))
    && (!compound.is_named()
      || compound.classes.iter().any(has_class)
      || compound.ids.iter().any(|id| tag.value_is("id", id))
      || compound.attributes.iter().any(|name| tag.attribute(name).is_some()))
}

/// Elements whose whitespace counts whatever the page's own sheets say.
pub fn preserves(tag: Tag, name: &str) -> bool {
  let by_name = match name {
    "pre" | "listing" | "template" | "code" => true,
    "text" | "style" | "script" | "textarea" | "xmp" => tag.token().is_foreign,
    // A custom element's sheet is out of sight, and it may read its text as source code.
    _ => name.contains('-'),
  };
  let text = tag.document.text();
  by_name
    || tag.attributes().iter().any(|attribute| match &*tag.name_of(attribute) {
      "class" => class_preserves(&text[attribute.value]),
      "style" => Layout::style_preserves(&text[attribute.value]) || tag.document.is_computed(attribute.value),
      name => matches!(name, "contenteditable" | "xml:space" | "data-markdown" | "markdown" | "v-pre"),
    })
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
