//! Removes the calls of `console.log`, and keeps whatever their arguments do.

use oxc::{
  ast::ast::*,
  ast_visit::{Visit, walk},
  semantic::Scoping,
  span::GetSpan,
};

use super::facts::place;
use crate::source::{Edits, Span as Place};

pub fn drop_logging(program: &Program, scoping: &Scoping) -> Edits {
  let mut dropper = Dropper { scoping, edits: Edits::default() };
  dropper.visit_program(program);
  dropper.edits
}

struct Dropper<'d> {
  scoping: &'d Scoping,
  edits: Edits,
}

impl Dropper<'_> {
  fn is_global(&self, expression: &Expression, names: &[&str]) -> bool {
    matches!(expression, Expression::Identifier(name) if names.contains(&name.name.as_str()) && !self.scoping.has_binding(name.reference_id()))
  }

  fn logs(&self, call: &CallExpression) -> bool {
    let owner_of = |expression: &'_ Expression<'_>, name| {
      expression.as_member_expression().is_some_and(|member| member.static_property_name() == Some(name))
    };
    let Some(object) =
      call.callee.as_member_expression().filter(|_| owner_of(&call.callee, "log")).map(MemberExpression::object)
    else {
      return false;
    };
    let is_of_window = || {
      object
        .as_member_expression()
        .is_some_and(|member| self.is_global(member.object(), &["window", "self", "globalThis"]))
    };
    self.is_global(object, &["console"]) || (owner_of(object, "console") && is_of_window())
  }
}

/// Reading a name or a property is taken to do nothing.
fn only_reads(expression: &Expression) -> bool {
  match expression {
    Expression::Identifier(_) | Expression::ThisExpression(_) => true,
    Expression::StaticMemberExpression(member) => only_reads(&member.object),
    Expression::BinaryExpression(binary) => only_reads(&binary.left) && only_reads(&binary.right),
    Expression::TemplateLiteral(template) => template.expressions.iter().all(only_reads),
    other => other.is_literal(),
  }
}

impl<'a> Visit<'a> for Dropper<'_> {
  fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
    if !self.logs(call) {
      return walk::walk_call_expression(self, call);
    }
    let acting: Vec<_> =
      call.arguments.iter().filter(|argument| !argument.as_expression().is_some_and(only_reads)).collect();
    let mut done = place(call.span).start();
    for (index, argument) in acting.iter().enumerate() {
      self.edits.replace(Place::new(done, place(argument.span()).start()), if index == 0 { "void [(" } else { ", (" });
      // A spread cannot stand in parentheses, and a sequence has to.
      if argument.is_spread() {
        self.edits.replace(Place::new(place(argument.span()).start(), place(argument.span()).start() + 3), "[...");
      }
      self.visit_argument(argument);
      done = place(argument.span()).end();
      self.edits.insert(done, if argument.is_spread() { "])" } else { ")" });
    }
    self.edits.replace(Place::new(done, place(call.span).end()), if acting.is_empty() { "void 0" } else { "]" });
  }
}
