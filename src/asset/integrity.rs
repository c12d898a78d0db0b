//! The `sha256-…` values of `integrity` attributes and of Content Security Policies.

use sha2::{Digest, Sha256, Sha384, Sha512};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Algorithm {
  Sha256,
  Sha384,
  Sha512,
}

impl Algorithm {
  pub fn of(value: &str) -> Option<Self> {
    match value.split_once('-')?.0.to_ascii_lowercase().as_str() {
      "sha256" => Some(Self::Sha256),
      "sha384" => Some(Self::Sha384),
      "sha512" => Some(Self::Sha512),
      _ => None,
    }
  }

  pub fn digest(self, bytes: &[u8]) -> String {
    let (name, digest) = match self {
      Self::Sha256 => ("sha256", Sha256::digest(bytes).to_vec()),
      Self::Sha384 => ("sha384", Sha384::digest(bytes).to_vec()),
      Self::Sha512 => ("sha512", Sha512::digest(bytes).to_vec()),
    };
    format!("{name}-{}", base64_simd::STANDARD.encode_to_string(digest))
  }

  /// The digest of an inline script or style, whose line ends the HTML parser has made LF.
  pub fn digest_inline(self, text: &str) -> String {
    self.digest(text.replace("\r\n", "\n").replace('\r', "\n").as_bytes())
  }
}

/// The hashes in a policy or an `integrity` attribute.
pub fn hashes(text: &str) -> impl Iterator<Item = (Algorithm, &str)> {
  let words = text.split(|letter: char| !letter.is_ascii_alphanumeric() && !"+/-_=".contains(letter));
  words.filter_map(|word| Some((Algorithm::of(word)?, word)))
}

/// Policies may write a hash in the URL-safe alphabet, and without padding.
pub fn same(a: &str, b: &str) -> bool {
  let plain = |hash: &str| hash.get(7..).unwrap_or_default().trim_end_matches('=').replace('-', "+").replace('_', "/");
  plain(a) == plain(b)
}
