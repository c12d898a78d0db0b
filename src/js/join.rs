//! Makes one classic script of several, such that each still runs as it did alone.

use std::ops::Range;

use oxc::{allocator::Allocator, ast::ast::Statement, span::GetSpan};
use rustc_hash::FxHashSet;

use super::{Facts, Goal, facts::is_lexical, parse::parse};
use crate::source::{Code, Edits, Span};

/// An error in one file does not stop the next, and is still reported.
const CATCH: &str = "}catch(e){(self.reportError||console.error)(e)}";

pub struct Joined<'j> {
  pub code: Code,
  pub facts: &'j Facts,
}

/// A strict file that declares no globals can be strict in a function of its own, among sloppy files.
fn required_strictness(facts: &Facts) -> Option<bool> {
  (!facts.is_strict || facts.declared().next().is_some()).then_some(facts.is_strict)
}

/// Cuts a list of scripts into runs that can each be one file.
///
/// A lexical declaration cannot be put in a `try` block. With `isolates_errors`, a file in which one may throw
/// ends its run, and so does one whose promises settle before the next file.
pub fn partition(scripts: &[&Facts], isolates_errors: bool) -> Vec<Range<usize>> {
  let mut runs = Vec::new();
  let mut start = 0;
  let mut strictness = None;
  let mut touched = FxHashSet::default();
  let mut lexicals = FxHashSet::default();
  for (index, facts) in scripts.iter().enumerate() {
    let previous_ends_run = index.checked_sub(1).is_some_and(|previous| {
      let facts = scripts[previous];
      facts.writes_document || (isolates_errors && (facts.declares_after_effects || facts.queues_microtasks))
    });
    let clashes = strictness.zip(required_strictness(facts)).is_some_and(|(a, b)| a != b)
      // Hoisted to the top of the bundle, these would be seen by the files before.
      || facts.functions.iter().chain(&facts.lexicals).any(|name| touched.contains(name))
      || facts.variables.iter().any(|name| lexicals.contains(name));
    if previous_ends_run || clashes {
      runs.push(start..index);
      (start, strictness) = (index, None);
      touched.clear();
      lexicals.clear();
    }
    strictness = strictness.or(required_strictness(facts));
    touched.extend(facts.declared().chain(&facts.probes));
    lexicals.extend(&facts.lexicals);
  }
  runs.extend((start < scripts.len()).then_some(start..scripts.len()));
  runs
}

/// Joins one run of `partition`.
pub fn join(scripts: Vec<Joined>) -> Code {
  let count = scripts.len();
  let is_strict = scripts.iter().all(|script| script.facts.is_strict);
  let mut result = Code::new(if is_strict && count > 1 { "\"use strict\";\n" } else { "" });
  for (index, Joined { code, facts }) in scripts.into_iter().enumerate() {
    let code = without_file_comments(code);
    let is_last = index + 1 == count;
    if facts.is_strict && !is_strict {
      result.push_str(if is_last { "(function(){" } else { "try{(function(){" });
      push_closed(&mut result, &code);
      result.push_str("}).call(this)");
      result.push_str(if is_last { ";" } else { CATCH });
    } else if is_last {
      push_closed(&mut result, &code);
    } else {
      push_guarded(&mut result, &code, facts);
    }
    if !result.text.ends_with('\n') {
      result.push_str("\n");
    }
  }
  result
}

/// A hashbang is valid only at the start of a file, and a file's source map says nothing true of the bundle.
pub fn without_file_comments(code: Code) -> Code {
  let mut edits = Edits::default();
  if code.text.starts_with("#!") {
    edits.replace(Span::new(0, 2), "//");
  }
  let last_line = code.text.trim_end().rsplit('\n').next().unwrap_or_default();
  if last_line.starts_with("//# source") || last_line.starts_with("//@ source") {
    edits.remove(Span::of(last_line, &code.text));
  }
  code.with(edits)
}

/// The line end closes a final comment.
fn push_closed(result: &mut Code, code: &Code) {
  result.push(code);
  result.push_str(if code.text.ends_with('\n') { "" } else { "\n" });
}

/// Puts what follows the last lexical declaration in a `try` block, but for functions, which would be local to it.
fn push_guarded(result: &mut Code, code: &Code, facts: &Facts) {
  let allocator = Allocator::default();
  let has_declarations = !(facts.functions.is_empty() && facts.lexicals.is_empty());
  let program = has_declarations.then(|| parse(&allocator, &code.text, Goal::Classic).ok()).flatten();
  let statements = program.as_ref().map_or(&[][..], |program| &program.body);
  let span_of = |statement: &Statement| Span::new(statement.span().start as usize, statement.span().end as usize);
  let (head, tail) = statements.split_at(statements.iter().rposition(is_lexical).map_or(0, |last| last + 1));
  let is_function = |statement: &&Statement| matches!(statement, Statement::FunctionDeclaration(_));
  if program.is_some() && tail.iter().all(|statement| is_function(&statement)) {
    push_closed(result, code);
    return result.push_str(";");
  }
  let mut edits = Edits::default();
  if let Some(last) = head.last() {
    let head = Span::new(0, span_of(last).end());
    result.push_slice(code, head);
    result.push_str(";");
    edits.remove(head);
  }
  for function in tail.iter().filter(is_function) {
    result.push_slice(code, span_of(function));
    edits.replace(span_of(function), ";");
  }
  result.push_str("try{");
  push_closed(result, &code.edited(edits));
  result.push_str(CATCH);
}
