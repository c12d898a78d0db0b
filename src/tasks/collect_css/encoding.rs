//! How pages and sheets are read, and stored again.

use std::sync::Arc;

use encoding_rs::{UTF_8, UTF_16LE, WINDOWS_1252};

use crate::{
  css, html,
  source::{Charset, Diagnostic, Result, Source},
};

pub struct Page {
  pub source: Arc<Source>,
  /// How it is to be stored. None for plain UTF-8, where no character stands for a stray byte.
  pub charset: Option<Charset>,
}

impl Page {
  pub fn of_text(text: String) -> Result<Self> {
    Source::check_size(text.len())?;
    Ok(Self { source: Source::of_text("", text), charset: None })
  }

  /// A page in an `encoding` that the user names is stored as UTF-8. Any other keeps its own.
  pub fn of_bytes(bytes: Vec<u8>, encoding: Option<&str>) -> Result<Self> {
    let converted = encoding.map(|name| convert(&bytes, name)).transpose()?.flatten();
    let is_utf8 = converted.is_some() || str::from_utf8(&bytes).is_ok();
    let (text, charset) = converted.unwrap_or_else(|| html::decode(bytes));
    let is_plain = is_utf8 && charset.encoding == UTF_8 && !charset.bom;
    Ok(Self { charset: (!is_plain).then_some(charset), ..Self::of_text(text)? })
  }

  pub fn is_legacy(&self) -> bool {
    self.charset.is_some_and(|charset| charset.encoding != UTF_8)
  }

  pub fn encode(&self, html: &str) -> Vec<u8> {
    self.charset.map_or_else(|| html.into(), |charset| charset.encode(html.to_owned()))
  }
}

/// The text of a sheet, and whether its characters do not depend on the encoding of the page.
pub fn decode_sheet(bytes: &[u8], encoding: Option<&str>) -> Result<(String, bool)> {
  let converted = encoding.map(|name| convert(bytes, name)).transpose()?.flatten();
  let (text, _) = converted.unwrap_or_else(|| css::decode(bytes.to_vec(), WINDOWS_1252));
  let has_own_encoding = text.starts_with("@charset") || text.as_bytes() != bytes;
  Ok((text, has_own_encoding))
}

/// Reads as Node's `Buffer` does. None for UTF-8, which leaves the choice to the text.
fn convert(bytes: &[u8], encoding: &str) -> Result<Option<(String, Charset)>> {
  let text: String = match encoding.to_ascii_lowercase().as_str() {
    "utf8" | "utf-8" => return Ok(None),
    "utf16le" | "utf-16le" | "ucs2" | "ucs-2" => {
      UTF_16LE.decode_without_bom_handling(&bytes[..bytes.len() / 2 * 2]).0.into_owned()
    }
    "latin1" | "binary" => bytes.iter().map(|&byte| char::from(byte)).collect(),
    "ascii" => bytes.iter().map(|&byte| char::from(byte & 0x7F)).collect(),
    "base64" => base64_simd::STANDARD.encode_to_string(bytes),
    "base64url" => base64_simd::URL_SAFE_NO_PAD.encode_to_string(bytes),
    "hex" => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
    // Node's own code and words, which the callers of uniator know.
    _ => return Err(Diagnostic::new("ERR_UNKNOWN_ENCODING", format!("Unknown encoding: {encoding}"))),
  };
  Ok(Some(Charset::decode(text.into_bytes(), None, UTF_8)))
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_named_encoding_is_that_of_node() {
    let read = |bytes: &[u8], name| decode_sheet(bytes, Some(name)).map(|(text, _)| text);
    assert_eq!(read(b"\xFF\xFE\xE9\0\0\xD8x", "UCS-2").unwrap(), "\u{e9}\u{FFFD}");
    assert_eq!(read(b"\x80", "latin1").unwrap(), "\u{80}");
    assert_eq!(read(b"\x80", "utf8").unwrap(), "\u{20ac}");
    assert!(read(b"a", "morse").is_err());
  }

  #[test]
  fn a_page_is_stored_as_it_was() {
    for bytes in [&b"\xEF\xBB\xBFa"[..], b"\xE9", b"<meta charset=utf-8>\xE9", "\u{10FFE9}".as_bytes()] {
      let page = Page::of_bytes(bytes.to_vec(), None).unwrap();
      assert_eq!(page.encode(&page.source.text), bytes);
    }
  }
}
