//! The guard against includes that go round in a circle or grow without bound.

use std::cell::{Cell, RefCell};

use super::{Diagnostic, Result, limits};

/// Watches over anything that pulls files into one result: it stops cycles, and growth past the limits.
#[derive(Default)]
pub struct Expansion {
  chain: RefCell<Vec<String>>,
  files: Cell<usize>,
  bytes: Cell<usize>,
}

impl Expansion {
  /// Runs `work`, which pulls in the file called `name`.
  pub fn enter<T>(&self, name: String, work: impl FnOnce() -> Result<T>) -> Result<T> {
    self.descend(name)?;
    let outcome = work();
    self.ascend();
    outcome
  }

  /// The start of `enter`, for work that may be suspended. `ascend` ends it.
  pub fn descend(&self, name: String) -> Result<()> {
    let mut chain = self.chain.borrow_mut();
    if let Some(start) = chain.iter().position(|other| *other == name) {
      let message = format!("these files include each other: {} -> {name}", chain[start..].join(" -> "));
      return Err(Diagnostic::new("cycle", message));
    }
    if chain.len() > limits::IMPORT_DEPTH {
      return Err(limits::exceeded("the depth of imports", limits::IMPORT_DEPTH));
    }
    self.files.set(self.files.get() + 1);
    if self.files.get() > limits::EXPANDED_FILES {
      return Err(limits::exceeded("the number of files pulled in", limits::EXPANDED_FILES));
    }
    chain.push(name);
    Ok(())
  }

  pub fn ascend(&self) {
    self.chain.borrow_mut().pop();
  }

  /// Whether the work is within the file called `name`.
  pub fn is_in(&self, name: &str) -> bool {
    self.chain.borrow().iter().any(|other| other == name)
  }

  pub fn grow(&self, bytes: usize) -> Result<()> {
    self.bytes.set(self.bytes.get() + bytes);
    if self.bytes.get() > limits::EXPANDED_BYTES {
      return Err(limits::exceeded("the expanded size in bytes", limits::EXPANDED_BYTES));
    }
    Ok(())
  }
}
