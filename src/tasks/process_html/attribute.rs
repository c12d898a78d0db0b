//! The `[attr]` block.

use std::borrow::Cow;

use super::folder_url::{has_server_tag, value_for};
use crate::{
  html::{self, Attribute, Document, Tag},
  source::{Edits, Span, is_js_space},
};

/// For use between two `quote` characters. A value stands in the page already, so its entities and server tags are
/// meant as they are.
pub fn escaped(value: &str, quote: char) -> Cow<'_, str> {
  if has_server_tag(value) {
    value.into()
  } else {
    value.replace(quote, if quote == '"' { "&quot;" } else { "&#39;" }).into()
  }
}

/// Sets the last such attribute of each line. If there is none, the first tag gets one.
pub fn with_attribute(body: &str, name: &str, value: &str) -> String {
  let document = Document::of_text(body);
  let found = attributes(&document, &name.to_ascii_lowercase());
  let mut edits = Edits::default();
  for (index, attribute) in found.iter().enumerate() {
    let ends_line = |next: &Attribute| body[attribute.name.start()..next.name.start()].contains(['\r', '\n']);
    if found.get(index + 1).is_none_or(ends_line) {
      let new = value_for(value, &body[attribute.value]);
      let quote = attribute.quote.unwrap_or('"');
      let new = format!("{quote}{}{quote}", escaped(&new, quote));
      match attribute.quote {
        // With its quotes, since the one that opens it may also close a value that is never closed.
        Some(_) => edits.replace(Span::new(attribute.value.start() - 1, attribute.span().end()), &new),
        None => edits.replace_parts(attribute.assignment(), &["=", &new]),
      }
    }
  }
  if let Some(first) = document.tags().next().filter(|_| found.is_empty()) {
    edits.insert(end_of_attributes(first), &format!(" {name}=\"{}\"", escaped(value, '"')));
  }
  edits.apply(body)
}

fn end_of_attributes(tag: Tag) -> usize {
  let head = &tag.document.text()[..tag.span().end() - 1];
  let unclosed = head.strip_suffix('/').filter(|_| tag.token().is_self_closing);
  unclosed.map_or(head, |head| head.trim_end_matches(is_js_space)).len()
}

/// In order. Tags count in comments and scripts too: a `document.write` fallback has to move with its library.
fn attributes(document: &Document, name: &str) -> Vec<Attribute> {
  let (text, mut scanned) = (document.text(), hidden_markup(document));
  let mut found: Vec<_> = document.tags().filter_map(|tag| tag.attribute(name)).copied().collect();
  for &span in scanned.iter().filter(|&&span| text[span].contains('<')) {
    let inner = Document::of_text(&text[span]);
    // In a script's string, escaped quotes read as part of an unquoted value.
    let quoted = inner.tags().filter_map(|tag| tag.attribute(name)).filter(|attribute| attribute.quote.is_some());
    found.extend(quoted.map(|attribute| moved(attribute, 0, span.start())));
  }
  scanned.extend(document.tags().map(|tag| tag.span()));
  found.extend(loose_attributes(text, name, scanned));
  found.sort_by_key(|attribute| attribute.name.start());
  found
}

/// The insides of the comments and scripts.
fn hidden_markup(document: &Document) -> Vec<Span> {
  let text = document.text();
  let comments = document
    .comment_spans()
    .map(|span| &text[span])
    .map(|comment| Span::of(&comment[comment.ceil_char_boundary("<!--".len())..], text));
  let scripts = html::elements(document).into_iter().filter(|element| document.tag(element.tag).name() == "script");
  let mut scripts: Vec<_> = scripts.map(|element| element.inner).collect();
  // The scripts of an SVG may nest, and each is to be scanned once.
  scripts.dedup_by(|inner, outer| outer.contains(*inner));
  comments.chain(scripts).collect()
}

/// The quoted values that stand in no tag of the page: in Pug, in server code that prints a tag, or in a `textarea`.
fn loose_attributes(text: &str, name: &str, mut scanned: Vec<Span>) -> Vec<Attribute> {
  const OPENER: &str = "<x ";
  scanned.sort_by_key(|span| span.start());
  let (mut scanned, mut found) = (scanned.into_iter().peekable(), Vec::new());
  for (at, start) in text.match_indices(&format!("{name}=")) {
    while scanned.next_if(|span| span.end() <= at).is_some() {}
    let is_apart = text[..at].chars().next_back().is_none_or(|letter| is_js_space(letter) || "(,".contains(letter));
    if !is_apart || scanned.peek().is_some_and(|span| span.start() <= at) {
      continue;
    }
    let Some(value) = quoted_start(&text[at + start.len()..]) else { continue };
    let tag = Document::of_text(format!("{OPENER}{start}{value}>"));
    let attribute = tag.tags().next().and_then(|tag| tag.attributes().first());
    let is_inside = |attribute: &&Attribute| attribute.name.start() >= OPENER.len();
    found.extend(attribute.filter(is_inside).map(|attribute| moved(attribute, OPENER.len(), at)));
  }
  found
}

/// The string that `text` starts with, in its quotes.
fn quoted_start(text: &str) -> Option<&str> {
  let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
  Some(&text[..text[1..].find(quote)? + 2])
}

/// The attribute in a text where what was at `from` is at `to`.
fn moved(attribute: &Attribute, from: usize, to: usize) -> Attribute {
  let [name, value] = [attribute.name, attribute.value].map(|span| Span::new(span.start() - from, span.end() - from));
  let mut moved = *attribute;
  (moved.name, moved.value) = (name.shifted(to), value.shifted(to));
  moved
}

#[cfg(test)]
mod tests {
  use super::*;

  fn with_source(body: &str) -> String {
    with_attribute(body, "src", "b/")
  }

  #[test]
  fn the_last_attribute_of_each_line_is_set() {
    assert_eq!(
      with_source("<i src=a><i SRC = 'x/c'>\n<i src=d data-src=e>"),
      "<i src=a><i SRC = 'b/c'>\n<i src=\"b/d\" data-src=e>"
    );
  }

  #[test]
  fn it_is_found_in_comments_in_scripts_and_outside_tags() {
    for body in
      ["<!-- <i src='a'> -->", "<script>f(\"<i src='a'>\")</script>", "img(src='a')", "<?= \"<i src='a'>\" ?>"]
    {
      assert_eq!(with_source(body), body.replace("'a'", "'b/a'"));
    }
  }

  #[test]
  fn two_values_cannot_share_a_quote() {
    assert_eq!(with_attribute("src='\n<i src='a'>", "src", "b"), "src='b'a'>");
  }

  #[test]
  fn the_first_tag_gets_one_if_none_has_it() {
    assert_eq!(with_attribute("é<br /><p>", "Id", "\"&amp;"), "é<br Id=\"&quot;&amp;\" /><p>");
  }
}
