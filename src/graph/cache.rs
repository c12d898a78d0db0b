//! The `cache` folder. An entry is named by the hash of all that went into it, this program included, and starts with a
//! checksum. So one that is stale, foreign or damaged is only a miss, and so is any failure to read or write.

use std::{
  fs,
  path::PathBuf,
  sync::atomic::{AtomicUsize, Ordering},
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use xxhash_rust::xxh3::Xxh3;

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(transparent))]
pub struct Cache(Option<PathBuf>);

pub struct Entry {
  path: PathBuf,
  key: [u8; 16],
}

fn digest(parts: &[&[u8]]) -> [u8; 16] {
  let mut hasher = Xxh3::new();
  for part in parts {
    hasher.update(&part.len().to_le_bytes());
    hasher.update(part);
  }
  hasher.digest128().to_le_bytes()
}

impl Cache {
  pub fn folder(&self) -> Option<&PathBuf> {
    self.0.as_ref()
  }

  /// What `work` gives, or has given before. A failure is not kept.
  pub fn get(
    &self,
    recipe: impl FnOnce() -> String,
    input: &[u8],
    work: impl FnOnce() -> Option<Vec<u8>>,
  ) -> Option<Vec<u8>> {
    let Some(entry) = self.entry(recipe, input) else { return work() };
    entry.read().or_else(|| work().inspect(|bytes| entry.write(bytes)))
  }

  /// `recipe` says what is done to `input`.
  pub fn entry(&self, recipe: impl FnOnce() -> String, input: &[u8]) -> Option<Entry> {
    let folder = self.0.as_ref()?;
    let key = digest(&[env!("SOURCE_HASH").as_bytes(), recipe().as_bytes(), input]);
    Some(Entry { path: folder.join(format!("{:032x}", u128::from_le_bytes(key))), key })
  }
}

impl Entry {
  pub fn load<T: DeserializeOwned>(&self) -> Option<T> {
    serde_json::from_slice(&self.read()?).ok()
  }

  pub fn store(&self, value: &impl Serialize) {
    serde_json::to_vec(value).iter().for_each(|json| self.write(json));
  }

  fn read(&self) -> Option<Vec<u8>> {
    let mut bytes =
      fs::metadata(&self.path).ok().filter(fs::Metadata::is_file).and_then(|_| fs::read(&self.path).ok())?;
    let payload = bytes.split_off(bytes.len().min(16));
    (bytes == digest(&[&self.key, &payload])).then_some(payload)
  }

  fn write(&self, payload: &[u8]) {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let staged = self.path.with_extension(format!("{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)));
    _ = self.path.parent().map(fs::create_dir_all);
    let bytes = [&digest(&[&self.key, payload])[..], payload].concat();
    if fs::write(&staged, bytes).and_then(|()| fs::rename(&staged, &self.path)).is_err() {
      _ = fs::remove_file(staged);
    }
  }
}
