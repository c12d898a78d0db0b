//! Rewrites newer syntax for older browsers.

use std::{collections::BTreeSet, path::Path};

use oxc::{
  allocator::Allocator,
  codegen::{Codegen, CodegenOptions, CommentOptions},
  semantic::Scoping,
  transformer::{EnvOptions, HelperLoaderMode, HelperLoaderOptions, TransformOptions, Transformer},
};
use oxc_compat::{ESFeature, EngineTargets};

use super::{
  Goal, Module, bundle,
  parse::{analyse, parse, print, syntax_error},
};
use crate::{
  asset::hash,
  source::{Code, Diagnostic, Edits, Result, Span},
};

/// The object on which oxc expects its helper functions.
const HELPERS: &str = "babelHelpers";

/// The browsers that scripts must run in.
pub struct Engines(EngineTargets);

impl Engines {
  pub fn new(distributions: &[browserslist::Distrib]) -> Result<Self> {
    let targets_of = |distributions: &[browserslist::Distrib]| {
      EngineTargets::parse_versions(distributions.iter().map(|d| (d.name().into(), d.version().into())).collect())
    };
    let lacks_es2015 = |one: &[browserslist::Distrib]| {
      let needed = [ESFeature::ES2015Classes, ESFeature::ES2015ForOf];
      one[0].name().starts_with("ie") || needed.into_iter().any(|feature| targets_of(one).has_feature(feature))
    };
    match distributions.chunks(1).find(|one| lacks_es2015(one)) {
      Some(old) => Err(
        Diagnostic::new("invalid-option", format!("targets includes {}, but ES2015 is the oldest output", old[0]))
          .hint("Narrow the query, for example by adding \", not dead\"."),
      ),
      None => Ok(Self(targets_of(distributions))),
    }
  }

  pub fn es2015() -> Self {
    Self(EngineTargets::from_target("es2015").unwrap_or_default())
  }

  pub(super) fn targets(&self) -> &EngineTargets {
    &self.0
  }
}

/// None if the script has nothing to lower. The result has no comments.
pub fn lower(input: &Code, goal: Goal, engines: &Engines) -> Result<Option<Code>> {
  let allocator = Allocator::default();
  let mut program = parse(&allocator, &input.text, goal)?;
  let scoping = analyse(&program)?.into_scoping();
  let style = || CodegenOptions { comments: CommentOptions::disabled(), ..CodegenOptions::default() };
  let before = Codegen::new().with_options(style()).build(&program).code;
  let own_symbols = scoping.symbols_len();
  let options = TransformOptions {
    env: EnvOptions::from(engines.0.clone()),
    helper_loader: HelperLoaderOptions { mode: HelperLoaderMode::External, ..HelperLoaderOptions::default() },
    ..TransformOptions::default()
  };
  let done = Transformer::new(&allocator, Path::new("input.js"), &options).build_with_scoping(scoping, &mut program);
  if let Some(error) = done.diagnostics.errors().next() {
    return Err(syntax_error(error));
  }
  let mut scoping = done.scoping;
  // The top level of a classic script is shared with every other script of the page.
  let suffix = format!("_{}", hash::of_bytes(input.text.as_bytes()));
  make_unique(&mut scoping, own_symbols, &suffix);
  let lowered = print(Codegen::new().with_scoping(Some(scoping)), style(), &program, input);
  if lowered.text == before {
    return Ok(None);
  }
  with_helpers(lowered, goal, &suffix).map(Some)
}

/// Adds `suffix` to the top-level names that lowering has made.
fn make_unique(scoping: &mut Scoping, own_symbols: usize, suffix: &str) {
  let added: Vec<_> =
    scoping.iter_bindings_in(scoping.root_scope_id()).filter(|id| id.index() >= own_symbols).collect();
  for symbol in added {
    let name = format!("{}{suffix}", scoping.symbol_name(symbol));
    scoping.set_symbol_name(symbol, name.as_str().into());
  }
}

/// Defines the helpers that `code` calls, from the copy of oxc's runtime that rolldown carries.
fn with_helpers(code: Code, goal: Goal, suffix: &str) -> Result<Code> {
  let allocator = Allocator::default();
  let program = parse(&allocator, &code.text, goal)?;
  let semantic = oxc::semantic::SemanticBuilder::new().with_build_nodes(true).build(&program).semantic;
  let Some(references) = semantic.scoping().root_unresolved_references().get(HELPERS) else { return Ok(code) };
  let object = format!("_helpers{suffix}");
  let mut edits = Edits::default();
  let mut names = BTreeSet::new();
  for &reference in references {
    let span = semantic.reference_span(semantic.scoping().get_reference(reference));
    let after = code.text[span.end as usize..].strip_prefix('.').unwrap_or_default();
    names.extend(after.split(|letter: char| !letter.is_ascii_alphanumeric()).next().filter(|name| !name.is_empty()));
    edits.replace(Span::new(span.start as usize, span.end as usize), &object);
  }
  let mut entry: String =
    names.iter().map(|name| format!("import {name} from '@oxc-project/runtime/helpers/{name}';")).collect();
  entry += &format!("{object} = {{ {} }};", Vec::from_iter(names).join(", "));
  let helpers = bundle(vec![Module { code: Code::new(entry), imports: Vec::new() }])?;
  let start = program.directives.last().map(|last| last.span.end).or(program.hashbang.as_ref().map(|h| h.span.end));
  edits.insert(start.unwrap_or(0) as usize, &format!("\nvar {object};\n(function () {{\n{}}})();\n", helpers.text));
  Ok(code.edited(edits))
}
