//! The files that pages use. Each is read, compiled, joined and written once, however many pages ask.

mod address;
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
  sync::{Arc, Mutex},
};

use encoding_rs::Encoding;
use rustc_hash::FxHashSet;

pub use address::{Referrer, remote_warning};
pub use modules::{ImportMap, Imports, ModuleSet, is_script};
pub use outputs::{Naming, Need, Output, Outputs, Published, Sink};
pub use questions::{ASKED, Outcome, Question};
pub use relocate::former_url;
pub use script_includes::may_include;
pub use scripts::Script;
pub use settings::{Hashing, Settings};
pub use sheet_join::{numbered, sheet_url};
pub use sheets::Sheet;

use crate::{
  asset::{data_url, media_type},
  js::Goal,
  source::{Charset, Diagnostic, File, Memo, Resolver, Result, Source, lock},
};

/// A file, and the encoding of the page that uses it.
type Use = (Arc<File>, &'static Encoding);
/// The files of a bundle, its place, and the charset of the pages that use it.
type BundleKey = (Vec<Arc<File>>, String, Charset);

/// Neighbouring scripts, the encoding of their page, and whether a block asks for them to be joined.
type RunsKey = (Vec<Arc<File>>, &'static Encoding, bool);

pub struct Graph<'g> {
  pub settings: &'g Settings,
  pub resolver: &'g Resolver,
  pub outputs: Outputs<'g>,
  /// Without them, what is not embedded stays where it is, as it is.
  pub has_outputs: bool,
  /// Files that pages use in ways that need different bytes. They are published as written.
  contested: FxHashSet<PathBuf>,
  warnings: Mutex<Vec<Diagnostic>>,
  questions: Mutex<questions::Questions>,
  read: Mutex<BTreeSet<PathBuf>>,
  data_urls: Memo<Arc<File>, Result<Arc<str>>>,
  scripts: Memo<(Use, Goal), Result<Arc<Script>>>,
  sheets: Memo<Use, Result<Arc<Sheet>>>,
  published_scripts: Memo<(Use, Goal, Naming), Result<Arc<Published>>>,
  published_sheets: Memo<Use, Result<Arc<Published>>>,
  published_files: Memo<(Arc<File>, Naming), Result<Arc<Published>>>,
  script_runs: Memo<RunsKey, Result<Vec<scripts::Run>>>,
  script_bundles: Memo<BundleKey, Result<Arc<Published>>>,
  sheet_bundles: Memo<(BundleKey, usize), Result<Vec<Arc<Published>>>>,
  module_bundles: Memo<(ModuleSet, String), Result<Arc<Published>>>,
  /// Compiled code of `script` and `style` elements, by the hash of their kind and text.
  inline_code: Memo<u128, InlineCode>,
}

/// The new text, if it differs, and a warning whose offset is within the old one.
pub type InlineCode = Result<(Option<Arc<str>>, Option<Diagnostic>)>;

impl<'g> Graph<'g> {
  pub fn new(
    settings: &'g Settings,
    resolver: &'g Resolver,
    sink: &'g dyn Sink,
    contested: FxHashSet<PathBuf>,
  ) -> Self {
    Self {
      settings,
      resolver,
      outputs: Outputs::new(settings, &resolver.source, sink),
      has_outputs: true,
      contested,
      warnings: Mutex::default(),
      questions: Mutex::default(),
      read: Mutex::default(),
      data_urls: Memo::default(),
      scripts: Memo::default(),
      sheets: Memo::default(),
      published_scripts: Memo::default(),
      published_sheets: Memo::default(),
      published_files: Memo::default(),
      script_runs: Memo::default(),
      script_bundles: Memo::default(),
      sheet_bundles: Memo::default(),
      module_bundles: Memo::default(),
      inline_code: Memo::default(),
    }
  }

  /// For a job whose only result is a page.
  pub fn without_outputs(settings: &'g Settings, resolver: &'g Resolver) -> Self {
    Self { has_outputs: false, ..Self::new(settings, resolver, &outputs::Nowhere, FxHashSet::default()) }
  }

  /// Adds the files that were found to need different bytes under one name. If there are any, the work starts again.
  pub fn add_contested(&self, contested: &mut FxHashSet<PathBuf>) -> bool {
    let known = contested.len();
    contested.extend(self.outputs.contested());
    contested.len() > known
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
    Source::read_bytes(&file.disk)
  }

  pub fn read(&self, file: &File, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Source>> {
    Ok(Source::new(file.name(), decode(self.read_bytes(file)?)))
  }

  pub fn files_read(&self) -> Vec<PathBuf> {
    lock(&self.read).iter().cloned().collect()
  }

  /// The file as it is, in a `data:` URL.
  pub fn data_url(&self, file: &Arc<File>) -> Result<Arc<str>> {
    self.data_urls.get(file, || {
      let bytes = self.read_bytes(file)?;
      Ok(data_url::smallest(media_type::of(&file.path, &bytes), &bytes).into())
    })
  }

  /// Pages repeat their inline code, so results are kept, up to a count that bounds the memory.
  pub fn inline_code(&self, kind: u64, text: &str, compile: impl FnOnce() -> InlineCode) -> InlineCode {
    if self.inline_code.len() > 4096 || text.len() > 1 << 15 {
      return compile();
    }
    self.inline_code.get(&xxhash_rust::xxh3::xxh3_128_with_seed(text.as_bytes(), kind), compile)
  }

  /// An image, a font or any other file that is published unchanged.
  pub fn publish_file(&self, file: &Arc<File>, naming: Naming) -> Result<Arc<Published>> {
    self.published_files.get(&(file.clone(), naming), || self.outputs.publish_copy(file, naming))
  }
}

/// A file that its name declares to be minified already.
fn is_minified(file: &File) -> bool {
  let name = crate::source::paths::file_name(&file.path);
  name.contains(".min.") || name.contains("-min.")
}
