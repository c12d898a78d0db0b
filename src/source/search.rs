//! Searches for a byte that is near. `memchr` is quicker over long stretches, but costs a call that these do not.
//!
//! A search gives the offset of the first such byte at `from` or later, or else the length.

use wide::u8x16;

const WIDTH: usize = 16;

#[inline(always)]
pub fn any_of<const N: usize>(bytes: &[u8], from: usize, wanted: [u8; N]) -> usize {
  first(bytes, from, |chunk| among(chunk, wanted))
}

#[inline(always)]
pub fn has_any<const N: usize>(bytes: &[u8], wanted: [u8; N]) -> bool {
  any_of(bytes, 0, wanted) < bytes.len()
}

/// Space is ASCII whitespace, as HTML has it.
#[inline(always)]
pub fn space_or_any_of<const N: usize>(bytes: &[u8], from: usize, wanted: [u8; N]) -> usize {
  first(bytes, from, |chunk| spaces(chunk) | among(chunk, wanted))
}

#[inline(always)]
pub fn non_space(bytes: &[u8], from: usize) -> usize {
  match bytes.get(from) {
    Some(byte) if !byte.is_ascii_whitespace() => from,
    _ => first(bytes, from, |chunk| !spaces(chunk)),
  }
}

#[inline(always)]
fn spaces(chunk: u8x16) -> u8x16 {
  among(chunk, *b" \t\n\x0C\r")
}

#[inline(always)]
fn among<const N: usize>(chunk: u8x16, wanted: [u8; N]) -> u8x16 {
  wanted.into_iter().fold(u8x16::ZERO, |found, byte| found | chunk.simd_eq(u8x16::splat(byte)))
}

#[inline(always)]
fn first(bytes: &[u8], from: usize, fits: impl Fn(u8x16) -> u8x16) -> usize {
  let mut at = from;
  while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
    match fits(u8x16::from_array(*chunk)).to_bitmask() {
      0 => at += WIDTH,
      found => return at + found.trailing_zeros() as usize,
    }
  }
  let found = match (bytes.last_chunk(), bytes.len().saturating_sub(at)) {
    (_, 0) => 0,
    (Some(last), left) => fits(u8x16::from_array(*last)).to_bitmask() >> (WIDTH - left),
    (None, _) => fits(padded(&bytes[at..])).to_bitmask(),
  };
  bytes.len().min(at + found.trailing_zeros() as usize)
}

/// `bytes` is shorter than a chunk.
fn padded(bytes: &[u8]) -> u8x16 {
  u8x16::from_array(bytes.iter().rev().fold(0, |chunk, &byte| chunk << 8 | u128::from(byte)).to_le_bytes())
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::testing::Dice;

  #[test]
  fn each_search_agrees_with_a_walk_over_every_byte() {
    for mut dice in Dice::for_cases(3000) {
      let text =
        dice.text(&["a", "abcdefghijklm", "             ", "\t", "\n", "\x0B", "\x0C", "\r", "\0", "<", "é"], 8);
      let (bytes, from) = (text.as_bytes(), dice.below(text.len() + 2));
      let walk = |fits: fn(u8) -> bool| (from..bytes.len()).find(|&at| fits(bytes[at])).unwrap_or(bytes.len());
      assert_eq!(any_of(bytes, from, *b"<\0"), walk(|byte| byte == b'<' || byte == 0), "{text:?} from {from}");
      assert_eq!(space_or_any_of(bytes, from, *b"<"), walk(|byte| byte == b'<' || byte.is_ascii_whitespace()));
      assert_eq!(non_space(bytes, from), walk(|byte| !byte.is_ascii_whitespace()), "{text:?} from {from}");
    }
  }
}
