use std::sync::LazyLock;

use oxc::{
  allocator::Allocator,
  ast::ast::Program,
  codegen::{Codegen, CodegenOptions},
  mangler::{MangleOptions, Mangler},
  minifier::{CompressOptions, CompressOptionsKeepNames, Compressor},
  semantic::{Scoping, Stats},
};

use rustc_hash::FxHashSet;

use super::{
  Engines, Facts, Goal,
  console::drop_logging,
  hazards::Hazards,
  lower::lower,
  names::visible_names,
  nesting,
  parse::{analyse, parse, print},
};
use crate::source::{Code, Diagnostic, Escape, Level, Result, is_licence};

/// On a large script, the passes after the second take long and save next to nothing.
const FURTHER_PASSES: u8 = 1;
const LARGE: usize = 1 << 15;

/// With no targets given, minifying brings in no syntax newer than this.
static BASELINE: LazyLock<Engines> = LazyLock::new(Engines::es2015);

#[derive(Clone, Copy)]
pub struct Options<'o> {
  pub goal: Goal,
  pub level: Level,
  pub engines: Option<&'o Engines>,
  pub drops_logging: bool,
  /// Another script may read their names.
  pub keeps_parameters: bool,
}

pub struct Compiled<F = Facts> {
  /// None when the script is to stay as written.
  pub code: Option<Code>,
  /// Or why the script does not parse.
  pub facts: std::result::Result<F, Diagnostic>,
}

pub fn inspect(text: &str, goal: Goal) -> Result<Compiled> {
  compile(
    &Code::new(text),
    Options { goal, level: Level::Off, engines: None, drops_logging: false, keeps_parameters: false },
  )
}

/// Lowers and minifies a script. Fails only on a script past the limits.
pub fn compile(input: &Code, options: Options) -> Result<Compiled> {
  compile_and(Facts::of, input, options)
}

/// For a script that is neither joined nor moved, which spares a walk of its tree.
pub fn compile_without_facts(input: &Code, options: Options) -> Result<Compiled<()>> {
  compile_and(ignore, input, options)
}

type Study<F> = fn(&Program, &Scoping) -> F;

fn ignore(_: &Program, _: &Scoping) {}

fn compile_and<F>(study: Study<F>, input: &Code, options: Options) -> Result<Compiled<F>> {
  nesting::check(&input.text)?;
  let compiled = try_compile(study, input, options);
  Ok(compiled.unwrap_or_else(|problem| Compiled { code: None, facts: Err(problem) }))
}

fn try_compile<F>(study: Study<F>, input: &Code, options: Options) -> Result<Compiled<F>> {
  let allocator = Allocator::with_capacity(input.text.len() * 4);
  let mut program = parse(&allocator, &input.text, options.goal)?;
  let semantic = analyse(&program)?;
  let (stats, scoping) = (semantic.stats(), semantic.into_scoping());
  let facts = Ok(study(&program, &scoping));
  let edits = (options.drops_logging && input.text.contains("console")).then(|| drop_logging(&program, &scoping));
  if let Some(quiet) = edits.filter(|edits| !edits.is_empty()).map(|edits| input.edited(edits)) {
    // The facts stay those of the text as it was written, since they hold places in it.
    let code = try_compile(ignore, &quiet, Options { drops_logging: false, ..options })
      .ok()
      .map(|compiled| compiled.code.unwrap_or(quiet));
    return Ok(Compiled { code, facts });
  }
  if options.level == Level::Off && options.engines.is_none() {
    return Ok(Compiled { code: None, facts });
  }
  let hazards = Hazards::of(&program, &scoping, options.keeps_parameters);
  if hazards.forbids_printing {
    return Ok(Compiled { code: None, facts });
  }
  let licences = licences(&program);
  let raw_letters = raw_letters(&program);
  let lowered = options.engines.map(|engines| lower(input, options.goal, engines)).transpose()?.flatten();
  let printed = match lowered {
    None if options.level == Level::Off => return Ok(Compiled { code: None, facts }),
    None => minify(&allocator, &mut program, (scoping, stats), hazards, input, options),
    Some(lowered) if options.level == Level::Off => lowered,
    Some(lowered) => {
      let mut program = parse(&allocator, &lowered.text, options.goal)?;
      let semantic = analyse(&program)?;
      let (stats, scoping) = (semantic.stats(), semantic.into_scoping());
      minify(&allocator, &mut program, (scoping, stats), hazards, &lowered, options)
    }
  };
  // oxc prints escapes as raw characters, which a page in a legacy encoding would garble.
  let mut edits = Escape::Js.edits(&printed.text, |letter| raw_letters.contains(&letter));
  let after_hashbang =
    if printed.text.starts_with("#!") { printed.text.find('\n').map_or(0, |end| end + 1) } else { 0 };
  edits.insert(after_hashbang, &licences);
  Ok(Compiled { code: Some(printed.with(edits)), facts })
}

fn minify<'a>(
  allocator: &'a Allocator,
  program: &mut Program<'a>,
  (scoping, stats): (Scoping, Stats),
  hazards: Hazards,
  input: &Code,
  options: Options,
) -> Code {
  let keeps_names = options.level != Level::Max;
  let mut reserved = hazards.reserved_names;
  if keeps_names {
    reserved.extend(visible_names(program, &scoping));
  }
  if !hazards.forbids_compressing {
    let settings = CompressOptions {
      target: options.engines.unwrap_or(&BASELINE).targets().clone(),
      keep_names: CompressOptionsKeepNames { function: keeps_names, class: keeps_names },
      drop_debugger: !keeps_names,
      max_iterations: (keeps_names && input.text.len() > LARGE).then_some(FURTHER_PASSES),
      ..CompressOptions::smallest()
    };
    Compressor::new(allocator).build_with_scoping(program, scoping, settings);
  }
  let settings = MangleOptions { reserved, ..MangleOptions::default() };
  let mangled = Mangler::new().with_options(settings).with_stats(stats).build(program);
  let codegen = Codegen::new()
    .with_scoping(Some(mangled.scoping))
    .with_private_member_mappings(Some(mangled.class_private_mappings));
  print(codegen, CodegenOptions::minify(), program, input)
}

/// Gathered here because oxc loses a comment along with the statement that it stood before.
fn licences(program: &Program) -> String {
  let text = program.source_text;
  let mut seen = FxHashSet::default();
  let mut result = String::new();
  let mut in_heading = true;
  let mut end = program.hashbang.as_ref().map_or(0, |hashbang| hashbang.span.end as usize);
  for comment in &program.comments {
    in_heading &= text[end.min(comment.span.start as usize)..comment.span.start as usize].trim().is_empty();
    end = comment.span.end as usize;
    let comment = comment.span.source_text(text);
    if comment.starts_with('/') && is_licence(comment, in_heading) && seen.insert(comment) {
      in_heading &= !is_licence(comment, false);
      result.push_str(comment);
      result.push('\n');
    }
  }
  result
}

/// The characters beyond ASCII that the code, as opposed to its comments, spells out.
fn raw_letters(program: &Program) -> FxHashSet<char> {
  let text = program.source_text;
  if text.is_ascii() {
    return FxHashSet::default();
  }
  let starts = std::iter::once(0).chain(program.comments.iter().map(|comment| comment.span.end as usize));
  let ends = program.comments.iter().map(|comment| comment.span.start as usize).chain([text.len()]);
  let code = starts.zip(ends).filter_map(|(start, end)| text.get(start..end)).filter(|part| !part.is_ascii());
  code.flat_map(str::chars).filter(|letter| !letter.is_ascii()).collect()
}
