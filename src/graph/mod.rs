//! The files that pages use. Each is read, compiled, joined and written once, however many pages ask.

mod address;
mod ahead;
mod answer;
mod cache;
mod chores;
mod early;
mod faces;
mod fonts;
mod images;
mod memos;
mod module_bundles;
mod modules;
mod optimize;
mod outputs;
mod own_maps;
mod questions;
mod relocate;
mod script_includes;
mod scripts;
mod settings;
mod sheet;
mod sheet_join;
mod sheets;
mod trim;
mod variables;

use std::{
  collections::BTreeSet,
  path::PathBuf,
  sync::{Arc, Mutex},
};

pub use address::{Referrer, remote_warning};
pub use chores::Chore;
pub use early::EarlySheet;
pub use memos::Memos;
pub use module_bundles::Eager;
pub use modules::{ImportMap, Imports, ModuleSet, is_script};
pub use optimize::{Gain, Gains, Part};
use outputs::Naming;
pub use outputs::{Need, Nowhere, Output, Outputs, Published, Sink};
pub use questions::{ASKED, Chores, is_asked, key_of};
pub use relocate::{former_url, relative_url};
use rustc_hash::FxHashSet;
pub use script_includes::may_include;
pub use scripts::Script;
pub use settings::{Hashing, Settings};
pub use sheet::Sheet;
pub use sheet_join::{numbered, sheet_url};

use crate::{
  asset::{data_url, integrity},
  pins::{Pins, Usage},
  source::{Charset, Diagnostic, File, Resolver, Result, Source, lock},
};

pub struct Graph<'g> {
  pub settings: &'g Settings,
  pub resolver: &'g Resolver,
  pub outputs: Outputs<'g>,
  /// Without them, what is not embedded stays where it is, as it is.
  pub has_outputs: bool,
  pub pins: Arc<Pins>,
  warnings: Mutex<Vec<Diagnostic>>,
  questions: questions::Questions,
  read: Mutex<BTreeSet<PathBuf>>,
  pub memos: Memos,
  pub gains: Gains,
}

/// The new text, if it differs, and a warning whose offset is within the old one.
pub type InlineCode = Result<(Option<Arc<str>>, Option<Diagnostic>)>;

impl<'g> Graph<'g> {
  pub fn new(settings: &'g Settings, resolver: &'g Resolver, sink: &'g dyn Sink) -> Self {
    Self {
      settings,
      resolver,
      outputs: Outputs::new(settings, resolver, sink),
      has_outputs: true,
      pins: Arc::default(),
      warnings: Mutex::default(),
      questions: Default::default(),
      read: Mutex::default(),
      memos: Memos::default(),
      gains: Gains::default(),
    }
  }

  /// For a job whose only result is a page.
  pub fn without_outputs(settings: &'g Settings, resolver: &'g Resolver) -> Self {
    Self { has_outputs: false, ..Self::new(settings, resolver, &outputs::Nowhere) }
  }

  pub fn set_pins(&mut self, pins: Pins) {
    self.pins = Arc::new(pins);
    self.outputs.pins = self.pins.clone();
    self.pins.warnings().for_each(|warning| self.warn(warning));
  }

  pub fn warn(&self, warning: Diagnostic) {
    lock(&self.warnings).push(warning);
  }

  /// In an order that does not depend on the threads.
  pub fn take_warnings(&self) -> Vec<Diagnostic> {
    let mut warnings = std::mem::take(&mut *lock(&self.warnings));
    warnings.sort();
    warnings.dedup();
    warnings
  }

  fn read_bytes(&self, file: &File) -> Result<Vec<u8>> {
    lock(&self.read).extend(file.url.is_none().then(|| file.disk.clone()));
    file.read_bytes()
  }

  pub fn read(&self, file: &File, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Source>> {
    Ok(Source::new(file.name(), decode(self.read_bytes(file)?)))
  }

  pub fn files_read(&self) -> Vec<PathBuf> {
    lock(&self.read).iter().cloned().collect()
  }

  /// Those that have been read, or copied into an output.
  pub fn files_used(&self) -> FxHashSet<PathBuf> {
    self.outputs.inputs().iter().map(|file| file.disk.clone()).chain(self.files_read()).collect()
  }

  /// The file in a `data:` URL.
  pub fn data_url(&self, file: &Arc<File>) -> Result<Arc<str>> {
    self.memos.derived.data_urls.get(file, || {
      let (bytes, media_type) = self.embeddable(file, self.read_bytes(file)?);
      Ok(data_url::smallest(media_type, &bytes).into())
    })
  }

  /// Pages repeat their inline code, so results are kept, up to a count that bounds the memory.
  pub fn inline_code(&self, kind: u64, text: &str, compile: impl FnOnce() -> InlineCode) -> InlineCode {
    if self.memos.inline_code.len() > 4096 || text.len() > 1 << 15 {
      return compile();
    }
    self.memos.inline_code.get(&xxhash_rust::xxh3::xxh3_128_with_seed(text.as_bytes(), kind), compile)
  }

  /// How a file is kept from going stale in caches. It is the same wherever the file is named.
  fn naming(&self, file: &File) -> Naming {
    if self.pins.of(file).keeps_name() { Naming::Plain } else { self.outputs.asset_naming() }
  }

  /// An image, a font or any other file that is neither a script nor a sheet.
  pub fn publish_file(&self, file: &Arc<File>) -> Result<Arc<Published>> {
    self.memos.derived.published_files.get(file, || match self.shrinks(file) {
      true => self.publish_image(file, self.naming(file)),
      false => self.outputs.publish_copy(file, self.naming(file)),
    })
  }

  /// For a reference that does not say how its file is read, such as a hint: as the pages read it.
  pub fn publish(&self, file: &Arc<File>) -> Result<Arc<Published>> {
    match self.pins.of(file).usage {
      Some(Usage::Script(goal, encoding)) => self.publish_script(&*self.script(file, goal, encoding)?),
      Some(Usage::Sheet(encoding)) => self.publish_sheet(file, encoding),
      None if fonts::is_font(file) => self.publish_cut(file)?.map_or_else(|| self.publish_file(file), Ok),
      None => self.publish_file(file),
    }
  }

  pub fn digest(&self, published: &Published, algorithm: integrity::Algorithm) -> Result<String> {
    published.digest(algorithm, |file| Ok(self.shrunk(file, &file.read_bytes()?)))
  }

  /// Whether a browser accepts the file as it is written, given this `integrity`.
  pub fn has_integrity(&self, file: &Arc<File>, promised: &str) -> Result<bool> {
    let Some(strongest) = integrity::hashes(promised).map(|(algorithm, _)| algorithm).max() else { return Ok(true) };
    let digest = || Ok(strongest.digest(&file.read_bytes()?));
    let actual = self.memos.derived.digests.get(&(file.clone(), strongest), digest)?;
    Ok(integrity::hashes(promised).any(|(_, hash)| integrity::same(hash, &actual)))
  }
}
