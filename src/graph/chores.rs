//! What a build asks JavaScript to do. `lib/tools/builds/chores.js` does it.

use std::path::{Path, PathBuf};

use serde::Serialize;

#[derive(Clone, Copy, Hash, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Preprocessor {
  Less,
  Scss,
  Sass,
}

#[derive(Hash, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Chore {
  /// Compile a sheet. `mounts` say where the URLs with a certain start lead, the best first.
  Sheet { language: Preprocessor, text: String, file: PathBuf, mounts: Vec<(String, String)>, traces: bool },
  /// Compile the CSS entry of an application map.
  LessEntry { sources: Vec<PathBuf> },
  /// Format the items of a task of `replace` that has a template.
  Replace { name: String, file: PathBuf },
  /// Fill in a lodash template.
  Template { text: String },
  /// Expand the layout tags of a page.
  Layout { text: String, file: PathBuf },
  /// Render a page. `tree` is a `Tree` as JSON, which many pages may share.
  Render { tree: String, file: PathBuf },
}

impl Chore {
  /// The file whose output depends on it.
  pub fn file(&self) -> &Path {
    match self {
      Self::Sheet { file, .. } | Self::Replace { file, .. } | Self::Layout { file, .. } | Self::Render { file, .. } => {
        file
      }
      Self::LessEntry { .. } | Self::Template { .. } => Path::new(""),
    }
  }

  /// Whether a watcher may keep the answer, until a file that it comes from changes.
  pub fn has_lasting_answer(&self) -> bool {
    matches!(self, Self::Sheet { .. } | Self::Template { .. })
  }

  pub fn size(&self) -> usize {
    match self {
      Self::Sheet { text, .. }
      | Self::Template { text }
      | Self::Layout { text, .. }
      | Self::Render { tree: text, .. } => text.len(),
      Self::LessEntry { .. } | Self::Replace { .. } => 0,
    }
  }
}
