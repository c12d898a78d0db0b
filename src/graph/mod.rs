//! The files that pages use. Each is read, compiled, joined and written once, however many pages ask.

mod address;
mod cache;
mod memos;
mod modules;
mod outputs;
mod questions;
mod relocate;
mod script_includes;
mod scripts;
mod settings;
mod sheet_join;
mod sheets;

use std::{
  collections::BTreeSet,
  path::PathBuf,
  sync::{
    Arc, Mutex,
    atomic::{AtomicBool, Ordering},
  },
};

use rustc_hash::FxHashSet;

pub use address::{Referrer, remote_warning};
pub use memos::Memos;
pub use modules::{ImportMap, Imports, ModuleSet, is_script};
pub use outputs::{Naming, Need, Nowhere, Output, Outputs, Published, Sink};
pub use questions::{ASKED, Outcome, Question};
pub use relocate::former_url;
pub use script_includes::may_include;
pub use scripts::Script;
pub use settings::{Hashing, Settings};
pub use sheet_join::{numbered, sheet_url};
pub use sheets::Sheet;

use crate::{
  asset::{data_url, media_type},
  source::{Charset, Diagnostic, File, Resolver, Result, Source, lock},
};

/// What an attempt found out too late, and the next one heeds from its start.
#[derive(Clone, Default)]
pub struct Cautions {
  /// Files that pages use in ways that need different bytes. They are published as written.
  contested: FxHashSet<PathBuf>,
  /// One of the scripts reads the names of parameters, perhaps those of any other.
  keeps_parameters: bool,
}

pub struct Graph<'g> {
  pub settings: &'g Settings,
  pub resolver: &'g Resolver,
  pub outputs: Outputs<'g>,
  /// Without them, what is not embedded stays where it is, as it is.
  pub has_outputs: bool,
  cautions: Cautions,
  has_met_injector: AtomicBool,
  warnings: Mutex<Vec<Diagnostic>>,
  questions: Mutex<questions::Questions>,
  read: Mutex<BTreeSet<PathBuf>>,
  pub memos: Memos,
}

/// The new text, if it differs, and a warning whose offset is within the old one.
pub type InlineCode = Result<(Option<Arc<str>>, Option<Diagnostic>)>;

impl<'g> Graph<'g> {
  pub fn new(settings: &'g Settings, resolver: &'g Resolver, sink: &'g dyn Sink) -> Self {
    Self {
      settings,
      resolver,
      outputs: Outputs::new(settings, &resolver.source, sink),
      has_outputs: true,
      cautions: Cautions::default(),
      has_met_injector: AtomicBool::default(),
      warnings: Mutex::default(),
      questions: Mutex::default(),
      read: Mutex::default(),
      memos: Memos::default(),
    }
  }

  /// For a job whose only result is a page.
  pub fn without_outputs(settings: &'g Settings, resolver: &'g Resolver) -> Self {
    Self { has_outputs: false, ..Self::new(settings, resolver, &outputs::Nowhere) }
  }

  pub fn with_cautions(self, cautions: Cautions) -> Self {
    Self { cautions, ..self }
  }

  /// Adds what this attempt has found out. If any of it is new, the work starts again.
  pub fn add_cautions(&self, cautions: &mut Cautions) -> bool {
    let known = (cautions.contested.len(), cautions.keeps_parameters);
    cautions.contested.extend(self.outputs.contested());
    cautions.keeps_parameters |= self.has_met_injector.load(Ordering::Relaxed);
    (cautions.contested.len(), cautions.keeps_parameters) != known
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

  /// The file as it is, in a `data:` URL.
  pub fn data_url(&self, file: &Arc<File>) -> Result<Arc<str>> {
    self.memos.derived.data_urls.get(file, || {
      let bytes = self.read_bytes(file)?;
      let bytes = if self.outputs.optimises(file) { self.outputs.optimised(bytes) } else { bytes };
      Ok(data_url::smallest(media_type::of(&file.path, &bytes), &bytes).into())
    })
  }

  /// Pages repeat their inline code, so results are kept, up to a count that bounds the memory.
  pub fn inline_code(&self, kind: u64, text: &str, compile: impl FnOnce() -> InlineCode) -> InlineCode {
    if self.memos.inline_code.len() > 4096 || text.len() > 1 << 15 {
      return compile();
    }
    self.memos.inline_code.get(&xxhash_rust::xxh3::xxh3_128_with_seed(text.as_bytes(), kind), compile)
  }

  /// An image, a font or any other file that is published unchanged.
  pub fn publish_file(&self, file: &Arc<File>, naming: Naming) -> Result<Arc<Published>> {
    self.memos.derived.published_files.get(&(file.clone(), naming), || self.outputs.publish_copy(file, naming))
  }
}

/// A file that its name declares to be minified already.
fn is_minified(file: &File) -> bool {
  let name = crate::source::paths::file_name(&file.path);
  name.contains(".min.") || name.contains("-min.")
}
