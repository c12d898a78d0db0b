//! A sheet as a flat list of statements, cut where a browser cuts them, so that no nesting can exhaust the stack.

use std::{borrow::Cow, ops::Range};

use super::tokens::{Kind, Token, tokenize};
use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
  /// A selector or an at-rule, with its `{`.
  Open,
  Close,
  /// With its `;`, if it has one. Whatever else stands in a block without opening one counts too.
  Declaration,
  /// An at-rule with no block.
  Directive,
  /// Text at the top level that never reaches a block. A browser drops it.
  Dangling,
}

pub struct Statement {
  pub role: Role,
  /// From its first token to its last, neither of which is trivia.
  pub tokens: Range<usize>,
  /// How many blocks it is in. A `Close` has the depth of its `Open`.
  pub depth: usize,
}

pub struct Syntax<'t> {
  pub text: &'t str,
  pub tokens: Vec<Token>,
  pub statements: Vec<Statement>,
  /// What a browser supplies at the end of a sheet that breaks off.
  pub closers: String,
  pub deepest: usize,
  unclosed_at: Option<usize>,
}

impl<'t> Syntax<'t> {
  pub fn of_sheet(text: &'t str) -> Self {
    Self::parse(text, 0)
  }

  /// The value of a `style` attribute.
  pub fn of_declarations(text: &'t str) -> Self {
    Self::parse(text, 1)
  }

  fn parse(text: &'t str, outer_depth: usize) -> Self {
    let (tokens, unfinished) = tokenize(text);
    let unclosed_at = tokens.last().filter(|_| !unfinished.is_empty()).map(|token| token.span.start());
    let mut syntax = Self { text, tokens, statements: Vec::new(), closers: unfinished.into(), deepest: 0, unclosed_at };
    let mut blocks = Vec::new();
    let mut brackets = Vec::new();
    let mut next = 0;
    while let Some(&token) = syntax.tokens.get(next) {
      let depth = outer_depth + blocks.len();
      if token.is_trivia() || (depth == 0 && token.kind == Kind::HtmlComment) {
        next += 1;
        continue;
      }
      let statement = if token.is(b'}') && depth > 0 {
        Statement { role: Role::Close, tokens: next..next + 1, depth: depth - usize::from(blocks.pop().is_some()) }
      } else {
        syntax.statement(next, depth, &mut brackets)
      };
      next = statement.tokens.end;
      if statement.role == Role::Open {
        blocks.push(syntax.tokens[next - 1].span.start());
      }
      syntax.statements.push(statement);
    }
    syntax.unclosed_at = syntax.unclosed_at.or(brackets.first().map(|&(_, at)| at)).or(blocks.last().copied());
    syntax.closers.extend(brackets.iter().rev().map(|&(closer, _)| char::from(closer)));
    syntax.closers.extend(blocks.iter().map(|_| '}'));
    syntax
  }

  fn statement(&mut self, start: usize, depth: usize, brackets: &mut Vec<(u8, usize)>) -> Statement {
    let is_at_rule = self.tokens[start].kind == Kind::AtKeyword;
    let is_custom = depth > 0 && self.text[self.tokens[start].span].starts_with("--");
    let plain = if is_at_rule { Role::Directive } else { Role::Declaration };
    let mut end = start;
    for (index, token) in self.tokens.iter().enumerate().skip(start).filter(|(_, token)| !token.is_trivia()) {
      match (brackets.last(), token.kind) {
        (None, Kind::Symbol(b'{')) if !is_custom => {
          return Statement { role: Role::Open, tokens: start..index + 1, depth };
        }
        (None, Kind::Symbol(b';')) if depth > 0 || is_at_rule => {
          return Statement { role: plain, tokens: start..index + 1, depth };
        }
        (None, Kind::Symbol(b'}')) if depth > 0 => break,
        (Some(&(closer, _)), Kind::Symbol(symbol)) if symbol == closer => _ = brackets.pop(),
        _ => brackets.extend(token.closer().map(|closer| (closer, token.span.start()))),
      }
      self.deepest = self.deepest.max(depth + brackets.len());
      end = index + 1;
    }
    Statement { role: if depth == 0 && !is_at_rule { Role::Dangling } else { plain }, tokens: start..end, depth }
  }

  pub fn tokens_of(&self, statement: &Statement) -> &[Token] {
    &self.tokens[statement.tokens.clone()]
  }

  pub fn span_of(&self, statement: &Statement) -> Span {
    self.tokens[statement.tokens.start].span.to(self.tokens[statement.tokens.end - 1].span)
  }

  /// The first word in lower case: a property, or an at-rule with its `@`.
  pub fn name_of(&self, statement: &Statement) -> Cow<'t, str> {
    let name = &self.text[self.tokens[statement.tokens.start].span];
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) { name.to_ascii_lowercase().into() } else { name.into() }
  }

  /// The tokens of a declaration between its colon and its semicolon.
  pub fn value_of(&self, statement: &Statement) -> &[Token] {
    let tokens = self.tokens_of(statement);
    let start = tokens.iter().position(|token| token.is(b':')).map_or(tokens.len(), |colon| colon + 1);
    let value = &tokens[start..];
    value.split_last().filter(|(last, _)| last.is(b';')).map_or(value, |(_, rest)| rest)
  }

  /// The whitespace before a statement, from the last line end on.
  pub fn indent_of(&self, statement: &Statement) -> &'t str {
    let before = self.tokens[..statement.tokens.start].last().filter(|token| token.kind == Kind::Space);
    let space = before.map_or("", |token| &self.text[token.span]);
    &space[space.rfind("\r\n").or_else(|| space.rfind('\n')).unwrap_or(0)..]
  }

  pub fn problem(&self) -> Option<Diagnostic> {
    let warning = Diagnostic::new("syntax", "this is never closed, so the stylesheet is left as written");
    self.unclosed_at.map(|offset| warning.at(offset))
  }

  /// The first place at which a browser has to skip something to go on.
  pub fn fault(&self) -> Option<Diagnostic> {
    let in_statement = |statement: &Statement| {
      let tokens = self.tokens_of(statement);
      let broken = tokens
        .iter()
        .find(|token| matches!(token.kind, Kind::BadString | Kind::BadUrl))
        .map(|token| (token, "this string or URL breaks off"));
      let stray = || {
        tokens
          .iter()
          .find(|token| token.is(b'}') || token.is(b';'))
          .map(|token| (token, "this closes nothing, and spoils the next rule"))
      };
      let (token, message) = broken.or_else(|| match statement.role {
        Role::Open if statement.depth == 0 => stray(),
        Role::Dangling if !tokens.iter().all(|token| token.is(b';')) => Some((&tokens[0], "this is no rule")),
        Role::Declaration if !tokens[0].is(b';') && !tokens.iter().any(|token| token.is(b':')) => {
          Some((&tokens[0], "this declaration has no colon"))
        }
        _ => None,
      })?;
      Some(Diagnostic::new("syntax", message).at(token.span.start()))
    };
    self.problem().or_else(|| self.statements.iter().find_map(in_statement))
  }

  pub fn comments(&self) -> impl Iterator<Item = Span> {
    self.tokens.iter().filter(|token| token.kind == Kind::Comment).map(|token| token.span)
  }

  /// The class names and ids in the sheet's selectors, without their `.` or `#`. None if a selector has neither.
  pub fn selector_names(&self) -> Option<Vec<Span>> {
    let mut names = Vec::new();
    let mut in_keyframes = false;
    for statement in self.statements.iter().filter(|statement| statement.role == Role::Open) {
      let name = self.name_of(statement);
      in_keyframes = name.ends_with("keyframes") || (in_keyframes && statement.depth > 0);
      let pairs = self.tokens_of(statement).windows(2).filter(|_| !in_keyframes && !name.starts_with('@'));
      let named = pairs.filter_map(|pair| match pair[0].kind {
        Kind::Hash => Some(Span::new(pair[0].span.start() + 1, pair[0].span.end())),
        _ => (pair[0].is(b'.') && pair[1].kind == Kind::Ident).then_some(pair[1].span),
      });
      let named: Vec<_> = named.collect();
      let is_narrow = |selector: &Span| named.iter().any(|&name| selector.contains(name));
      if !in_keyframes && !name.starts_with('@') && !self.items_of(statement).iter().all(is_narrow) {
        return None;
      }
      names.extend(named);
    }
    Some(names)
  }

  /// The comma-separated parts of a declaration's value or of a prelude, trimmed.
  pub fn items_of(&self, statement: &Statement) -> Vec<Span> {
    let all = self.tokens_of(statement);
    let tokens = match statement.role {
      Role::Declaration => self.value_of(statement),
      Role::Open => &all[..all.len() - 1],
      _ => &[],
    };
    let mut depth = 0_usize;
    let separates = |token: &Token| {
      depth = (depth + usize::from(token.closer().is_some()))
        .saturating_sub(usize::from(matches!(token.kind, Kind::Symbol(b')' | b']' | b'}'))));
      depth == 0 && token.is(b',')
    };
    let trimmed = |item: &[Token]| {
      let mut significant = item.iter().filter(|token| !token.is_trivia());
      let first = significant.next()?;
      Some(first.span.to(significant.next_back().unwrap_or(first).span))
    };
    tokens.split(separates).filter_map(trimmed).collect()
  }
}

#[cfg(test)]
mod tests {
  use super::Role::*;
  use super::*;

  fn statements<'t>(syntax: &Syntax<'t>) -> Vec<(Role, usize, &'t str)> {
    syntax.statements.iter().map(|one| (one.role, one.depth, &syntax.text[syntax.span_of(one)])).collect()
  }

  #[test]
  fn a_sheet_is_a_flat_list_of_statements_with_their_depths() {
    assert_eq!(
      statements(&Syntax::of_sheet("<!-- @import 'a'; a { top: f(;}); /* b */ &:hover { --c: {;} } } d;")),
      [
        (Directive, 0, "@import 'a';"),
        (Open, 0, "a {"),
        (Declaration, 1, "top: f(;});"),
        (Open, 1, "&:hover {"),
        (Declaration, 2, "--c: {;}"),
        (Close, 1, "}"),
        (Close, 0, "}"),
        (Dangling, 0, "d;"),
      ]
    );
  }

  #[test]
  fn a_semicolon_ends_a_declaration_but_not_a_selector() {
    assert_eq!(statements(&Syntax::of_declarations("a:b; c:d")), [(Declaration, 1, "a:b;"), (Declaration, 1, "c:d")]);
    assert_eq!(statements(&Syntax::of_sheet("a:b; c{"))[0], (Open, 0, "a:b; c{"));
  }

  #[test]
  fn what_is_left_open_is_closed_from_the_inside_out() {
    assert_eq!(Syntax::of_sheet("@media a { b { c: f(['d").closers, "'])}}");
    assert_eq!(Syntax::of_sheet("a { b: '{' }").closers, "");
  }

  #[test]
  fn a_fault_is_placed_where_a_browser_starts_to_skip() {
    for (text, rest) in [
      ("a{} b{c:d", Some("{c:d")),
      ("a{b:url(c d)}", Some("url(c d)}")),
      ("a{}} b{}", Some("} b{}")),
      ("a{b:c;d}", Some("d}")),
      ("a{} b", Some("b")),
      ("a{;b:c;;};", None),
    ] {
      assert_eq!(Syntax::of_sheet(text).fault().map(|fault| &text[fault.offset().unwrap()..]), rest, "{text}");
    }
  }

  #[test]
  fn items_are_parted_by_the_commas_outside_brackets() {
    let syntax = Syntax::of_sheet("a:is(b, c) , [d=','] { font: f(1, 2) x, y; }");
    let items = |index| syntax.items_of(&syntax.statements[index]).into_iter().map(|span| &syntax.text[span]);
    assert_eq!(items(0).collect::<Vec<_>>(), ["a:is(b, c)", "[d=',']"]);
    assert_eq!(items(1).collect::<Vec<_>>(), ["f(1, 2) x", "y"]);
  }

  #[test]
  fn a_sheet_has_selector_names_only_if_every_selector_needs_one() {
    let names = |text: &'static str| {
      Syntax::of_sheet(text).selector_names().map(|names| names.into_iter().map(|span| &text[span]).collect())
    };
    assert_eq!(names("@keyframes k { to {} } @media print { p.a, #b > i { color: #fff } }"), Some(vec!["a", "b"]));
    assert_eq!(names(".a, p {}"), None);
  }
}
