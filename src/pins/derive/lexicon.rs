//! What `optimize` has to know: the words that may come onto a page, and the sheets that no list of words can speak for.

use super::{Node, Site};
use crate::{
  asset::{image, media_type},
  js::Habit,
  pins::{Cause, How, Keep, Kind, Lexicon, Reason, Vocabulary, table::Pin},
};

fn is(node: &Node, quality: fn(&Vocabulary) -> bool) -> bool {
  node.clues().vocabulary.as_deref().is_some_and(quality)
}

impl Site<'_> {
  pub(super) fn lexicon(&self) -> Lexicon {
    let within = self.circumstances.is_single_file.then(|| self.nodes_within_pages());
    // A template or a data file may be read by the server, so nothing has to lead to it.
    let counts = |(index, node): &(usize, &Node)| match &within {
      Some(within) => within[*index],
      None => node.is_reached || node.text.kind == Kind::Other,
    };
    Lexicon::of(self.nodes.iter().enumerate().filter(counts).map(|(_, node)| node.text.clone()).collect())
  }

  /// For each node, whether a page leads to it by more than a link.
  fn nodes_within_pages(&self) -> Vec<bool> {
    let mut is_within: Vec<_> = self.nodes.iter().map(Node::is_page).collect();
    let mut waiting: Vec<_> = self.nodes.iter().filter(|node| node.is_page()).collect();
    while let Some(node) = waiting.pop() {
      let loaded = node.loads().filter(|(load, _)| load.how != How::Linked).map(|(_, id)| id);
      let next = loaded.chain(node.named.iter().map(|name| name.file)).filter_map(|id| self.node_of[id]);
      waiting.extend(next.filter(|&at| !std::mem::replace(&mut is_within[at], true)).map(|at| &self.nodes[at]));
    }
    is_within
  }

  /// For the habits that only `optimize` minds.
  pub(super) fn pin_sheets_for(&mut self, habit: Habit, pages: &[(usize, Cause)]) {
    let is_named =
      |pin: &Pin| pin.url.as_ref().is_some_and(|cause| cause.reason >= Reason::Named) && pin.keep >= Keep::Named;
    let is_named: Vec<_> = self.pins.iter().map(is_named).collect();
    let mut pins = std::mem::take(&mut self.pins);
    let mut pin = |page: &Node, cause: &Cause| {
      for id in self.loaded_through_sheets(page) {
        match habit {
          Habit::Opaque => Cause { reason: Reason::Opaque, ..cause.clone() }.offer(&mut pins[id].rules),
          Habit::ImageNames => pins[id].keeps_format |= image::is_image(&self.files[id].path),
          _ => {}
        }
      }
    };
    pages.iter().for_each(|(page, cause)| pin(&self.nodes[*page], cause));
    // A server may put a partial into any of its templates, and a script that names one into any page.
    let partials = || pages.iter().filter(|(page, _)| is(&self.nodes[*page], |own| own.is_partial));
    let fetched = partials().find(|(page, _)| self.nodes[*page].files.iter().any(|&id| is_named[id]));
    for page in self.nodes.iter().filter(|node| node.is_page()) {
      let served = partials().next().filter(|_| is(page, |own| own.is_template));
      fetched.or(served).into_iter().for_each(|(_, cause)| pin(page, cause));
    }
    self.pins = pins;
  }

  pub(super) fn pin_named(&mut self) {
    for sheet in self.nodes.iter().filter(|node| node.text.kind == Kind::Sheet) {
      if self.pins[sheet.files[0]].is_versioned {
        sheet.loaded.iter().for_each(|&id| self.pins[id].keeps_format = true);
      }
    }
    for ((pin, file), is_guessed) in self.pins.iter_mut().zip(self.files).zip(&self.is_guessed) {
      // Whatever names a sheet may apply it to markup that is not known.
      let naming = pin.url.as_ref().filter(|cause| !matches!(cause.reason, Reason::Loaded | Reason::Hydrated));
      pin.rules = pin.rules.take().or_else(|| naming.cloned());
      // The file itself stays where it is, so a sheet that no page uses may go on naming it.
      let is_held = |cause: &Cause| cause.reason != Reason::Loaded || pin.keep >= Keep::Named;
      let is_font = media_type::by_name(&file.path).is_some_and(|kind| kind.contains("font"));
      pin.keeps_format |= match is_font {
        // To be wrong about a font only costs the cut one, in a page that has the whole one already.
        true => pin.url.as_ref().is_some_and(|cause| {
          cause.reason == Reason::Hydrated || (cause.reason != Reason::Loaded && pin.keep >= Keep::Named)
        }),
        false => *is_guessed || pin.url.as_ref().is_some_and(is_held),
      };
    }
  }
}
