//! Keeps a page's declaration of its encoding where a browser looks for it, however much is embedded before it.

use crate::page::plan::Plan;

/// <https://html.spec.whatwg.org/#charset1024>
const REACH: usize = 1024;

impl Plan<'_> {
  /// Moves the declaration of the page's encoding to the front, if edits have pushed it out of a browser's reach.
  pub(in crate::page) fn keep_charset_in_reach(&mut self) {
    let document = self.document;
    let live = || document.tags().filter(|tag| !tag.token().is_dormant);
    let Some(meta) = live().take(256).find(|tag| tag.declared_encoding().is_some()) else { return };
    let growth = self.edits.added_before(meta.span().start());
    if growth == 0 || meta.span().end() + growth <= REACH || self.page.is_removed(meta.span()) {
      return;
    }
    let head = live().take_while(|tag| tag.index < meta.index).find(|tag| tag.is("head")).map(|tag| tag.span().end());
    let first = document.tags().find(|tag| !tag.is("html")).map(|tag| tag.outside_dormancy().start());
    if let Some(at) = head.or(first).filter(|&at| at < meta.span().start()) {
      self.edits.insert_first(at, &document.text()[meta.span()]);
      self.edits.remove(meta.span());
    }
  }
}
