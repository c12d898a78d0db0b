//! What the words between two delimiters mean.

#[derive(Clone, Copy)]
pub enum Block<'t> {
  If { name: &'t str, negated: bool },
  Scope { name: &'t str },
  Loop { name: &'t str, item: &'t str, counter: Option<&'t str> },
  Translation,
}

/// What an opening tag and its closing tag share: a loop's item, and the name.
pub type Key<'t> = (Option<&'t str>, &'t str);

/// No name can hold this sign.
pub const TRANSLATION: Key = (None, "#");

#[derive(Clone, Copy)]
pub enum Token<'t> {
  Text(&'t str),
  Value { name: &'t str, raw: bool },
  Partial { name: &'t str, template: &'t str, quoted: bool, raw: bool },
  Open(Block<'t>),
  Close(Key<'t>),
  Nothing,
}

impl<'t> Block<'t> {
  pub fn key(self) -> Key<'t> {
    match self {
      Self::If { name, .. } | Self::Scope { name } => (None, name),
      Self::Loop { name, item, .. } => (Some(item), name),
      Self::Translation => TRANSLATION,
    }
  }
}

/// None if the words make no tag, and so are text.
pub fn read(words: &str, raw: bool) -> Option<Token<'_>> {
  let words = words.trim_ascii();
  if words.is_empty() || words.contains('#') {
    return None;
  }
  let token = if let Some(rest) = words.strip_prefix('/') {
    Token::Close(as_loop(rest).map_or((None, rest.trim_ascii()), Block::key))
  } else if let Some(rest) = words.strip_prefix("?!") {
    Token::Open(Block::If { name: rest.trim_ascii(), negated: true })
  } else if let Some(rest) = words.strip_prefix('?') {
    Token::Open(Block::If { name: rest.trim_ascii(), negated: false })
  } else if let Some(rest) = words.strip_prefix('@') {
    Token::Open(Block::Scope { name: rest.trim_ascii() })
  } else if let Some(block) = as_loop(words) {
    Token::Open(block)
  } else if let (name, Some(template)) = at_colon(words) {
    let inside = ['\'', '"'].into_iter().find_map(|quote| template.strip_prefix(quote)?.strip_suffix(quote));
    Token::Partial { name, template: inside.unwrap_or(template), quoted: inside.is_some(), raw }
  } else {
    Token::Value { name: words, raw }
  };
  // Only what prints a value has a raw form.
  (!raw || matches!(token, Token::Value { .. } | Token::Partial { .. })).then_some(token)
}

fn at_colon(words: &str) -> (&str, Option<&str>) {
  words.split_once(':').map_or((words, None), |(before, after)| (before.trim_ascii(), Some(after.trim_ascii())))
}

fn as_loop(words: &str) -> Option<Block<'_>> {
  let (head, counter) = at_colon(words);
  let (item, name) = head.split_once('@')?;
  Some(Block::Loop { name: name.trim_ascii(), item: item.trim_ascii(), counter })
}
