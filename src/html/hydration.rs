//! The marks that frameworks leave in a page which their scripts are going to take over.

use super::{Document, Kind};

const ATTRIBUTES: [&str; 12] = [
  "data-reactroot",
  "data-reactid",
  "data-react-checksum",
  "data-server-rendered",
  "data-svelte",
  "data-hk",
  "ngh",
  "ng-server-context",
  "q:container",
  "renderer-url",
  "shadowroot",
  "defer-hydration",
];
const IDS: [&str; 6] = ["__next", "__NEXT_DATA__", "__nuxt", "__NUXT_DATA__", "___gatsby", "__docusaurus"];
/// In the scripts that carry the server's data.
const GLOBALS: [&str; 6] =
  ["self.__next_f", "__NUXT__", "__remixContext", "__reactRouterContext", "__sveltekit", "__VP_HASH_MAP__"];

pub(super) fn is_marking_attribute(name: &[u8], value: &[u8]) -> bool {
  ATTRIBUTES.iter().any(|start| name.starts_with(start.as_bytes()))
    || (name == b"id" && IDS.iter().any(|id| id.as_bytes() == value))
}

fn is_marking_comment(comment: &str) -> bool {
  // React parts two texts with the first.
  matches!(
    comment,
    "<!-- -->" | "<!--$-->" | "<!--/$-->" | "<!--&-->" | "<!--[-->" | "<!--#-->" | "<!--nghm-->" | "<!--qv-->"
  ) || ["<!--lit-part", "<!--Blazor:", "<!--frsh", "<!--%+b:", "<!-- HTML_TAG_START"]
    .iter()
    .any(|start| comment.starts_with(start))
}

/// The offset of the first such mark.
pub fn hydration_marker(document: &Document) -> Option<usize> {
  let text = document.text();
  let marks = |&index: &usize| {
    let (tag, written) = (document.tag(index), &text[document.tokens[index].span]);
    match tag.token().kind {
      Kind::StartTag => tag
        .attributes()
        .iter()
        .any(|attribute| is_marking_attribute(text[attribute.name].as_bytes(), text[attribute.value].as_bytes())),
      Kind::Comment => is_marking_comment(written),
      Kind::RawText => GLOBALS.iter().any(|name| written.contains(name)),
      _ => false,
    }
  };
  (0..document.tokens.len()).find(marks).map(|index| document.tokens[index].span.start())
}
