//! Prints a tree, and keeps the spellings that oxc's printer would change although someone can tell.

use oxc::{
  allocator::Allocator,
  ast::{ast::*, builder::AstBuilder},
  ast_visit::{VisitMut, walk_mut},
  codegen::{Codegen, CodegenOptions},
  str::{Ident, Str},
};

use super::parse::print;
use crate::{
  asset::hash,
  source::{Code, Edits, Span as Place},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
  /// Strings keep their quotes and escapes, and the script gets no syntax newer than it had.
  AsWritten,
  /// ES2015 is used where it is shorter.
  Shortest,
}

/// Afterwards `program` is good for nothing else.
pub fn spell<'a>(
  allocator: &'a Allocator,
  program: &mut Program<'a>,
  (codegen, options): (Codegen<'a>, CodegenOptions),
  spelling: Spelling,
  input: &Code,
) -> Code {
  let mut speller = Speller { ast: AstBuilder::new(allocator), spelling, source: &input.text, gap: None };
  speller.visit_program(program);
  let printed = print(codegen, options, program, input);
  let mut edits = Edits::default();
  for (at, gap) in speller.gap.iter().flat_map(|gap| printed.text.match_indices(gap)) {
    edits.remove(Place::new(at, at + gap.len()));
  }
  printed.with(edits)
}

/// Whether a server may have to find `${…}` in it. Within backticks, that would be escaped.
pub fn holds_placeholder(string: &StringLiteral) -> bool {
  string.raw.is_some_and(|raw| raw.contains("${"))
}

/// `text` with `filler` after the `<` of each `</script`, if it has any.
fn split_end_tags(text: &str, filler: impl FnOnce() -> String) -> Option<String> {
  let is_end_tag =
    |at: &usize| text.as_bytes().get(at + 1..at + 8).is_some_and(|it| it.eq_ignore_ascii_case(b"/script"));
  let mut places = memchr::memchr_iter(b'<', text.as_bytes()).filter(is_end_tag).peekable();
  places.peek()?;
  let (mut edits, filler) = (Edits::default(), filler());
  places.for_each(|at| edits.insert(at + 1, &filler));
  Some(edits.apply(text))
}

/// The printer takes an identifier's name as it is, so identifiers stand in for whatever is to keep its spelling.
struct Speller<'s, 'a> {
  ast: AstBuilder<'a>,
  spelling: Spelling,
  source: &'s str,
  /// Hides `</script` from the printer, and is taken out of what it prints.
  gap: Option<String>,
}

impl<'a> VisitMut<'a> for Speller<'_, 'a> {
  fn visit_expression(&mut self, expression: &mut Expression<'a>) {
    let Expression::StringLiteral(string) = expression else { return walk_mut::walk_expression(self, expression) };
    if let Some(raw) = string.raw.filter(|_| self.spelling == Spelling::AsWritten || holds_placeholder(string)) {
      let text = match split_end_tags(&raw, || "\\".to_owned()) {
        Some(escaped) => Ident::from_str_in(&escaped, &self.ast),
        None => raw.as_str().into(),
      };
      *expression = Expression::new_identifier(string.span, text, &self.ast);
    }
  }

  fn visit_expression_statement(&mut self, statement: &mut ExpressionStatement<'a>) {
    // The printer has to see this string, or it might make a directive of it.
    if !statement.expression.without_parentheses().is_string_literal() {
      self.visit_expression(&mut statement.expression);
    }
  }

  fn visit_object_property(&mut self, property: &mut ObjectProperty<'a>) {
    if self.spelling == Spelling::AsWritten
      && !property.shorthand
      && let (PropertyKey::StaticIdentifier(key), Expression::Identifier(_)) = (&property.key, &property.value)
    {
      property.key = Expression::new_identifier(key.span, key.name, &self.ast).into();
    }
    walk_mut::walk_object_property(self, property);
  }

  /// A tag sees every backslash.
  fn visit_tagged_template_expression(&mut self, tagged: &mut TaggedTemplateExpression<'a>) {
    for element in &mut tagged.quasi.quasis {
      let gap = || self.gap.get_or_insert_with(|| format!("\0{}", hash::of_bytes(self.source.as_bytes()))).clone();
      if let Some(split) = split_end_tags(&element.value.raw, gap) {
        element.value.raw = Str::from_str_in(&split, &self.ast);
      }
    }
    walk_mut::walk_tagged_template_expression(self, tagged);
  }
}
