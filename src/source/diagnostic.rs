//! The one form of every error and warning.

use std::{fmt, io, ops::Deref, path::Path};

use serde::{Deserialize, Serialize};

use super::{Source, lines, paths};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// An error or a warning. The fields are in the order that messages are sorted by.
#[derive(Clone, Debug, Default, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Diagnostic"))]
pub struct Details {
  pub file: Option<String>,
  /// Counted from 1.
  pub line: Option<usize>,
  /// Counted from 1, in UTF-16 units as editors do.
  pub column: Option<usize>,
  pub code: &'static str,
  pub message: String,
  pub frame: Option<String>,
  pub hint: Option<String>,
  /// A byte offset that waits for `locate` to say which text it is in.
  #[serde(skip)]
  offset: Option<usize>,
  #[serde(skip_serializing_if = "Option::is_none")]
  #[cfg_attr(test, schemars(with = "SystemError"))]
  system: Option<SystemError>,
}

/// With this, JavaScript throws the error that Node's `fs` would have.
#[derive(Clone, Debug, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct SystemError {
  /// As libuv numbers it, where the system does the same.
  errno: Option<i32>,
  /// Such as `ENOENT`, for when there is no number.
  name: &'static str,
  syscall: &'static str,
  path: String,
}

/// A place that JavaScript has worked out.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "FailurePlace"))]
pub struct Place {
  file: Option<String>,
  line: Option<usize>,
  column: Option<usize>,
  frame: Option<String>,
}

#[derive(Clone, Debug, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(transparent))]
pub struct Diagnostic(Box<Details>);

impl Diagnostic {
  pub fn new(code: &'static str, message: impl Into<String>) -> Self {
    Self(Box::new(Details { code, message: message.into(), ..Details::default() }))
  }

  /// `action` completes "cannot ...".
  pub fn io(action: &str, path: &Path, error: &io::Error) -> Self {
    let code = if error.kind() == io::ErrorKind::NotFound { "missing-file" } else { "io" };
    let name = paths::display(path);
    Self::new(code, format!("cannot {action} {name}: {error}")).in_file(&name)
  }

  pub(super) fn with_system_error(
    mut self,
    errno: Option<i32>,
    name: &'static str,
    syscall: &'static str,
    path: &Path,
  ) -> Self {
    self.0.system = Some(SystemError { errno, name, syscall, path: path.display().to_string() });
    self
  }

  pub fn hint(mut self, hint: impl Into<String>) -> Self {
    self.0.hint = Some(hint.into());
    self
  }

  pub fn at(mut self, offset: usize) -> Self {
    self.0.offset = Some(offset);
    self
  }

  pub fn offset(&self) -> Option<usize> {
    self.offset
  }

  /// Moves a position in embedded code to the terms of the text that holds it.
  pub fn shifted(mut self, by: usize) -> Self {
    self.0.offset = Some(self.offset.unwrap_or(0) + by);
    self
  }

  pub fn in_file(mut self, name: &str) -> Self {
    self.0.file = (!name.is_empty()).then(|| name.to_owned());
    self
  }

  /// For a warning that fails the job after all: without the clause that says how the job goes on.
  pub fn into_error(mut self) -> Self {
    let length = self.message.rfind(", so the ").unwrap_or(self.message.len());
    self.0.message.truncate(length);
    self
  }

  pub fn placed(self, Place { file, line, column, frame }: Place) -> Self {
    Self(Box::new(Details { file, line, column, frame, ..*self.0 }))
  }

  pub fn placed_like(self, other: &Self) -> Self {
    let Details { code, message, hint, .. } = *self.0;
    Self(Box::new(Details { code, message, hint, ..(*other.0).clone() }))
  }

  /// Turns the offset into a line, a column and a frame. A diagnostic that has its file keeps it.
  pub fn locate(mut self, mut source: &Source) -> Self {
    if self.file.is_some() || self.line.is_some() {
      self.0.offset = None;
      return self;
    }
    if let Some(mut offset) = self.0.offset.take() {
      (source, offset) = source.origin(offset);
      let (line, column) = source.position(offset);
      self.0.line = Some(line);
      self.0.column = Some(column);
      self.0.frame = Some(lines::frame(&source.text, offset, line));
    }
    self.in_file(&source.name)
  }
}

impl Deref for Diagnostic {
  type Target = Details;

  fn deref(&self) -> &Details {
    &self.0
  }
}

impl fmt::Display for Diagnostic {
  fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
    formatter.write_str(&self.message)
  }
}

impl std::error::Error for Diagnostic {}
