//! Follows the HTML of a template far enough to know how each value has to be escaped.

use super::tree::Place;

/// Elements whose content holds no tags.
const TEXT_ONLY: [&str; 4] = ["script", "style", "textarea", "title"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
  Text,
  Comment,
  Tag,
  BeforeValue,
  Unquoted,
  Quoted(u8),
}

/// The mode, and the text-only element whose start tag or content it is in.
type State = (Mode, Option<&'static str>);

/// Every state that the output may be in. There are several after a block that leaves a tag or a quote open, since
/// the block may be skipped.
#[derive(Clone)]
pub struct Position(Vec<State>);

impl Position {
  pub fn start() -> Self {
    Self(vec![(Mode::Text, None)])
  }

  pub fn pass_text(&mut self, text: &str) {
    for state in &mut self.0 {
      let mut rest = text.as_bytes();
      while let [byte, after @ ..] = from_next_change(state.0, rest) {
        *state = step(*state, *byte, after);
        rest = after;
      }
    }
    self.drop_repeats();
  }

  /// The place of a value that stands here, before the text `next`.
  pub fn pass_value(&mut self, next: &str) -> Place {
    let is_whole = self.0.iter().all(|state| state.0 == Mode::BeforeValue)
      && next.starts_with(|letter: char| letter.is_ascii_whitespace() || letter == '>');
    let mut place = if is_whole { Place::Whole } else { Place::Text };
    for (mode, _) in &mut self.0 {
      if *mode == Mode::BeforeValue {
        *mode = Mode::Unquoted;
      }
      place = place.max(match mode {
        Mode::Text | Mode::Comment => Place::Text,
        Mode::Quoted(_) => Place::Quoted,
        _ => Place::Unquoted,
      });
    }
    place
  }

  pub fn join(&mut self, other: Self) {
    self.0.extend(other.0);
    self.drop_repeats();
  }

  fn drop_repeats(&mut self) {
    self.0.sort_unstable();
    self.0.dedup();
  }
}

fn starts_with_name(text: &[u8], name: &str) -> bool {
  text.split_at_checked(name.len()).is_some_and(|(head, rest)| {
    head.eq_ignore_ascii_case(name.as_bytes())
      && rest.first().is_none_or(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte))
  })
}

/// In most of a page, only one byte can change the mode.
fn from_next_change(mode: Mode, text: &[u8]) -> &[u8] {
  let sought = match mode {
    Mode::Text => b'<',
    Mode::Comment => b'-',
    Mode::Quoted(quote) => quote,
    _ => return text,
  };
  &text[memchr::memchr(sought, text).unwrap_or(text.len())..]
}

fn step(state: State, byte: u8, after: &[u8]) -> State {
  let (mode, element) = state;
  let is_space = byte.is_ascii_whitespace();
  match (mode, byte) {
    (Mode::Text, b'<') => match (element, after) {
      (Some(name), [b'/', rest @ ..]) if starts_with_name(rest, name) => (Mode::Tag, None),
      (None, [b'!', b'-', b'-', ..]) => (Mode::Comment, None),
      // At the end of a text, a value may supply the name.
      (None, [] | [b'a'..=b'z' | b'A'..=b'Z', ..]) => {
        (Mode::Tag, TEXT_ONLY.into_iter().find(|name| starts_with_name(after, name)))
      }
      _ => state,
    },
    (Mode::Comment, b'-') if after.starts_with(b"->") => (Mode::Text, None),
    (Mode::Quoted(quote), _) if byte == quote => (Mode::Tag, element),
    (Mode::Tag | Mode::BeforeValue | Mode::Unquoted, b'>') => (Mode::Text, element),
    (Mode::Tag, b'/') if after.starts_with(b">") => (Mode::Tag, None),
    (Mode::Tag, b'=') => (Mode::BeforeValue, element),
    (Mode::BeforeValue, b'"' | b'\'') => (Mode::Quoted(byte), element),
    (Mode::BeforeValue, _) if !is_space => (Mode::Unquoted, element),
    (Mode::Unquoted, _) if is_space => (Mode::Tag, element),
    _ => state,
  }
}
