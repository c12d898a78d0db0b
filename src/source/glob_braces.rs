//! The braces of a glob: lists such as `{a,{b,c}}`, and ranges such as `{01..10}` and `{a..e..2}`.

use rustc_hash::FxHashSet;

use super::{Result, limits};

const DEEPEST: usize = 32;
const LONGEST_CLASS: usize = 256;
const MOST_PATTERNS: usize = 10_000;
const MOST_BYTES: usize = 16 << 20;

/// The patterns without lists and ranges that `pattern` stands for, in its own order. Braces inside a group are that
/// group's business, or else `!({a,b})` would match both.
pub fn alternatives(pattern: &str) -> Result<Vec<String>> {
  let (mut found, mut seen, mut bytes) = (Vec::new(), FxHashSet::default(), 0);
  let (mut waiting, mut count) = (vec![pattern.to_owned()], 1);
  while let Some(next) = waiting.pop() {
    let Some((before, choices, after)) = first_choice(&next) else {
      found.extend(seen.insert(next.clone()).then_some(next));
      continue;
    };
    count += choices.len() - 1;
    if count > MOST_PATTERNS {
      return Err(limits::exceeded("the number of patterns that a glob's braces stand for", MOST_PATTERNS));
    }
    bytes += choices.len() * next.len();
    if bytes > MOST_BYTES {
      return Err(limits::exceeded("the size in bytes that a glob's braces expand to", MOST_BYTES));
    }
    waiting.extend(choices.iter().rev().map(|choice| format!("{before}{choice}{after}")));
  }
  Ok(found)
}

fn first_choice(pattern: &str) -> Option<(&str, Vec<String>, &str)> {
  let mut at = 0;
  while at < pattern.len() {
    let rest = &pattern[at..];
    if let Some((choices, after)) = enclosed(rest, *b"{,}") {
      let choices = match choices[..] {
        [only] => range(only),
        _ => Some(choices.into_iter().map(String::from).collect()),
      };
      if let Some(choices) = choices {
        return Some((&pattern[..at], choices, after));
      }
    }
    at += leading_group(rest).map_or_else(|| token_length(rest), |(_, _, after)| rest.len() - after.len());
  }
  None
}

/// The sign, the choices and the rest, if `pattern` starts with a group such as `+(a|b)`.
pub fn leading_group(pattern: &str) -> Option<(char, Vec<&str>, &str)> {
  let sign = pattern.chars().next().filter(|&sign| "?*+@!".contains(sign))?;
  let (choices, rest) = enclosed(&pattern[1..], *b"(|)")?;
  choices.iter().all(|choice| !choice.contains('/')).then_some((sign, choices, rest))
}

/// The choices in the brackets that `text` starts with, and what follows them.
pub fn enclosed(text: &str, [opener, separator, closer]: [u8; 3]) -> Option<(Vec<&str>, &str)> {
  text.bytes().next().filter(|&first| first == opener)?;
  let (mut choices, mut depth, mut start, mut at) = (Vec::new(), 1, 1, 1);
  while depth <= DEEPEST {
    let byte = *text.as_bytes().get(at)?;
    if depth == 1 && (byte == separator || byte == closer) {
      choices.push(&text[start..at]);
      start = at + 1;
    }
    depth = depth + usize::from(byte == opener) - usize::from(byte == closer);
    if depth == 0 {
      return Some((choices, &text[start..]));
    }
    at += token_length(&text[at..]);
  }
  None
}

/// That of the class, escape or letter that `text` starts with.
fn token_length(text: &str) -> usize {
  let letter_length = |from: usize| text[from..].chars().next().map_or(0, char::len_utf8);
  match text.as_bytes() {
    [b'\\', ..] if !cfg!(windows) => 1 + letter_length(1),
    [b'[', rest @ ..] => {
      // A class is never empty, so its first letter may be `]`.
      let first = 1 + usize::from(matches!(rest.first(), Some(b'!' | b'^')));
      let length = rest.iter().skip(first).take(LONGEST_CLASS).position(|&byte| byte == b']');
      length.map_or(1, |length| first + length + 2)
    }
    _ => letter_length(0),
  }
}

/// The words of a range, which is given without its braces. They stop at one past the limit.
pub fn range(text: &str) -> Option<Vec<String>> {
  let number = |text: &str| text.parse::<i64>().ok().filter(|_| text.len() <= 20 && !text.starts_with('+'));
  let letter = |text: &str| text.bytes().next().filter(|byte| text.len() == 1 && byte.is_ascii_alphabetic());
  let mut parts = text.splitn(3, "..");
  let (first, last) = (parts.next()?, parts.next()?);
  let step = i128::from(parts.next().map_or(Some(1), number)?).abs().max(1);
  let values = |from: i128, to: i128| {
    let count = ((to - from).abs() / step).min(MOST_PATTERNS as i128);
    (0..=count).map(move |index| from + index * step * (to - from).signum())
  };
  if let Some((from, to)) = letter(first).zip(letter(last)) {
    let letters = values(from.into(), to.into()).map(|code| char::from(code as u8));
    return Some(letters.filter(char::is_ascii_alphabetic).map(String::from).collect());
  }
  let is_padded = |text: &str| matches!(text.trim_start_matches('-').as_bytes(), [b'0', _, ..]);
  let width = if is_padded(first) || is_padded(last) { first.len().max(last.len()) } else { 0 };
  Some(values(number(first)?.into(), number(last)?.into()).map(|value| format!("{value:0width$}")).collect())
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn lists_and_ranges_expand_in_the_order_in_which_they_are_written() {
    for (pattern, expected) in [
      ("{b,a}.{js,css}", "b.js b.css a.js a.css"),
      ("a{,{.min,.dev},}", "a a.min a.dev"),
      ("{08..10}", "08 09 10"),
      ("{3..-3..3}", "3 0 -3"),
      ("{a..e..2}", "a c e"),
      ("{\u{e9},[,}]}", "\u{e9} [,}]"),
    ] {
      assert_eq!(alternatives(pattern).unwrap().join(" "), expected);
    }
  }

  #[test]
  fn braces_that_offer_no_choice_stay() {
    for pattern in ["{a}", "{a,b", "{1..b}", "[{a,b}]", "!({a,b}).js"] {
      assert_eq!(alternatives(pattern).unwrap(), [pattern]);
    }
  }

  #[test]
  fn a_pattern_that_stands_for_too_many_is_refused() {
    assert_eq!(alternatives("{1..10000}").unwrap().len(), 10_000);
    for pattern in ["{1..10001}", "{1..9223372036854775807}", &"{a,b}".repeat(64)] {
      assert_eq!(alternatives(pattern).unwrap_err().code, "limit", "{pattern}");
    }
  }
}
