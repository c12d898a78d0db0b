//! Hides from oxc's compressor what it is known to misjudge, and shows it again afterwards. There are three means:
//!
//! - A *marked* name is one that the compressor knows nothing about.
//! - A *wrapped* expression has an unknown value and unknown effects. Its inside is still compressed.
//! - A *pinned* variable has a further, unseen use that reads and sets it, so it is neither inlined nor removed.

use oxc::{
  allocator::{Allocator, TakeIn},
  ast::{ast::*, builder::AstBuilder},
  ast_visit::{VisitMut, walk_mut},
  semantic::{NodeId, Reference, ReferenceFlags, ScopeFlags, ScopeId, Scoping, SymbolFlags, SymbolId},
  span::GetSpan,
  str::{CompactStr, Ident},
  syntax::{identifier::is_white_space, line_terminator::is_line_terminator, number::NumberBase},
};
use rustc_hash::FxHashSet;

use super::spelling::holds_placeholder;

/// No name in a script can hold this.
const MARK: &str = "%";
/// Wrappers are V8's `%name(…)`, which no script that we parse has.
const OPAQUE: &str = "opaque";
/// Round a value that must not become a reference, which would give a call its `this`, or `delete` its target.
const DETACHED: &str = "detached";
/// The globals that the compressor may know.
const KEYWORD_LIKE: [&str; 4] = ["undefined", "NaN", "Infinity", "arguments"];

/// Gives the scope of each symbol, for `reveal`.
pub fn hide<'a>(
  allocator: &'a Allocator,
  program: &mut Program<'a>,
  scoping: &mut Scoping,
  held: &FxHashSet<CompactStr>,
) -> Vec<ScopeId> {
  // Any other script of the page may set what a classic script declares.
  let is_shared = |symbol| {
    program.source_type.is_script()
      && scoping.symbol_scope_id(symbol) == scoping.root_scope_id()
      && !scoping.symbol_flags(symbol).is_const_variable()
  };
  // A parameter that is declared again is still tied to `arguments`.
  let is_redeclared = |symbol| !scoping.symbol_redeclarations(symbol).is_empty();
  let needs_pin =
    |&symbol: &SymbolId| is_shared(symbol) || is_redeclared(symbol) || held.contains(scoping.symbol_name(symbol));
  let pinned = scoping.symbol_ids().filter(needs_pin).collect();
  let mut hider = Hider { ast: AstBuilder::new(allocator), scoping, pinned, is_in_try: false };
  hider.visit_program(program);
  for symbol in hider.pinned {
    let (scope, flags) = (scoping.symbol_scope_id(symbol), ReferenceFlags::Read | ReferenceFlags::Write);
    let reference = scoping.create_reference(Reference::new_with_symbol_id(NodeId::DUMMY, symbol, scope, flags));
    scoping.add_resolved_reference(symbol, reference);
  }
  scoping.symbol_ids().map(|symbol| scoping.symbol_scope_id(symbol)).collect()
}

pub fn reveal<'a>(allocator: &'a Allocator, program: &mut Program<'a>, homes: &[ScopeId]) {
  Revealer { ast: AstBuilder::new(allocator), homes, var_scope: program.scope_id() }.visit_program(program);
}

struct Hider<'h, 'a> {
  ast: AstBuilder<'a>,
  scoping: &'h Scoping,
  pinned: Vec<SymbolId>,
  /// There, code that seems to do nothing is a test of whether it throws.
  is_in_try: bool,
}

/// Whether it can be the end of a number with a space after it, which oxc takes for `NaN`.
fn may_end_padded_number(text: &str) -> bool {
  let is_space = |letter| is_white_space(letter) || is_line_terminator(letter);
  let is_numeric = |letter: char| letter.is_ascii_hexdigit() || "xXoO.+-".contains(letter);
  text.ends_with(is_space) && {
    let rest = text.trim_matches(is_space);
    rest.chars().all(is_numeric) || "Infinity".ends_with(rest.trim_start_matches(['+', '-']))
  }
}

/// Templates are joined by their raw text, in which these ends would take on a meaning.
fn joins_badly(template: &TemplateLiteral) -> bool {
  template.quasis.iter().any(|it| it.lone_surrogates || it.value.raw.ends_with('$') || it.value.raw.ends_with("\\0"))
}

impl<'a> Hider<'_, 'a> {
  fn mark(&self, name: &mut Ident<'a>) {
    *name = Ident::from_strs_array_in([name.as_str(), MARK], &self.ast);
  }

  fn wrap(&self, expression: &mut Expression<'a>, kind: &'static str) {
    let span = expression.span();
    let (name, inside) = (IdentifierName::new(span, kind, &self.ast), Argument::from(expression.take_in(&self.ast)));
    *expression = Expression::new_v8_intrinsic_expression(span, name, [inside], &self.ast);
  }

  /// For an operand whose meaning depends on whether it is a reference.
  fn keep_detached(&self, operand: &mut Expression<'a>) {
    let may_become_reference = match operand {
      Expression::SequenceExpression(_)
      | Expression::ConditionalExpression(_)
      | Expression::LogicalExpression(_)
      | Expression::AssignmentExpression(_) => true,
      // An arrow's body takes the place of its call.
      Expression::CallExpression(call) => call.arguments.is_empty() && !call.callee.is_member_expression(),
      _ => false,
    };
    if may_become_reference {
      self.wrap(operand, DETACHED);
    }
  }

  fn symbol_of(&self, expression: &Expression) -> Option<SymbolId> {
    self.scoping.get_reference(expression.get_identifier_reference()?.reference_id()).symbol_id()
  }

  /// The `let`, `const` or class that `expression` reads ahead of its declaration.
  fn read_early(&self, expression: &Expression) -> Option<SymbolId> {
    self.symbol_of(expression).filter(|&symbol| {
      self.scoping.symbol_flags(symbol).intersects(SymbolFlags::BlockScopedVariable | SymbolFlags::Class)
        && expression.span().start < self.scoping.symbol_span(symbol).start
    })
  }
}

impl<'a> VisitMut<'a> for Hider<'_, 'a> {
  fn visit_expression(&mut self, expression: &mut Expression<'a>) {
    walk_mut::walk_expression(self, expression);
    let is_misjudged = match expression {
      Expression::StringLiteral(it) => it.lone_surrogates || may_end_padded_number(&it.value) || holds_placeholder(it),
      Expression::TemplateLiteral(it) => {
        joins_badly(it)
          || it.quasis.last().and_then(|end| end.value.cooked).is_some_and(|end| may_end_padded_number(&end))
      }
      // Its text would have the flags in the order in which they were written.
      Expression::RegExpLiteral(it) => it.regex.flags.bits().count_ones() > 1,
      // Its comparisons with strings are folded by other rules than the language's.
      Expression::BigIntLiteral(_) => true,
      // Its body would take the place of its call, without the directives.
      Expression::ArrowFunctionExpression(it) => it.get_function_body().is_some_and(|body| !body.directives.is_empty()),
      Expression::Identifier(_) if self.is_in_try => {
        self.read_early(expression).inspect(|&it| self.pinned.push(it)).is_some()
      }
      _ => false,
    };
    if is_misjudged {
      self.wrap(expression, OPAQUE);
    }
  }

  fn visit_template_literal(&mut self, template: &mut TemplateLiteral<'a>) {
    walk_mut::walk_template_literal(self, template);
    if joins_badly(template) {
      template.expressions.iter_mut().for_each(|value| self.wrap(value, OPAQUE));
    }
  }

  /// Built-in globals would be taken to exist and never to throw, and their functions would be computed, often wrongly.
  fn visit_identifier_reference(&mut self, identifier: &mut IdentifierReference<'a>) {
    if !self.scoping.has_binding(identifier.reference_id()) && !KEYWORD_LIKE.contains(&identifier.name.as_str()) {
      self.mark(&mut identifier.name);
    }
  }

  /// So would the methods of strings and numbers.
  fn visit_call_expression(&mut self, call: &mut CallExpression<'a>) {
    walk_mut::walk_call_expression(self, call);
    match &mut call.callee {
      Expression::StaticMemberExpression(method) => self.mark(&mut method.property.name),
      Expression::ComputedMemberExpression(method) => self.wrap(&mut method.expression, OPAQUE),
      callee => self.keep_detached(callee),
    }
  }

  /// And whatever is called `window` would be taken to hold the built-in constructors.
  fn visit_new_expression(&mut self, new: &mut NewExpression<'a>) {
    walk_mut::walk_new_expression(self, new);
    if let Expression::StaticMemberExpression(constructor) = &mut new.callee {
      self.mark(&mut constructor.property.name);
    }
  }

  fn visit_tagged_template_expression(&mut self, tagged: &mut TaggedTemplateExpression<'a>) {
    walk_mut::walk_tagged_template_expression(self, tagged);
    self.pinned.extend(self.symbol_of(&tagged.tag));
    self.keep_detached(&mut tagged.tag);
  }

  fn visit_unary_expression(&mut self, unary: &mut UnaryExpression<'a>) {
    walk_mut::walk_unary_expression(self, unary);
    if matches!(unary.operator, UnaryOperator::Typeof | UnaryOperator::Delete) {
      self.keep_detached(&mut unary.argument);
    }
  }

  fn visit_variable_declarator(&mut self, declarator: &mut VariableDeclarator<'a>) {
    walk_mut::walk_variable_declarator(self, declarator);
    let stays = declarator.init.as_ref().is_some_and(|value| match value {
      // Moved under a `typeof`, a missing global would no longer throw.
      Expression::Identifier(name) => self.is_in_try && name.name.ends_with(MARK),
      // A wrapped arrow takes its name from the variable.
      Expression::V8IntrinsicExpression(it) => matches!(it.arguments[..], [Argument::ArrowFunctionExpression(_)]),
      _ => false,
    });
    self.pinned.extend(declarator.id.get_binding_identifier().filter(|_| stays).map(BindingIdentifier::symbol_id));
  }

  /// A computed key would lose its brackets even where its value, such as `-1`, needs them.
  fn visit_property_key(&mut self, key: &mut PropertyKey<'a>) {
    walk_mut::walk_property_key(self, key);
    if let Some(computed) = key.as_expression_mut().filter(|key| !key.is_literal()) {
      self.wrap(computed, OPAQUE);
    }
  }

  /// `{ key: key = value }` would become `{ key }`.
  fn visit_assignment_target_property_property(&mut self, property: &mut AssignmentTargetPropertyProperty<'a>) {
    walk_mut::walk_assignment_target_property_property(self, property);
    if matches!(property.binding, AssignmentTargetMaybeDefault::AssignmentTargetWithDefault(_)) {
      match &mut property.name {
        // Twice, to differ from a marked global too.
        PropertyKey::StaticIdentifier(key) => (0..2).for_each(|_| self.mark(&mut key.name)),
        key => key.as_expression_mut().into_iter().for_each(|key| self.wrap(key, OPAQUE)),
      }
    }
  }

  /// A loop that never runs would go with whatever its `let` does.
  fn visit_for_statement(&mut self, statement: &mut ForStatement<'a>) {
    walk_mut::walk_for_statement(self, statement);
    if let (Some(ForStatementInit::VariableDeclaration(start)), Some(test)) = (&statement.init, &mut statement.test)
      && !start.kind.is_var()
    {
      self.wrap(test, OPAQUE);
    }
  }

  fn visit_try_statement(&mut self, statement: &mut TryStatement<'a>) {
    let was_in_try = std::mem::replace(&mut self.is_in_try, true);
    self.visit_block_statement(&mut statement.block);
    self.is_in_try = was_in_try;
    statement.handler.iter_mut().for_each(|handler| self.visit_catch_clause(handler));
    statement.finalizer.iter_mut().for_each(|finalizer| self.visit_block_statement(finalizer));
  }

  /// These are only ever written for what they do on the way: convert an operand, or throw.
  fn visit_expression_statement(&mut self, statement: &mut ExpressionStatement<'a>) {
    self.visit_expression(&mut statement.expression);
    if matches!(statement.expression, Expression::BinaryExpression(_) | Expression::ClassExpression(_)) {
      self.wrap(&mut statement.expression, OPAQUE);
    }
  }

  fn visit_class(&mut self, class: &mut Class<'a>) {
    walk_mut::walk_class(self, class);
    self.pinned.extend(class.id.as_ref().filter(|_| self.is_in_try).map(BindingIdentifier::symbol_id));
  }
}

struct Revealer<'r, 'a> {
  ast: AstBuilder<'a>,
  homes: &'r [ScopeId],
  /// Where a `var` would belong.
  var_scope: ScopeId,
}

fn unmark(name: &mut Ident) {
  if name.ends_with(MARK) {
    *name = name.as_str().trim_end_matches(MARK).into();
  }
}

impl<'a> Revealer<'_, 'a> {
  /// The compressor saves the `var`s of dead code, and with them some from the functions in it, which may then shadow
  /// outer variables. Tells whether the declaration had no others.
  fn drop_strays(&self, declaration: &mut VariableDeclaration) -> bool {
    let is_stray = |declarator: &VariableDeclarator| {
      let symbol = declarator.id.get_binding_identifier().and_then(|name| name.symbol_id.get());
      let home = symbol.and_then(|symbol| self.homes.get(symbol.index()));
      declarator.init.is_none() && home.is_some_and(|&home| home != self.var_scope)
    };
    if declaration.kind.is_var() {
      declaration.declarations.retain(|declarator| !is_stray(declarator));
    }
    declaration.declarations.is_empty()
  }

  fn within(&mut self, scope: ScopeId, walk: impl FnOnce(&mut Self)) {
    let outer = std::mem::replace(&mut self.var_scope, scope);
    walk(self);
    self.var_scope = outer;
  }

  fn detach(&self, value: &mut Expression<'a>) {
    let span = value.span();
    let zero = Expression::new_numeric_literal(span, 0.0, None, NumberBase::Decimal, &self.ast);
    *value = Expression::new_sequence_expression(span, [zero, value.take_in(&self.ast)], &self.ast);
  }
}

impl<'a> VisitMut<'a> for Revealer<'_, 'a> {
  fn visit_function(&mut self, function: &mut Function<'a>, flags: ScopeFlags) {
    self.within(function.scope_id(), |this| walk_mut::walk_function(this, function, flags));
  }

  fn visit_arrow_function_expression(&mut self, arrow: &mut ArrowFunctionExpression<'a>) {
    self.within(arrow.scope_id(), |this| walk_mut::walk_arrow_function_expression(this, arrow));
  }

  fn visit_static_block(&mut self, block: &mut StaticBlock<'a>) {
    self.within(block.scope_id(), |this| walk_mut::walk_static_block(this, block));
  }

  fn visit_statement(&mut self, statement: &mut Statement<'a>) {
    if let Statement::VariableDeclaration(declaration) = statement
      && self.drop_strays(declaration)
    {
      *statement = Statement::new_empty_statement(declaration.span, &self.ast);
    }
    walk_mut::walk_statement(self, statement);
  }

  fn visit_for_statement(&mut self, statement: &mut ForStatement<'a>) {
    statement.init.take_if(|start| match start {
      ForStatementInit::VariableDeclaration(declaration) => self.drop_strays(declaration),
      _ => false,
    });
    walk_mut::walk_for_statement(self, statement);
  }

  fn visit_expression(&mut self, expression: &mut Expression<'a>) {
    walk_mut::walk_expression(self, expression);
    let Expression::V8IntrinsicExpression(wrapper) = expression else { return };
    let is_detached = wrapper.name.name == DETACHED;
    let Some(inside) = wrapper.arguments.first_mut().and_then(Argument::as_expression_mut) else { return };
    *expression = inside.take_in(&self.ast);
    let is_reference = expression.is_member_expression()
      || matches!(expression, Expression::Identifier(_) | Expression::ChainExpression(_));
    if is_detached && is_reference {
      self.detach(expression);
    }
  }

  /// A script with a direct `eval` is not compressed, so this one was called through a variable.
  fn visit_call_expression(&mut self, call: &mut CallExpression<'a>) {
    walk_mut::walk_call_expression(self, call);
    if call.callee.is_specific_id("eval") {
      self.detach(&mut call.callee);
    }
  }

  fn visit_identifier_reference(&mut self, identifier: &mut IdentifierReference<'a>) {
    unmark(&mut identifier.name);
  }

  fn visit_identifier_name(&mut self, identifier: &mut IdentifierName<'a>) {
    unmark(&mut identifier.name);
  }
}
