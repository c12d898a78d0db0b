//! What JavaScript gives back for a chore.

use std::path::PathBuf;

use serde::Deserialize;

use crate::source::{Diagnostic, Place};

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "ChoreAnswer"))]
#[serde(default)]
pub struct Answer {
  pub text: Option<String>,
  /// The source map of a compiled text, whose sources start from the folder of the chore's file.
  pub map: Option<String>,
  /// What was read to make it, or looked for.
  pub files: Vec<PathBuf>,
  /// The files that are parts of pages, and not pages themselves.
  pub(super) partials: Option<Vec<PathBuf>>,
  /// Set when there is no text.
  pub(super) failure: Option<Failure>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "ChoreFailure"))]
pub(super) struct Failure {
  code: String,
  message: String,
  /// In place of a file and a line: where it is in the page that is rendered, in UTF-16 units.
  at: Option<usize>,
  #[serde(flatten)]
  place: Place,
}

impl Failure {
  pub(super) fn diagnostic(&self) -> Diagnostic {
    let codes = ["missing-file", "missing-package", "outside-project", "cycle", "limit", "template"];
    let error = Diagnostic::new(codes.into_iter().find(|&code| code == self.code).unwrap_or("syntax"), &self.message);
    self.at.into_iter().fold(error.placed(self.place.clone()), Diagnostic::at)
  }
}
