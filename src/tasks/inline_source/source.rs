//! What the steps know of a marked tag.

use serde::{Deserialize, Serialize};

use super::attributes::{Attributes, Spellings};

/// The fields of a hook's `source` that the steps go by. `types/inline-source.d.ts` describes them.
#[derive(Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct MarkedSource {
  pub tag: String,
  pub r#type: String,
  pub format: String,
  pub attributes: Attributes,
  pub filepath: String,
  pub filepath_anchor: String,
  pub padding: String,
  pub compress: bool,
  pub svg_as_image: bool,
  pub errored: bool,
  pub written: WrittenTag,
}

/// The tag as the page has it, which hooks neither see nor change.
#[derive(Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct WrittenTag {
  pub name: String,
  pub spellings: Spellings,
  /// More than whitespace stands before its end tag.
  pub has_body: bool,
  /// It is in a conditional comment.
  pub is_conditional: bool,
}

impl MarkedSource {
  /// A raster image, whose content is no text.
  pub fn is_binary(&self) -> bool {
    self.r#type == "image" && !self.is_svg()
  }

  pub(super) fn is_svg(&self) -> bool {
    self.format == "svg+xml"
  }

  /// Its attributes, each with a space before it, less the marker's own.
  pub(super) fn printed_attributes(&self, marker: &str, keeps_url: bool) -> String {
    self.attributes.print(marker, &self.written.spellings, keeps_url)
  }
}
