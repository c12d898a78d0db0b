//! What a page's scripts look at keeps its URL, or its origin.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::Site;
use crate::{
  js::Habit,
  pins::{Cause, How, Reason, Usage},
};

pub type ByPage = FxHashMap<PathBuf, Vec<Habit>>;

const OF_PAGES: [Habit; 9] = [
  Habit::ScriptUrls,
  Habit::SheetUrls,
  Habit::ImageUrls,
  Habit::Media,
  Habit::Rules,
  Habit::Documents,
  Habit::Location,
  Habit::Comments,
  Habit::Hydrates,
];

impl Site<'_> {
  pub(super) fn pin_by_habits(&mut self) -> ByPage {
    for node in self.nodes.iter().filter(|node| !node.is_page()) {
      for &(_, at) in node.clues().habits.iter().filter(|(habit, _)| *habit == Habit::OwnUrl) {
        node.cause(Reason::OwnUrl, at).offer(&mut self.pins[node.files[0]].url);
      }
    }
    self.pin_by_ids();
    let mut runners = vec![Vec::new(); self.nodes.len()];
    for (index, node) in self.nodes.iter().enumerate() {
      let loads = node.loads().filter(|(load, _)| !matches!(load.how, How::Linked | How::Dormant));
      let run = loads.map(|(_, id)| id).chain(node.named.iter().map(|name| name.file));
      run
        .filter_map(|id| self.node_of[id])
        .filter(|&run| !self.nodes[run].is_page())
        .for_each(|run| runners[run].push(index));
    }
    let mut by_page = ByPage::default();
    let of_optimize = if self.circumstances.has_words { &Habit::OF_OPTIMIZE[..] } else { &[] };
    for &habit in OF_PAGES.iter().chain(of_optimize) {
      let pages = self.pages_with(habit, &runners);
      if of_optimize.contains(&habit) {
        self.pin_sheets_for(habit, &pages);
      }
      for (page, cause) in pages {
        self.pin_for(habit, page, &cause);
        if habit >= Habit::Documents {
          for &id in &self.nodes[page].files {
            by_page.entry(self.files[id].disk.clone()).or_default().push(habit);
          }
        }
      }
    }
    by_page
  }

  /// A script that reads URLs may read that of any tag which it looks for by its id.
  fn pin_by_ids(&mut self) {
    let mut seekers = FxHashMap::default();
    for node in self.nodes.iter().filter(|node| node.is_reached) {
      node.clues().ids.iter().for_each(|(id, at)| _ = seekers.entry(id).or_insert((node, *at)));
    }
    for (load, file) in self.nodes.iter().flat_map(super::Node::loads) {
      if let Some((seeker, at)) = load.id.as_ref().and_then(|id| seekers.get(id)) {
        seeker.cause(Reason::Read, *at).offer(&mut self.pins[file].url);
      }
    }
  }

  /// Each with the place in the nearest script that has the habit. `runners` are the nodes that may load each.
  fn pages_with(&self, habit: Habit, runners: &[Vec<usize>]) -> Vec<(usize, Cause)> {
    let own = |node: &super::Node| {
      node.clues().habits.iter().find(|(own, _)| *own == habit).map(|&(_, at)| node.cause(Reason::Read, at))
    };
    let mut causes: Vec<_> = self.nodes.iter().map(own).collect();
    let mut waiting: std::collections::VecDeque<_> = (0..causes.len()).filter(|&node| causes[node].is_some()).collect();
    while let Some(node) = waiting.pop_front() {
      for &runner in &runners[node] {
        if causes[runner].is_none() {
          causes[runner] = causes[node].clone();
          waiting.push_back(runner);
        }
      }
    }
    let pages = causes.into_iter().enumerate().filter(|(node, _)| self.nodes[*node].clues().encoding.is_some());
    pages.filter_map(|(node, cause)| Some((node, cause?))).collect()
  }

  fn pin_for(&mut self, habit: Habit, page: usize, cause: &Cause) {
    let page = &self.nodes[page];
    for (load, id) in page.loads() {
      let pin = &mut self.pins[id];
      match (habit, load.how) {
        (Habit::ScriptUrls, How::Code(Usage::Script(..)))
        | (Habit::SheetUrls, How::Code(Usage::Sheet(_)))
        | (Habit::ImageUrls, How::Media) => cause.clone().offer(&mut pin.url),
        (Habit::Media, How::Media) | (Habit::Rules, How::Code(Usage::Sheet(_)) | How::Included) => {
          Cause { reason: Reason::Origin, ..cause.clone() }.offer(&mut pin.origin);
        }
        (Habit::Hydrates, _) if load.is_in_body => page.cause(Reason::Hydrated, load.at).offer(&mut pin.url),
        _ => {}
      }
    }
  }
}
