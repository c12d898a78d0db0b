//! Spells a script so that it can stand in a `script` element, without changing what it computes.
//! <https://html.spec.whatwg.org/#restrictions-for-contents-of-script-elements>

use std::borrow::Cow;

use oxc::{
  allocator::Allocator,
  ast::ast::*,
  ast_visit::{Visit, walk},
};

use super::{Goal, nesting, parse::parse};
use crate::source::{Edits, Span as Place};

#[derive(Clone, Copy)]
enum Context {
  Code,
  Comment,
  Text,
  Pattern,
  /// A tag function sees every backslash.
  RawText,
}

/// The places at which the HTML parser would end the element, lose track of its end, or change a character.
fn troubles(text: &str) -> Vec<usize> {
  let bytes = text.as_bytes();
  let has =
    |at: usize, word: &str| bytes[at..].get(..word.len()).is_some_and(|b| b.eq_ignore_ascii_case(word.as_bytes()));
  let last_opener = memchr::memrchr_iter(b'<', bytes).find(|&at| has(at, "<script")).unwrap_or(0);
  let is_trouble = |&at: &usize| bytes[at] == 0 || has(at, "</script") || (at < last_opener && has(at, "<!--"));
  memchr::memchr2_iter(b'<', 0, bytes).filter(is_trouble).collect()
}

/// For JSON and other text that is no script. The escapes are valid in the strings of both JSON and JavaScript.
pub fn embeddable_text(text: &str) -> String {
  let mut edits = Edits::default();
  for at in troubles(text) {
    match text.as_bytes()[at..] {
      [b'<', b'/', ..] => edits.insert(at + 1, "\\"),
      [b'<', ..] => edits.replace(Place::new(at, at + 1), "\\u003C"),
      _ => {}
    }
  }
  edits.apply(text)
}

/// For text that has to go into the element, whether it is a script or not.
pub fn embeddable_script_or_text(text: &str, goal: Goal) -> Cow<'_, str> {
  embeddable(text, goal).unwrap_or_else(|| embeddable_text(text).into())
}

/// None if there is no such spelling.
pub fn embeddable(text: &str, goal: Goal) -> Option<Cow<'_, str>> {
  let (bytes, troubles) = (text.as_bytes(), troubles(text));
  if troubles.is_empty() {
    return Some(text.into());
  }
  nesting::check(text).ok()?;
  let allocator = Allocator::default();
  let program = parse(&allocator, text, goal).ok()?;
  let mut contexts = Contexts(program.comments.iter().map(|comment| (comment.span, Context::Comment)).collect());
  contexts.visit_program(&program);
  contexts.0.sort_by_key(|(span, _)| span.start);
  let mut edits = Edits::default();
  for at in troubles {
    let before = contexts.0[..contexts.0.partition_point(|(span, _)| span.start as usize <= at)].last();
    let (start, context) = before
      .filter(|(span, _)| at < span.end as usize)
      .map_or((0, Context::Code), |(span, context)| (span.start as usize, *context));
    let letter = |ahead: usize| Place::new(at + ahead, at + ahead + 1);
    match (context, &bytes[at..]) {
      (Context::RawText, _) => return None,
      (_, [0, ..]) => edits.replace(letter(0), "\\x00"),
      (Context::Comment, _) if start == at => edits.replace(Place::new(at, at + 2), "//"),
      (Context::Code, _) => edits.insert(at + 1, " "),
      // The last dash, since the first may be a range, and `(?<!` opens a lookbehind.
      (Context::Pattern, [_, b'!', ..]) => edits.replace(letter(3), "\\x2d"),
      (Context::Comment | Context::Text | Context::Pattern, _) => edits.insert(at + 1, "\\"),
    }
  }
  Some(edits.apply(text).into())
}

struct Contexts(Vec<(Span, Context)>);

impl<'a> Visit<'a> for Contexts {
  fn visit_string_literal(&mut self, literal: &StringLiteral<'a>) {
    self.0.push((literal.span, Context::Text));
  }

  fn visit_reg_exp_literal(&mut self, literal: &RegExpLiteral<'a>) {
    self.0.push((literal.span, Context::Pattern));
  }

  fn visit_template_element(&mut self, element: &TemplateElement<'a>) {
    self.0.push((element.span, Context::Text));
  }

  fn visit_tagged_template_expression(&mut self, template: &TaggedTemplateExpression<'a>) {
    walk::walk_tagged_template_expression(self, template);
    self.0.extend(template.quasi.quasis.iter().map(|element| (element.span, Context::RawText)));
  }
}
