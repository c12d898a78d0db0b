//! Decodes and encodes without losing a byte, and escapes what an encoding cannot hold.

use std::{borrow::Cow, cell::LazyCell, fmt::Write};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Edits, Span};

/// A byte that its encoding cannot read is carried as this code point plus the byte, and written back unchanged.
const STRAY_BYTES: u32 = 0x10_FF00;

/// How a file's characters are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Charset {
  pub encoding: &'static Encoding,
  pub bom: bool,
  /// The file says what it is. Otherwise a browser reads it in the encoding of the page that uses it.
  pub declared: bool,
}

/// A language's way to write a character in ASCII.
#[derive(Clone, Copy)]
pub enum Escape {
  Css,
  /// The function gives the places of a script's names, in order. There a letter beyond U+FFFF is one escape.
  Script(fn(&str) -> Vec<Span>),
  Html,
}

impl Escape {
  /// Edits that escape the characters beyond ASCII that `is_allowed` turns down.
  pub fn edits(self, text: &str, is_allowed: impl Fn(char) -> bool) -> Edits {
    let mut edits = Edits::default();
    if !text.is_ascii() {
      let names = LazyCell::new(|| if let Self::Script(names_of) = self { names_of(text) } else { Vec::new() });
      let is_in_name =
        |at| names.get(names.partition_point(|name| name.end() <= at)).is_some_and(|it| it.start() <= at);
      for (at, letter) in text.char_indices().filter(|&(_, letter)| !letter.is_ascii() && !is_allowed(letter)) {
        let span = Span::new(at, at + letter.len_utf8());
        if letter.len_utf16() > 1 && is_in_name(at) {
          edits.replace(span, &format!("\\u{{{:x}}}", letter as u32));
        } else {
          edits.replace(span, &self.spell(letter, &text[..at], &text[span.end()..]));
        }
      }
    }
    edits
  }

  /// Each character is escaped without regard to what follows it, so in a sheet a space always ends the escape.
  pub fn in_ascii(self, text: &str) -> String {
    let pieces = text.split_inclusive(|letter: char| !letter.is_ascii());
    pieces.map(|piece| self.edits(piece, |_| false).apply(piece)).collect()
  }

  fn spell(self, letter: char, before: &str, after: &str) -> String {
    let mut escaped = String::new();
    match self {
      Self::Html => return format!("&#{};", letter as u32),
      // Only a quote is sure to end the escape, whatever is done to the text later.
      Self::Css => {
        _ = write!(escaped, "\\{:x}{}", letter as u32, if after.starts_with(['"', '\'']) { "" } else { " " })
      }
      Self::Script(_) => letter.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(escaped, "\\u{unit:04x}")),
    }
    // After a backslash the letter only stood for itself, and that backslash now opens the escape.
    let backslashes = before.bytes().rev().take_while(|&byte| byte == b'\\').count();
    escaped.split_off(backslashes % 2)
  }
}

impl Charset {
  pub const UTF8: Self = Self { encoding: UTF_8, bom: false, declared: true };

  /// Decodes by the byte order mark, else by `declared`, else as UTF-8 if it is valid, else by `fallback`.
  pub fn decode(
    mut bytes: Vec<u8>,
    declared: Option<&'static Encoding>,
    fallback: &'static Encoding,
  ) -> (String, Self) {
    let marked = Encoding::for_bom(&bytes);
    if let Some((_, length)) = marked {
      bytes.drain(..length);
    }
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    let known = marked.map(|(encoding, _)| encoding).or(declared.map(Encoding::output_encoding));
    let charset = |encoding| Self { encoding, bom: marked.is_some(), declared: known.is_some() };
    if known.is_none_or(|encoding| encoding == UTF_8) {
      match String::from_utf8(bytes) {
        Ok(text) => return (text, charset(UTF_8)),
        Err(error) => bytes = error.into_bytes(),
      }
    }
    let encoding = known.unwrap_or(fallback);
    (decode_losslessly(&bytes, encoding), charset(encoding))
  }

  pub fn encode(self, text: String) -> Vec<u8> {
    let text = if self.bom { format!("\u{FEFF}{text}") } else { text };
    // Every stray byte's code point starts with this byte in UTF-8.
    if self.encoding == UTF_8 && memchr::memchr(0xF4, text.as_bytes()).is_none() {
      return text.into_bytes();
    }
    let mut bytes = Vec::with_capacity(text.len());
    for part in text.split_inclusive(|letter| stray_byte(letter).is_some()) {
      let stray = part.chars().next_back().and_then(stray_byte);
      let letters = if stray.is_some() { &part[..part.len() - 4] } else { part };
      match self.encoding {
        encoding if encoding == UTF_16LE => bytes.extend(letters.encode_utf16().flat_map(u16::to_le_bytes)),
        encoding if encoding == UTF_16BE => bytes.extend(letters.encode_utf16().flat_map(u16::to_be_bytes)),
        encoding => bytes.extend_from_slice(&encoding.encode(letters).0),
      }
      bytes.extend(stray);
    }
    bytes
  }

  /// The charset in which a browser reads an unmarked script or sheet of a page that has this one.
  pub fn inherited(self) -> Self {
    let encoding = self.encoding.output_encoding();
    Self { encoding, bom: encoding != self.encoding, declared: self.declared }
  }

  /// Whether `letter` is sure to reach the browser as itself.
  pub fn holds(self, letter: char) -> bool {
    self.declared && !self.encoding.encode(letter.encode_utf8(&mut [0; 4])).2
  }

  /// What the bytes of `text` say when they are read as `other`.
  pub fn reread(self, text: &str, other: Self) -> Cow<'_, str> {
    let encoding = other.encoding.output_encoding();
    if self.encoding == encoding || text.is_ascii() {
      return Cow::Borrowed(text);
    }
    Cow::Owned(decode_losslessly(&self.encode(text.to_owned()), encoding))
  }
}

fn stray_byte(letter: char) -> Option<u8> {
  (letter as u32).checked_sub(STRAY_BYTES).map(|byte| byte as u8)
}

fn decode_losslessly(bytes: &[u8], encoding: &'static Encoding) -> String {
  let mut decoder = encoding.new_decoder_without_bom_handling();
  let mut text = String::new();
  let mut done = 0;
  loop {
    text.reserve((bytes.len() - done).min(1 << 16) * 3 + 16);
    let (result, read) = decoder.decode_to_string_without_replacement(&bytes[done..], &mut text, true);
    done += read;
    match result {
      DecoderResult::InputEmpty => return text,
      DecoderResult::OutputFull => {}
      DecoderResult::Malformed(length, after) => {
        let end = done.saturating_sub(after.into());
        let strays = &bytes[end.saturating_sub(length.into())..end];
        text.extend(strays.iter().filter_map(|&byte| char::from_u32(STRAY_BYTES + u32::from(byte))));
      }
    }
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

  use crate::testing::Dice;

  fn decoded(bytes: &[u8], declared: Option<&'static Encoding>) -> (String, &'static str, bool) {
    let (text, charset) = Charset::decode(bytes.to_vec(), declared, WINDOWS_1252);
    (text, charset.encoding.name(), charset.declared)
  }

  #[test]
  fn a_mark_outranks_a_declaration_which_outranks_a_guess() {
    assert_eq!(decoded(b"\xEF\xBB\xBF\xC3\xA9", Some(SHIFT_JIS)), ("\u{e9}".into(), "UTF-8", true));
    assert_eq!(decoded(b"\xFE\xFF\0\xE9", Some(UTF_8)), ("\u{e9}".into(), "UTF-16BE", true));
    assert_eq!(decoded(b"\xC3\xA9", Some(WINDOWS_1252)), ("\u{c3}\u{a9}".into(), "windows-1252", true));
    assert_eq!(decoded(b"\xC3\xA9", None), ("\u{e9}".into(), "UTF-8", false));
    assert_eq!(decoded(b"\x80", None), ("\u{20ac}".into(), "windows-1252", false));
  }

  #[test]
  fn in_ascii_a_backslash_before_a_character_goes_with_it() {
    assert_eq!(Escape::Script(|_| Vec::new()).in_ascii(r#""\é\\😀""#), r#""\u00e9\\\ud83d\ude00""#);
    assert_eq!(Escape::Css.in_ascii(r#""é\é\\😀""#), r#""\e9 \e9 \\\1f600 ""#);
  }

  #[test]
  fn a_declaration_of_utf_16_without_a_mark_means_utf_8() {
    assert_eq!(decoded(b"ab", Some(UTF_16LE)), ("ab".into(), "UTF-8", true));
  }

  #[test]
  fn bytes_that_the_encoding_cannot_read_are_written_back_unchanged() {
    for mut dice in Dice::for_cases(2000) {
      let mark = dice.pick(&[&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"]);
      let rest = (0..dice.below(12)).map(|_| dice.pick(b"a\0\x80\x81\xA9\xC3\xD8\xDC\xE2\xF0\xFF"));
      let bytes: Vec<u8> = mark.iter().copied().chain(rest).collect();
      let (text, charset) = Charset::decode(bytes.clone(), dice.pick(&[None, Some(UTF_8)]), WINDOWS_1252);
      assert_eq!(charset.encode(text), bytes, "{charset:?}");
    }
  }

  #[test]
  fn each_language_has_its_own_escapes() {
    let escaped = |escape: Escape, text| escape.edits(text, |letter| letter == '\u{df}').apply(text);
    assert_eq!(escaped(Escape::Html, "\u{df}\u{e9}\u{1f600}"), "\u{df}&#233;&#128512;");
    assert_eq!(escaped(Escape::Css, "'\u{e9}a\u{e9}'"), r"'\e9 a\e9'");
    let script = Escape::Script(|_| vec![Span::new(0, 4)]);
    assert_eq!(escaped(script, "\u{20000}='\u{20000}'"), r"\u{20000}='\ud840\udc00'");
  }

  #[test]
  fn a_letter_that_was_escaped_as_itself_gets_no_second_backslash() {
    let escaped = |text| Escape::Css.edits(text, |_| false).apply(text);
    assert_eq!([escaped("'\\\u{e9}'"), escaped("'\\\\\u{e9}'")], [r"'\e9'", r"'\\\e9'"]);
  }
}
