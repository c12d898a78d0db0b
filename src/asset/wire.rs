//! How many bytes a file takes over the wire, from a host that gzips what is not compressed already.

use std::{cell::RefCell, path::Path};

use libdeflater::{CompressionLvl, Compressor};

use crate::source::{Result, Source, paths};

const COMPRESSED: [&str; 25] = [
  "avif", "br", "gif", "gz", "heic", "jpeg", "jpg", "jxl", "m4a", "m4v", "mov", "mp3", "mp4", "oga", "ogg", "ogv",
  "opus", "pdf", "png", "webm", "webp", "woff", "woff2", "zip", "zst",
];

/// What gzip's usual level makes of the result of its fastest, in percent. From 83 to 98 on a real site's files.
const USUAL_OF_FASTEST: u64 = 91;

thread_local! {
  static USUAL: RefCell<Compressor> = RefCell::new(Compressor::new(CompressionLvl::default()));
  static FASTEST: RefCell<Compressor> = RefCell::new(Compressor::new(CompressionLvl::new(1).unwrap_or_default()));
}

pub fn is_compressed(name: &str) -> bool {
  COMPRESSED.contains(&&*paths::extension(name))
}

/// Never more than the bytes themselves, since hosts send a tiny file as it is.
fn gzipped(compressor: &mut Compressor, bytes: &[u8]) -> u64 {
  compressor.gzip_compress(bytes, &mut vec![0; bytes.len()]).unwrap_or(bytes.len()) as u64
}

pub fn size_of(name: &str, bytes: &[u8]) -> u64 {
  if is_compressed(name) { bytes.len() as u64 } else { USUAL.with_borrow_mut(|usual| gzipped(usual, bytes)) }
}

/// For a text of some kilobytes, in half the time. Most are within 5%, and very repetitive ones up to a fifth too high.
pub fn estimate(text: &[u8]) -> u64 {
  FASTEST.with_borrow_mut(|fastest| gzipped(fastest, text)) * USUAL_OF_FASTEST / 100
}

/// That of the `.br` beside a file, if it has one.
pub fn size_of_twin(path: &Path) -> Option<u64> {
  path.with_added_extension("br").metadata().ok().map(|twin| twin.len())
}

/// `size` is that on the disk. A compressed file is not read.
pub fn size_of_file(path: &Path, size: u64) -> Result<u64> {
  let name = path.file_name().unwrap_or_default().to_string_lossy();
  Ok(if is_compressed(&name) { size } else { size_of(&name, &Source::read_bytes(path)?) })
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn only_what_gains_by_it_is_gzipped() {
    let text = "a".repeat(5000);
    assert!(size_of("a.css", text.as_bytes()) < 100);
    assert_eq!(size_of("a.WOFF2", text.as_bytes()), 5000);
    assert_eq!([size_of("a.css", b"a{}"), size_of("a.css", b"")], [3, 0]);
  }
}
