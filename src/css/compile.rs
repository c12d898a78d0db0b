use encoding_rs::Encoding;
use lightningcss::targets::Browsers;
use rustc_hash::FxHashSet;

use super::{
  minify::minify,
  overridden::drop_overridden,
  restructure::restructure,
  syntax::{Role, Syntax},
};
use crate::source::{Charset, Code, Diagnostic, Escape, Level, Result, limits};

const MOST_ROUNDS: usize = 4;

#[derive(Clone, Copy)]
pub struct Options {
  pub level: Level,
  pub browsers: Option<Browsers>,
}

/// <https://drafts.csswg.org/css-syntax/#determine-the-fallback-encoding>
pub fn decode(bytes: Vec<u8>, fallback: &'static Encoding) -> (String, Charset) {
  let label = bytes.strip_prefix(b"@charset \"").and_then(|rest| rest.split(|&byte| byte == b'"').next());
  let declared = label.and_then(Encoding::for_label);
  Charset::decode(bytes, declared, fallback)
}

/// Minifies and lowers a sheet. One that breaks off is returned as it is, with a warning.
pub fn compile(code: Code, options: Options) -> Result<(Code, Option<Diagnostic>)> {
  if options.level == Level::Off && options.browsers.is_none() {
    return Ok((code, None));
  }
  let syntax = Syntax::of_sheet(&code.text);
  if syntax.deepest > limits::BRACKET_DEPTH {
    return Err(limits::exceeded("the nesting of brackets", limits::BRACKET_DEPTH).at(0));
  }
  if let Some(problem) = syntax.problem() {
    return Ok((code, Some(problem)));
  }
  let minified = |code: &Code, syntax: &Syntax| code.edited(minify(syntax));
  if options.level != Level::Max && options.browsers.is_none() {
    return Ok((minified(&code, &syntax), None));
  }
  if options.browsers.is_some() && unnested_length(&syntax) > limits::UNNESTED_BYTES {
    return Err(limits::exceeded("the size in bytes of the unnested selectors", limits::UNNESTED_BYTES).at(0));
  }
  let mut result = restructure(&code, &syntax, options);
  // What is left of a rule may be merged further.
  for _ in (0..MOST_ROUNDS).filter(|_| options.level == Level::Max) {
    let edits = drop_overridden(&Syntax::of_sheet(&result.text));
    if edits.is_empty() {
      break;
    }

    let shorter = result.with(edits);
    result = restructure(&shorter, &Syntax::of_sheet(&shorter.text), options);
  }
  if options.level != Level::Off {
    result = minified(&result, &Syntax::of_sheet(&result.text));
  }
  // lightningcss prints escapes as raw characters, which a page in a legacy encoding would garble.
  let raw: FxHashSet<char> = code.text.chars().filter(|letter| !letter.is_ascii()).collect();
  let escapes = Escape::Css.edits(&result.text, |letter| raw.contains(&letter));
  Ok((result.with(escapes), None))
}

/// Each selector of a nested rule repeats the whole list of its parent, once for every `&`.
fn unnested_length(syntax: &Syntax) -> usize {
  let (mut lengths, mut total): (Vec<usize>, usize) = (Vec::new(), 0);
  for statement in syntax.statements.iter().filter(|statement| statement.role == Role::Open) {
    lengths.truncate(statement.depth);
    let parent = lengths.last().copied().unwrap_or(0);
    let is_rule = !syntax.name_of(statement).starts_with('@');
    let repeats =
      || syntax.items_of(statement).into_iter().map(|selector| syntax.text[selector].matches('&').count().max(1)).sum();
    let inherited = if is_rule && parent > 0 { parent.saturating_mul(repeats()) } else { parent };
    total = total.saturating_add(inherited);
    lengths.push(inherited.saturating_add(if is_rule { syntax.span_of(statement).len() } else { 0 }));
  }
  total
}
