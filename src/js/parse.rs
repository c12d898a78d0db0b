//! oxc's parser, scope analysis and printer, with their errors as diagnostics.

use std::path::PathBuf;

use oxc::{
  allocator::Allocator,
  ast::ast::Program,
  codegen::{Codegen, CodegenOptions},
  diagnostics::OxcDiagnostic,
  parser::{ParseOptions, Parser},
  semantic::{Semantic, SemanticBuilder, Stats},
  span::SourceType,
};

use crate::source::{Code, Diagnostic, Result};

/// How a script is run. The tag decides, never the content.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Goal {
  Classic,
  Module,
}

pub fn parse<'a>(allocator: &'a Allocator, text: &'a str, goal: Goal) -> Result<Program<'a>> {
  parse_with(allocator, text, goal, false)
}

/// Without them, oxc's transformer loses the `this` of `(a?.b)()`.
pub fn parse_with_parentheses<'a>(allocator: &'a Allocator, text: &'a str, goal: Goal) -> Result<Program<'a>> {
  parse_with(allocator, text, goal, true)
}

fn parse_with<'a>(allocator: &'a Allocator, text: &'a str, goal: Goal, preserve_parens: bool) -> Result<Program<'a>> {
  let source_type = if goal == Goal::Module { SourceType::mjs() } else { SourceType::script() };
  let options = ParseOptions { parse_regular_expression: true, preserve_parens, ..ParseOptions::default() };
  let parsed = Parser::new(allocator, text, source_type).with_options(options).parse();
  parsed.diagnostics.errors().next().map_or(Ok(()), |error| Err(syntax_error(error)))?;
  Ok(parsed.program)
}

/// Also finds the errors that need scopes, such as a name declared twice.
pub fn analyse<'a>(program: &'a Program<'a>) -> Result<Semantic<'a>> {
  analyse_with(SemanticBuilder::new(), program)
}

/// Also lists the nodes and classes. Renaming needs them, and a pass over that list is cheaper than a walk of the tree.
pub fn analyse_fully<'a>(program: &'a Program<'a>) -> Result<Semantic<'a>> {
  analyse_with(SemanticBuilder::new().with_build_nodes(true).with_class_table(true), program)
}

fn analyse_with<'a>(builder: SemanticBuilder<'a>, program: &'a Program<'a>) -> Result<Semantic<'a>> {
  // Given no sizes for its tables, oxc walks the whole tree to count. These leave room for usual code, and can grow.
  let every = |bytes: u32| program.span.end / bytes;
  let sizes = Stats { nodes: every(4), scopes: every(100), symbols: every(50), references: every(16) };
  let built = builder.with_stats(sizes).with_check_syntax_error(true).build(program);
  built.diagnostics.errors().next().map_or(Ok(()), |error| Err(syntax_error(error)))?;
  Ok(built.semantic)
}

pub fn syntax_error(error: &OxcDiagnostic) -> Diagnostic {
  let offset = error.labels.iter().map(|label| label.offset() as usize).max().unwrap_or(0);
  Diagnostic::new("syntax", format!("{}, so the script is left as written", error.message.trim_end_matches('.')))
    .at(offset)
}

/// Prints `program`, which was parsed from `input`.
pub fn print<'a>(codegen: Codegen<'a>, options: CodegenOptions, program: &Program<'a>, input: &Code) -> Code {
  let source_map_path = input.is_traced().then(|| PathBuf::from("input"));
  let printed = codegen.with_options(CodegenOptions { source_map_path, ..options }).build(program);
  Code::printed(printed.code, printed.map.as_ref(), |_| Some(input))
}
