//! Keeps the hashes of a page's Content Security Policy true.

use crate::{
  asset::integrity::{self, Algorithm},
  html::{self, Document, Tag},
  source::{Edits, Span},
};

#[derive(Default)]
pub struct Policy {
  /// The `meta` tags that state it.
  tags: Vec<usize>,
  hashes: Vec<(Algorithm, String)>,
  /// Each hash of the policy that has to give way, and its successor.
  changes: Vec<(String, String)>,
}

fn states_policy(tag: &Tag) -> bool {
  tag.is("meta") && tag.value_is("http-equiv", "content-security-policy")
}

impl Policy {
  pub fn of(document: &Document) -> Self {
    let mut policy = Self::default();
    for tag in document.tags().filter(states_policy) {
      let content = tag.value("content").unwrap_or_default();
      policy.hashes.extend(integrity::hashes(&content).map(|(algorithm, hash)| (algorithm, hash.to_owned())));
      policy.tags.push(tag.index);
    }
    policy
  }

  pub fn text_changed(&mut self, old: &str, new: &str) {
    for (algorithm, hash) in
      self.hashes.iter().filter(|(algorithm, hash)| integrity::same(hash, &algorithm.digest_inline(old)))
    {
      self.changes.push((hash.clone(), algorithm.digest_inline(new)));
    }
  }

  /// A policy may also allow a file by the hash in its `integrity` attribute.
  pub fn hash_changed(&mut self, old: &str, new: &str) {
    for (_, hash) in self.hashes.iter().filter(|(_, hash)| integrity::same(hash, old)) {
      self.changes.push((hash.clone(), new.to_owned()));
    }
  }

  pub fn rewrite(&self, document: &Document, edits: &mut Edits) {
    for tag in self.tags.iter().map(|&index| document.tag(index)) {
      let Some(attribute) = tag.attribute("content") else { continue };
      let content = tag.value_of(attribute);
      let mut changes = Edits::default();
      for (_, hash) in integrity::hashes(&content) {
        let mut successors: Vec<_> =
          self.changes.iter().filter(|(old, _)| old == hash).map(|(_, new)| new.as_str()).collect();
        successors.dedup();
        if !successors.is_empty() {
          changes.replace(Span::of(hash, &content), &successors.join("' '"));
        }
      }
      if !changes.is_empty() {
        edits.replace(attribute.assignment(), &html::quoted_attribute(&changes.apply(&content), attribute.quote));
      }
    }
  }
}
