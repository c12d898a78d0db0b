//! From the bytes of a page to its text, in the encoding that a browser would choose.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::Document;
use crate::source::{Charset, Source};

/// Browsers look through the first 1,024 bytes, and Chromium on to the end of the head.
const PRESCAN_BYTES: usize = 1 << 16;

/// <https://html.spec.whatwg.org/#determining-the-character-encoding>
pub fn decode(bytes: Vec<u8>) -> (String, Charset) {
  let declared = declared(&bytes);
  Charset::decode(bytes, declared, WINDOWS_1252)
}

/// How a page has to be stored for its own declaration to be true.
pub fn declared_charset(text: &str) -> Option<Charset> {
  declared(text.as_bytes()).map(|encoding| Charset { encoding: encoding.output_encoding(), ..Charset::UTF8 })
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
  let bytes = &bytes[..bytes.len().min(PRESCAN_BYTES)];
  let is_keyword = |&at: &usize| {
    bytes[..at].trim_ascii_end().rchunks(7).next().is_some_and(|word| word.eq_ignore_ascii_case(b"charset"))
  };
  let mut candidates = memchr::memchr_iter(b'=', bytes).filter(is_keyword).take(4);
  candidates.find_map(|at| {
    let end = at + memchr::memchr(b'>', &bytes[at..])? + 1;
    let head = Source::of_text("", UTF_8.decode_without_bom_handling(&bytes[..end]).0.into_owned());
    Document::scan(head).tags().find_map(|tag| tag.declared_encoding())
  })
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_a_meta_tag_declares_the_encoding() {
    for (page, expected) in [
      ("<META CHARSET = latin1>", Some("windows-1252")),
      ("<meta content='text/html; charset=\"sjis\"' http-equiv=Content-Type>", Some("Shift_JIS")),
      ("<meta charset=utf-16>", Some("UTF-8")),
      ("<!-- <meta charset=gbk> --><script charset=gbk></script><meta charset=koi8-r>", Some("KOI8-R")),
      ("<meta content='charset=gbk'>", None),
      ("<meta charset=unheard-of>", None),
    ] {
      assert_eq!(declared_charset(page).map(|charset| charset.encoding.name()), expected, "{page}");
    }
    assert_eq!(decode(b"<meta charset=koi8-r>\xD1".to_vec()).0, "<meta charset=koi8-r>\u{44f}");
  }
}
