//! The words of any text that may be URLs. A file's name is cut by the same rule, so the two can be compared whatever
//! spaces or brackets the name has.

use std::borrow::Cow;

use percent_encoding::percent_decode_str;

use crate::source::{fold, paths};

const SEPARATORS: [bool; 256] = {
  let (mut table, marks) = ([false; 256], b"\"'`<>(){}[],;=|*^:?#&+!$");
  let mut at = 0;
  while at <= b' ' as usize {
    table[at] = true;
    if at < marks.len() {
      table[marks[at] as usize] = true;
    }
    at += 1;
  }
  table
};
const LONGEST: usize = 1024;

pub fn is_separator(letter: char) -> bool {
  letter.is_ascii() && SEPARATORS[letter as usize]
}

/// The end of `path` that a text can name in one word, folded.
pub fn tail(path: &str) -> String {
  fold(path.rsplit(is_separator).next().unwrap_or_default())
}

pub fn has_extension(word: &str) -> bool {
  paths::file_name(word).rsplit_once('.').is_some_and(|(_, extension)| {
    extension.len() <= 12
      && extension.bytes().all(|byte| byte.is_ascii_alphanumeric())
      && extension.bytes().any(|byte| byte.is_ascii_alphabetic())
  })
}

/// Whether the word between `before` and `after` stands in a sentence, as in "Tooltips need popper.js".
pub fn is_in_prose(before: &str, after: &str) -> bool {
  let is_plain =
    |word: Option<&str>| word.is_some_and(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphabetic()));
  let after = after.strip_prefix([':', ',']).unwrap_or(after);
  is_plain(before.strip_suffix(' ').and_then(|before| before.rsplit(is_separator).next()))
    || (!before.ends_with('=') && is_plain(after.strip_prefix(' ').and_then(|after| after.split(is_separator).next())))
}

/// Calls `found` with each word that has a dot or a slash, its offset, and whether it stands in a sentence.
pub fn paths_in(text: &str, mut found: impl FnMut(&str, usize, bool)) {
  let bytes = text.as_bytes();
  let mut done = 0;
  while let Some(distance) = memchr::memchr2(b'.', b'/', &bytes[done..]) {
    let is_edge = |&byte: &u8| SEPARATORS[byte as usize];
    let mark = done + distance;
    let start = bytes[done..mark].iter().rposition(is_edge).map_or(done, |edge| done + edge + 1);
    done = bytes[mark..].iter().position(is_edge).map_or(bytes.len(), |edge| mark + edge);
    let word = &text[start..done];
    if word.len() > LONGEST || !word.bytes().any(|byte| byte.is_ascii_alphabetic()) {
      continue;
    }
    let in_prose = !word.contains('/') && is_in_prose(&text[..start], &text[done..]);
    if !word.contains(['\\', '%']) {
      found(word.trim_end_matches('.'), start, in_prose);
      continue;
    }
    // A backslash opens an escape, or parts the folders of a path that was typed on Windows.
    for spelling in [unescaped(word).into_owned(), word.replace('\\', "/")] {
      let decoded = percent_decode_str(&spelling).decode_utf8_lossy();
      decoded
        .split(is_separator)
        .filter(|part| part.contains(['.', '/']))
        .for_each(|part| found(part, start, in_prose));
    }
  }
}

/// Without the escapes of JSON and of regular expressions.
pub fn unescaped(word: &str) -> Cow<'_, str> {
  let Some((first, mut rest)) = word.split_once('\\') else { return word.into() };
  let mut result = first.to_owned();
  loop {
    let point = rest.strip_prefix('u').and_then(|digits| u32::from_str_radix(digits.get(..4)?, 16).ok());
    let (letter, length) = match (point, rest.bytes().next()) {
      (Some(point), _) => (Some(char::from_u32(point).unwrap_or(' ')), 5),
      (None, Some(byte)) if byte.is_ascii_alphabetic() => (Some(' '), 1),
      _ => (None, 0),
    };
    result.extend(letter);
    let Some((part, after)) = rest[length..].split_once('\\') else { return (result + &rest[length..]).into() };
    result.push_str(part);
    rest = after;
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  fn words(text: &str) -> Vec<(String, usize, bool)> {
    let mut words = Vec::new();
    paths_in(text, |word, at, in_prose| words.push((word.to_owned(), at, in_prose)));
    words
  }

  #[test]
  fn a_word_is_cut_out_of_any_syntax() {
    for (text, word, at) in [
      ("{\"src\":\"img/a.png?v=1\"}", "img/a.png", 8),
      ("url(\u{e9}.svg#b)", "\u{e9}.svg", 4),
      ("https://a.test/b", "//a.test/b", 6),
      ("1.5 / 2 a.js...", "a.js", 8),
    ] {
      assert_eq!(words(text), [(word.to_owned(), at, false)]);
    }
  }

  #[test]
  fn an_escaped_word_is_found_as_it_is_meant() {
    for (text, meant) in [
      (r"img\/a\u002epng/", "img/a.png/"),
      (r"img\a.png", "img/a.png"),
      (r"b\na\.png", "a.png"),
      ("img%2Fcaf%C3%A9.png", "img/caf\u{e9}.png"),
    ] {
      assert!(words(text).iter().any(|(word, ..)| word == meant), "{text} gave {:?}", words(text));
    }
  }

  #[test]
  fn a_bare_name_beside_a_plain_word_is_prose() {
    let texts =
      ["Tooltips need popper.js", "popper.js: not found", "see lib/popper.js", "a=popper.js defer", "a.js 2x"];
    assert_eq!(texts.map(|text| words(text)[0].2), [true, true, false, false, false]);
  }

  #[test]
  fn an_extension_is_short_and_has_a_letter() {
    assert_eq!(["a.mp3", ".7z", "v1.2", "a.b/c", "a.b-c"].map(has_extension), [true, true, false, false, false]);
  }

  #[test]
  fn a_file_name_is_cut_as_a_text_that_names_it_would_be() {
    assert_eq!(tail("img/My Logo.PNG"), "logo.png");
    assert_eq!(words("'img/my logo.png'").last().unwrap().0, "logo.png");
  }
}
