//! Digests of files and of inline code, wherever they are written.

use std::collections::BTreeSet;

use md5::Md5;
use sha1::Sha1;
use sha2::{Digest, Sha256, Sha384, Sha512};

use super::words::unescaped;

/// Told apart by their length.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sum(Vec<u8>);

impl Sum {
  pub fn len(&self) -> usize {
    self.0.len()
  }

  /// The digest of `bytes` that is `length` bytes long.
  pub fn of(bytes: &[u8], length: usize) -> Self {
    Self(match length {
      16 => Md5::digest(bytes).to_vec(),
      20 => Sha1::digest(bytes).to_vec(),
      32 => Sha256::digest(bytes).to_vec(),
      48 => Sha384::digest(bytes).to_vec(),
      _ => Sha512::digest(bytes).to_vec(),
    })
  }
}

/// Whether `sums` has a digest of this inline code.
pub fn holds_inline(sums: &BTreeSet<Sum>, code: &str) -> bool {
  !sums.is_empty() && {
    // The HTML parser has made its line ends LF.
    let code = code.replace("\r\n", "\n").replace('\r', "\n");
    let is_used = |length: &usize| sums.iter().any(|sum| sum.len() == *length);
    [32, 48, 64].into_iter().filter(is_used).any(|length| sums.contains(&Sum::of(code.as_bytes(), length)))
  }
}

/// Those written as `sha256-…`, each with its offset.
pub fn labelled(text: &str) -> impl Iterator<Item = (Sum, usize)> {
  memchr::memchr_iter(b'-', text.as_bytes()).filter_map(|dash| {
    let label =
      text.get(dash.checked_sub(6)?..dash).filter(|label| label.as_bytes()[..3].eq_ignore_ascii_case(b"sha"))?;
    let length = [("256", 32), ("384", 48), ("512", 64)].into_iter().find(|(bits, _)| label.ends_with(bits))?.1;
    let is_digit = |letter: char| letter.is_ascii_alphanumeric() || "+/-_\\".contains(letter);
    let written = text[dash + 1..text.floor_char_boundary(dash + 512)].split(|letter| !is_digit(letter)).next()?;
    let digits = unescaped(written).trim_end_matches(['=', '\'', '"']).replace('-', "+").replace('_', "/");
    let bytes = base64_simd::forgiving_decode_to_vec(digits.as_bytes()).ok()?;
    (bytes.len() == length).then_some((Sum(bytes), dash - 6))
  })
}

/// Those written as bare hexadecimal words, as in a precache list, each with its offset.
pub fn bare(text: &str) -> impl Iterator<Item = (Sum, usize)> {
  let words = if text.len() < 32 { "" } else { text }.split(|letter: char| !letter.is_ascii_alphanumeric());
  words.filter(|word| matches!(word.len(), 32 | 40 | 64 | 96 | 128)).filter_map(|word| {
    let bytes = (0..word.len()).step_by(2).map(|at| u8::from_str_radix(&word[at..at + 2], 16).ok());
    Some((Sum(bytes.collect::<Option<_>>()?), crate::source::Span::of(word, text).start()))
  })
}
