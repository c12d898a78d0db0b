//! Prefixes, lowers and merges declarations with lightningcss, wherever the result is known to mean the same.

use lightningcss::{
  properties::Property,
  stylesheet::{ParserOptions, StyleAttribute},
  targets::Browsers,
};
use rustc_hash::FxHashMap;

use super::{
  Options,
  restructure::print,
  syntax::{Role, Statement, Syntax},
  tokens::{Kind, tokenize},
};
use crate::source::{Code, Level};

pub struct Declarations {
  options: Options,
  /// What each declaration becomes by itself; none if it stays.
  rewritten: FxHashMap<String, Option<String>>,
}

impl Declarations {
  pub fn new(options: Options) -> Self {
    Self { options, rewritten: FxHashMap::default() }
  }

  /// The run, with a semicolon after each declaration.
  pub fn rewrite(&mut self, code: &Code, syntax: &Syntax, run: &[Statement]) -> Code {
    let names: Vec<_> = run.iter().map(|statement| syntax.name_of(statement)).collect();
    let whole = syntax.span_of(&run[0]).to(syntax.span_of(&run[run.len() - 1]));
    let mut result = Code::default();
    if self.options.level == Level::Max
      && can_merge(&syntax.text[whole], &names)
      && let Some(merged) = block(&syntax.text[whole], self.options.browsers)
    {
      result.push_for(&format!("{merged};"), code, whole.start());
      return result;
    }
    for (statement, name) in run.iter().zip(&names) {
      let span = syntax.span_of(statement);
      match self.alone(&syntax.text[span]).filter(|_| !name.starts_with("--")) {
        Some(text) => {
          let new = Syntax::of_declarations(text);
          // A prefixed twin that the author wrote has the value they wanted.
          let is_wanted = |other: &str| other == name || !other.starts_with('-') || !names.iter().any(|n| n == other);
          for added in new.statements.iter().filter(|added| is_wanted(&new.name_of(added))) {
            result.push_for(&format!("{};", text[new.span_of(added)].trim_end_matches(';')), code, span.start());
          }
        }
        None => {
          result.push_slice(code, span);
          if !syntax.tokens[statement.tokens.end - 1].is(b';') {
            let is_broken_off = syntax.tokens[statement.tokens.end - 1].kind == Kind::BadString;
            result.push_str(if is_broken_off { "\n;" } else { ";" });
          }
        }
      }
    }
    result
  }

  fn alone(&mut self, text: &str) -> Option<&str> {
    let Options { level, browsers } = self.options;
    let rewrite = || {
      let lowered = block(text, browsers)?;
      (level == Level::Max || block(text, None)? != lowered).then_some(lowered)
    };
    self.rewritten.entry(text.to_owned()).or_insert_with(rewrite).as_deref()
  }
}

/// Fallbacks and prefixed twins get dropped, and what lightningcss does not understand gets moved.
fn can_merge(text: &str, names: &[impl AsRef<str>]) -> bool {
  let is_understood = |property: &Property| !matches!(property, Property::Unparsed(_) | Property::Custom(_));
  let overlap = |a: &str, b: &str| a.strip_prefix(b).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
  let stands_apart = |(index, name): (usize, &str)| {
    let is_logical = ["inline", "block", "start", "end"].iter().any(|part| name.contains(part));
    !name.starts_with('-')
      && name != "all"
      && !is_logical
      && !names[..index].iter().any(|other| overlap(name, other.as_ref()) || overlap(other.as_ref(), name))
  };
  names.len() < 100
    && names.iter().map(AsRef::as_ref).enumerate().all(stands_apart)
    && StyleAttribute::parse(text, ParserOptions::default())
      .is_ok_and(|style| style.declarations.iter().all(|(property, _)| is_understood(property)))
}

/// What lightningcss makes of some declarations. None if it needs further rules, loses them, or repairs them.
fn block(text: &str, browsers: Option<Browsers>) -> Option<String> {
  let (tokens, _) = tokenize(text);
  if tokens.iter().any(|token| token.kind != Kind::String && text[token.span].contains(['\\', '='])) {
    return None;
  }
  let printed = print(&format!("a{{{text}}}"), browsers, true)?;
  let inside = printed.strip_prefix("a{")?.strip_suffix('}')?;
  let is_flat = Syntax::of_declarations(inside).statements.iter().all(|statement| statement.role == Role::Declaration);
  let numbers = tokens.iter().filter(|token| token.kind == Kind::Number);
  let mut bare = numbers.filter_map(|token| text[token.span].parse::<f32>().ok()).filter(|&number| number != 0.0);
  let gained_unit = bare.any(|number| {
    let length = format!("{}px", number.abs().to_string().trim_start_matches('0'));
    inside.matches(&length).count() > text.matches(&length).count()
  });
  (is_flat && !inside.is_empty() && !gained_unit).then(|| inside.to_owned())
}
