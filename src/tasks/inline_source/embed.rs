//! From the content of a file to what stands for it in the page, by the source's type.

use super::{Content, MarkedSource, Options, code, images, wrap::Embedded};
use crate::source::Result;

/// It may change the source's tag and attributes. None for a type that only a hook can embed.
pub fn embed(source: &mut MarkedSource, content: Content, options: &Options) -> Result<Option<Embedded>> {
  Ok(Some(match &*source.r#type {
    "js" => Embedded::body(code::script(source, content.into_text(), options)?),
    "css" => {
      let sheet = code::sheet(source, content.into_text(), options)?;
      source.tag = "style".to_owned();
      Embedded::body(sheet)
    }
    "image" => images::embed(source, content, &options.marker),
    _ => return Ok(None),
  }))
}
