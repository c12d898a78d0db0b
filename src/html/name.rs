//! The name of a tag or an attribute in one number. Every feature asks every tag for its name, and that takes one
//! comparison this way.

use std::borrow::Cow;

use crate::source::{Span, lower_case, search};

/// How many of a name's bytes it holds.
const HELD: usize = 7;
const ONES: u64 = u64::from_le_bytes([1; 8]);
const IS_PLAIN: u64 = 1 << 63;

/// The name's first bytes in lower case, its length, and whether it is known to be in lower case as written.
#[derive(Clone, Copy, Default)]
pub struct Gist(u64);

impl Gist {
  #[inline(always)]
  pub fn of(text: &str, name: Span) -> Self {
    let (bytes, held) = (&text.as_bytes()[name.start()..], name.len().min(HELD));
    let word = match bytes.first_chunk() {
      Some(chunk) => u64::from_le_bytes(*chunk) & ((1 << (8 * held)) - 1),
      None => bytes[..held].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    // Each sum carries into the top bit of the bytes that are past a bound.
    let low = word & (ONES * 0x7F);
    let capitals = (low + ONES * (0x80 - b'A' as u64)) & !(low + ONES * (0x7F - b'Z' as u64)) & !word & (ONES * 0x80);
    let is_plain = capitals == 0 && name.len() <= HELD;
    Self(word | capitals >> 2 | (name.len().min(0x7F) as u64) << 56 | if is_plain { IS_PLAIN } else { 0 })
  }
}

/// Whether a `Name` is one of some literals. A loop over them would work out their gists each time.
macro_rules! is_any {
  ($name:expr, $($wanted:literal)|+) => {
    ($($name.is($wanted))|+)
  };
}
pub(super) use is_any;

/// A name where it stands in a page.
#[derive(Clone, Copy)]
pub struct Name<'t> {
  pub text: &'t str,
  pub span: Span,
  pub gist: Gist,
}

impl<'t> Name<'t> {
  #[inline(always)]
  pub fn at(text: &'t str, span: Span) -> Self {
    Self { text, span, gist: Gist::of(text, span) }
  }

  /// One that stands alone.
  #[inline(always)]
  pub fn of(name: &'t str) -> Self {
    Self::at(name, Span::new(0, name.len()))
  }

  #[inline]
  pub fn written(self) -> &'t str {
    &self.text[self.span]
  }

  /// In any case. The gist of a literal is worked out by the compiler.
  #[inline(always)]
  pub fn is(self, wanted: &str) -> bool {
    self.equals(Name::of(wanted))
  }

  #[inline(always)]
  pub fn equals(self, other: Name) -> bool {
    (self.gist.0 ^ other.gist.0) & !IS_PLAIN == 0
      && (other.span.len() <= HELD || self.written().eq_ignore_ascii_case(other.written()))
  }

  #[inline(always)]
  pub fn has_any<const N: usize>(self, bytes: [u8; N]) -> bool {
    search::any_of(&self.text.as_bytes()[..self.span.end()], self.span.start(), bytes) < self.span.end()
  }

  #[inline(always)]
  pub fn in_lower_case(self) -> Cow<'t, str> {
    if self.gist.0 & IS_PLAIN == 0 { lower_case(self.written()) } else { self.written().into() }
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::testing::Dice;

  #[test]
  fn it_compares_and_lowers_as_the_text_would() {
    for mut dice in Dice::for_cases(20_000) {
      let pieces = ["a", "A", "z", "Z", "@", "[", "`", "{", "\0", "Á", "á", "abcdef", "ABCDEF"];
      let [name, wanted, after] = [0; 3].map(|_| dice.text(&pieces, 3));
      let (text, span) = (format!("<{name}{after}"), Span::new(1, 1 + name.len()));
      let own = Name::at(&text, span);
      assert_eq!(own.is(&wanted), name.eq_ignore_ascii_case(&wanted), "{name:?} and {wanted:?}");
      assert!(own.is(&name.to_ascii_uppercase()), "{name:?}");
      assert_eq!(own.in_lower_case(), name.to_ascii_lowercase());
    }
  }
}
