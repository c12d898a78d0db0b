//! Code whose scopes oxc gets wrong, or that depends on its own text. Each hazard rules out as little as it can.

use oxc::{
  ast::{AstKind, ast::*},
  semantic::{Scoping, Semantic},
  span::GetSpan,
  str::CompactStr,
};
use rustc_hash::FxHashSet;

use super::as_text::{AsText, functions_as_text};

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
  /// It may name anything in scope, private members too.
  pub has_direct_eval: bool,
  /// Variables of these names are not renamed, inlined or removed.
  pub reserved_names: FxHashSet<CompactStr>,
  pub as_text: Vec<AsText>,
}

impl Hazards {
  /// `semantic` has to list the nodes.
  pub fn of(program: &Program, semantic: &Semantic, keeps_parameters: bool) -> Self {
    let scoping = semantic.scoping();
    let has_direct_eval = scoping.root_scope_flags().contains_direct_eval();
    let as_text = functions_as_text(semantic);
    let mut finder = Finder {
      program,
      scoping,
      hazards: Self { has_direct_eval, forbids_compressing: has_direct_eval, as_text, ..Self::default() },
      frozen: Span::default(),
      parameter_list: Span::default(),
      parameters: Vec::new(),
      injects: keeps_parameters || reads_parameter_names(program.source_text),
    };
    semantic.nodes().iter().for_each(|node| finder.check(node.kind()));
    let Finder { mut hazards, parameters, injects, .. } = finder;
    let injects = injects
      || scoping.root_unresolved_references().contains_key("angular")
      || parameters.iter().any(|name| ANGULAR_SERVICES.contains(name));
    let is_read = |name: &&str| injects || READ_FROM_TEXT.contains(name);
    hazards.reserved_names.extend(parameters.into_iter().filter(is_read).map(CompactStr::from));
    hazards
  }
}

/// Is given each node ahead of those within it.
struct Finder<'f> {
  program: &'f Program<'f>,
  scoping: &'f Scoping,
  hazards: Hazards,
  /// The latest stretch in which every name stays.
  frozen: Span,
  /// The latest one that is not within another.
  parameter_list: Span,
  parameters: Vec<&'f str>,
  /// AngularJS and its like pass services by the names of a function's parameters.
  injects: bool,
}

/// Moves on to `next`, unless that is a part of `latest`.
fn advance(latest: &mut Span, next: Span) {
  if !latest.contains_inclusive(next) {
    *latest = next;
  }
}

impl<'f> Finder<'f> {
  fn check(&mut self, kind: AstKind<'f>) {
    match kind {
      AstKind::IdentifierReference(name) if self.frozen.contains_inclusive(name.span) || self.may_be_mistaken(name) => {
        self.reserve(&name.name);
      }
      AstKind::BindingIdentifier(name) if self.frozen.contains_inclusive(name.span) => self.reserve(&name.name),
      AstKind::WithStatement(statement) => {
        self.hazards.forbids_compressing = true;
        advance(&mut self.frozen, statement.span);
      }
      AstKind::CatchParameter(caught) => match caught.pattern.get_binding_identifier() {
        // A `var` of the same name would take the new name along, out into the function.
        Some(name) if !self.scoping.symbol_redeclarations(name.symbol_id()).is_empty() => self.reserve(&name.name),
        Some(_) => {}
        // oxc takes what a pattern binds to be out of scope within the pattern.
        None => advance(&mut self.frozen, caught.span),
      },
      // The text runs beside other text, which may declare what it uses, or use what it declares.
      AstKind::Function(_) | AstKind::ArrowFunctionExpression(_) | AstKind::Class(_) if self.is_text(kind.span()) => {
        advance(&mut self.frozen, kind.span());
      }
      // Written out as `__proto__: name`, it would set the prototype.
      AstKind::ObjectProperty(property) if property.shorthand && property.key.is_specific_id("__proto__") => {
        self.reserve("__proto__");
      }
      AstKind::BlockStatement(BlockStatement { body, .. })
      | AstKind::SwitchCase(SwitchCase { consequent: body, .. }) => {
        body.iter().for_each(|statement| self.check_block_function(statement));
      }
      AstKind::IfStatement(it) => {
        std::iter::once(&it.consequent).chain(&it.alternate).for_each(|arm| self.check_block_function(arm));
      }
      AstKind::LabeledStatement(labelled) => self.check_block_function(&labelled.body),
      AstKind::FormalParameters(list) => advance(&mut self.parameter_list, list.span),
      AstKind::FormalParameter(it) => {
        self.parameters.extend(it.pattern.get_identifier_name().map(|name| name.as_str()))
      }
      AstKind::CallExpression(call) => self.check_call(call),
      _ => {}
    }
  }

  fn is_text(&self, function: Span) -> bool {
    self.hazards.as_text.binary_search_by_key(&function.start, |text| text.span.start).is_ok()
  }

  fn reserve(&mut self, name: &str) {
    self.hazards.reserved_names.insert(name.into());
  }

  /// oxc looks up a name among the parameters before it has seen the declarations that follow, and if that fails,
  /// once more with those of the function's body. Either may find the wrong one.
  fn may_be_mistaken(&self, name: &IdentifierReference) -> bool {
    if !self.parameter_list.contains_inclusive(name.span) {
      return false;
    }
    let reference = self.scoping.get_reference(name.reference_id());
    let Some(declared) = reference.symbol_id().map(|symbol| self.scoping.symbol_span(symbol)) else { return false };
    let scopes = self.scoping.scope_ancestors(reference.scope_id());
    let mut declaring = scopes.filter(|&scope| self.scoping.scope_has_binding(scope, name.name));
    !self.parameter_list.contains_inclusive(declared)
      && (declared.start > name.span.start || declaring.nth(1).is_some())
  }

  /// In sloppy code such a function is also a variable of the enclosing function, which oxc does not model.
  fn check_block_function(&mut self, statement: &Statement) {
    if let Statement::FunctionDeclaration(function) = statement
      && let Some(id) = &function.id
      && let Some(outer) = self.scoping.scope_parent_id(function.scope_id())
      && !self.scoping.scope_flags(outer).is_strict_mode()
    {
      self.hazards.forbids_compressing = true;
      self.reserve(&id.name);
    }
  }

  fn holds_only_a_comment(&self, expression: &Expression) -> bool {
    let Expression::FunctionExpression(function) = expression else { return false };
    function.body.as_ref().filter(|body| body.is_empty()).is_some_and(|body| {
      self.program.comments.iter().any(|comment| comment.is_block() && body.span.contains_inclusive(comment.span))
    })
  }

  fn check_call(&mut self, call: &CallExpression) {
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
  }
}
