//! Numbers of 16 bits, as a font stores them.

pub fn words(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
  values.into_iter().flat_map(u16::to_be_bytes).collect()
}

pub fn word_at(bytes: &[u8], at: usize) -> Option<u16> {
  Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}
