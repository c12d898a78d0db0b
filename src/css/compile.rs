//! Decodes a sheet, and runs the passes that its level and its targets call for.

use encoding_rs::Encoding;
use lightningcss::targets::Browsers;

use super::{
  colours::shorten_colour_names,
  fallbacks::Fallbacks,
  merge,
  minify::minify,
  overridden::drop_overridden,
  prefixed_rules::add_prefixed_rules,
  queries::lower_queries,
  shorten::{join_longhands, shorten_values},
  support::Support,
  syntax::Syntax,
  unnest::unnest,
};
use crate::source::{Charset, Code, Diagnostic, Edits, Level, Result, Source, limits};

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
  let result = match (options.browsers, options.level) {
    (None, _) => code.edited(minify(&syntax)),
    (Some(browsers), Level::Off) => lowered(&code, &syntax, browsers)?,
    (Some(browsers), _) => after(lowered(&code, &syntax, browsers)?, minify),
  };
  Ok((if options.level == Level::Max { compacted(result) } else { result }, None))
}

/// At the safe level, but with short names for colours, as the replaced tools have them. A sheet that breaks off stays
/// as it is.
pub fn minify_with_short_colours(source: &Source) -> Result<String> {
  let compiled = compile(Code::new(&source.text), Options { level: Level::Safe, browsers: None });
  let (code, problem) = compiled.map_err(|error| error.locate(source))?;
  Ok(if problem.is_some() { code.text } else { shorten_colour_names(&code.text).apply(&code.text) })
}

fn after(code: Code, pass: impl FnOnce(&Syntax) -> Edits) -> Code {
  let edits = pass(&Syntax::of_sheet(&code.text));
  code.with(edits)
}

/// The sheet with what the targets need. Everything else stays as it is written and laid out.
fn lowered(code: &Code, syntax: &Syntax, browsers: Browsers) -> Result<Code> {
  let mut support = Support::new(browsers);
  let flat = if support.lacks("a{& b{top:0}}") { unnest(code, syntax)? } else { code.clone() };
  let mut fallbacks = Fallbacks::new(&mut support);
  let result = after(flat, |syntax| fallbacks.add_to(syntax));
  let result = after(result, |syntax| lower_queries(syntax, &mut support));
  Ok(after(result, |syntax| add_prefixed_rules(syntax, &support)))
}

/// What `'max'` adds. The passes compare text, so they take a minified sheet, and leave it so.
fn compacted(code: Code) -> Code {
  const PASSES: [fn(&Syntax) -> Edits; 6] = [
    merge::join_equal_conditions,
    merge::join_equal_selectors,
    drop_overridden,
    join_longhands,
    merge::drop_empty_rules,
    merge::join_equal_bodies,
  ];
  let mut code = after(code, shorten_values);
  // This keyword shows in which rule a declaration stands.
  if code.text.to_ascii_lowercase().contains("revert-rule") {
    return code;
  }
  for _ in 0..MOST_ROUNDS {
    let length = code.text.len();
    code = PASSES.into_iter().fold(code, after);
    if code.text.len() == length {
      break;
    }
  }
  code
}
