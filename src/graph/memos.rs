//! What a graph has worked out. A watcher keeps it from one build to the next.

use std::{path::PathBuf, sync::Arc};

use encoding_rs::Encoding;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
  InlineCode, ModuleSet, Published, Script, Sheet,
  answer::Answer,
  early::EarlySheet,
  fonts::{Fallback, Study},
  scripts::Run,
};
use crate::{
  asset::integrity::Algorithm,
  js::Goal,
  source::{Charset, File, Memo, Result},
};

/// A file, and the encoding of the page that uses it.
type Use = (Arc<File>, &'static Encoding);
/// The files of a bundle, its place, and the charset of the pages that use it.
type BundleKey = (Vec<Arc<File>>, String, Charset);
/// Neighbouring scripts, the encoding of their page, and whether a block asks for them to be joined.
type RunsKey = (Vec<Arc<File>>, &'static Encoding, bool);

#[derive(Default)]
pub struct Memos {
  pub(super) scripts: Memo<(Use, Goal), Result<Arc<Script>>>,
  pub(super) sheets: Memo<Use, Result<Arc<Sheet>>>,
  /// Compiled code of `script` and `style` elements, by the hash of their kind and text.
  pub(super) inline_code: Memo<u128, InlineCode>,
  /// What JavaScript has answered, each with the file that asked.
  pub(super) answers: FxHashMap<u128, (PathBuf, Answer)>,
  pub(super) derived: Derived,
  /// How the scripts and the inline code have been compiled.
  pub(super) keeps_parameters: bool,
}

/// `None` where the files are better left as they are.
type Made<T> = Result<Option<Arc<T>>>;

/// It depends on several files, or stands for something that has been written.
#[derive(Default)]
pub(super) struct Derived {
  pub trimmed_sheets: Memo<Use, Arc<Sheet>>,
  /// By their files, the folder of the page, its charset, and whether URLs start from the root.
  pub early_sheets: Memo<(BundleKey, bool), Made<EarlySheet>>,
  pub fonts: Memo<(Arc<File>, Fallback), Made<Study>>,
  pub data_urls: Memo<Arc<File>, Result<Arc<str>>>,
  pub published_scripts: Memo<(Use, Goal), Result<Arc<Published>>>,
  pub published_sheets: Memo<Use, Result<Arc<Published>>>,
  pub published_files: Memo<Arc<File>, Result<Arc<Published>>>,
  pub digests: Memo<(Arc<File>, Algorithm), Result<String>>,
  pub script_runs: Memo<RunsKey, Result<Vec<Run>>>,
  pub script_bundles: Memo<BundleKey, Result<Arc<Published>>>,
  pub sheet_bundles: Memo<(BundleKey, usize), Result<Vec<Arc<Published>>>>,
  pub module_bundles: Memo<(ModuleSet, String), Result<Arc<Published>>>,
}

impl Memos {
  /// Keeps only the scripts and sheets that were read without an error, and are not `stale`.
  pub fn forget(&mut self, stale: &FxHashSet<PathBuf>) {
    self.scripts.retain(|((file, _), _), script| script.is_ok() && !stale.contains(&file.disk));
    self.sheets.retain(|(file, _), sheet| sheet.is_ok() && !stale.contains(&file.disk));
    self.answers.retain(|_, (file, _)| !stale.contains(file));
    self.derived = Derived::default();
  }

  /// Drops what may have given a warning or read a further file when it was made, so that it does so again. The slow
  /// work stays: plain scripts, and what Less and Sass have compiled.
  pub fn forget_effects(&mut self) {
    self.scripts.retain(|_, script| script.as_ref().is_ok_and(|script| script.is_plain()));
    (self.sheets, self.derived) = Default::default();
  }

  /// Some were open questions, which have their answers now. What has been published stays known.
  pub(super) fn forget_failures(&mut self) {
    let Self { scripts, sheets, inline_code, derived, answers: _, keeps_parameters: _ } = self;
    let Derived {
      trimmed_sheets: _,
      early_sheets,
      fonts,
      data_urls,
      published_scripts,
      published_sheets,
      published_files,
      digests,
      script_runs,
      script_bundles,
      sheet_bundles,
      module_bundles,
    } = derived;
    macro_rules! keep_successes {
      ($($memo:ident),*) => { $($memo.retain(|_, outcome| outcome.is_ok());)* };
    }
    keep_successes!(scripts, sheets, inline_code, data_urls, published_scripts, published_sheets, published_files);
    keep_successes!(digests, script_runs, script_bundles, sheet_bundles, module_bundles, early_sheets, fonts);
  }
}
