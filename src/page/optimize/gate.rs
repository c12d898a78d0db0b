//! The place at which a page waits for its sheets: before the first script that would have, or else at its end.

use crate::{
  html::{self, Document, Element, Kind, ScriptKind, Tag},
  source::Span,
};

/// On what goes once the sheets are there.
pub const EARLY: &str = "data-groundup-early";
/// On a link that is loaded for `print`, so that it holds nothing up. It has the link's own `media`.
pub const LATE: &str = "data-groundup-late";

/// It stands after a copy of each link, so a browser runs it once they have loaded. It leaves the page as it was
/// written, with each sheet at its own place in the cascade. The copies stay until the links are seen to apply.
pub const SCRIPT: &str = concat!(
  "!function(a){function q(n){return[].slice.call(document.querySelectorAll('['+a+n+']'))}",
  "var e=q('early'),l=q('late');",
  "function t(){l.every(function(k){return k.sheet&&k.sheet.media.mediaText!='print'})&&e.forEach(function(k){k.remove()})}",
  "l.forEach(function(k){var m=k.getAttribute(a+'late');k.removeAttribute(a+'late');k.onload=t;",
  "if(k.sheet)k.sheet.media.mediaText=m;m?k.media=m:k.removeAttribute('media')});t()}('data-groundup-')",
);

pub struct Gate<'d> {
  pub at: usize,
  /// The links and `style` elements before it, from the first link that may be put off.
  pub sheets: Vec<Tag<'d>>,
}

fn holds_up_parser(tag: Tag) -> bool {
  let has = |name| tag.attribute(name).is_some();
  tag.is("script") && tag.script_kind() == ScriptKind::Classic && !(has("src") && (has("async") || has("defer")))
}

impl<'d> Gate<'d> {
  /// None if nothing could be shown before it, or if a link cannot stand there.
  pub fn after(first: Tag<'d>) -> Option<Self> {
    let (document, elements) = (first.document, html::elements(first.document));
    let spans_of = |names: &[&str]| -> Vec<Span> {
      let is_named = |element: &&Element| names.iter().any(|name| document.tag(element.tag).is(name));
      elements.iter().filter(is_named).map(|element| element.inner).collect()
    };
    let (inert, closed) = (spans_of(&["template"]), spans_of(&["template", "svg", "math", "select"]));
    let is_live = |tag: &Tag| !tag.token().is_dormant && !inert.iter().any(|span| span.contains(tag.span()));
    let later = || document.tags().skip_while(|tag| tag.index < first.index).filter(is_live);
    let at = later().find(|&tag| holds_up_parser(tag)).map_or_else(|| document.end_of_body(), |tag| tag.span().start());
    let sheets = later().take_while(|tag| tag.span().start() < at).filter(|&tag| is_switched_on(tag)).collect();
    (shows_something_before(document, at) && !closed.iter().any(|span| span.contains(Span::at(at))))
      .then_some(Self { at, sheets })
  }
}

fn is_switched_on(tag: Tag) -> bool {
  let is_sheet = (tag.is("style") && tag.content().is_some()) || (tag.is("link") && tag.is_plain_sheet());
  is_sheet
    && tag.is_css()
    && !tag.token().is_foreign
    && !["disabled", "title"].iter().any(|name| tag.attribute(name).is_some())
}

fn shows_something_before(document: &Document, at: usize) -> bool {
  (document.index_at(document.start_of_body())..document.index_at(at)).any(|index| {
    let tag = document.tag(index);
    let is_text = tag.token().kind == Kind::Text && !document.text()[tag.span()].trim_ascii().is_empty();
    !tag.token().is_dormant && (is_text || tag.is("img") || tag.is("svg"))
  })
}

/// The start tag of a copy that applies as `tag` does, and that no script takes for it.
pub fn copy_of(tag: Tag, name: &str) -> String {
  let kept: &[&str] =
    if name == "link" { &["rel", "href", "media", "integrity", "crossorigin", "referrerpolicy"] } else { &["media"] };
  let attributes = kept.iter().filter_map(|name| Some(&tag.document.text()[tag.attribute(name)?.span()]));
  html::start_tag(name, attributes.chain([EARLY]))
}
