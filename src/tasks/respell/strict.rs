//! Refuses a malformed sheet with the error of the `css` parser, whose message and fields callers know.
//! That parser is JavaScript, so it is asked only about a doubtful sheet.

use serde::Serialize;

use crate::{
  caller::{Caller, Question},
  css::{Role, Statement, Syntax},
  source::{Diagnostic, Result, Source},
};

/// JavaScript throws if the sheet does not parse.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct DoubtfulSheet {
  css: String,
  file: Option<String>,
}

impl Question for DoubtfulSheet {
  const KIND: &'static str = "doubtfulSheet";
  type Answer = ();
}

pub enum Soundness {
  Sound,
  Doubtful,
  Unclosed(Diagnostic),
}

impl Soundness {
  pub fn of(syntax: &Syntax) -> Self {
    match syntax.problem() {
      Some(problem) => Self::Unclosed(problem),
      None if syntax.statements.iter().any(|statement| is_doubtful(syntax, statement)) => Self::Doubtful,
      None => Self::Sound,
    }
  }

  pub async fn require(&self, sheet: &Source, caller: &Caller) -> Result<()> {
    if !matches!(self, Self::Sound) {
      let file = (!sheet.name.is_empty()).then(|| sheet.name.clone());
      caller.ask(DoubtfulSheet { css: sheet.text.clone(), file }).await?;
    }
    match self {
      Self::Unclosed(problem) => Err(problem.clone().into_error().locate(sheet)),
      _ => Ok(()),
    }
  }
}

fn is_doubtful(syntax: &Syntax, statement: &Statement) -> bool {
  let first = &syntax.tokens_of(statement)[0];
  let lacks_value = || syntax.value_of(statement).iter().all(|token| token.is_trivia() || token.is(b','));
  match statement.role {
    Role::Dangling => true,
    Role::Open => first.is(b'}'),
    Role::Declaration => !first.is(b';') && lacks_value(),
    Role::Close | Role::Directive => false,
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn what_a_browser_would_skip_is_doubtful() {
    let soundness = |css| Soundness::of(&Syntax::of_sheet(css));
    assert!(matches!(soundness("@a b;c{d:e;;f{}}"), Soundness::Sound));
    assert!(matches!(soundness("a{b:c"), Soundness::Unclosed(_)));
    for css in ["a{}b", "}a{}", "a{b}", "a{b: , ;}"] {
      assert!(matches!(soundness(css), Soundness::Doubtful), "{css}");
    }
  }
}
