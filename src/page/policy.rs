//! Keeps a page's Content Security Policy true: it goes on allowing what it allowed, and little more.

use crate::{
  asset::integrity::{self, Algorithm},
  html::{self, Document, Tag},
  pins,
  source::{Edits, Span},
};

#[derive(Default)]
pub struct Policy {
  /// The `meta` tags that state it.
  tags: Vec<usize>,
  hashes: Vec<(Algorithm, String)>,
  /// Each hash of the policy that has to give way, and its successor.
  changes: Vec<(String, String)>,
  /// What has been embedded, by kind: the first word of a directive.
  additions: Vec<(&'static str, Addition)>,
}

#[derive(PartialEq)]
enum Addition {
  Inline(String),
  HashedUrl(String),
  Data,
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

  pub fn is_stated(&self) -> bool {
    !self.tags.is_empty()
  }

  pub fn has_hashes(&self) -> bool {
    !self.hashes.is_empty()
  }

  /// Whether hashes can be added for an inline style and an inline script.
  pub fn can_allow_inline(&self, document: &Document) -> bool {
    self.tags.iter().filter_map(|&index| document.tag(index).value("content")).all(|content| {
      let added = |kind| extend(content.to_string(), kind, &Addition::Inline("hash".to_owned())) != content;
      ["style", "script"].into_iter().all(|kind| added(kind) || pins::policy::allows_inline(&content, kind))
    })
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

  fn add(&mut self, kind: &'static str, addition: impl FnOnce() -> Addition) {
    let entry = self.is_stated().then(|| (kind, addition()));
    self.additions.extend(entry.filter(|entry| !self.additions.contains(entry)));
  }

  pub fn allow_inline(&mut self, kind: &'static str, text: &str) {
    self.add(kind, || Addition::Inline(Algorithm::Sha256.digest_inline(text)));
  }

  /// For a `data:` URL whose tag has `hash` in its `integrity` attribute.
  pub fn allow_hashed_url(&mut self, kind: &'static str, hash: &str) {
    self.add(kind, || Addition::HashedUrl(hash.to_owned()));
  }

  pub fn allow_data(&mut self, kind: &'static str) {
    self.add(kind, || Addition::Data);
  }

  /// A sheet or a tag may hold any of these in a `data:` URL.
  pub fn allow_embedded_media(&mut self) {
    ["img", "font", "media"].into_iter().for_each(|kind| self.allow_data(kind));
  }

  pub fn rewrite(&self, document: &Document, edits: &mut Edits) {
    for tag in self.tags.iter().map(|&index| document.tag(index)) {
      let Some(attribute) = tag.attribute("content") else { continue };
      let old = tag.value_of(attribute);
      let new = self
        .additions
        .iter()
        .fold(self.with_new_hashes(&old), |policy, (kind, addition)| extend(policy, kind, addition));
      if new != old {
        edits.replace(attribute.assignment(), &html::quoted_attribute(&new, attribute.quote));
      }
    }
  }

  fn with_new_hashes(&self, content: &str) -> String {
    let mut edits = Edits::default();
    for (_, hash) in integrity::hashes(content) {
      let mut successors: Vec<_> =
        self.changes.iter().filter(|(old, _)| old == hash).map(|(_, new)| new.as_str()).collect();
      successors.dedup();
      if !successors.is_empty() {
        edits.replace(Span::of(hash, content), &successors.join("' '"));
      }
    }
    edits.apply(content)
  }
}

/// <https://w3c.github.io/webappsec-csp/#directive-fallback-list>
fn extend(policy: String, kind: &str, addition: &Addition) -> String {
  let find = |name: &str| {
    policy
      .split(';')
      .map(str::trim)
      .find(|one| one.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case(name)))
  };
  let own = find(&format!("{kind}-src-elem")).or_else(|| find(&format!("{kind}-src")));
  let Some(directive) = own.or_else(|| find("default-src")) else { return policy };
  let sources: Vec<_> = directive.split_whitespace().skip(1).collect();
  let has = |wanted: &str| sources.iter().any(|source| source.to_ascii_lowercase().starts_with(wanted));
  // One hash would switch 'unsafe-inline' off.
  let allows_inline = has("'unsafe-inline'") && !["'sha", "'nonce-", "'strict-dynamic'"].into_iter().any(has);
  let source = match addition {
    Addition::Inline(_) if allows_inline => return policy,
    Addition::HashedUrl(_) if allows_inline => "data:".to_owned(),
    Addition::Inline(hash) | Addition::HashedUrl(hash) => format!("'{hash}'"),
    Addition::Data => "data:".to_owned(),
  };
  if sources.is_empty() || has("'none'") || sources.contains(&source.as_str()) {
    return policy;
  }
  let mut edits = Edits::default();
  let added = if own.is_some() { format!(" {source}") } else { format!("; {kind}-src {} {source}", sources.join(" ")) };
  edits.insert(Span::of(directive, &policy).end(), &added);
  edits.apply(&policy)
}
