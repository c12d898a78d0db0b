//! What a script expects of its surroundings: this decides whether it can be renamed, joined or bundled.

use oxc::{
  ast::ast::*,
  ast_visit::{Visit, walk},
  semantic::{ScopeFlags, Scoping, SymbolFlags, SymbolId},
  span::GetSpan,
};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{
  Reading,
  shapes::{is_document, is_own_url, text_of},
};
use crate::source::Span as Place;

#[derive(Deserialize, Serialize)]
pub struct Import {
  pub specifier: String,
  pub literal: Place,
  /// It is a call of `import()`.
  pub is_lazy: bool,
}

/// `new URL("…", import.meta.url)`.
#[derive(Deserialize, Serialize)]
pub struct AssetUrl {
  pub url: String,
  pub literal: Place,
}

#[derive(Default, Deserialize, Serialize)]
pub struct Facts {
  pub is_strict: bool,
  /// Top-level `var` names.
  pub variables: Vec<String>,
  /// Top-level functions, which exist from the start of their file.
  pub functions: Vec<String>,
  /// Top-level `let`, `const` and `class` names.
  pub lexicals: Vec<String>,
  /// Globals that it tests for, assigns, or uses at its top level.
  pub probes: FxHashSet<String>,
  /// One of its lexical declarations comes after code that may throw, or may throw itself.
  pub declares_after_effects: bool,
  pub writes_document: bool,
  pub queues_microtasks: bool,
  pub imports: Vec<Import>,
  /// It imports something that cannot be bundled: a computed name, or a file that is no script.
  pub has_opaque_import: bool,
  /// The argument of each `import()` of a computed name.
  pub computed_imports: Vec<Place>,
  /// Each `import.meta.url`.
  pub own_urls: Vec<Place>,
  /// In any other way.
  pub uses_import_meta: bool,
  pub asset_urls: Vec<AssetUrl>,
  /// It has an `await` outside any function.
  pub awaits: bool,
  /// It calls `eval`, or asks for `require`: a bundler changes what either finds.
  pub sees_its_scope: bool,
  pub reading: Reading,
}

impl Facts {
  pub(super) fn of(program: &Program, scoping: &Scoping) -> Self {
    let mut finder = Finder { scoping, facts: Self::default(), depth: 0, documents: FxHashSet::default() };
    finder.visit_program(program);
    let mut facts = Self { reading: Reading::of(program), ..finder.facts };
    facts.sees_its_scope =
      scoping.root_scope_flags().contains_direct_eval() || scoping.root_unresolved_references().contains_key("require");
    facts.queues_microtasks = super::microtasks::are_queued_by(program);
    facts.is_strict = program.has_use_strict_directive();
    for (name, &symbol) in scoping.get_bindings(scoping.root_scope_id()) {
      let flags = scoping.symbol_flags(symbol);
      let names = match flags {
        _ if flags.is_function() => &mut facts.functions,
        _ if flags.contains(SymbolFlags::FunctionScopedVariable) => &mut facts.variables,
        _ => &mut facts.lexicals,
      };
      names.push(name.to_string());
    }
    let head = program.body.iter().rposition(is_lexical).map_or(0, |last| last + 1);
    facts.declares_after_effects = !program.body[..head].iter().all(cannot_throw);
    facts
  }

  pub fn declared(&self) -> impl Iterator<Item = &String> {
    self.variables.iter().chain(&self.functions).chain(&self.lexicals)
  }
}

pub(super) fn is_lexical(statement: &Statement) -> bool {
  match statement {
    Statement::VariableDeclaration(declaration) => !declaration.kind.is_var(),
    other => matches!(other, Statement::ClassDeclaration(_)),
  }
}

fn cannot_throw(statement: &Statement) -> bool {
  match statement {
    Statement::FunctionDeclaration(_) | Statement::EmptyStatement(_) => true,
    Statement::VariableDeclaration(declaration) => declaration
      .declarations
      .iter()
      .all(|one| one.id.is_binding_identifier() && one.init.as_ref().is_none_or(is_inert)),
    _ => false,
  }
}

fn is_inert(expression: &Expression) -> bool {
  match expression {
    Expression::ArrayExpression(array) => array.elements.iter().all(|item| item.as_expression().is_some_and(is_inert)),
    Expression::ObjectExpression(object) => object
      .properties
      .iter()
      .all(|item| item.as_property().is_some_and(|item| !item.computed && is_inert(&item.value))),
    other => other.is_literal() || other.is_function(),
  }
}

struct Finder<'f> {
  scoping: &'f Scoping,
  facts: Facts,
  /// How many functions the walk is in.
  depth: usize,
  /// The variables that hold the document.
  documents: FxHashSet<SymbolId>,
}

pub(super) fn place(span: Span) -> Place {
  Place::new(span.start as usize, span.end as usize)
}

impl Finder<'_> {
  fn probe(&mut self, identifier: &IdentifierReference) {
    if !self.scoping.has_binding(identifier.reference_id()) {
      self.facts.probes.insert(identifier.name.to_string());
    }
  }

  fn is_document(&self, expression: &Expression) -> bool {
    is_document(expression, |identifier| {
      let symbol = self.scoping.get_reference(identifier.reference_id()).symbol_id();
      symbol.is_some_and(|symbol| self.documents.contains(&symbol))
    })
  }

  fn import(&mut self, specifier: &str, span: Span, has_attributes: bool, is_lazy: bool) {
    self.facts.has_opaque_import |= has_attributes;
    self.facts.imports.push(Import { specifier: specifier.to_owned(), literal: place(span), is_lazy });
  }
}

impl<'a> Visit<'a> for Finder<'_> {
  fn visit_function(&mut self, function: &Function<'a>, flags: ScopeFlags) {
    self.depth += 1;
    walk::walk_function(self, function, flags);
    self.depth -= 1;
  }

  fn visit_arrow_function_expression(&mut self, function: &ArrowFunctionExpression<'a>) {
    self.depth += 1;
    walk::walk_arrow_function_expression(self, function);
    self.depth -= 1;
  }

  fn visit_identifier_reference(&mut self, identifier: &IdentifierReference<'a>) {
    if self.depth == 0 || self.scoping.get_reference(identifier.reference_id()).is_write() {
      self.probe(identifier);
    }
  }

  fn visit_variable_declarator(&mut self, declarator: &VariableDeclarator<'a>) {
    if let (BindingPattern::BindingIdentifier(id), Some(value)) = (&declarator.id, &declarator.init)
      && self.is_document(value)
    {
      self.documents.insert(id.symbol_id());
    }
    walk::walk_variable_declarator(self, declarator);
  }

  fn visit_unary_expression(&mut self, unary: &UnaryExpression<'a>) {
    if let (UnaryOperator::Typeof, Expression::Identifier(identifier)) = (unary.operator, &unary.argument) {
      self.probe(identifier);
    }
    walk::walk_unary_expression(self, unary);
  }

  fn visit_await_expression(&mut self, expression: &AwaitExpression<'a>) {
    self.facts.awaits |= self.depth == 0;
    walk::walk_await_expression(self, expression);
  }

  fn visit_for_of_statement(&mut self, statement: &ForOfStatement<'a>) {
    self.facts.awaits |= statement.r#await && self.depth == 0;
    walk::walk_for_of_statement(self, statement);
  }

  fn visit_static_member_expression(&mut self, member: &StaticMemberExpression<'a>) {
    let name = member.property.name.as_str();
    match (name, &member.object) {
      ("url", Expression::ImportMeta(_)) => return self.facts.own_urls.push(place(member.span)),
      (_, Expression::Identifier(object)) if ["window", "self", "globalThis"].contains(&object.name.as_str()) => {
        self.facts.probes.insert(name.to_owned());
      }
      ("write" | "writeln", _) => self.facts.writes_document |= self.is_document(&member.object),
      _ => {}
    }
    walk::walk_static_member_expression(self, member);
  }

  fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
    match &call.callee {
      // It writes nothing. jQuery opens a frame's document that way.
      Expression::StaticMemberExpression(member) if member.property.name == "write" && call.arguments.is_empty() => {
        self.visit_expression(&member.object)
      }
      _ => walk::walk_call_expression(self, call),
    }
  }

  fn visit_new_expression(&mut self, new: &NewExpression<'a>) {
    if let [Argument::StringLiteral(literal), base] = new.arguments.as_slice()
      && new.callee.is_specific_id("URL")
      && base.as_expression().is_some_and(is_own_url)
    {
      self.facts.asset_urls.push(AssetUrl { url: literal.value.to_string(), literal: place(literal.span) });
    }
    walk::walk_new_expression(self, new);
  }

  fn visit_import_meta(&mut self, _: &ImportMeta) {
    self.facts.uses_import_meta = true;
  }

  fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
    match text_of(&import.source) {
      Some(specifier) => self.import(specifier, import.source.span(), import.options.is_some(), true),
      None => {
        self.facts.has_opaque_import = true;
        self.facts.computed_imports.push(place(import.source.span()));
      }
    }
    walk::walk_import_expression(self, import);
  }

  fn visit_import_declaration(&mut self, import: &ImportDeclaration<'a>) {
    self.import(
      &import.source.value,
      import.source.span,
      import.with_clause.is_some() || import.phase.is_some(),
      false,
    );
  }

  fn visit_export_from_declaration(&mut self, export: &ExportFromDeclaration<'a>) {
    self.import(&export.source.value, export.source.span, export.with_clause.is_some(), false);
  }

  fn visit_export_all_declaration(&mut self, export: &ExportAllDeclaration<'a>) {
    self.import(&export.source.value, export.source.span, export.with_clause.is_some(), false);
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use oxc::allocator::Allocator;

  use crate::js::{
    Goal,
    parse::{analyse, parse},
  };

  fn facts(text: &str, goal: Goal) -> Facts {
    let allocator = Allocator::default();
    let program = parse(&allocator, text, goal).unwrap();
    Facts::of(&program, analyse(&program).unwrap().scoping())
  }

  fn sorted<'n>(names: impl IntoIterator<Item = &'n String>) -> String {
    let mut names: Vec<_> = names.into_iter().map(String::as_str).collect();
    names.sort_unstable();
    names.join(" ")
  }

  #[test]
  fn only_the_top_level_declares_names_for_other_scripts() {
    let facts = facts("var a; { var b; let inner } function c(p) { var own } let [d] = []; class E {}", Goal::Classic);
    assert_eq!([&facts.variables, &facts.functions, &facts.lexicals].map(sorted), ["a b", "c", "E d"]);
  }

  #[test]
  fn a_global_is_probed_if_it_matters_whether_it_exists_yet() {
    let text = "a(); function f(own) { typeof b; c = 1; self.d; later(); typeof own }";
    assert_eq!(sorted(&facts(text, Goal::Classic).probes), "a b c d");
  }

  #[test]
  fn a_lexical_name_is_at_risk_after_anything_that_may_throw() {
    for (text, expected) in [
      ("function f() {} var a = [1, { b() {} }]; const c = () => d; f()", false),
      ("f(); var a", false),
      ("f(); let a", true),
      ("const a = b", true),
      ("const { a } = null", true),
    ] {
      assert_eq!(facts(text, Goal::Classic).declares_after_effects, expected, "{text}");
    }
  }

  #[test]
  fn writing_to_the_document_is_seen_through_variables() {
    for (text, expected) in [
      ("top.document.writeln(a)", true),
      ("var d = document, e = d; e.write(a)", true),
      ("var d = document; function f(d) { d.write(a) }", false),
      ("stream.write(a)", false),
      ("document.write()", false),
    ] {
      assert_eq!(facts(text, Goal::Classic).writes_document, expected, "{text}");
    }
  }

  #[test]
  fn every_kind_of_import_is_listed_with_its_literal() {
    let text = "import 'a'; export * from 'b'; export { c } from \"c\"; import(`d`)";
    let facts = facts(text, Goal::Module);
    assert_eq!(
      facts.imports.iter().map(|one| (&*one.specifier, &text[one.literal], one.is_lazy)).collect::<Vec<_>>(),
      [("a", "'a'", false), ("b", "'b'", false), ("c", "\"c\"", false), ("d", "`d`", true)]
    );
    assert!(!facts.has_opaque_import);
  }

  #[test]
  fn what_a_bundle_would_change_is_noticed() {
    let hindrances = |text| {
      let facts = facts(text, Goal::Module);
      [facts.has_opaque_import, facts.uses_import_meta, facts.awaits, facts.sees_its_scope]
    };
    assert_eq!(hindrances("import('./' + a)"), [true, false, false, false]);
    assert_eq!(hindrances("import a from 'a' with { type: 'json' }"), [true, false, false, false]);
    assert_eq!(hindrances("import.meta.resolve(a)"), [false, true, false, false]);
    assert_eq!(hindrances("for await (a of b);"), [false, false, true, false]);
    assert_eq!(hindrances("() => eval(a)"), [false, false, false, true]);
    assert_eq!(hindrances("import.meta.url; async (require) => await require(a)"), [false; 4]);
  }

  #[test]
  fn a_url_is_an_asset_if_it_starts_from_the_module() {
    let facts = facts("new URL('a.png', import.meta.url); new URL('b.png', location)", Goal::Module);
    assert_eq!(sorted(facts.asset_urls.iter().map(|asset| &asset.url)), "a.png");
  }
}
