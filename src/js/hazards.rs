//! Code that oxc's minifier gets wrong, or that depends on its own text. Each hazard rules out as little as it can.

use oxc::{
  ast::ast::*,
  ast_visit::{Visit, walk},
  semantic::Scoping,
  str::CompactStr,
};
use rustc_hash::FxHashSet;

/// Names that RequireJS and Prototype look for in a function's text.
const READ_FROM_TEXT: [&str; 2] = ["require", "$super"];
const ANGULAR_METHODS: [&str; 9] =
  ["controller", "factory", "service", "directive", "provider", "decorator", "component", "config", "run"];
const ANGULAR_SERVICES: [&str; 8] =
  ["$scope", "$rootScope", "$http", "$injector", "$timeout", "$routeProvider", "$stateProvider", "$q"];

/// Whether it holds the pattern with which injectors cut the parameter list out of a function's text. A search of the
/// text is enough, and spares parsing the libraries that come minified.
pub fn reads_parameter_names(text: &str) -> bool {
  memchr::memmem::find_iter(text.as_bytes(), r"(]*\(").any(|at| {
    let rest = &text[at + 5..];
    let rest = rest.strip_prefix(r"\s*").unwrap_or(rest);
    rest.starts_with("([^)]*") || rest.starts_with(r"([^\)]*")
  })
}

#[derive(Default)]
pub struct Hazards {
  pub forbids_compressing: bool,
  /// A function's comment is read back as data, so not even comments may go.
  pub forbids_printing: bool,
  pub reserved_names: FxHashSet<CompactStr>,
}

impl Hazards {
  pub fn of(program: &Program, scoping: &Scoping, keeps_parameters: bool) -> Self {
    let injects = keeps_parameters || reads_parameter_names(program.source_text);
    let mut finder =
      Finder { program, scoping, hazards: Self::default(), with_depth: 0, parameters: Vec::new(), injects };
    finder.visit_program(program);
    let Finder { mut hazards, parameters, injects, .. } = finder;
    let injects = injects
      || scoping.root_unresolved_references().contains_key("angular")
      || parameters.iter().any(|name| ANGULAR_SERVICES.contains(name));
    let is_read = |name: &&str| injects || READ_FROM_TEXT.contains(name);
    hazards.reserved_names.extend(parameters.into_iter().filter(is_read).map(CompactStr::from));
    hazards.forbids_compressing |= scoping.root_scope_flags().contains_direct_eval();
    hazards
  }
}

struct Finder<'f, 'a> {
  program: &'f Program<'a>,
  scoping: &'f Scoping,
  hazards: Hazards,
  with_depth: usize,
  parameters: Vec<&'a str>,
  /// AngularJS and its like pass services by the names of a function's parameters.
  injects: bool,
}

impl Finder<'_, '_> {
  /// In sloppy code such a function is also a variable of the enclosing function, which oxc does not model.
  fn check_block_function(&mut self, statement: &Statement) {
    if let Statement::FunctionDeclaration(function) = statement
      && let Some(id) = &function.id
      && let Some(outer) = self.scoping.scope_parent_id(function.scope_id())
      && !self.scoping.scope_flags(outer).is_strict_mode()
    {
      self.hazards.forbids_compressing = true;
      self.hazards.reserved_names.insert(id.name.as_str().into());
    }
  }

  fn holds_only_a_comment(&self, expression: &Expression) -> bool {
    let Expression::FunctionExpression(function) = expression else { return false };
    function.body.as_ref().filter(|body| body.is_empty()).is_some_and(|body| {
      self.program.comments.iter().any(|comment| comment.is_block() && body.span.contains_inclusive(comment.span))
    })
  }
}

impl<'a> Visit<'a> for Finder<'_, 'a> {
  fn visit_with_statement(&mut self, statement: &WithStatement<'a>) {
    self.hazards.forbids_compressing = true;
    self.visit_expression(&statement.object);
    self.with_depth += 1;
    self.visit_statement(&statement.body);
    self.with_depth -= 1;
  }

  fn visit_identifier_reference(&mut self, identifier: &IdentifierReference<'a>) {
    if self.with_depth > 0 {
      self.hazards.reserved_names.insert(identifier.name.as_str().into());
    }
  }

  fn visit_binding_identifier(&mut self, identifier: &BindingIdentifier<'a>) {
    if self.with_depth > 0 {
      self.hazards.reserved_names.insert(identifier.name.as_str().into());
    }
  }

  fn visit_block_statement(&mut self, block: &BlockStatement<'a>) {
    block.body.iter().for_each(|statement| self.check_block_function(statement));
    walk::walk_block_statement(self, block);
  }

  fn visit_switch_case(&mut self, case: &SwitchCase<'a>) {
    case.consequent.iter().for_each(|statement| self.check_block_function(statement));
    walk::walk_switch_case(self, case);
  }

  fn visit_if_statement(&mut self, statement: &IfStatement<'a>) {
    std::iter::once(&statement.consequent).chain(&statement.alternate).for_each(|arm| self.check_block_function(arm));
    walk::walk_if_statement(self, statement);
  }

  fn visit_formal_parameter(&mut self, parameter: &FormalParameter<'a>) {
    if let BindingPattern::BindingIdentifier(identifier) = &parameter.pattern {
      self.parameters.push(identifier.name.as_str());
    }
    walk::walk_formal_parameter(self, parameter);
  }

  fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
    let last = call.arguments.last().and_then(Argument::as_expression);
    match &call.callee {
      Expression::StaticMemberExpression(member) => {
        let method = member.property.name.as_str();
        self.hazards.forbids_printing |= method == "toString" && self.holds_only_a_comment(&member.object);
        self.injects |= ANGULAR_METHODS.contains(&method)
          && matches!(call.arguments.first(), Some(Argument::StringLiteral(_)))
          && last.is_some_and(|last| last.is_function() || matches!(last, Expression::Identifier(_)));
      }
      Expression::Identifier(name) if ["multiline", "heredoc", "hereDoc"].contains(&name.name.as_str()) => {
        self.hazards.forbids_printing |= last.is_some_and(|last| self.holds_only_a_comment(last));
      }
      _ => {}
    }
    walk::walk_call_expression(self, call);
  }
}
