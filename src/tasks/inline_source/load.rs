//! Reads pages and sources, and asks the caller for what is not on the disk.

use std::{path::Path, sync::Arc};

use encoding_rs::WINDOWS_1252;
use serde::{Deserialize, Serialize};

use super::{Found, MarkedSource};
use crate::{
  caller::{Caller, Question},
  css, html,
  source::{Charset, Diagnostic, Result, Source, disk},
};

pub enum Content {
  Text(String),
  Bytes(Vec<u8>),
}

impl Content {
  pub(super) fn into_text(self) -> String {
    match self {
      Self::Text(text) => text,
      Self::Bytes(bytes) => {
        String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
      }
    }
  }

  pub(super) fn bytes(&self) -> &[u8] {
    match self {
      Self::Text(text) => text.as_bytes(),
      Self::Bytes(bytes) => bytes,
    }
  }
}

/// The page goes back to the caller as a string, so one in UTF-8 keeps its byte order mark.
pub fn read_page(path: &Path) -> Result<Arc<Source>> {
  let text = String::from_utf8(disk::read(path)?).unwrap_or_else(|error| html::decode(error.into_bytes()).0);
  Ok(Source::of_text("", text))
}

/// Text loses its byte order mark, which would be a stray character in the page.
pub fn read(source: &MarkedSource) -> Result<Content> {
  let bytes = disk::read(Path::new(&source.filepath))?;
  Ok(match &*source.r#type {
    _ if source.is_binary() => Content::Bytes(bytes),
    "css" => Content::Text(css::decode(bytes, WINDOWS_1252).0),
    _ => Content::Text(Charset::decode(bytes, None, WINDOWS_1252).0),
  })
}

/// Downloads, and the files of a user's `fs`.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SupplySources {
  sources: Vec<WantedSource>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
struct WantedSource {
  sourcepath: String,
  filepath: String,
  is_remote: bool,
  r#type: String,
  format: String,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum SuppliedSource {
  /// In base64. Text is in UTF-8.
  Content(String),
  /// The message of an error that is to be swallowed.
  Failure(String),
}

impl Question for SupplySources {
  const KIND: &'static str = "supplySources";
  /// A user's `fs` may give nothing for an image.
  type Answer = Vec<Option<SuppliedSource>>;
}

pub(super) async fn ask_for(batch: &[Found], caller: &Caller) -> Result<Vec<Result<Option<Content>>>> {
  let wanted = |Found { source, url, is_remote, .. }: &Found| WantedSource {
    sourcepath: url.clone().unwrap_or_default(),
    filepath: source.filepath.clone(),
    is_remote: *is_remote,
    r#type: source.r#type.clone(),
    format: source.format.clone(),
  };
  let question = SupplySources { sources: batch.iter().map(wanted).collect() };
  let content = |supplied| match supplied {
    SuppliedSource::Content(encoded) => {
      let decoded = base64_simd::STANDARD.decode_to_vec(encoded);
      decoded.map(Content::Bytes).map_err(|error| Diagnostic::new("internal", error.to_string()))
    }
    SuppliedSource::Failure(message) => Err(Diagnostic::new("io", message)),
  };
  Ok(caller.ask(question).await?.into_iter().map(|supplied| supplied.map(content).transpose()).collect())
}
