//! A letter beyond U+FFFF needs one escape in a name, and another in a regular expression.

use oxc::{allocator::Allocator, ast::ast::*, ast_visit::Visit};

use super::{Goal, facts::place, nesting, parse::parse};
use crate::source::{Escape, Span as Place};

/// How to write any character of a script in ASCII.
pub const ESCAPE: Escape = Escape::Script(names_beyond_ascii);

fn names_beyond_ascii(text: &str) -> Vec<Place> {
  let allocator = Allocator::default();
  let mut names = Names(Vec::new());
  if nesting::check(text).is_ok()
    && let Ok(program) = parse(&allocator, text, Goal::Classic).or_else(|_| parse(&allocator, text, Goal::Module))
  {
    names.visit_program(&program);
  }
  names.0.sort_by_key(|name| name.start());
  names.0
}

struct Names(Vec<Place>);

impl Names {
  fn add(&mut self, name: &str, span: Span) {
    self.0.extend((!name.is_ascii()).then(|| place(span)));
  }
}

impl Visit<'_> for Names {
  fn visit_identifier_name(&mut self, it: &IdentifierName) {
    self.add(&it.name, it.span);
  }

  fn visit_identifier_reference(&mut self, it: &IdentifierReference) {
    self.add(&it.name, it.span);
  }

  fn visit_binding_identifier(&mut self, it: &BindingIdentifier) {
    self.add(&it.name, it.span);
  }

  fn visit_label_identifier(&mut self, it: &LabelIdentifier) {
    self.add(&it.name, it.span);
  }

  fn visit_private_identifier(&mut self, it: &PrivateIdentifier) {
    self.add(&it.name, it.span);
  }
}
