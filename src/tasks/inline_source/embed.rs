//! From the content of a file to what stands for it in the page, by the source's type.

use super::{Content, Frame, MarkedSource, Options, code, images};
use crate::source::Result;

pub struct Embedded {
  pub content: String,
  /// Set where the content goes into an attribute, and is not to be wrapped.
  pub frame: Option<Frame>,
}

impl Embedded {
  pub(super) fn body(content: String) -> Self {
    Self { content, frame: None }
  }
}

/// It may change the source's tag and attributes. None for a type that only a hook can embed.
pub fn embed(source: &mut MarkedSource, content: Content, options: &Options) -> Result<Option<Embedded>> {
  Ok(Some(match &*source.r#type {
    "js" => Embedded::body(code::script(source, content.into_text(), options)?),
    "css" => {
      let sheet = code::sheet(source, content.into_text(), options)?;
      source.tag = "style".to_owned();
      Embedded::body(sheet)
    }
    "image" => images::embed(source, content, &options.marker)?,
    _ => return Ok(None),
  }))
}
