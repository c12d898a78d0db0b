//! Which names of functions and classes a program can see. A function that is only ever called cannot show its own.

use oxc::{
  ast::{AstKind, ast::*},
  semantic::{NodeId, Reference, Semantic, SymbolId},
  span::GetSpan,
  str::CompactStr,
};

pub fn visible_names(semantic: &Semantic) -> Vec<CompactStr> {
  let (scoping, nodes) = (semantic.scoping(), semantic.nodes());
  // Bindings that give a function its name, and are the only way to reach it.
  let mut callable: Vec<(SymbolId, NodeId)> = Vec::new();
  let mut kept: Vec<&str> = Vec::new();
  let mut reads_callee = false;
  for node in nodes.iter() {
    let (name, value) = match node.kind() {
      AstKind::Function(function @ Function { id: Some(id), .. }) if function.is_declaration() => {
        callable.push((id.symbol_id(), node.id()));
        continue;
      }
      AstKind::Function(Function { id: Some(id), .. }) | AstKind::Class(Class { id: Some(id), .. }) => {
        kept.push(id.name.as_str());
        continue;
      }
      AstKind::IdentifierName(name) => {
        reads_callee |= matches!(name.name.as_str(), "callee" | "caller");
        continue;
      }
      AstKind::VariableDeclarator(VariableDeclarator {
        id: BindingPattern::BindingIdentifier(id),
        init: Some(value),
        ..
      }) => {
        if value.is_function() && value.is_anonymous_function_definition() {
          callable.push((id.symbol_id(), nodes.parent_id(node.id())));
          continue;
        }
        (Some(id.name.as_str()), value)
      }
      AstKind::AssignmentExpression(AssignmentExpression { left, right, .. })
      | AstKind::AssignmentTargetWithDefault(AssignmentTargetWithDefault { binding: left, init: right, .. }) => {
        let AssignmentTarget::AssignmentTargetIdentifier(target) = left else { continue };
        (Some(target.name.as_str()), right)
      }
      AstKind::AssignmentPattern(pattern) => (bound_name(&pattern.left), &pattern.right),
      AstKind::FormalParameter(FormalParameter { pattern, initializer: Some(value), .. }) => {
        (bound_name(pattern), &**value)
      }
      AstKind::AssignmentTargetPropertyIdentifier(AssignmentTargetPropertyIdentifier {
        binding,
        init: Some(value),
        ..
      }) => (Some(binding.name.as_str()), value),
      _ => continue,
    };
    kept.extend(name.filter(|_| value.is_anonymous_function_definition()));
  }

  let is_call = |reference: &Reference| {
    let call = nodes.parent_kind(reference.node_id()).as_call_expression();
    call.is_some_and(|call| call.callee.span() == nodes.kind(reference.node_id()).span())
  };
  // A declaration within an `export` has no reference to show for it.
  let escapes = |&(symbol, declaration): &(SymbolId, NodeId)| {
    reads_callee
      || matches!(nodes.parent_kind(declaration), AstKind::ExportDeclaration(_) | AstKind::ExportDefaultDeclaration(_))
      || !scoping.get_resolved_references(symbol).all(is_call)
  };
  let escaping = callable.into_iter().filter(escapes).map(|(symbol, _)| scoping.symbol_name(symbol));
  escaping.chain(kept).map(CompactStr::from).collect()
}

fn bound_name<'a>(pattern: &BindingPattern<'a>) -> Option<&'a str> {
  pattern.get_identifier_name().map(|name| name.as_str())
}
