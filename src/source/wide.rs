//! Between UTF-8 and the two forms that JavaScript keeps a string in. Pages and code are long runs of ASCII, which these
//! loops convert with vector instructions, several times as fast as V8 or encoding_rs do.

use std::ops::BitOr;

/// A string as V8 holds it.
#[derive(Debug, PartialEq, Eq)]
pub enum Wide {
  Latin1(Vec<u8>),
  Utf16(Vec<u16>),
}

/// How many units at the start are ASCII.
pub fn ascii_run<U: Copy + Default + BitOr<Output = U> + Into<u32>>(units: &[U]) -> usize {
  const STRIDE: usize = 64;
  let is_ascii = |unit: U| unit.into() < 0x80;
  if !units.first().is_some_and(|&first| is_ascii(first)) {
    return 0;
  }
  let (strides, _) = units.as_chunks::<STRIDE>();
  let whole = strides.iter().take_while(|stride| is_ascii(stride.iter().fold(U::default(), |all, &one| all | one)));
  let done = whole.count() * STRIDE;
  done + units[done..].iter().take_while(|&&unit| is_ascii(unit)).count()
}

fn convert<U: From<u8>>(text: &str, push: impl Fn(&mut Vec<U>, char)) -> Vec<U> {
  let (mut units, mut rest) = (Vec::with_capacity(text.len()), text);
  loop {
    let (ascii, others) = rest.split_at(ascii_run(rest.as_bytes()));
    units.extend(ascii.as_bytes().iter().map(|&byte| U::from(byte)));
    let mut letters = others.chars();
    let Some(letter) = letters.next() else { return units };
    push(&mut units, letter);
    rest = letters.as_str();
  }
}

impl From<String> for Wide {
  fn from(text: String) -> Self {
    // Every letter past Latin-1 starts with a byte from 0xC4 on.
    match text.as_bytes().iter().copied().fold(0, u8::max) {
      ..0x80 => Self::Latin1(text.into_bytes()),
      0x80..0xC4 => Self::Latin1(convert(&text, |units, letter| units.push(letter as u8))),
      _ => Self::Utf16(convert(&text, |units, letter| units.extend_from_slice(letter.encode_utf16(&mut [0; 2])))),
    }
  }
}

/// `text` as strings to be joined. One wide letter would double the size of a whole page, so a long text that has any
/// comes in pieces, most of them narrow. V8 joins them when the text is first read.
pub fn pieces(text: String) -> Vec<Wide> {
  /// V8 makes a string of this size in memory that it has at hand. A larger one costs it fresh pages.
  const PIECE_BYTES: usize = 32 << 10;
  /// Past this, the pieces would outlive that memory, and be copied once more.
  const MOST_BYTES: usize = 4 << 20;
  if !(4 * PIECE_BYTES..MOST_BYTES).contains(&text.len()) || text.is_ascii() {
    return vec![text.into()];
  }
  let mut rest = text.as_str();
  let next = || {
    let piece;
    (piece, rest) = rest.split_at(rest.floor_char_boundary(PIECE_BYTES));
    (!piece.is_empty()).then(|| piece.to_owned().into())
  };
  std::iter::from_fn(next).collect()
}

/// A lone surrogate becomes U+FFFD.
pub fn from_utf16(mut rest: &[u16]) -> String {
  let mut bytes = Vec::with_capacity(rest.len() + rest.len() / 16);
  while !rest.is_empty() {
    let (ascii, others) = rest.split_at(ascii_run(rest));
    bytes.extend(ascii.iter().map(|&unit| unit as u8));
    let wide;
    (wide, rest) = others.split_at(others.iter().take_while(|&&unit| unit >= 0x80).count());
    for letter in char::decode_utf16(wide.iter().copied()) {
      bytes.extend_from_slice(letter.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]).as_bytes());
    }
  }
  String::from_utf8(bytes).unwrap_or_default()
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_text_gets_the_narrowest_form_that_holds_it() {
    assert_eq!(Wide::from("a\0".to_owned()), Wide::Latin1(vec![97, 0]));
    assert_eq!(Wide::from("aÿ\u{80}".to_owned()), Wide::Latin1(vec![97, 255, 128]));
    assert_eq!(Wide::from("ÿ\u{100}😀".to_owned()), Wide::Utf16(vec![255, 256, 0xD83D, 0xDE00]));
  }

  #[test]
  fn a_letter_survives_at_any_place_in_a_run() {
    for (before, letter) in (0..200).flat_map(|before| ['€', '😀'].map(|letter| (before, letter))) {
      let text = format!("{}{letter}{}", "a".repeat(before), "b".repeat(200 - before));
      let units: Vec<_> = text.encode_utf16().collect();
      assert_eq!(from_utf16(&units), text);
      assert_eq!(Wide::from(text), Wide::Utf16(units));
    }
  }

  #[test]
  fn only_the_pieces_with_a_wide_letter_are_wide() {
    let text = format!("{}😀{}", "a".repeat((32 << 10) - 1), "b".repeat(100 << 10));
    let (mut joined, mut are_wide) = (Vec::new(), Vec::new());
    for piece in pieces(text.clone()) {
      are_wide.push(matches!(piece, Wide::Utf16(_)));
      match piece {
        Wide::Latin1(bytes) => joined.extend(bytes.into_iter().map(u16::from)),
        Wide::Utf16(units) => joined.extend(units),
      }
    }
    assert_eq!(from_utf16(&joined), text);
    assert_eq!(are_wide, [false, true, false, false, false]);
  }

  #[test]
  fn a_lone_surrogate_is_replaced() {
    assert_eq!(from_utf16(&[0xD83D, 97, 0xDE00, 0xD83D]), "\u{FFFD}a\u{FFFD}\u{FFFD}");
  }
}
