//! Drops a declaration that a later one in its run overrides in every browser. Any other repeat may be a fallback.

use cssparser::color::parse_named_color;
use lightningcss::{
  properties::Property,
  stylesheet::{ParserOptions, StyleAttribute},
};
use rustc_hash::FxHashMap;

use super::{
  syntax::{Role, Statement, Syntax},
  tokens::{Kind, Token, number_length},
};
use crate::source::Edits;

pub fn drop_overridden(syntax: &Syntax) -> Edits {
  let mut edits = Edits::default();
  let is_declaration = |statement: &Statement| statement.role == Role::Declaration;
  for run in syntax.statements.split(|statement| !is_declaration(statement)) {
    let mut last = FxHashMap::default();
    for statement in run.iter().rev().filter(|statement| syntax.tokens_of(statement)[0].kind == Kind::Ident) {
      let is_important = syntax.value_of(statement).iter().any(|token| token.is(b'!'));
      let later: &Statement = last.entry((syntax.name_of(statement), is_important)).or_insert(statement);
      let text = |one| syntax.text[syntax.span_of(one)].trim_end_matches(';');
      if later.tokens != statement.tokens && (text(later) == text(statement) || is_universal(syntax, later)) {
        edits.remove(syntax.span_of(statement));
      }
    }
  }
  edits
}

/// Whether it is valid, and has only such lengths and colours as the first browsers knew.
fn is_universal(syntax: &Syntax, declaration: &Statement) -> bool {
  let is_old = |token: &Token| {
    let text = &syntax.text[token.span];
    match token.kind {
      Kind::Number => {
        text == "0" || (!text.starts_with('-') && matches!(&text[number_length(text.as_bytes())..], "px" | "em" | "%"))
      }
      Kind::Hash => matches!(text.len(), 4 | 7),
      Kind::Ident => text == "important" || (text != "rebeccapurple" && parse_named_color(text).is_ok()),
      _ => token.is_trivia() || token.is(b'!'),
    }
  };
  let is_understood = |property: &Property| !matches!(property, Property::Unparsed(_) | Property::Custom(_));
  syntax.value_of(declaration).iter().all(is_old)
    && StyleAttribute::parse(&syntax.text[syntax.span_of(declaration)], ParserOptions::default())
      .is_ok_and(|style| style.declarations.iter().map(|(property, _)| is_understood(property)).eq([true]))
}
