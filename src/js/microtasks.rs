//! A browser settles promises after each script. In a bundle, the next file would run first.

use oxc::{
  ast::ast::*,
  ast_visit::{Visit, walk},
  semantic::ScopeFlags,
};

use super::habits::callee_of;

/// Whether the code that runs at once is seen to wait for a promise.
pub(super) fn are_queued_by(program: &Program) -> bool {
  let async_functions = program.body.iter().filter_map(|statement| match statement {
    Statement::FunctionDeclaration(function) if function.r#async => Some(function.id.as_ref()?.name.as_str()),
    _ => None,
  });
  let mut finder = Finder { async_functions: async_functions.collect(), is_found: false };
  finder.visit_program(program);
  finder.is_found
}

struct Finder<'a> {
  async_functions: Vec<&'a str>,
  is_found: bool,
}

impl<'a> Visit<'a> for Finder<'a> {
  fn visit_function(&mut self, _: &Function<'a>, _: ScopeFlags) {}

  fn visit_arrow_function_expression(&mut self, _: &ArrowFunctionExpression<'a>) {}

  fn visit_await_expression(&mut self, _: &AwaitExpression<'a>) {
    self.is_found = true;
  }

  fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
    match call.callee.without_parentheses() {
      Expression::FunctionExpression(function) => walk::walk_function(self, function, ScopeFlags::Function),
      Expression::ArrowFunctionExpression(function) => walk::walk_arrow_function_expression(self, function),
      Expression::Identifier(name) if self.async_functions.contains(&name.name.as_str()) => self.is_found = true,
      _ => self.is_found |= matches!(callee_of(call), "then" | "queueMicrotask"),
    }
    walk::walk_call_expression(self, call);
  }
}
