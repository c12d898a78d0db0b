//! The files that keep their bytes, and so the texts in which nothing is rewritten.

use std::collections::BTreeSet;

use encoding_rs::UTF_8;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Site;
use crate::{
  asset::image::is_picture,
  pins::{Cause, How, Kind, Reason, Usage, digests::Sum},
};

impl Site<'_> {
  pub(super) fn pin_bytes(&mut self) {
    self.note_usages();
    self.match_digests();
    let mut pins = std::mem::take(&mut self.pins);
    for node in self.heeded() {
      let is_rewritten = node.is_page() && node.files.iter().all(|&id| !pins[id].keeps_bytes());
      let checked = node.loads().filter(|(load, _)| load.has_integrity && (load.is_fixed || !is_rewritten));
      for (id, at) in checked.map(|(load, id)| (id, load.at)).chain(node.guarded.iter().copied()) {
        node.cause(Reason::Digest, at).offer(&mut pins[id].bytes);
      }
    }
    for node in &mut self.nodes {
      let is_built = node.is_page() || matches!(pins[node.files[0]].usage, Some(Usage::Sheet(_)));
      node.is_rewritten = is_built && node.files.iter().all(|&id| !pins[id].keeps_bytes());
    }
    self.pins = pins;
  }

  fn note_usages(&mut self) {
    let mut waiting = Vec::new();
    for node in self.nodes.iter().filter(|node| node.is_page()) {
      let encoding = node.clues().encoding.unwrap_or(UTF_8);
      for (load, id) in node.loads().filter(|(load, _)| !load.is_fixed) {
        match load.how {
          How::Code(usage) => waiting.push((id, usage)),
          How::Imported if self.node_of[id].is_some_and(|at| self.nodes[at].text.kind == Kind::Script) => {
            waiting.push((id, Usage::MODULE))
          }
          How::Included => waiting.push((id, Usage::Sheet(encoding))),
          // Minified code is not for the browsers that read conditional comments.
          How::Dormant if !load.is_joined => self.pins[id].is_contested = true,
          _ => {}
        }
      }
    }
    waiting.reverse();
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some((id, usage)) = waiting.pop() {
      if !seen.insert((id, usage)) {
        continue;
      }
      // The encoding of the page is a fallback only for bytes that are no UTF-8.
      let is_legacy = || self.files[id].read_bytes().is_ok_and(|bytes| str::from_utf8(&bytes).is_err());
      self.pins[id].is_contested |= match (*self.pins[id].usage.get_or_insert(usage), usage) {
        (first, _) if first == usage => false,
        (Usage::Script(first, _), Usage::Script(goal, _)) => first != goal || is_legacy(),
        (Usage::Sheet(_), Usage::Sheet(_)) => is_legacy(),
        _ => true,
      };
      if let (Usage::Sheet(_), Some(node)) = (usage, self.node_of[id].map(|node| &self.nodes[node])) {
        let loads = node.loads();
        waiting.extend(loads.filter(|(load, _)| load.how == How::Included).map(|(_, id)| (id, usage)));
      }
    }
  }

  fn match_digests(&mut self) {
    let mut known: FxHashMap<&Sum, Option<Cause>> = FxHashMap::default();
    // The lengths of the digests that may be those of pages, and of those that may be of other files.
    let mut lengths = [BTreeSet::new(), BTreeSet::new()];
    for node in self.nodes.iter().filter(|node| self.heeds(node)) {
      // Bare ones are as often keys or ids, so they count beside the name of a file.
      let bare = node.clues().bare_digests.iter().filter(|_| !node.named.is_empty());
      let names_page = node.named.iter().any(|name| self.node_of[name.file].is_some_and(|at| self.nodes[at].is_page()));
      for (sum, at) in node.clues().digests.iter().chain(bare) {
        node.cause(Reason::Digest, *at).offer(known.entry(sum).or_default());
        lengths[0].extend((names_page || !node.is_page()).then_some(sum.len()));
        lengths[1].insert(sum.len());
      }
    }
    if known.is_empty() {
      return;
    }
    let cause_of = |id: usize| {
      let (file, is_page) = (&self.files[id], self.node_of[id].is_some_and(|node| self.nodes[node].is_page()));
      let may_change =
        is_page || self.pins[id].usage.is_some() || (self.circumstances.optimises_images && is_picture(&file.path));
      let lengths = Some(&lengths[usize::from(!is_page)]).filter(|lengths| may_change && !lengths.is_empty())?;
      let bytes = file.read_bytes().ok()?;
      lengths.iter().find_map(|&length| known.get(&Sum::of(&bytes, length))?.clone())
    };
    let causes: Vec<_> = (0..self.files.len()).into_par_iter().map(cause_of).collect();
    self.pins.iter_mut().zip(causes).for_each(|(pin, cause)| pin.bytes = cause);
  }
}
