//! Finds the functions and classes that a script turns into text, as it does to run them in a worker or another frame.
//! It starts at each place that makes text of a value, and follows the value back through variables and parameters.

use oxc::{
  ast::{AstKind, ast::*},
  semantic::{NodeId, Semantic, SymbolId},
  span::GetSpan,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shapes::text_of;

pub struct AsText {
  pub span: Span,
  pub form: Form,
}

pub enum Form {
  Expression,
  Declaration(String),
  Method,
}

/// How much the text looks like code. The more it does, the less certain the steps by which its value is followed.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Likeness {
  /// Any text. Only a variable that is never set again is followed.
  Text,
  /// Parameters and assignments are followed too.
  Code,
  /// It is called in the text. A property or method is taken for every other of its name.
  Call,
}

impl Likeness {
  fn between(before: &str, after: &str) -> Self {
    let (before, after) = (before.trim_end(), after.trim_start());
    if [")(", ").call(", ").apply("].iter().any(|call| after.starts_with(call)) {
      Self::Call
    } else if before.ends_with(['(', '=', ';']) || before.ends_with("return") || after.starts_with([')', ';']) {
      Self::Code
    } else {
      Self::Text
    }
  }
}

/// In the order of the source.
pub fn functions_as_text(semantic: &Semantic) -> Vec<AsText> {
  let mut tracer = Tracer { semantic, pending: Vec::new(), seen: FxHashSet::default(), named: None, found: Vec::new() };
  for node in semantic.nodes().iter() {
    tracer.start_at(node.id(), node.kind());
    while let Some((value, likeness)) = tracer.pending.pop() {
      tracer.follow(value, likeness);
    }
  }
  tracer.found.sort_by_key(|function| function.span.start);
  tracer.found.dedup_by_key(|function| function.span);
  tracer.found
}

/// What a script stores under a property's name, and the arguments with which it calls that name.
#[derive(Default)]
struct Named<'a> {
  values: Vec<&'a Expression<'a>>,
  calls: Vec<&'a [Argument<'a>]>,
}

struct Tracer<'t, 'a> {
  semantic: &'t Semantic<'a>,
  pending: Vec<(&'a Expression<'a>, Likeness)>,
  seen: FxHashSet<(SymbolId, Likeness)>,
  /// Gathered on first use, as few scripts need it.
  named: Option<FxHashMap<&'a str, Named<'a>>>,
  found: Vec<AsText>,
}

fn method_of<'a>(callee: &'a Expression<'a>) -> Option<(&'a Expression<'a>, &'a str)> {
  let Expression::StaticMemberExpression(member) = callee else { return None };
  Some((&member.object, member.property.name.as_str()))
}

fn key_name<'a>(key: &PropertyKey<'a>) -> Option<&'a str> {
  let PropertyKey::StaticIdentifier(name) = key else { return None };
  Some(name.name.as_str())
}

/// The value of which `call` gives the text.
fn converted<'a>(call: &'a CallExpression<'a>) -> Option<(&'a Expression<'a>, Likeness)> {
  let first = call.arguments.first().and_then(Argument::as_expression);
  let is_of_functions = |owner: &Expression| {
    owner.is_specific_id("Function") || owner.is_specific_member_access("Function", "prototype") || owner.is_function()
  };
  match method_of(&call.callee) {
    Some((value, "toString")) if first.is_none() => Some((value, Likeness::Code)),
    Some((method, "call")) => method_of(method)
      .filter(|&(owner, name)| name == "toString" && is_of_functions(owner))
      .and(first.map(|value| (value, Likeness::Code))),
    Some((list, "map")) if first?.is_specific_id("String") => Some((list, Likeness::Code)),
    Some((list, "join")) => Some((list, Likeness::Code)),
    None if call.callee.is_specific_id("String") => Some((first?, Likeness::Text)),
    _ => None,
  }
}

impl<'a> Tracer<'_, 'a> {
  fn start_at(&mut self, id: NodeId, kind: AstKind<'a>) {
    let nodes = self.semantic.nodes();
    match kind {
      AstKind::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
        let before = match &sum.left {
          Expression::BinaryExpression(earlier) => &earlier.right,
          other => other,
        };
        let after = nodes.parent_kind(id).as_binary_expression().map(|later| &later.right);
        let text = |part: Option<&Expression<'a>>| part.and_then(text_of).unwrap_or_default();
        self.pending.push((&sum.left, Likeness::between("", text(Some(&sum.right)))));
        self.pending.push((&sum.right, Likeness::between(text(Some(before)), text(after))));
      }
      AstKind::AssignmentExpression(assignment) if assignment.operator == AssignmentOperator::Addition => {
        self.pending.push((&assignment.right, Likeness::Text));
      }
      AstKind::TemplateLiteral(template) => {
        // Any other tag gets the values themselves.
        let tagged = nodes.parent_kind(id).as_tagged_template_expression();
        if tagged.is_none_or(|tagged| tagged.tag.is_specific_member_access("String", "raw")) {
          for (value, round) in template.expressions.iter().zip(template.quasis.windows(2)) {
            self.pending.push((value, Likeness::between(&round[0].value.raw, &round[1].value.raw)));
          }
        }
      }
      AstKind::CallExpression(call) => {
        self.pending.extend(converted(call));
        if let Some((start, "concat")) = method_of(&call.callee) {
          self.start_at_concat(start, &call.arguments);
        }
      }
      AstKind::NewExpression(new) if new.callee.is_specific_id("Blob") || new.callee.is_specific_id("File") => {
        self
          .pending
          .extend(new.arguments.first().and_then(Argument::as_expression).map(|parts| (parts, Likeness::Code)));
      }
      _ => {}
    }
  }

  /// The form that compilers give to a template literal. Arrays have a `concat` too, so some part has to be text.
  fn start_at_concat(&mut self, start: &'a Expression<'a>, arguments: &'a [Argument<'a>]) {
    let text = |index: usize| arguments.get(index).and_then(Argument::as_expression).and_then(text_of);
    let is_chained = matches!(start, Expression::CallExpression(_)) && text(1).is_some();
    if let Some(before) = text_of(start).or(is_chained.then_some("")) {
      let likeness = Likeness::between(before, text(1).unwrap_or_default());
      self.pending.extend(arguments.iter().filter_map(Argument::as_expression).map(|value| (value, likeness)));
    }
  }

  fn follow(&mut self, value: &'a Expression<'a>, likeness: Likeness) {
    match value {
      Expression::FunctionExpression(function) => {
        let parent = self.semantic.nodes().parent_kind(function.node_id.get());
        let is_method = parent.as_object_property().is_some_and(|it| it.method || it.kind != PropertyKind::Init);
        self.found.push(AsText { span: function.span, form: if is_method { Form::Method } else { Form::Expression } });
      }
      Expression::ArrowFunctionExpression(_) | Expression::ClassExpression(_) => {
        self.found.push(AsText { span: value.span(), form: Form::Expression });
      }
      Expression::Identifier(name) => {
        if let Some(symbol) = self.symbol_of(name).filter(|&symbol| self.seen.insert((symbol, likeness))) {
          self.follow_symbol(symbol, likeness);
        }
      }
      Expression::ArrayExpression(array) => {
        let values = array.elements.iter().filter_map(|element| match element {
          ArrayExpressionElement::SpreadElement(spread) => Some(&spread.argument),
          other => other.as_expression(),
        });
        self.pending.extend(values.map(|value| (value, likeness)));
      }
      Expression::ConditionalExpression(it) => {
        self.pending.extend([(&it.consequent, likeness), (&it.alternate, likeness)])
      }
      Expression::LogicalExpression(it) => self.pending.extend([(&it.left, likeness), (&it.right, likeness)]),
      Expression::CallExpression(call) => self.pending.extend(converted(call).map(|(value, _)| (value, likeness))),
      Expression::StaticMemberExpression(member) => self.follow_property(member, likeness),
      _ => {}
    }
  }

  fn symbol_of(&self, name: &IdentifierReference) -> Option<SymbolId> {
    self.semantic.scoping().get_reference(name.reference_id()).symbol_id()
  }

  fn follow_property(&mut self, member: &'a StaticMemberExpression<'a>, likeness: Likeness) {
    let name = member.property.name.as_str();
    if likeness == Likeness::Call {
      let values = std::mem::take(&mut self.named(name).values);
      return self.pending.extend(values.into_iter().map(|value| (value, likeness)));
    }
    let owner = member.object.get_identifier_reference().and_then(|owner| self.symbol_of(owner));
    if let Some(owner) = owner.filter(|_| likeness == Likeness::Code)
      && let AstKind::VariableDeclarator(declarator) = self.semantic.symbol_declaration(owner).kind()
      && let Some(Expression::ObjectExpression(object)) = &declarator.init
    {
      let properties = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
      let functions = properties.filter(|it| it.kind == PropertyKind::Init && it.value.is_function());
      self.pending.extend(functions.filter(|it| key_name(&it.key) == Some(name)).map(|it| (&it.value, likeness)));
    }
  }

  fn follow_symbol(&mut self, symbol: SymbolId, likeness: Likeness) {
    let (scoping, nodes) = (self.semantic.scoping(), self.semantic.nodes());
    let declaration = self.semantic.symbol_declaration(symbol);
    let mut declared = |span, is_declaration: bool| {
      let name = scoping.symbol_name(symbol).to_owned();
      self.found.push(AsText { span, form: if is_declaration { Form::Declaration(name) } else { Form::Expression } });
    };
    match declaration.kind() {
      AstKind::Function(function) => declared(function.span, function.is_declaration()),
      AstKind::Class(class) => declared(class.span, class.is_declaration()),
      AstKind::VariableDeclarator(declarator) if declarator.id.is_binding_identifier() => {
        let list = nodes.parent_kind(nodes.parent_id(declaration.id())).as_for_of_statement().map(|each| &each.right);
        let is_followed = |_: &_| likeness > Likeness::Text || !scoping.symbol_is_mutated(symbol);
        self.pending.extend(declarator.init.as_ref().or(list).filter(is_followed).map(|value| (value, likeness)));
      }
      AstKind::FormalParameter(_) | AstKind::FormalParameterRest(_) if likeness > Likeness::Text => {
        self.follow_parameter(declaration.id(), likeness);
      }
      _ => {}
    }
    if likeness > Likeness::Text {
      let writes = scoping.get_resolved_references(symbol).filter(|reference| reference.is_write());
      let assignments = writes.filter_map(|write| nodes.parent_kind(write.node_id()).as_assignment_expression());
      self.pending.extend(assignments.map(|assignment| (&assignment.right, likeness)));
    }
  }

  fn follow_parameter(&mut self, parameter: NodeId, likeness: Likeness) {
    let nodes = self.semantic.nodes();
    let AstKind::FormalParameters(all) = nodes.parent_kind(parameter) else { return };
    let span = nodes.kind(parameter).span();
    let index = all.items.partition_point(|item| item.span.start < span.start);
    let count = if index == all.items.len() { usize::MAX } else { 1 };
    let function = nodes.parent_id(nodes.parent_id(parameter));
    if let AstKind::CallExpression(call) = nodes.parent_kind(function)
      && let Some((list, "map" | "forEach")) = method_of(&call.callee).filter(|_| index == 0)
    {
      self.pending.push((list, likeness));
    }
    for arguments in self.calls_of(function, likeness) {
      let values = arguments.iter().skip(index).take(count).filter_map(Argument::as_expression);
      self.pending.extend(values.map(|value| (value, likeness)));
    }
  }

  fn calls_of(&mut self, function: NodeId, likeness: Likeness) -> Vec<&'a [Argument<'a>]> {
    let (scoping, nodes) = (self.semantic.scoping(), self.semantic.nodes());
    let own_name = nodes.kind(function).as_function().and_then(|function| function.id.as_ref());
    let (variable, method) = match nodes.parent_kind(function) {
      AstKind::VariableDeclarator(declarator) => (declarator.id.get_binding_identifier(), None),
      AstKind::MethodDefinition(method) if method.kind.is_constructor() => {
        (nodes.ancestor_kinds(function).find_map(AstKind::as_class).and_then(|class| class.id.as_ref()), None)
      }
      AstKind::MethodDefinition(method) => (None, key_name(&method.key)),
      AstKind::ObjectProperty(property) => (None, key_name(&property.key)),
      AstKind::AssignmentExpression(assignment) => (None, assigned_property(assignment)),
      _ => (None, None),
    };
    let uses = own_name.into_iter().chain(variable).flat_map(|name| scoping.get_resolved_references(name.symbol_id()));
    let arguments_for = |callee: NodeId| match nodes.parent_kind(callee) {
      AstKind::CallExpression(call) if call.callee.span() == nodes.kind(callee).span() => Some(&call.arguments[..]),
      AstKind::NewExpression(new) if new.callee.span() == nodes.kind(callee).span() => Some(&new.arguments[..]),
      _ => None,
    };
    let mut calls: Vec<_> = uses.map(|it| it.node_id()).chain([function]).filter_map(arguments_for).collect();
    if let Some(method) = method.filter(|_| likeness == Likeness::Call) {
      calls.extend(&self.named(method).calls);
    }
    calls
  }

  fn named(&mut self, name: &'a str) -> &mut Named<'a> {
    self.named.get_or_insert_with(|| by_name(self.semantic)).entry(name).or_default()
  }
}

fn assigned_property<'a>(assignment: &AssignmentExpression<'a>) -> Option<&'a str> {
  let AssignmentTarget::StaticMemberExpression(member) = &assignment.left else { return None };
  Some(member.property.name.as_str())
}

fn by_name<'a>(semantic: &Semantic<'a>) -> FxHashMap<&'a str, Named<'a>> {
  let mut table = FxHashMap::<_, Named>::default();
  for node in semantic.nodes().iter() {
    let (name, value, call) = match node.kind() {
      AstKind::ObjectProperty(property) => (key_name(&property.key), Some(&property.value), None),
      AstKind::PropertyDefinition(field) => (key_name(&field.key), field.value.as_ref(), None),
      AstKind::AssignmentExpression(assignment) => (assigned_property(assignment), Some(&assignment.right), None),
      AstKind::CallExpression(call) => (method_of(&call.callee).map(|(_, name)| name), None, Some(&call.arguments[..])),
      _ => continue,
    };
    if let Some(named) = name.map(|name| table.entry(name).or_default()) {
      named.values.extend(value);
      named.calls.extend(call);
    }
  }
  table
}
