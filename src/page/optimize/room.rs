//! What a page's sheets and attributes say of the room that an element takes, without laying anything out.

use std::sync::Arc;

use super::signs_of;
use crate::{
  css::{self, Extent, Side, Syntax},
  graph::Sheet,
  html::{Tag, Tree},
};

/// An element's sides, each with a length that is certain to be set for it.
#[derive(Clone, Copy, Default)]
struct Lengths([Option<f64>; 3]);

impl Lengths {
  fn set(&mut self, side: Side, extent: Extent) {
    if let Extent::Length(pixels) = extent {
      self.0[side as usize] = Some(self.0[side as usize].map_or(pixels, |known| known.min(pixels)));
    }
  }
}

pub struct Rooms<'r> {
  sheets: &'r [Arc<Sheet>],
  /// For each node of the tree.
  lengths: Vec<Lengths>,
}

/// `width` or `height`, if it is a number of pixels.
pub fn pixels_in(tag: Tag, attribute: &str) -> Option<f64> {
  let value = tag.value(attribute)?;
  value.trim_ascii().trim_end_matches("px").parse::<u32>().ok().map(f64::from)
}

fn own_sizings(tag: Tag) -> Vec<css::Sizing> {
  tag.value("style").map(|style| css::sizings(&Syntax::of_declarations(&style))).unwrap_or_default()
}

impl<'r> Rooms<'r> {
  pub fn of(tree: &Tree, sheets: &'r [Arc<Sheet>]) -> Option<Self> {
    let nodes = tree.nodes().ok()?;
    let (mut lengths, signs) = (vec![Lengths::default(); nodes.len()], signs_of(tree.document.tags()));
    for (sizing, selector) in sheets.iter().flat_map(|sheet| sheet.sizings()) {
      let is_possible = || sizing.subject.is_met(&|want| want.sign().is_some_and(|sign| signs.contains(&sign)));
      let matched =
        selector.iter().filter(|_| is_possible()).flat_map(|selector| tree.matching(selector, 0..nodes.len()));
      matched.for_each(|node| lengths[node].set(sizing.side, sizing.extent));
    }
    for (tag, own) in nodes.iter().zip(&mut lengths).filter_map(|(node, own)| Some((node.tag?, own))) {
      if let Some(pixels) = pixels_in(tag, "width") {
        own.set(Side::Width, Extent::Length(pixels));
      }
      if let Some(pixels) = pixels_in(tag, "height") {
        own.set(Side::Height, Extent::Length(pixels));
      }
      own_sizings(tag).iter().for_each(|sizing| own.set(sizing.side, sizing.extent));
    }
    Some(Self { sheets, lengths })
  }

  /// Roughly, and zero if nothing says.
  pub fn height_of(&self, node: usize) -> f64 {
    let [_, height, least] = self.lengths[node].0;
    height.unwrap_or(0.0).max(least.unwrap_or(0.0))
  }

  /// Whether the side has a length in any window and any state, whichever rule wins.
  pub fn is_fixed(&self, node: usize, tag: Tag, side: Side) -> bool {
    let signs = signs_of(std::iter::once(tag));
    let may_free = |sizing: &css::Sizing| {
      let may_match = || sizing.subject.is_met(&|want| want.sign().is_none_or(|sign| signs.contains(&sign)));
      sizing.side == side && sizing.extent == Extent::Other && may_match()
    };
    self.lengths[node].0[side as usize].is_some()
      && !own_sizings(tag).iter().any(may_free)
      && !self.sheets.iter().flat_map(|sheet| sheet.sizings()).any(|(sizing, _)| may_free(sizing))
  }
}
