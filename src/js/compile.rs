//! Takes a script through parsing, lowering and minifying, and keeps its licences.

use oxc::{
  allocator::Allocator,
  ast::ast::Program,
  codegen::{Codegen, CodegenOptions, CommentOptions},
  semantic::Scoping,
};
use rustc_hash::FxHashSet;

use super::{
  ESCAPE, Facts, Goal, Options,
  console::drop_logging,
  hazards::Hazards,
  lower::lower,
  minify::Plan,
  nesting,
  parse::{analyse, analyse_fully, parse},
  spelling::{Spelling, spell},
};
use crate::source::{Code, Diagnostic, Level, Result, is_licence};

pub struct Compiled<F = Facts> {
  /// None when the script is to stay as written.
  pub code: Option<Code>,
  /// Or why the script does not parse.
  pub facts: std::result::Result<F, Diagnostic>,
  /// Says what was not lowered.
  pub warning: Option<Diagnostic>,
}

pub fn inspect(text: &str, goal: Goal) -> Result<Compiled> {
  compile(
    &Code::new(text),
    Options {
      goal,
      level: Level::Off,
      compresses: false,
      engines: None,
      drops_logging: false,
      keeps_parameters: false,
    },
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
  Ok(compiled.unwrap_or_else(|problem| Compiled { code: None, facts: Err(problem), warning: None }))
}

fn try_compile<F>(study: Study<F>, input: &Code, options: Options) -> Result<Compiled<F>> {
  let allocator = Allocator::with_capacity(input.text.len() * 4);
  let mut program = parse(&allocator, &input.text, options.goal)?;
  let is_kept = options.level == Level::Off && options.engines.is_none();
  let semantic = if is_kept { analyse(&program) } else { analyse_fully(&program) }?;
  let facts = Ok(study(&program, semantic.scoping()));
  let has_logging = options.drops_logging && input.text.contains("console");
  let edits = has_logging.then(|| drop_logging(&program, semantic.scoping()));
  if let Some(quiet) = edits.filter(|edits| !edits.is_empty()).map(|edits| input.edited(edits)) {
    // The facts stay those of the text as it was written, since they hold places in it. The warning has lost its place.
    return Ok(match try_compile(ignore, &quiet, Options { drops_logging: false, ..options }) {
      Ok(Compiled { code, warning, .. }) => {
        Compiled { code: code.or(Some(quiet)), facts, warning: warning.map(|warning| warning.at(0)) }
      }
      Err(_) => Compiled { code: None, facts, warning: None },
    });
  }
  let hazards = (!is_kept).then(|| Hazards::of(&program, &semantic, options.keeps_parameters));
  let Some(hazards) = hazards.filter(|hazards| !hazards.forbids_printing) else {
    return Ok(Compiled { code: None, facts, warning: None });
  };
  let licences = licences(&program);
  let raw_letters = raw_letters(&program);
  let lowering = options.engines.map(|engines| lower(input, options.goal, engines, &hazards.as_text));
  let (lowered, warning) = lowering.transpose()?.unwrap_or_default();
  let printed = match lowered {
    None if options.level == Level::Off => return Ok(Compiled { code: None, facts, warning }),
    None => Plan::new(&program, semantic, &hazards, options).apply(&allocator, &mut program, &hazards, input, options),
    Some(lowered) if options.level == Level::Off && !is_compact(&program) => lowered,
    Some(lowered) => {
      let mut program = parse(&allocator, &lowered.text, options.goal)?;
      if options.level == Level::Off {
        spell(&allocator, &mut program, (Codegen::new(), CodegenOptions::minify()), Spelling::AsWritten, &lowered)
      } else {
        let plan = Plan::new(&program, analyse_fully(&program)?, &hazards, options);
        plan.apply(&allocator, &mut program, &hazards, &lowered, options)
      }
    }
  };
  // oxc prints escapes as raw characters, which a page in a legacy encoding would garble.
  let mut edits = ESCAPE.edits(&printed.text, |letter| raw_letters.contains(&letter));
  let after_hashbang =
    if printed.text.starts_with("#!") { printed.text.find('\n').map_or(0, |end| end + 1) } else { 0 };
  edits.insert(after_hashbang, &licences);
  Ok(Compiled { code: Some(printed.with(edits)), facts, warning })
}

/// Whether the code has about as few spaces as a minifier leaves, rather than as many as a person writes.
fn is_compact(program: &Program) -> bool {
  let spaces = |text: &str| text.bytes().filter(u8::is_ascii_whitespace).count();
  let printed = |minify| {
    let options = CodegenOptions { minify, comments: CommentOptions::disabled(), ..CodegenOptions::default() };
    spaces(&Codegen::new().with_options(options).build(program).code)
  };
  let text = program.source_text;
  let in_comments: usize = program.comments.iter().map(|comment| spaces(comment.span.source_text(text)) + 1).sum();
  spaces(text.trim()).saturating_sub(in_comments) * 4 <= printed(true) * 3 + printed(false)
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
