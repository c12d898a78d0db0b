//! The files that cannot move to a `publicPath` on another origin.

use super::Site;
use crate::{
  asset::media_type,
  html,
  pins::{Cause, How, Kind, Reason, policy},
  source::{paths, url},
};

impl Site<'_> {
  pub(super) fn pin_origins(&mut self) {
    let public_path = self.circumstances.public_path.unwrap_or_default();
    // One that the server fills in may be anywhere.
    if url::is_remote(public_path) || html::mask_server_tags(public_path) != public_path {
      self.pin_against(public_path);
    } else {
      self.pins.iter_mut().for_each(|pin| pin.origin = None);
    }
    if !public_path.is_empty() {
      self.keep_sheets_with_their_files();
    }
  }

  fn pin_against(&mut self, elsewhere: &str) {
    let mut pins = std::mem::take(&mut self.pins);
    let kind_of = |id: usize| policy::kind_of(media_type::by_name(&self.files[id].path).unwrap_or("text/css"));
    let is_script = |id: usize| matches!(&*paths::extension(&self.files[id].path), "js" | "mjs");
    for node in self.heeded() {
      for (text, at) in &node.clues().policies {
        let blocked =
          ["script", "style", "img", "font", "media"].map(|kind| (kind, !policy::allows_host(text, kind, elsewhere)));
        let governed = if node.is_page() { self.loaded_through_sheets(node) } else { (0..pins.len()).collect() };
        for id in governed.into_iter().filter(|&id| blocked.contains(&(kind_of(id), true))) {
          node.cause(Reason::Policy, *at).offer(&mut pins[id].origin);
        }
      }
      // What a script names may be a worker, which has to have the page's origin, and may start from the script's URL.
      if let Some(at) = node.named.iter().filter(|name| is_script(name.file)).map(|name| name.at).min() {
        node.cause(Reason::Origin, at).offer(&mut pins[node.files[0]].origin);
      }
      for (load, id) in node.loads().filter(|(load, _)| load.needs_origin) {
        node.cause(Reason::Origin, load.at).offer(&mut pins[id].origin);
      }
    }
    self.pins = pins;
  }

  /// A sheet takes the files that it names with it, so they go or stay together.
  fn keep_sheets_with_their_files(&mut self) {
    let mut pins = std::mem::take(&mut self.pins);
    for pin in &mut pins {
      pin.origin = pin.origin.take().or_else(|| pin.url.clone());
    }
    let sheets = self.nodes.iter().filter(|node| node.text.kind == Kind::Sheet && node.is_rewritten);
    let groups: Vec<_> = sheets.map(|node| [&node.files[..], &node.loaded].concat()).collect();
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
      for group in &groups {
        let cause: Option<Cause> = group.iter().find_map(|&id| pins[id].origin.clone());
        for &id in group.iter().filter(|_| cause.is_some()) {
          is_settled &= pins[id].origin.is_some();
          pins[id].origin = pins[id].origin.take().or_else(|| cause.clone());
        }
      }
    }
    self.pins = pins;
  }

  pub(super) fn loaded_through_sheets(&self, page: &super::Node) -> Vec<usize> {
    let (mut found, mut waiting) = (std::collections::BTreeSet::new(), vec![page]);
    while let Some(node) = waiting.pop() {
      for (_, id) in node.loads().filter(|(load, _)| load.how != How::Linked) {
        let sheet = self.node_of[id].map(|node| &self.nodes[node]).filter(|node| node.text.kind == Kind::Sheet);
        waiting.extend(sheet.filter(|_| !found.contains(&id)));
        found.insert(id);
      }
    }
    found.into_iter().collect()
  }
}
