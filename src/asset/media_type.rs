//! The media type of a file, by its name or else by its content.

use crate::source::paths;

/// An offset, the bytes that stand there, and the type that they mean.
const SIGNATURES: [(usize, &[u8], &str); 21] = [
  (0, b"\x89PNG\r\n\x1A\n", "image/png"),
  (0, b"\xFF\xD8\xFF", "image/jpeg"),
  (0, b"GIF8", "image/gif"),
  (8, b"WEBP", "image/webp"),
  (4, b"ftypavif", "image/avif"),
  (0, b"II*\0", "image/tiff"),
  (0, b"MM\0*", "image/tiff"),
  (0, b"wOFF", "font/woff"),
  (0, b"wOF2", "font/woff2"),
  (0, b"OTTO", "font/otf"),
  (0, b"\0\x01\0\0\0", "font/ttf"),
  (0, b"\0\0\x01\0", "image/x-icon"),
  (0, b"%PDF-", "application/pdf"),
  (0, b"\0asm", "application/wasm"),
  (0, b"OggS", "audio/ogg"),
  (0, b"ID3", "audio/mpeg"),
  (8, b"WAVE", "audio/wav"),
  (0, b"\x1A\x45\xDF\xA3", "video/webm"),
  (4, b"ftyp", "video/mp4"),
  (0, b"WEBVTT", "text/vtt"),
  (0, b"BM", "image/bmp"),
];

pub const SVG: &str = "image/svg+xml";
pub const UNKNOWN: &str = "application/octet-stream";

pub fn by_name(name: &str) -> Option<&'static str> {
  match paths::extension(name).as_str() {
    // mime_guess has the names that these had before RFC 8081.
    "woff" => Some("font/woff"),
    "otf" => Some("font/otf"),
    "js" | "mjs" => Some("text/javascript"),
    "php" => None,
    extension => mime_guess::from_ext(extension).first_raw().filter(|&found| found != UNKNOWN),
  }
}

pub fn by_content(bytes: &[u8]) -> Option<&'static str> {
  let matches =
    |(at, signature, _): &&(usize, &[u8], &str)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(signature));
  let head = bytes[..bytes.len().min(2048)].strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes[..bytes.len().min(2048)]);
  let holds = |word: &[u8]| memchr::memmem::find(&head.to_ascii_lowercase(), word).is_some();
  SIGNATURES.iter().find(matches).map(|(.., found)| *found).or_else(|| match head.trim_ascii_start() {
    [b'<', ..] if holds(b"<html") || holds(b"<!doctype html") => Some("text/html"),
    [b'<', ..] if holds(b"<svg") => Some(SVG),
    _ => (bytes.get(34..36) == Some(b"LP")).then_some("application/vnd.ms-fontobject"),
  })
}

pub fn of(name: &str, bytes: &[u8]) -> &'static str {
  by_name(name).or_else(|| by_content(bytes)).unwrap_or(UNKNOWN)
}
