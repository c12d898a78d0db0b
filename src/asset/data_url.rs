//! The one encoder of `data:` URLs.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};

use super::media_type;

/// What would end the URL, or the attribute, string, `style` element or comment that it stands in.
const RESERVED: &AsciiSet = &CONTROLS.add(b'%').add(b'#').add(b'"').add(b'&').add(b'<').add(b'>').add(b'\\');

pub fn base64(media_type: &str, bytes: &[u8]) -> String {
  let mut url = format!("data:{media_type};base64,");
  base64_simd::STANDARD.encode_append(bytes, &mut url);
  url
}

/// Percent-encoded if the bytes are text and that is smaller, else in base64.
pub fn smallest(media_type: &str, bytes: &[u8]) -> String {
  let is_text = media_type.starts_with("text/") || media_type.starts_with(media_type::SVG);
  let encoded = || percent_encode(bytes, RESERVED);
  // A browser trims the spaces at the end of a URL.
  if is_text
    && !bytes.ends_with(b" ")
    && encoded().map(str::len).sum::<usize>() < bytes.len().div_ceil(3) * 4 + ";base64".len()
  {
    return format!("data:{media_type},{}", encoded());
  }
  base64(media_type, bytes)
}

/// The same URL in letters and digits, in which no template language sees a tag.
pub fn in_base64(url: &str) -> String {
  let (rest, fragment) = url.split_at(url.find('#').unwrap_or(url.len()));
  match rest.strip_prefix("data:").and_then(|rest| rest.split_once(',')).filter(|(kind, _)| !kind.ends_with(";base64"))
  {
    Some((kind, data)) => base64(kind, &percent_decode_str(data).collect::<Vec<_>>()) + fragment,
    None => url.to_owned(),
  }
}
