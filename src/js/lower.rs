//! Rewrites newer syntax for older browsers.

use std::{collections::BTreeSet, path::Path};

use oxc::{
  allocator::Allocator,
  ast::ast::Program,
  codegen::{Codegen, CodegenOptions, CommentOptions},
  semantic::Scoping,
  transformer::{EnvOptions, HelperLoaderMode, HelperLoaderOptions, TransformOptions, Transformer},
};
use oxc_compat::{ESFeature, EngineTargets};

use super::{
  Goal, Module,
  as_text::{AsText, Form},
  bundle,
  facts::place,
  parse::{analyse, parse, parse_with_parentheses, syntax_error},
  spelling::{Spelling, spell},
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

/// The code is none if the script has nothing to lower. Helpers do not travel with a function's text, so a function in
/// `as_text` that would need any stays as written, with a warning.
pub fn lower(
  input: &Code,
  goal: Goal,
  engines: &Engines,
  as_text: &[AsText],
) -> Result<(Option<Code>, Option<Diagnostic>)> {
  // The top level of a classic script is shared with every other script of the page.
  let suffix = format!("_{}", hash::of_bytes(input.text.as_bytes()));
  let needs_outside = |span| {
    let alone = transform(&Code::new(format!("({});", &input.text[span])), goal, engines, &suffix);
    alone.is_ok_and(|alone| alone.is_some_and(|alone| alone.adds_names || alone.code.text.contains(HELPERS)))
  };
  let mut spared: Vec<(Span, String)> = Vec::new();
  for AsText { span, form } in as_text {
    let (span, mark) = (place(*span), format!("_spared{}{suffix}", spared.len()));
    let stand_in = match form {
      Form::Expression => mark,
      Form::Declaration(name) => format!("function {name}({mark}) {{}}"),
      Form::Method => continue,
    };
    if spared.last().is_none_or(|(outer, _)| outer.end() <= span.start()) && needs_outside(span) {
      spared.push((span, stand_in));
    }
  }
  let warning = spared.first().map(|(span, _)| {
    Diagnostic::new("not-lowered", "This function is turned into text, so it keeps syntax that some targets lack")
      .hint(
        "Its text would run without the helpers that lowering adds. Write it in older syntax, or move it to a file.",
      )
      .at(span.start())
  });
  let mut edits = Edits::default();
  spared.iter().for_each(|(span, stand_in)| edits.replace_parts(*span, &[" ", stand_in, " "]));
  let Some(lowered) = transform(&input.edited(edits), goal, engines, &suffix)? else { return Ok((None, warning)) };
  Ok((Some(with_helpers(restore(lowered.code, input, &spared), goal, &suffix)?), warning))
}

/// Puts the parts of `input` back in place of their stand-ins.
fn restore(code: Code, input: &Code, spared: &[(Span, String)]) -> Code {
  let mut places: Vec<_> = spared
    .iter()
    .flat_map(|(original, stand_in)| code.text.match_indices(stand_in.as_str()).map(move |found| (found, *original)))
    .collect();
  places.sort_by_key(|((at, _), _)| *at);
  let (mut result, mut done) = (Code::default(), 0);
  for ((at, stand_in), original) in places {
    let (open, close) = if stand_in.starts_with("function ") { ("", "") } else { ("(", ")") };
    result.push_slice(&code, Span::new(done, at));
    result.push_str(open);
    result.push_slice(input, original);
    result.push_str(close);
    done = at + stand_in.len();
  }
  result.push_slice(&code, Span::new(done, code.text.len()));
  result
}

struct Transformed {
  /// Without comments, and without the helpers that it calls.
  code: Code,
  /// At the top level.
  adds_names: bool,
}

fn transform(input: &Code, goal: Goal, engines: &Engines, suffix: &str) -> Result<Option<Transformed>> {
  let allocator = Allocator::default();
  let mut program = parse_with_parentheses(&allocator, &input.text, goal)?;
  let scoping = analyse(&program)?.into_scoping();
  let style = || CodegenOptions { comments: CommentOptions::disabled(), ..CodegenOptions::default() };
  let outline = |program: &Program| Codegen::new().with_options(style()).build(program).code;
  let before = outline(&program);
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
  if outline(&program) == before {
    return Ok(None);
  }
  let mut scoping = done.scoping;
  let adds_names = make_unique(&mut scoping, own_symbols, suffix);
  let printer = (Codegen::new().with_scoping(Some(scoping)), style());
  Ok(Some(Transformed { code: spell(&allocator, &mut program, printer, Spelling::AsWritten, input), adds_names }))
}

/// Adds `suffix` to the top-level names that lowering has made, and tells whether there are any.
fn make_unique(scoping: &mut Scoping, own_symbols: usize, suffix: &str) -> bool {
  let added: Vec<_> =
    scoping.iter_bindings_in(scoping.root_scope_id()).filter(|id| id.index() >= own_symbols).collect();
  for &symbol in &added {
    let name = format!("{}{suffix}", scoping.symbol_name(symbol));
    scoping.set_symbol_name(symbol, name.as_str().into());
  }
  !added.is_empty()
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
