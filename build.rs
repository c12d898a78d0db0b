use std::{
  fs,
  hash::{DefaultHasher, Hash, Hasher},
  path::Path,
};

fn hash_files(path: &Path, hasher: &mut DefaultHasher) {
  let mut entries: Vec<_> = fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
  entries.sort();
  entries.iter().for_each(|entry| hash_files(entry, hasher));
  fs::read(path).ok().hash(hasher);
}

fn main() {
  #[cfg(feature = "node")]
  napi_build::setup();
  // Cache entries carry it, so that those of any other build of this crate are misses.
  let mut hasher = DefaultHasher::new();
  for path in ["src", "Cargo.lock"] {
    println!("cargo::rerun-if-changed={path}");
    hash_files(Path::new(path), &mut hasher);
  }
  println!("cargo::rustc-env=SOURCE_HASH={:x}", hasher.finish());
}
