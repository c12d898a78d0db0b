//! The tokens of <https://drafts.csswg.org/css-syntax/#tokenization>, as spans. Every byte is in one token.

use std::borrow::Cow;

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
  Space,
  Comment,
  Ident,
  /// A name with its opening parenthesis.
  Function,
  AtKeyword,
  Hash,
  String,
  /// A string that a line end broke off.
  BadString,
  /// `url(…)` without quotes.
  Url,
  BadUrl,
  /// With its unit or percent sign.
  Number,
  /// `<!--` or `-->`.
  HtmlComment,
  Symbol(u8),
}

#[derive(Clone, Copy)]
pub struct Token {
  pub kind: Kind,
  pub span: Span,
}

impl Token {
  pub fn is_trivia(&self) -> bool {
    matches!(self.kind, Kind::Space | Kind::Comment)
  }

  pub fn is(&self, symbol: u8) -> bool {
    self.kind == Kind::Symbol(symbol)
  }

  /// The bracket that ends what this token opens.
  pub fn closer(&self) -> Option<u8> {
    match self.kind {
      Kind::Function | Kind::Symbol(b'(') => Some(b')'),
      Kind::Symbol(b'[') => Some(b']'),
      Kind::Symbol(b'{') => Some(b'}'),
      _ => None,
    }
  }
}

/// The tokens, and what would end the last one if the text broke off inside it.
pub fn tokenize(text: &str) -> (Vec<Token>, &'static str) {
  let mut scanner = Scanner { bytes: text.as_bytes(), at: 0, unfinished: "" };
  let mut tokens = Vec::with_capacity(text.len() / 4);
  while scanner.at < text.len() {
    let start = scanner.at;
    let kind = scanner.token();
    tokens.push(Token { kind, span: Span::new(start, scanner.at) });
  }
  (tokens, scanner.unfinished)
}

struct Scanner<'t> {
  bytes: &'t [u8],
  at: usize,
  unfinished: &'static str,
}

fn is_name_start(byte: u8) -> bool {
  byte.is_ascii_alphabetic() || byte == b'_' || byte >= 0x80
}

pub fn is_name_byte(byte: u8) -> bool {
  is_name_start(byte) || byte.is_ascii_digit() || byte == b'-'
}

fn is_line_end(byte: u8) -> bool {
  matches!(byte, b'\n' | b'\r' | b'\x0C')
}

/// The length of the number that `bytes` start with, without its unit.
pub fn number_length(bytes: &[u8]) -> usize {
  let digits = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
  let sign = |at: usize| usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
  let mut end = sign(0) + digits(sign(0));
  if bytes.get(end) == Some(&b'.') && digits(end + 1) > 0 {
    end += 1 + digits(end + 1);
  }
  if end == sign(0) {
    return 0;
  }
  let exponent = end + 1 + sign(end + 1);
  if matches!(bytes.get(end), Some(b'e' | b'E')) && digits(exponent) > 0 { exponent + digits(exponent) } else { end }
}

impl Scanner<'_> {
  fn peek(&self, ahead: usize) -> u8 {
    self.bytes.get(self.at + ahead).copied().unwrap_or(0)
  }

  fn skip(&mut self, wanted: impl Fn(u8) -> bool) {
    self.at += self.bytes[self.at..].iter().take_while(|&&byte| wanted(byte)).count();
  }

  fn take(&mut self, length: usize, kind: Kind) -> Kind {
    self.at += length;
    kind
  }

  fn starts_escape(&self, ahead: usize) -> bool {
    self.peek(ahead) == b'\\' && !is_line_end(self.peek(ahead + 1))
  }

  fn starts_ident(&self, ahead: usize) -> bool {
    let after_dash = ahead + usize::from(self.peek(ahead) == b'-');
    is_name_start(self.peek(after_dash)) || self.starts_escape(after_dash) || self.peek(after_dash) == b'-'
  }

  fn token(&mut self) -> Kind {
    let rest = &self.bytes[self.at..];
    match rest[0] {
      byte if byte.is_ascii_whitespace() => {
        self.skip(|byte| byte.is_ascii_whitespace());
        Kind::Space
      }
      byte if is_name_start(byte) => self.ident_like(),
      b'/' if self.peek(1) == b'*' => match memchr::memmem::find(&rest[2..], b"*/") {
        Some(length) => self.take(length + 4, Kind::Comment),
        None => {
          self.unfinished = "*/";
          self.take(rest.len(), Kind::Comment)
        }
      },
      quote @ (b'"' | b'\'') => self.string(quote),
      b'#' if is_name_byte(self.peek(1)) || self.starts_escape(1) => self.name_after(1, Kind::Hash),
      b'@' if self.starts_ident(1) => self.name_after(1, Kind::AtKeyword),
      b'<' if rest.starts_with(b"<!--") => self.take(4, Kind::HtmlComment),
      b'-' if rest.starts_with(b"-->") => self.take(3, Kind::HtmlComment),
      b'0'..=b'9' | b'+' | b'-' | b'.' if number_length(rest) > 0 => {
        self.at += number_length(rest);
        if self.starts_ident(0) {
          return self.name_after(0, Kind::Number);
        }
        self.take(usize::from(self.peek(0) == b'%'), Kind::Number)
      }
      b'-' | b'\\' if self.starts_ident(0) => self.ident_like(),
      byte => self.take(1, Kind::Symbol(byte)),
    }
  }

  fn escape(&mut self) {
    self.at += 1;
    let digits = self.bytes[self.at..].iter().take(6).take_while(|byte| byte.is_ascii_hexdigit()).count();
    self.at += digits;
    if self.bytes[self.at..].starts_with(b"\r\n") {
      self.at += 2;
    } else if digits == 0 || self.peek(0).is_ascii_whitespace() {
      self.at = self.bytes.len().min(self.at + 1);
    }
  }

  fn name_after(&mut self, prefix: usize, kind: Kind) -> Kind {
    self.at += prefix;
    loop {
      self.skip(is_name_byte);
      if !self.starts_escape(0) {
        return kind;
      }
      self.escape();
    }
  }

  fn ident_like(&mut self) -> Kind {
    let start = self.at;
    self.name_after(0, Kind::Ident);
    if self.peek(0) != b'(' {
      return Kind::Ident;
    }
    let is_url = self.bytes[start..self.at].eq_ignore_ascii_case(b"url");
    self.at += 1;
    let is_quoted = || matches!(self.bytes[self.at..].trim_ascii_start().first(), Some(b'"' | b'\''));
    if is_url && !is_quoted() { self.url() } else { Kind::Function }
  }

  fn url(&mut self) -> Kind {
    let mut kind = Kind::Url;
    self.skip(|byte| byte.is_ascii_whitespace());
    while let Some(&byte) = self.bytes.get(self.at) {
      match byte {
        b')' => return self.take(1, kind),
        b'\\' if self.starts_escape(0) => self.escape(),
        b'"' | b'\'' | b'(' | b'\\' => kind = self.take(1, Kind::BadUrl),
        _ if byte.is_ascii_whitespace() => {
          self.skip(|byte| byte.is_ascii_whitespace());
          kind = if self.peek(0) == b')' { kind } else { Kind::BadUrl };
        }
        _ => self.at += 1,
      }
    }
    self.unfinished = ")";
    kind
  }

  fn string(&mut self, quote: u8) -> Kind {
    self.at += 1;
    while let Some(&byte) = self.bytes.get(self.at) {
      match byte {
        _ if byte == quote => return self.take(1, Kind::String),
        _ if is_line_end(byte) => return Kind::BadString,
        b'\\' => self.escape(),
        _ => self.at += 1,
      }
    }
    self.unfinished = if quote == b'"' { "\"" } else { "'" };
    Kind::BadString
  }
}

/// What a name, or the inside of a string or URL, stands for.
pub fn unescape(text: &str) -> Cow<'_, str> {
  if !text.contains('\\') {
    return text.into();
  }
  let mut result = String::new();
  let mut rest = text;
  while let Some((before, after)) = rest.split_once('\\') {
    result.push_str(before);
    let digits = after.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    let mut letters = after[digits..].chars();
    if let Ok(point) = u32::from_str_radix(&after[..digits], 16) {
      result.push(char::from_u32(point).filter(|&letter| letter != '\0').unwrap_or(char::REPLACEMENT_CHARACTER));
      if letters.as_str().starts_with(|letter: char| letter.is_ascii_whitespace()) {
        letters.next();
      }
    } else {
      result.extend(letters.next().filter(|letter| !matches!(letter, '\n' | '\r')));
    }
    rest = letters.as_str();
  }
  (result + rest).into()
}

#[cfg(test)]
mod tests {
  use super::Kind::{AtKeyword, BadString, BadUrl, Comment, Function, Hash, HtmlComment, Ident, Number, Symbol, Url};
  use super::*;
  use crate::testing::Dice;

  fn tokens(text: &str) -> Vec<(Kind, &str)> {
    tokenize(text).0.iter().map(|token| (token.kind, &text[token.span])).collect()
  }

  #[test]
  fn each_of_these_is_one_token() {
    for (kind, texts) in [
      (Ident, &["--", "-a", "_\u{e9}1", r"a\:b", r"\31 a", "\\31\r\na"][..]),
      (Number, &["1", "+.5", "-1.5e-3px", "1em", "1e3", "50%", r"1\9"]),
      (Hash, &["#123", "#-"]),
      (AtKeyword, &["@-moz-document"]),
      (Function, &["calc("]),
      (Kind::String, &[r#""a\"'""#, "'a\\\nb'", "'/*'"]),
      (Url, &["url()", "URL( a/*;b )", r"url(a\)b)"]),
      (BadUrl, &["url(a b)", "url(a'b)", "url(a(b)"]),
      (Comment, &["/*/ ' **/"]),
      (HtmlComment, &["<!--", "-->"]),
    ] {
      texts.iter().for_each(|&text| assert_eq!(tokens(text), [(kind, text)]));
    }
  }

  #[test]
  fn a_token_ends_where_its_grammar_does() {
    assert_eq!(tokens("1.a"), [(Number, "1"), (Symbol(b'.'), "."), (Ident, "a")]);
    assert_eq!(tokens("1+2"), [(Number, "1"), (Number, "+2")]);
    assert_eq!(tokens("url('a')"), [(Function, "url("), (Kind::String, "'a'"), (Symbol(b')'), ")")]);
    assert_eq!(tokens("'a\nb"), [(BadString, "'a"), (Kind::Space, "\n"), (Ident, "b")]);
  }

  #[test]
  fn a_text_that_breaks_off_says_what_would_end_it() {
    assert_eq!(["/* a", "'a", "\"a", "url(a", "a("].map(|text| tokenize(text).1), ["*/", "'", "\"", ")", ""]);
  }

  #[test]
  fn escapes_stand_for_their_characters() {
    for (written, meant) in [
      (r"\41 b\000041b", "AbAb"),
      (r"a\ b\)\\", r"a b)\"),
      (r"\1f600", "\u{1f600}"),
      (r"\0 \d800 \110000", "\u{fffd}\u{fffd}\u{fffd}"),
      ("a\\\nb", "ab"),
    ] {
      assert_eq!(unescape(written), meant);
    }
  }

  #[test]
  fn the_tokens_cover_every_byte_of_any_text() {
    let pieces: Vec<_> =
      "a|e|1|.|-|+|%|#|@|\\|'|\"|(|)|url(|/*|*/|<!--|>| |\r|\n|\0|\u{e9}|\u{1f600}".split('|').collect();
    for mut dice in Dice::for_cases(5000) {
      let text = dice.text(&pieces, 12);
      let parts: Vec<_> = tokens(&text).into_iter().map(|(_, part)| part).collect();
      assert!(parts.concat() == text && !parts.contains(&""), "{text:?} gave {parts:?}");
    }
  }
}
