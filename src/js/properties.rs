//! The names of a script's properties. Many libraries make a class of each key of an object.

use oxc::{ast::ast::IdentifierName, ast_visit::Visit};

use super::reading::read_any;

struct Names(String);

impl<'a> Visit<'a> for Names {
  fn visit_identifier_name(&mut self, identifier: &IdentifierName<'a>) {
    self.0.push_str(&identifier.name);
    self.0.push(' ');
  }
}

/// With spaces between them. None if the script does not parse.
pub fn property_names(text: &str) -> Option<String> {
  read_any(text, |program| {
    let mut names = Names(String::new());
    names.visit_program(program);
    names.0
  })
}
