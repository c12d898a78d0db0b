//! Minifying token by token: every rule and declaration stays, in its order, and what was invalid stays invalid.

use super::{
  blocks::Place,
  syntax::{Role, Statement, Syntax},
  tokens::{Kind, Token, is_name_byte, number_length},
};
use crate::source::{Edits, Span, is_licence};

/// Properties in which a zero length needs no unit. In others, `flex` for one, the unit carries meaning.
const LENGTH_PROPERTIES: [&str; 12] =
  ["margin", "padding", "border", "top", "right", "bottom", "left", "inset", "width", "height", "box-shadow", "gap"];

pub fn minify(syntax: &Syntax) -> Edits {
  let mut minifier = Minifier { syntax, edits: Edits::default() };
  let mut done = 0;
  let outermost =
    if syntax.statements.first().is_some_and(|first| first.depth > 0) { Place::Style } else { Place::Sheet };
  let mut places = Vec::new();
  for (index, statement) in syntax.statements.iter().enumerate() {
    let place = places.last().copied().unwrap_or(outermost);
    match statement.role {
      Role::Open => places.push(place.inside(&syntax.name_of(statement))),
      Role::Close => _ = places.pop(),
      _ => {}
    }
    minifier.between(&syntax.tokens[done..statement.tokens.start]);
    let is_empty =
      |statement: &Statement| statement.role == Role::Declaration && syntax.tokens[statement.tokens.start].is(b';');
    let is_last =
      || syntax.statements[index + 1..].iter().find(|next| !is_empty(next)).is_none_or(|next| next.role == Role::Close);
    match statement.role {
      // Among rules, a semicolon spoils the next one.
      _ if is_empty(statement) && place.holds_rules_only() => {}
      _ if is_empty(statement) => minifier.edits.remove(syntax.span_of(statement)),
      Role::Declaration => minifier.declaration(statement, is_last()),
      // Browsers match this one byte for byte.
      Role::Directive if syntax.name_of(statement) == "@charset" => {}
      _ => minifier.prelude(statement),
    }
    done = statement.tokens.end;
  }
  minifier.between(&syntax.tokens[done..]);
  minifier.edits
}

/// The value of a `style` attribute, minified.
pub fn minify_declarations(text: &str) -> String {
  minified(&Syntax::of_declarations(text))
}

pub fn minify_sheet(text: &str) -> String {
  minified(&Syntax::of_sheet(text))
}

fn minified(syntax: &Syntax) -> String {
  if syntax.problem().is_some() { syntax.text.to_owned() } else { minify(syntax).apply(syntax.text) }
}

struct Minifier<'s> {
  syntax: &'s Syntax<'s>,
  edits: Edits,
}

impl<'s> Minifier<'s> {
  fn text(&self, token: &Token) -> &'s str {
    &self.syntax.text[token.span]
  }

  /// Whether it opens a style query or a custom function, whose arguments are compared as they are spelled.
  fn takes_text(&self, token: &Token) -> bool {
    token.kind == Kind::Function
      && (self.text(token).starts_with("--") || self.text(token).eq_ignore_ascii_case("style("))
  }

  fn between(&mut self, tokens: &[Token]) {
    for token in tokens {
      let is_first = || self.syntax.text[..token.span.start()].trim_ascii_start().is_empty();
      if token.kind != Kind::Comment || !is_licence(self.text(token), is_first()) {
        self.edits.remove(token.span);
      }
    }
  }

  /// Shrinks each stretch of trivia. `is_tight` says whether two tokens, inside so many brackets, may touch.
  fn gaps(&mut self, tokens: &[Token], is_tight: impl Fn(&Token, &Token, usize) -> bool) {
    let mut depth = 0_usize;
    let mut previous = 0;
    let mut verbatim_from = None;
    for (index, after) in tokens.iter().enumerate().filter(|(_, token)| !token.is_trivia()) {
      if index > previous + 1 && verbatim_from.is_none() {
        let before = &tokens[previous];
        let gap = Span::new(before.span.end(), after.span.start());
        let filler = if before.kind == Kind::BadString || before.is(b'\\') {
          "\n"
        } else if always_tight(before, after) || is_tight(before, after, depth) {
          ""
        } else if tokens[previous + 1..index].iter().all(|token| token.kind == Kind::Comment) {
          "/**/"
        } else if ends_in_hex_escape(self.text(before)) {
          // The escape takes the first space as its end.
          "  "
        } else {
          " "
        };
        if &self.syntax.text[gap] != filler {
          self.edits.replace(gap, filler);
        }
      }
      depth += usize::from(after.closer().is_some());
      depth = depth.saturating_sub(usize::from(after.is(b')') || after.is(b']')));
      verbatim_from = verbatim_from.filter(|&from| depth >= from).or(self.takes_text(after).then_some(depth));
      previous = index;
    }
  }

  fn prelude(&mut self, statement: &Statement) {
    let tokens = self.syntax.tokens_of(statement);
    if tokens[0].kind == Kind::AtKeyword {
      let has_features = matches!(&*self.syntax.name_of(statement), "@media" | "@container");
      return self.gaps(tokens, |before, _, depth| has_features && depth > 0 && before.is(b':'));
    }
    let is_combinator = |token: &Token| token.is(b'>') || token.is(b'+') || token.is(b'~');
    let is_word = |token: &Token| !matches!(token.kind, Kind::Number | Kind::Symbol(b'-' | b'='));
    self.gaps(tokens, |before, after, depth| {
      depth == 0 && (is_combinator(before) && is_word(after) || is_combinator(after) && is_word(before))
    });
    for window in tokens.windows(3).filter(|w| w[0].is(b'=') && w[1].kind == Kind::String && w[2].is(b']')) {
      let value = unquoted(self.text(&window[1]));
      if value.starts_with(|letter: char| letter.is_ascii_alphabetic()) && value.bytes().all(is_name_byte) {
        self.edits.replace(window[1].span, value);
      }
    }
  }

  fn declaration(&mut self, statement: &Statement, is_last: bool) {
    let tokens = self.syntax.tokens_of(statement);
    let value = self.syntax.value_of(statement);
    let name = self.syntax.name_of(statement);
    let colon = tokens.iter().find(|token| token.is(b':')).map(|token| token.span);
    let last = &tokens[tokens.len() - 1];
    if tokens.iter().any(|token| token.kind == Kind::BadString || token.is(b'\\')) {
      // The line end that cuts it short may lie beyond its last token.
      if !last.is(b';') {
        self.edits.insert(last.span.end(), "\n");
      }
      return;
    }
    if name.starts_with("--") || name == "initial-value" || name == "result" {
      self.custom_value(last, value);
    } else {
      // Internet Explorer reads its filters with a parser of its own.
      let is_opaque =
        name == "unicode-range" || value.iter().any(|token| token.is(b':') || token.is(b'=') || self.takes_text(token));
      self.gaps(tokens, |before, after, _| {
        let is_mark = |token: &Token, other: &Token| {
          Some(token.span) == colon || token.is(b'!') || (token.is(b'/') && !matches!(other.kind, Kind::Symbol(_)))
        };
        is_mark(before, after) || is_mark(after, before)
      });
      if !is_opaque {
        self.value(&name, value);
      }
    }
    if is_last && last.is(b';') && !(value.is_empty() && name.starts_with("--")) {
      self.edits.remove(last.span);
    }
  }

  /// Scripts read these values as text, so only the whitespace round them goes. An empty one needs its space.
  fn custom_value(&mut self, last: &Token, value: &[Token]) {
    if last.is(b':') && value.is_empty() {
      self.edits.insert(last.span.end(), " ");
    } else if !value.iter().all(Token::is_trivia) {
      for token in value.first().into_iter().chain(value.last()).filter(|token| token.kind == Kind::Space) {
        self.edits.remove(token.span);
      }
    }
  }

  fn value(&mut self, property: &str, tokens: &[Token]) {
    let takes_lengths = LENGTH_PROPERTIES
      .iter()
      .any(|name| property.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with('-')))
      && !property.starts_with("border-image");
    let mut functions = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
      let text = self.text(token);
      let stands_alone = || {
        let is_edge = |token: Option<&Token>| {
          token.is_none_or(|t| t.is_trivia() || matches!(t.kind, Kind::Function | Kind::Symbol(b',' | b')' | b'!')))
        };
        is_edge(index.checked_sub(1).map(|before| &tokens[before])) && is_edge(tokens.get(index + 1))
      };
      let shorter = match token.kind {
        Kind::Number if stands_alone() => shorter_number(text, takes_lengths && functions.is_empty()),
        Kind::Hash if functions.last().is_none_or(|name: &&str| !name.ends_with("element(")) => shorter_colour(text),
        Kind::String if functions.last().is_some_and(|name| name.eq_ignore_ascii_case("url(")) => {
          let is_plain = |byte: u8| byte > b' ' && !b"\"'()\\\x7F".contains(&byte);
          let url = unquoted(text);
          let is_last = tokens[index + 1..].iter().find(|t| t.kind != Kind::Space).is_some_and(|t| t.is(b')'));
          (is_last && !url.is_empty() && url.bytes().all(is_plain)).then(|| url.to_owned())
        }
        Kind::Function | Kind::Symbol(b'(') => {
          functions.push(text);
          None
        }
        Kind::Symbol(b')') => functions.pop().and(None),
        _ => None,
      };
      if let Some(shorter) = shorter {
        self.edits.replace(token.span, &shorter);
      }
    }
  }
}

fn always_tight(before: &Token, after: &Token) -> bool {
  matches!(before.kind, Kind::Function | Kind::Symbol(b'(' | b'[' | b','))
    || matches!(after.kind, Kind::Symbol(b')' | b']' | b',' | b';' | b'{'))
}

pub(super) fn ends_in_hex_escape(text: &str) -> bool {
  text.trim_end_matches(|letter: char| letter.is_ascii_hexdigit()).ends_with('\\')
}

fn unquoted(string: &str) -> &str {
  &string[1..string.len() - 1]
}

fn shorter_number(text: &str, zero_needs_no_unit: bool) -> Option<String> {
  let (number, unit) = text.split_at(number_length(text.as_bytes()));
  if zero_needs_no_unit && number == "0" && matches!(unit, "px" | "em" | "rem") {
    return Some("0".to_owned());
  }
  let (sign, digits) = number.split_at(usize::from(number.starts_with(['+', '-'])));
  let (whole, fraction) = digits.split_once('.').filter(|_| !number.contains(['e', 'E']))?;
  let shorter = match (whole.trim_start_matches('0'), fraction.trim_end_matches('0')) {
    // Where only integers are valid, `1.0` is not one.
    (_, "") if unit.is_empty() => return None,
    ("", "") => format!("{sign}0{unit}"),
    (whole, "") => format!("{sign}{whole}{unit}"),
    (whole, fraction) => format!("{sign}{whole}.{fraction}{unit}"),
  };
  (shorter.len() < text.len()).then_some(shorter)
}

pub(super) fn shorter_colour(text: &str) -> Option<String> {
  let digits = &text.as_bytes()[1..];
  let is_doubled =
    digits.chunks(2).all(|pair| matches!(pair, [a, b] if a.is_ascii_hexdigit() && a.eq_ignore_ascii_case(b)));
  let halved = || digits.iter().step_by(2).map(|&digit| char::from(digit.to_ascii_lowercase()));
  (matches!(digits.len(), 6 | 8) && is_doubled).then(|| std::iter::once('#').chain(halved()).collect())
}
