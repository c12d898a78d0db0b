//! What `optimize` has to know: the words that may come onto a page, and the sheets that no list of words can speak for.

use super::{Node, Site};
use crate::{
  js::Habit,
  pins::{Cause, Keep, Kind, Lexicon, Reason},
};

impl Site<'_> {
  pub(super) fn lexicon(&self) -> Lexicon {
    // A template or a data file may be read by the server, so nothing has to lead to it.
    let counted = self.nodes.iter().filter(|node| node.is_reached || node.text.kind == Kind::Other);
    Lexicon::of(counted.map(|node| node.text.clone()).collect())
  }

  /// For the habits that only `optimize` minds.
  pub(super) fn pin_sheets_for(&mut self, habit: Habit, page: usize, cause: &Cause) {
    let page = &self.nodes[page];
    let is_partial = |page: &Node| page.clues().vocabulary.as_ref().is_some_and(|own| own.is_partial);
    let is_everywhere = habit == Habit::Opaque && is_partial(page) && page.is_reached;
    let files = if is_everywhere { (0..self.pins.len()).collect() } else { self.loaded_through_sheets(page) };
    for id in files {
      match habit {
        Habit::Opaque => Cause { reason: Reason::Opaque, ..cause.clone() }.offer(&mut self.pins[id].rules),
        Habit::ImageNames => self.pins[id].keeps_format = true,
        _ => {}
      }
    }
  }

  pub(super) fn pin_named(&mut self) {
    for sheet in self.nodes.iter().filter(|node| node.text.kind == Kind::Sheet) {
      if self.pins[sheet.files[0]].is_versioned {
        sheet.loaded.iter().for_each(|&id| self.pins[id].keeps_format = true);
      }
    }
    for pin in &mut self.pins {
      // Whatever names a sheet may apply it to markup that is not known.
      let naming = pin.url.as_ref().filter(|cause| !matches!(cause.reason, Reason::Loaded | Reason::Hydrated));
      pin.rules = pin.rules.take().or_else(|| naming.cloned());
      pin.keeps_format |= pin.url.is_some() || pin.keep != Keep::No;
    }
  }
}
