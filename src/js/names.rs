//! Which names of functions and classes a program can see. A function that is only ever called cannot show its own.

use oxc::{
  ast::ast::*,
  ast_visit::{Visit, walk},
  semantic::{ReferenceId, Scoping, SymbolId},
  str::CompactStr,
};
use rustc_hash::FxHashSet;

pub fn visible_names(program: &Program, scoping: &Scoping) -> FxHashSet<CompactStr> {
  let mut finder = Finder::default();
  finder.visit_program(program);

  let is_only_called = |&symbol: &SymbolId| {
    !finder.exported.contains(&symbol)
      && scoping.get_resolved_reference_ids(symbol).iter().all(|id| finder.calls.contains(id))
  };
  let escaping = finder.callable.iter().filter(|symbol| finder.reads_callee || !is_only_called(symbol));
  escaping.map(|&symbol| scoping.symbol_name(symbol).into()).chain(finder.kept.iter().cloned()).collect()
}

#[derive(Default)]
struct Finder {
  /// Bindings that give a function its name, and are the only way to reach it.
  callable: Vec<SymbolId>,
  kept: Vec<CompactStr>,
  calls: FxHashSet<ReferenceId>,
  /// Declared within an `export`, which is no reference.
  exported: FxHashSet<SymbolId>,
  reads_callee: bool,
}

impl Finder {
  fn keep_if_naming(&mut self, name: &str, value: &Expression) {
    self.kept.extend(value.is_anonymous_function_definition().then(|| name.into()));
  }
}

impl<'a> Visit<'a> for Finder {
  fn visit_function(&mut self, function: &Function<'a>, flags: oxc::semantic::ScopeFlags) {
    match &function.id {
      Some(id) if function.is_declaration() => self.callable.push(id.symbol_id()),
      id => self.kept.extend(id.iter().map(|id| id.name.as_str().into())),
    }
    walk::walk_function(self, function, flags);
  }

  fn visit_class(&mut self, class: &Class<'a>) {
    self.kept.extend(class.id.iter().map(|id| id.name.as_str().into()));
    walk::walk_class(self, class);
  }

  fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
    match (&declarator.id, &declarator.init) {
      (BindingPattern::BindingIdentifier(id), Some(value)) if value.is_function() => {
        self.callable.extend(value.is_anonymous_function_definition().then(|| id.symbol_id()));
      }
      (BindingPattern::BindingIdentifier(id), Some(value)) => self.keep_if_naming(&id.name, value),
      _ => {}
    }
    walk::walk_variable_declarator(self, declarator);
  }

  fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
    if let AssignmentTarget::AssignmentTargetIdentifier(target) = &assignment.left {
      self.keep_if_naming(&target.name, &assignment.right);
    }
    walk::walk_assignment_expression(self, assignment);
  }

  fn visit_assignment_pattern(&mut self, pattern: &AssignmentPattern<'a>) {
    pattern.left.get_identifier_name().into_iter().for_each(|name| self.keep_if_naming(&name, &pattern.right));
    walk::walk_assignment_pattern(self, pattern);
  }

  fn visit_formal_parameter(&mut self, parameter: &FormalParameter<'a>) {
    if let (Some(name), Some(value)) = (parameter.pattern.get_identifier_name(), &parameter.initializer) {
      self.keep_if_naming(&name, value);
    }
    walk::walk_formal_parameter(self, parameter);
  }

  fn visit_assignment_target_with_default(&mut self, target: &AssignmentTargetWithDefault<'a>) {
    target.binding.get_identifier_name().into_iter().for_each(|name| self.keep_if_naming(name, &target.init));
    walk::walk_assignment_target_with_default(self, target);
  }

  fn visit_assignment_target_property_identifier(&mut self, target: &AssignmentTargetPropertyIdentifier<'a>) {
    target.init.iter().for_each(|value| self.keep_if_naming(&target.binding.name, value));
    walk::walk_assignment_target_property_identifier(self, target);
  }

  fn visit_module_declaration(&mut self, declaration: &ModuleDeclaration<'a>) {
    let first = self.callable.len();
    walk::walk_module_declaration(self, declaration);
    self.exported.extend(&self.callable[first..]);
  }

  fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
    if let Expression::Identifier(callee) = &call.callee {
      self.calls.extend(callee.reference_id.get());
    }
    walk::walk_call_expression(self, call);
  }

  fn visit_identifier_name(&mut self, name: &IdentifierName<'a>) {
    self.reads_callee |= matches!(name.name.as_str(), "callee" | "caller");
  }
}
