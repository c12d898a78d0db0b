//! The files that keep their URL, because a text that is not rewritten has it.

use super::Site;
use crate::pins::{How, Keep, Kind, Reason, digests, versions::hash_in_name};

impl Site<'_> {
  pub(super) fn pin_urls(&mut self) {
    let mut is_used = vec![false; self.files.len()];
    for node in self.nodes.iter().filter(|node| node.is_rewritten) {
      let loads = node.loads();
      loads.for_each(|(load, id)| is_used[id] |= !matches!(load.how, How::Hint | How::Linked));
    }
    let digests = self.digests();
    let mut pins = std::mem::take(&mut self.pins);
    for node in self.heeded() {
      node.named.iter().for_each(|name| node.cause(name.reason, name.at).offer(&mut pins[name.file].url));
      let held = node.clues().styles.iter().filter(|(text, _)| digests::holds_inline(&digests, text));
      let held: Vec<_> = held.map(|(_, loads)| loads).collect();
      for (index, (load, id)) in node.loads().enumerate() {
        let is_fixed = !node.is_rewritten || load.is_fixed || held.iter().any(|loads| loads.contains(&index));
        let reason = match load.how {
          How::Linked => Some(Reason::Linked),
          _ if is_fixed => Some(Reason::Loaded),
          How::Hint if !is_used[id] => Some(Reason::Hinted),
          _ => None,
        };
        reason.into_iter().for_each(|reason| node.cause(reason, load.at).offer(&mut pins[id].url));
        if is_fixed
          && load.how != How::Linked
          && node.is_reached
          && (node.is_page() || pins[node.files[0]].usage.is_some())
        {
          pins[id].keep = Keep::Loaded;
        }
        pins[id].is_versioned |= load.has_version;
        pins[id].keeps_format |=
          load.needs_format || load.needs_origin || load.has_integrity || load.how == How::Document;
        pins[id].is_plain |= load.has_version
          || matches!(load.how, How::Imported | How::Dormant | How::Document)
          || (load.how == How::Media && !self.circumstances.renames_media)
          // Caches keep such a sheet for good, so the URLs in it must never change.
          || (node.text.kind == Kind::Sheet && hash_in_name(&node.text.file.path).is_some());
      }
    }
    let mut selectors: Vec<_> =
      self.heeded().flat_map(|node| node.clues().selectors.iter().map(move |found| (node, found))).collect();
    selectors.dedup_by(|(_, a), (_, b)| a.0 == b.0);
    for id in (0..self.files.len()).filter(|&id| is_used[id]) {
      let has_hash = hash_in_name(&self.files[id].path).is_some();
      pins[id].is_used = true;
      pins[id].is_plain |= has_hash;
      pins[id].is_versioned |= has_hash;
      // The hashes of a cycle would depend on each other.
      pins[id].is_plain |= self.imports_itself(id);
      let path = crate::source::fold(self.files[id].place());
      if let Some((node, (_, at))) = selectors.iter().find(|(_, (selector, _))| selector.may_match(&path)) {
        node.cause(Reason::Selected, *at).offer(&mut pins[id].url);
      }
    }
    self.pins = pins;
  }

  fn imports_itself(&self, file: usize) -> bool {
    let (mut waiting, mut seen) = (vec![file], rustc_hash::FxHashSet::default());
    while let Some(id) = waiting.pop() {
      let Some(node) = self.node_of[id].map(|node| &self.nodes[node]) else { continue };
      let imported = node.loads().filter(|(load, _)| load.how == How::Included);
      waiting.extend(imported.map(|(_, id)| id).filter(|&id| seen.insert(id)));
    }
    seen.contains(&file)
  }
}
