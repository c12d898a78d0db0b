//! What a job gets beside its options.

use std::sync::Arc;

use crate::{
  site::Session,
  source::{Charset, Result, Source},
};

pub enum Input {
  Text(String),
  Bytes(Vec<u8>),
  /// For a build, which has no text.
  Session(Arc<Session>),
}

impl Input {
  pub(super) fn size(&self) -> usize {
    match self {
      Self::Text(text) => text.len(),
      Self::Bytes(bytes) => bytes.len(),
      Self::Session(_) => 0,
    }
  }

  pub(super) fn bytes(self) -> Vec<u8> {
    match self {
      Self::Text(text) => text.into_bytes(),
      Self::Bytes(bytes) => bytes,
      Self::Session(_) => Vec::new(),
    }
  }

  pub(super) fn text(self) -> Result<Arc<Source>> {
    self.source("", |bytes| Charset::decode(bytes, None, encoding_rs::UTF_8))
  }

  /// `decode` is for bytes: a text is taken as it is.
  pub(super) fn source(self, name: &str, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Source>> {
    let source = match self {
      Self::Text(text) => Source::of_text(name, text),
      other => Source::new(name, decode(other.bytes())),
    };
    Source::check_size(source.text.len()).map_err(|error| error.in_file(name))?;
    Ok(source)
  }

  pub(super) fn session(self) -> Arc<Session> {
    if let Self::Session(session) = self { session } else { Arc::default() }
  }
}
