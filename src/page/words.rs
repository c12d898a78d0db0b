//! The classes, ids and characters that a page's markup may show. Its code gives its own.

use crate::{
  html::{self, Attribute, Document, Kind, Tag},
  js::{HOLE, Habit},
  pins::Clues,
  source::{Edits, Span},
};

/// How a server's tag starts that prints a value.
const PRINTERS: [&str; 6] = ["{{", "{!!", "<?=", "<?php echo", "<%=", "<%-"];
/// A tag with one of these, without its spaces, prints markup that the folder need not hold.
const MARKUP_PRINTERS: [&str; 12] = [
  "|safe",
  "|raw",
  "{{{",
  "{!!",
  "<%-",
  "html_safe",
  "{{content",
  "{{.Content",
  "{{form",
  "{{body",
  "the_content(",
  "_class(",
];
/// Expressions of the languages whose tags the scanner does not mask.
const EXPRESSIONS: [&str; 3] = ["${", "#{", "{$"];

pub fn add_markup(clues: &mut Clues, document: &Document) {
  let Some(vocabulary) = clues.vocabulary.as_deref_mut() else { return };
  let text = document.text();
  let is_of_page = |tag: Tag| ["html", "head", "body"].iter().any(|name| tag.is(name));
  let has_doctype =
    document.tokens.iter().any(|token| token.kind == Kind::Other && html::is_doctype(&text[token.span]));
  vocabulary.is_partial =
    !has_doctype && !document.tags().any(is_of_page) && !document.tags().any(|tag| tag.is("link"));
  vocabulary.is_template = !document.server_tags.is_empty();
  let prints_markup = |span: &&Span| {
    let tag = text[**span].replace(' ', "");
    MARKUP_PRINTERS.iter().any(|sign| tag.contains(sign))
  };
  let mut unknown = document.server_tags.iter().find(prints_markup).map(|span| span.start());
  for (index, token) in document.tokens.iter().enumerate() {
    let tag = document.tag(index);
    match token.kind {
      Kind::Text => vocabulary.add_prose(&htmlize::unescape(&text[token.span])),
      // A script may take markup from a `textarea` or from a comment.
      Kind::RawText | Kind::Comment
        if index == 0 || !["script", "style"].iter().any(|name| document.tag(index - 1).is(name)) =>
      {
        vocabulary.add_prose(&htmlize::unescape(&text[token.span]))
      }
      Kind::StartTag => {
        for attribute in tag.attributes() {
          // A framework may make a class of a name, as of `class:open`.
          vocabulary.add_names(&text[attribute.name]);
          if matches!(&*tag.name_of(attribute), "class" | "id") {
            let pattern = with_holes(tag, attribute);
            unknown = unknown.or(is_unknown(tag, attribute, &pattern).then(|| attribute.value.start()));
            vocabulary.add_patterns(&pattern);
          } else if !matches!(&*tag.name_of(attribute), "d" | "points" | "src" | "href" | "srcset") {
            vocabulary.add_prose(&tag.value_of(attribute));
          }
        }
      }
      _ => {}
    }
  }
  unknown.into_iter().for_each(|at| clues.add_habit(Habit::Opaque, at));
}

/// The value, with a hole for each tag. One whose text is known has a mark in its hole, and so is never a whole word.
fn with_holes(tag: Tag, attribute: &Attribute) -> String {
  let (document, value) = (tag.document, attribute.value);
  let mut edits = Edits::default();
  for span in document.server_tags_in(value).iter().filter(|span| value.contains(**span)) {
    let written = &document.text()[*span];
    // One that chooses among strings has them in itself.
    let prints = PRINTERS.iter().any(|start| written.starts_with(start)) && !written.contains(['"', '\'']);
    let within = Span::new(span.start() - value.start(), span.end() - value.start());
    edits.replace(within, &if prints { HOLE.to_string() } else { format!("{HOLE}_{HOLE}") });
  }
  htmlize::unescape_attribute(edits.apply(&document.text()[value])).into_owned()
}

/// Whether the server fills in the whole of a class.
fn is_unknown(tag: Tag, attribute: &Attribute, pattern: &str) -> bool {
  let is_computed =
    |word: &str| word.chars().all(|letter| letter == HOLE) || EXPRESSIONS.iter().any(|start| word.starts_with(start));
  tag.name_of(attribute) == "class" && pattern.split_ascii_whitespace().any(is_computed)
}
