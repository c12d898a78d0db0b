//! The words and characters of one text: what it may put on a page as a class, an id, an icon or a letter.

use std::{borrow::Cow, sync::Arc};

use rustc_hash::FxHashSet;

use super::words::unescaped;
use crate::{
  css::{self, Need, Syntax},
  js::HOLE,
  source::url,
};

/// A shorter start or end counts only where a name has a joint, or "s" would stand for every plural.
const SHORTEST_LOOSE_PART: usize = 3;
const QUOTES: [char; 4] = ['"', '\'', '`', '\\'];

/// What a word may be of a name.
#[derive(Clone, Copy)]
enum Share {
  Whole,
  /// Up to one of its joints.
  Head,
  /// From one of its joints on.
  Tail,
  Start,
  End,
}

/// A word with its share. It is a hash: two that collide only keep more. `isOpen` and `is-open` are one word.
pub(super) type Key = u32;

fn key(share: Share, word: &str) -> Key {
  let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte.to_ascii_lowercase())).wrapping_mul(0x0100_0193);
  word.bytes().filter(|byte| !matches!(byte, b'-' | b'_')).fold(mix(0x811c_9dc5, share as u8), mix)
}

/// Texts and names are cut by the same rule, so a name such as `md:w-1/2` needs no rule of its own.
pub(super) fn words_in(text: &str) -> impl Iterator<Item = &str> {
  let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '-' && letter != '_');
  words.filter(|word| word.contains(char::is_alphanumeric))
}

/// Whether `name` is spelled out, going by the keys that `has` knows.
pub(super) fn spells(name: &str, has: &impl Fn(Key) -> bool) -> bool {
  words_in(name).all(|word| has(key(Share::Whole, word)))
}

/// Whether it is spelled out, or may be put together.
pub(super) fn may_spell(name: &str, has: &impl Fn(Key) -> bool) -> bool {
  let holds = |share, word| has(key(share, word));
  let may_join = |(start, end)| {
    holds(Share::Start, start)
      || holds(Share::End, end)
      || (is_joint(start, end)
        && (holds(Share::Head, start)
          || holds(Share::Tail, end)
          || (holds(Share::Whole, start) && holds(Share::Head, end))))
  };
  words_in(name)
    .all(|word| holds(Share::Whole, word) || word.char_indices().skip(1).any(|(at, _)| may_join(word.split_at(at))))
}

fn is_joint(start: &str, end: &str) -> bool {
  start.chars().next_back().zip(end.chars().next()).is_some_and(|(before, after)| {
    !(before.is_alphanumeric() && after.is_alphanumeric())
      || before.is_numeric() != after.is_numeric()
      || (before.is_lowercase() && after.is_uppercase())
  })
}

#[derive(Default)]
pub struct Vocabulary {
  pub(super) keys: FxHashSet<Key>,
  /// One bit for each.
  ascii: u128,
  beyond_ascii: FxHashSet<char>,
  /// What its rules put into a page.
  pub(super) inserted: Vec<(Need, String)>,
  /// Those that its declarations may name, once for each of its sheets that does.
  pub(super) animations: Vec<String>,
  /// It is markup that ends up in another page, under that page's sheets.
  pub is_partial: bool,
  /// It has server tags, and so may take in any partial.
  pub is_template: bool,
  /// The hosts whose scripts leave the page's markup alone.
  trusted: Arc<[String]>,
}

impl Vocabulary {
  pub fn new(trusted: Arc<[String]>) -> Self {
    Self { trusted, ..Self::default() }
  }

  pub fn is_empty(&self) -> bool {
    self.keys.is_empty() && self.beyond_ascii.is_empty() && self.inserted.is_empty()
  }

  pub fn spells(&self, name: &str) -> bool {
    spells(name, &|key| self.keys.contains(&key))
  }

  pub fn may_spell(&self, name: &str) -> bool {
    may_spell(name, &|key| self.keys.contains(&key))
  }

  pub fn trusts(&self, address: &str) -> bool {
    url::is_remote(address) && self.trusted.iter().any(|host| host.eq_ignore_ascii_case(url::host(address)))
  }

  pub(super) fn characters(&self) -> impl Iterator<Item = char> {
    (0..128_u8).filter(|bit| self.ascii >> bit & 1 == 1).map(char::from).chain(self.beyond_ascii.iter().copied())
  }

  /// Text that is shown.
  pub fn add_prose(&mut self, text: &str) {
    self.add_names(text);
    for letter in text.chars() {
      match letter.is_ascii() {
        true => self.ascii |= 1 << u32::from(letter),
        false => _ = self.beyond_ascii.insert(letter),
      }
    }
  }

  /// Whole names, such as the classes of a tag.
  pub fn add_names(&mut self, text: &str) {
    self.keys.extend(words_in(text).map(|word| key(Share::Whole, word)));
  }

  /// Names of which the server or a script fills in a part.
  pub fn add_patterns(&mut self, text: &str) {
    self.add_names(text);
    for (before, word, after) in in_context(text) {
      let is_long = word.len() >= SHORTEST_LOOSE_PART;
      if word.ends_with(['-', '_']) {
        self.keys.insert(key(Share::Head, word));
      } else if after.starts_with([HOLE, '%', '{', '$']) || ["<?", "<%", "#{"].iter().any(|tag| after.starts_with(tag))
      {
        self.keys.insert(key(if is_long { Share::Start } else { Share::Head }, word));
      }
      if word.starts_with(['-', '_']) {
        self.keys.insert(key(Share::Tail, word));
      } else if before.ends_with(HOLE) || ["?>", "%>", "}}"].iter().any(|tag| before.ends_with(tag)) {
        self.keys.insert(key(if is_long { Share::End } else { Share::Tail }, word));
      }
    }
  }

  /// A script's string, or the text of a file in any language. What ends a string may get more put after it.
  pub fn add_code(&mut self, text: &str) {
    self.add_prose(text);
    self.add_patterns(text);
    let ends_string = |(before, word, after): &(&str, &str, &str)| {
      let is_apart = before.is_empty() || before.ends_with(QUOTES) || before.ends_with(' ');
      word.len() > 1 && is_apart && (after.is_empty() || after.starts_with(QUOTES))
    };
    self.keys.extend(in_context(text).filter(ends_string).map(|(_, word, _)| key(Share::Head, word)));
    for decoded in [unescaped(text), htmlize::unescape(text)] {
      if let Cow::Owned(decoded) = decoded {
        self.add_prose(&decoded);
      }
    }
  }

  pub fn add_sheet(&mut self, syntax: &Syntax) {
    self.inserted.extend(css::inserted_texts(syntax));
    self.animations.extend(css::animations_in(syntax, syntax.statements.iter()).collect::<FxHashSet<_>>());
  }

  pub fn absorb(&mut self, other: Self) {
    self.keys.extend(other.keys);
    self.ascii |= other.ascii;
    self.beyond_ascii.extend(other.beyond_ascii);
    self.inserted.extend(other.inserted);
    self.animations.extend(other.animations);
  }
}

/// Each word, with all that stands before it and after it.
fn in_context(text: &str) -> impl Iterator<Item = (&str, &str, &str)> {
  words_in(text).map(move |word| {
    let span = crate::source::Span::of(word, text);
    (&text[..span.start()], word, &text[span.end()..])
  })
}

#[cfg(test)]
mod tests {
  use super::*;

  fn of_code(texts: &[&str]) -> Vocabulary {
    let mut vocabulary = Vocabulary::default();
    texts.iter().for_each(|text| vocabulary.add_code(&text.replace('§', &HOLE.to_string())));
    vocabulary
  }

  #[test]
  fn a_name_may_be_put_together_from_its_start_or_its_end() {
    let vocabulary = of_code(&["bs-§-auto", "item§", "popover", "§--open", "<i class=\"icon-{{name}}\">", "isActive"]);
    for name in ["bs-tooltip-end", "item3", "itemlarge", "popover-arrow", "menu--open", "icon-tea", "is-active"] {
      assert!(vocabulary.may_spell(name), "{name}");
    }
    for name in ["bsd", "popovers", "reopen", "iconic", "card"] {
      assert!(!vocabulary.may_spell(name), "{name}");
    }
    assert!(!vocabulary.spells("popover-arrow"));
  }

  #[test]
  fn prose_and_selectors_start_no_name() {
    let vocabulary = of_code(&["the table is full", ".modal", "§s"]);
    assert!(vocabulary.may_spell("table") && vocabulary.may_spell("modal"));
    assert!(!["table-dark", "modal-body", "rows"].iter().any(|name| vocabulary.may_spell(name)));
  }

  #[test]
  fn escapes_and_references_count_as_their_characters() {
    let letters: String = of_code(&[r"\u00e9 &#xf015;"]).characters().collect();
    assert!(letters.contains('é') && letters.contains('\u{f015}'));
  }
}
