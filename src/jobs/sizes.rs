//! The sizes of files, for the summary. In Node, a call for each file takes more time and memory than the build.

use std::{fs, path::PathBuf};

use libdeflater::{CompressionLvl, Compressor};
use rayon::prelude::*;
use serde::Deserialize;

use super::Input;
use crate::source::{Result, Source};

jobs! {
  "sizes" => plain(each);
  "gzippedSize" => plain(gzipped);
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Files {
  folder: PathBuf,
  /// Paths from the folder.
  names: Vec<String>,
}

/// 0 for one that is not there.
fn each(Files { folder, names }: Files, _: Input) -> Result<Vec<u64>> {
  let size = |name: &String| fs::metadata(folder.join(name)).map_or(0, |found| found.len());
  Ok(names.par_iter().with_min_len(256).map(size).collect())
}

/// In total, each gzipped at the level that servers use.
fn gzipped(Files { folder, names }: Files, _: Input) -> Result<usize> {
  let start = || (Compressor::new(CompressionLvl::default()), Vec::new());
  let size = |(compressor, room): &mut (Compressor, Vec<u8>), name: &String| {
    let bytes = Source::read_bytes(&folder.join(name))?;
    room.resize(room.len().max(compressor.gzip_compress_bound(bytes.len())), 0);
    Ok(compressor.gzip_compress(&bytes, room).unwrap_or(bytes.len()))
  };
  names.par_iter().map_init(start, size).sum()
}
