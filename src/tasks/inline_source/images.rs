//! An image becomes an `svg` element or a `data:` URL.

use super::{Content, Frame, MarkedSource, attributes::Value, kinds::is_icon, svg, wrap::Embedded};
use crate::asset::{data_url, media_type};

pub fn embed(source: &mut MarkedSource, content: Content, marker: &str) -> Embedded {
  // For `input`, the type is what makes it an image.
  let declared_type = if source.tag == "input" { None } else { source.attributes.remove("type") };
  let url = if !source.is_svg() || is_icon(&source.attributes) {
    base64_url(source, content.bytes())
  } else if source.svg_as_image {
    source.tag = "img".to_owned();
    svg::as_url(&content.into_text(), source.compress)
  } else {
    return Embedded::body(svg::as_element(source, content.into_text()));
  };
  if source.tag == "link" {
    source.attributes.remove("href");
    if let Some(value) = declared_type.filter(Value::is_truthy) {
      source.attributes.put_last("type", value);
    }
  }
  Embedded { content: url, frame: Some(frame_of_url(source, marker)) }
}

fn base64_url(source: &MarkedSource, bytes: &[u8]) -> String {
  let subtype = if source.format == "ico" && is_icon(&source.attributes) { "x-icon" } else { &source.format };
  let is_name =
    !subtype.is_empty() && subtype.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_+-".contains(&byte));
  // With no extension to go by, the content decides.
  let media_type = if is_name { &format!("image/{subtype}") } else { media_type::of("", bytes) };
  data_url::base64(media_type, bytes)
}

fn frame_of_url(source: &MarkedSource, marker: &str) -> Frame {
  let tag = &*source.tag;
  let (name, after) = match tag {
    "object" if source.written.has_body => ("data", "\">"),
    "object" => ("data", "\"></object>"),
    "link" => ("href", "\"/>"),
    _ => ("src", "\"/>"),
  };
  let before = format!("<{tag}{} {name}=\"", source.printed_attributes(marker, tag == "link"));
  Frame { before, after: after.to_owned(), takes_body: tag != "object" }
}
