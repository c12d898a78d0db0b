//! A selector as CSS tokens, among which each of jQuery's attribute tests is one piece, spelled as CSS wants it.

use std::{borrow::Cow, iter};

use cssparser::{Parser, ParserInput, Token};

use crate::{html::LONGEST_SELECTOR, source::is_js_space};

pub struct Piece<'s> {
  /// None for an attribute test.
  pub token: Option<Token<'s>>,
  pub written: &'s str,
  pub css: Cow<'s, str>,
}

pub fn pieces(selector: &str) -> impl Iterator<Item = Piece<'_>> {
  let mut reader = Reader { rest: selector };
  iter::from_fn(move || {
    let start = reader;
    let token = reader.token()?;
    let test = reader.attempt(|inside| (token == Token::SquareBracketBlock).then(|| inside.attribute_test())?);
    let written = reader.since(start);
    Some(Piece { token: test.is_none().then_some(token), written, css: test.map_or(written.into(), Cow::Owned) })
  })
}

/// Takes one token at a time, since jQuery's bare values are none: that of `[accept=image/*]` would open a comment.
#[derive(Clone, Copy)]
struct Reader<'s> {
  rest: &'s str,
}

impl<'s> Reader<'s> {
  fn token(&mut self) -> Option<Token<'s>> {
    let mut input = ParserInput::new(self.rest);
    let mut parser = Parser::new(&mut input);
    let token = parser.next_including_whitespace_and_comments().ok()?.clone();
    self.rest = &self.rest[parser.position().byte_index()..];
    Some(token)
  }

  /// Moves on only if `read` succeeds.
  fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
    let mut ahead = *self;
    read(&mut ahead).inspect(|_| *self = ahead)
  }

  /// The next token as written, if it is a wanted one.
  fn take(&mut self, is_wanted: impl FnOnce(&Token) -> bool) -> Option<&'s str> {
    let start = *self;
    self.attempt(|ahead| ahead.token().filter(is_wanted)).map(|_| self.since(start))
  }

  fn since(&self, earlier: Self) -> &'s str {
    &earlier.rest[..earlier.rest.len() - self.rest.len()]
  }

  fn skip_space(&mut self) {
    self.rest = self.rest.trim_start_matches(is_js_space);
  }

  /// What follows a `[`, if that compares an attribute with a value.
  fn attribute_test(&mut self) -> Option<String> {
    self.skip_space();
    let name = self.take(|token| matches!(token, Token::Ident(_)))?;
    self.skip_space();
    let operator = self.operator()?;
    self.skip_space();
    let value = self.value();
    let flag = self.attempt(Self::flag).unwrap_or_default();
    self.skip_space();
    self.take(|token| *token == Token::CloseSquareBracket)?;
    Some(match (operator, &*value) {
      // To cheerio, an absent attribute differs from every value but the empty one.
      ("!=", "\"\"" | "''") => format!("[{name}]:not([{name}={value}{flag}])"),
      ("!=", _) => format!(":not([{name}={value}{flag}])"),
      _ => format!("[{name}{operator}{value}{flag}]"),
    })
  }

  fn operator(&mut self) -> Option<&'s str> {
    use Token::{DashMatch, Delim, IncludeMatch, PrefixMatch, SubstringMatch, SuffixMatch};
    let start = *self;
    match self.token()? {
      Delim('=') | IncludeMatch | DashMatch | PrefixMatch | SuffixMatch | SubstringMatch => {}
      Delim('!') if self.token()? == Delim('=') => {}
      _ => return None,
    }
    Some(self.since(start))
  }

  /// In quotes.
  fn value(&mut self) -> Cow<'s, str> {
    if self.rest.starts_with(['"', '\''])
      && let Some(string) = self.take(|token| matches!(token, Token::QuotedString(_)))
    {
      return string.into();
    }
    let mut is_escaped = false;
    let ends_value = |&(at, letter): &(usize, char)| {
      let is_end = !is_escaped && (matches!(letter, '"' | '\'' | ']') || is_js_space(letter));
      is_escaped = !is_escaped && letter == '\\';
      is_end || at > LONGEST_SELECTOR
    };
    let (bare, rest) =
      self.rest.split_at(self.rest.char_indices().find(ends_value).map_or(self.rest.len(), |(at, _)| at));
    self.rest = rest;
    format!("\"{bare}\"").into()
  }

  /// The `i` or `s` that says whether case counts, with the space before it.
  fn flag(&mut self) -> Option<&'s str> {
    let start = *self;
    self.skip_space();
    self.rest = self.rest.strip_prefix(['i', 'I', 's', 'S'])?;
    Some(self.since(start))
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn css(selector: &str) -> String {
    pieces(selector).map(|piece| piece.css).collect()
  }

  #[test]
  fn a_bare_value_gains_quotes_whatever_tokens_it_would_make() {
    assert_eq!(css("[ src $= .js I ][a=]"), r#"[src$=".js" I][a=""]"#);
    assert_eq!(css(r"[a=image/*],[b*=url(],[c=é\]]"), r#"[a="image/*"],[b*="url("],[c="é\]"]"#);
  }

  #[test]
  fn an_absent_attribute_differs_from_every_value_but_the_empty_one() {
    assert_eq!(css("[a!=b][c!='']"), r#":not([a="b"])[c]:not([c=''])"#);
  }

  #[test]
  fn all_else_stays_as_written() {
    for selector in ["a[b] > c", r#"[a="[b!=1]"]"#, r"a\[b=c]", "[a=b", "[a='b]", "[a=b c]"] {
      assert_eq!(css(selector), selector);
    }
  }
}
