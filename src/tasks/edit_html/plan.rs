//! Edits that cannot grow without bound, though one text may go into every element of a page.

use crate::source::{Edits, Expansion, Result, Span};

#[derive(Default)]
pub struct Plan {
  edits: Edits,
  expansion: Expansion,
}

impl Plan {
  pub fn replace(&mut self, span: Span, parts: &[&str]) -> Result<()> {
    self.expansion.grow(parts.iter().map(|part| part.len()).sum())?;
    self.edits.replace_parts(span, parts);
    Ok(())
  }

  pub fn insert(&mut self, offset: usize, parts: &[&str]) -> Result<()> {
    self.replace(Span::at(offset), parts)
  }

  /// Gives a tag like `<g/>` content and an end tag, in place of its `ending`.
  pub fn unfold(&mut self, ending: Span, content: &str, name: &str) -> Result<()> {
    self.replace(ending, &[">", content, "</", name, ">"])
  }

  pub fn is_empty(&self) -> bool {
    self.edits.is_empty()
  }

  pub fn apply(self, text: &str) -> String {
    self.edits.apply(text)
  }
}
