//! lightningcss, for `targets` and `'max'`, kept from losing anything.
//!
//! It reorders declarations, drops some and repairs invalid ones. So it sees a sheet in which each run of declarations
//! is one stand-in, and works on selectors, nesting and queries alone. `declarations` deals with the runs.
//! A rule that it cannot parse is a stand-in too.

use std::fmt::Write;

use lightningcss::{
  stylesheet::{MinifyOptions, ParserOptions, PrinterOptions, StyleSheet},
  targets::{Browsers, Features, Targets},
};
use rustc_hash::FxHashMap;

use super::{
  Options,
  declarations::Declarations,
  syntax::{Role, Statement, Syntax},
  tokens::Kind,
};
use crate::source::{Code, Level, Span, is_licence};

const STAND_IN: &str = "groundup-stand-in-";

/// The oldest version of each browser in a resolved browserslist query.
pub fn browsers(distributions: &[browserslist::Distrib]) -> Browsers {
  let mut browsers = Browsers::default();
  for distribution in distributions {
    let oldest = match distribution.name() {
      "android" => &mut browsers.android,
      "chrome" | "and_chr" => &mut browsers.chrome,
      "edge" => &mut browsers.edge,
      "firefox" | "and_ff" => &mut browsers.firefox,
      "ie" => &mut browsers.ie,
      "ios_saf" => &mut browsers.ios_saf,
      "opera" | "op_mob" => &mut browsers.opera,
      "safari" => &mut browsers.safari,
      "samsung" => &mut browsers.samsung,
      _ => continue,
    };
    let mut numbers = distribution.version().split('-').next().unwrap_or_default().split('.').map(str::parse::<u32>);
    if let Some(Ok(major)) = numbers.next() {
      let version = major << 16 | numbers.next().and_then(Result::ok).unwrap_or(0) << 8;
      *oldest = Some(oldest.map_or(version, |other| other.min(version)));
    }
  }
  browsers
}

/// One pass through lightningcss. None if it cannot parse `text`.
pub(super) fn print(text: &str, browsers: Option<Browsers>, compact: bool) -> Option<String> {
  // Lowered, these two depend on rules elsewhere. Without targets, queries would be printed in the newest syntax.
  let exclude = Features::LightDark | Features::DirSelector;
  let include = if browsers.is_none() { Features::MediaQueries } else { Features::empty() };
  let targets = Targets { browsers, include, exclude };
  let mut sheet = StyleSheet::parse(text, ParserOptions::default()).ok()?;
  sheet.minify(MinifyOptions { targets, ..MinifyOptions::default() }).ok()?;
  Some(sheet.to_css(PrinterOptions { minify: compact, targets, ..PrinterOptions::default() }).ok()?.code)
}

pub fn restructure(code: &Code, syntax: &Syntax, options: Options) -> Code {
  let has_namespace = syntax.statements.iter().any(|statement| syntax.name_of(statement) == "@namespace");
  if has_namespace || code.text.contains(STAND_IN) {
    return code.clone();
  }
  let mut masker =
    Masker { code, syntax, declarations: Declarations::new(options), hidden: Vec::new(), runs: FxHashMap::default() };
  let masked = masker.sheet();
  match print(&masked, options.browsers, options.level != Level::Off) {
    Some(printed) => unmask(&printed, &masker.hidden),
    None => code.clone(),
  }
}

struct Masker<'s> {
  code: &'s Code,
  syntax: &'s Syntax<'s>,
  declarations: Declarations,
  hidden: Vec<Code>,
  /// Equal runs share a stand-in, so that their rules can be merged.
  runs: FxHashMap<String, usize>,
}

impl Masker<'_> {
  fn sheet(&mut self) -> String {
    let syntax = self.syntax;
    let mut masked = String::new();
    let mut done = 0;
    for rule in syntax.statements.split_inclusive(|statement| statement.depth == 0 && statement.role != Role::Open) {
      masked += &self.licences(done, rule[0].tokens.start);
      let text = self.rule(rule);
      let is_understood = StyleSheet::parse(&text, ParserOptions::default()).is_ok();
      masked += &if is_understood { text } else { self.hide_rule(rule) };
      done = rule[rule.len() - 1].tokens.end;
    }
    masked + &self.licences(done, syntax.tokens.len())
  }

  fn licences(&mut self, from: usize, to: usize) -> String {
    let syntax = self.syntax;
    let comments = syntax.tokens[from..to].iter().filter(|token| token.kind == Kind::Comment);
    let kept = comments.filter(|token| is_licence(&syntax.text[token.span], from == 0));
    kept.map(|token| self.hide(token.span)).collect()
  }

  fn rule(&mut self, mut rest: &[Statement]) -> String {
    let syntax = self.syntax;
    let mut masked = String::new();
    while let Some(first) = rest.first() {
      let name = syntax.name_of(first);
      let holds_rules = !name.starts_with('@')
        || name.ends_with("keyframes")
        || ["@media", "@supports", "@container", "@layer", "@scope", "@starting-style"].contains(&&*name);
      let length = match first.role {
        Role::Declaration => rest.iter().take_while(|statement| statement.role == Role::Declaration).count(),
        Role::Open if !holds_rules => 1 + rest[1..].iter().take_while(|inner| inner.depth > first.depth).count() + 1,
        _ => 1,
      };
      let (taken, after) = rest.split_at(length.min(rest.len()));
      match first.role {
        Role::Declaration => _ = write!(masked, "{STAND_IN}{}:0;", self.run(taken)),
        Role::Open if holds_rules => masked += &syntax.text[syntax.span_of(first)],
        Role::Close => masked.push('}'),
        _ => masked += &self.hide_rule(taken),
      }
      rest = after;
    }
    masked
  }

  fn run(&mut self, statements: &[Statement]) -> usize {
    let run = self.declarations.rewrite(self.code, self.syntax, statements);
    *self.runs.entry(run.text.clone()).or_insert_with(|| {
      self.hidden.push(run);
      self.hidden.len() - 1
    })
  }

  fn hide_rule(&mut self, statements: &[Statement]) -> String {
    self.hide(self.syntax.span_of(&statements[0]).to(self.syntax.span_of(&statements[statements.len() - 1])))
  }

  fn hide(&mut self, span: Span) -> String {
    let mut part = Code::default();
    part.push_slice(self.code, span);
    self.hidden.push(part);
    format!("@{STAND_IN}{};", self.hidden.len() - 1)
  }
}

fn unmask(printed: &str, hidden: &[Code]) -> Code {
  let syntax = Syntax::of_sheet(printed);
  let mut result = Code::default();
  let mut done = 0;
  for statement in &syntax.statements {
    let name = syntax.name_of(statement);
    let index = name.trim_start_matches('@').strip_prefix(STAND_IN).and_then(|index| index.parse::<usize>().ok());
    if let Some(part) = index.and_then(|index| hidden.get(index)) {
      let span = syntax.span_of(statement);
      result.push_str(&printed[done..span.start()]);
      result.push(part);
      done = span.end();
    }
  }
  result.push_str(&printed[done..]);
  result
}
