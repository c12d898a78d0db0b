//! Content hashes for names and versions.

use std::{
  fs,
  io::{BufRead, BufReader},
  path::Path,
};

use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::source::{Diagnostic, Result};

fn spell(hash: u64) -> String {
  format!("{:010x}", hash >> 24)
}

pub fn of_bytes(bytes: &[u8]) -> String {
  spell(xxh3_64(bytes))
}

/// Equal to `of_bytes`, without holding a large file in memory.
pub fn of_file(path: &Path) -> Result<String> {
  let failed = |error| Diagnostic::io("read", path, &error);
  let mut reader = BufReader::with_capacity(1 << 16, fs::File::open(path).map_err(failed)?);
  let mut hasher = Xxh3::new();
  loop {
    let chunk = reader.fill_buf().map_err(failed)?;
    if chunk.is_empty() {
      return Ok(spell(hasher.digest()));
    }
    hasher.update(chunk);
    let length = chunk.len();
    reader.consume(length);
  }
}
