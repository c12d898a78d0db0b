//! The selectors of `editHtml`: those of CSS, with jQuery's attribute tests, and its positions at their end.

use cssparser::Token;
use rustc_hash::FxHashSet;

use super::pieces::{Piece, pieces};
use crate::{
  html::{Node, Tree},
  markers::words::is_word,
  source::{Result, Span, is_js_space},
};

/// In document order.
pub fn matches<'t, 'd>(tree: &'t Tree<'d>, selector: &str) -> Result<Vec<&'t Node<'d>>> {
  let queries: Vec<_> = alternatives(selector).into_iter().map(Query::parse).collect();
  if queries.iter().all(|query| query.positions.is_empty()) {
    return Query::parse(selector).run(tree);
  }
  let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
  for query in queries {
    found.extend(query.run(tree)?.into_iter().filter(|&node| seen.insert(std::ptr::from_ref(node))));
  }
  found.sort_by_key(|node| (node.start_tag().start(), node.start_tag().end()));
  Ok(found)
}

/// Cuts at the commas that are outside brackets.
fn alternatives(selector: &str) -> Vec<&str> {
  let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_isize);
  for piece in pieces(selector) {
    match piece.token {
      Some(Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock) => depth += 1,
      Some(Token::CloseParenthesis | Token::CloseSquareBracket) => depth -= 1,
      Some(Token::Comma) if depth == 0 => {
        let comma = Span::of(piece.written, selector);
        parts.push(&selector[start..comma.start()]);
        start = comma.end();
      }
      _ => {}
    }
  }
  parts.push(&selector[start..]);
  parts.into_iter().map(|part| part.trim_matches(is_js_space)).collect()
}

struct Query {
  css: String,
  /// Each picks among what those before it have left.
  positions: Vec<Position>,
}

impl Query {
  fn parse(selector: &str) -> Self {
    let pieces: Vec<_> = pieces(selector).collect();
    let (mut rest, mut positions) = (&pieces[..], Vec::new());
    while let Some((before, position)) = Position::at_end_of(rest) {
      positions.push(position);
      rest = before;
    }
    positions.reverse();
    let mut css: String = rest.iter().map(|piece| &*piece.css).collect();
    let lacks_subject =
      rest.last().is_none_or(|last| matches!(last.token, Some(Token::WhiteSpace(_) | Token::Delim('>' | '+' | '~'))));
    if lacks_subject && !positions.is_empty() {
      css.push('*');
    }
    Self { css, positions }
  }

  fn run<'t, 'd>(&self, tree: &'t Tree<'d>) -> Result<Vec<&'t Node<'d>>> {
    let mut found = tree.select(&self.css)?;
    // What a `noscript` holds is inert in most browsers, so only a selector that names it looks inside.
    if !names_noscript(&self.css) {
      found.retain(|node| node.tag.is_none_or(|tag| !tag.token().is_dormant));
    }
    for position in &self.positions {
      let (count, mut indexes) = (found.len() as i64, 0..);
      found.retain(|_| indexes.next().is_some_and(|index| position.holds(index, count)));
    }
    Ok(found)
  }
}

/// As a word anywhere, other than as a class or an id.
fn names_noscript(selector: &str) -> bool {
  selector.to_ascii_lowercase().match_indices("noscript").any(|(at, word)| {
    !selector[..at].ends_with(|letter| is_word(letter) || ".#-".contains(letter))
      && !selector[at + word.len()..].starts_with(is_word)
  })
}

/// Indexes count from 0, and a negative one from the end.
#[derive(Debug, PartialEq)]
enum Position {
  At(i32),
  Before(i32),
  After(i32),
  Even,
  Odd,
}

impl Position {
  /// With the pieces before it.
  fn at_end_of<'p, 's>(pieces: &'p [Piece<'s>]) -> Option<(&'p [Piece<'s>], Self)> {
    let mut rest = pieces;
    let mut previous = || rest.split_off_last()?.token.as_ref();
    let position = match previous()? {
      Token::Ident(name) => Self::named(name)?,
      Token::CloseParenthesis => {
        let mut inside = std::iter::from_fn(&mut previous).filter(|token| !matches!(token, Token::WhiteSpace(_)));
        match (inside.next()?, inside.next()?) {
          (Token::Number { int_value, .. }, Token::Function(name)) => Self::counted(name, (*int_value)?)?,
          _ => return None,
        }
      }
      _ => return None,
    };
    (*previous()? == Token::Colon).then_some((rest, position))
  }

  fn named(name: &str) -> Option<Self> {
    match &*name.to_ascii_lowercase() {
      "first" => Some(Self::At(0)),
      "last" => Some(Self::At(-1)),
      "even" => Some(Self::Even),
      "odd" => Some(Self::Odd),
      _ => None,
    }
  }

  fn counted(name: &str, index: i32) -> Option<Self> {
    match &*name.to_ascii_lowercase() {
      "eq" | "nth" => Some(Self::At(index)),
      "lt" => Some(Self::Before(index)),
      "gt" => Some(Self::After(index)),
      _ => None,
    }
  }

  fn holds(&self, index: i64, count: i64) -> bool {
    let from_start = |given: i32| i64::from(given) + if given < 0 { count } else { 0 };
    match *self {
      Self::At(given) => index == from_start(given),
      Self::Before(given) => index < from_start(given),
      Self::After(given) => index > from_start(given),
      Self::Even => index % 2 == 0,
      Self::Odd => index % 2 == 1,
    }
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_a_comma_outside_brackets_and_strings_parts_alternatives() {
    assert_eq!(
      alternatives(r"a:is(b, c) , [d=e,f]:contains('),'),g\,"),
      ["a:is(b, c)", "[d=e,f]:contains('),')", r"g\,"]
    );
  }

  #[test]
  fn positions_are_taken_from_the_end() {
    let query = Query::parse("ul > :GT( -3 ):first");
    assert_eq!((&*query.css, &*query.positions), ("ul > *", &[Position::After(-3), Position::At(0)][..]));
    for selector in ["a:first b", r"a\:first", "a:first-child", "a:eq(1.5)", "a:nth-child(1)", "[a=':first']"] {
      assert_eq!(Query::parse(selector).css, selector);
    }
  }
}
