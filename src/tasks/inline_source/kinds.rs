//! The `type` and the `format` of a source.

use super::attributes::Attributes;

/// What a `type` attribute stands for. One that is not known stands for itself.
pub fn type_named(value: &str) -> &str {
  match &*value.to_ascii_lowercase() {
    "application/javascript" | "application/x-javascript" | "application/ecmascript" => "js",
    "text/javascript" | "text/ecmascript" | "text/form-script" | "javascript" | "ecmascript" | "module" => "js",
    "text/css" => "css",
    "image/png" | "image/gif" | "image/jpeg" | "image/jpg" | "image/svg" | "image/svg+xml" => "image",
    "png" | "gif" | "jpeg" | "jpg" | "svg" => "image",
    "application/json" | "text/json" => "json",
    _ => value,
  }
}

pub fn is_icon(attributes: &Attributes) -> bool {
  attributes.is("rel", "icon")
}

pub fn type_of<'a>(tag: &str, attributes: &'a Attributes) -> &'a str {
  match (attributes.text("type").map(type_named), tag) {
    (named, _) if is_icon(attributes) && named.is_none_or(|named| named.starts_with("image/")) => "image",
    (Some(named), _) => named,
    (None, "script") => "js",
    (None, "link") => "css",
    (None, "img" | "object") => "image",
    (None, _) => "",
  }
}

pub fn format_of(extension: &str) -> String {
  match &*extension.to_lowercase() {
    "jpg" => "jpeg".to_owned(),
    "svg" => "svg+xml".to_owned(),
    other => other.to_owned(),
  }
}
