//! Custom properties that hold relative URLs, and who sets and uses each.

use std::collections::{BTreeMap, BTreeSet};

use super::{Node, Site};
use crate::pins::Variable;

impl Site<'_> {
  pub(super) fn variables(&self) -> BTreeMap<String, Variable> {
    let reached = || self.nodes.iter().filter(|node| node.is_reached);
    let names: BTreeSet<_> = reached().flat_map(|node| &node.clues().url_properties).collect();
    let variable = |name: &String| {
      let (mut carriers, mut users) = (vec![name], Vec::new());
      let mut done = 0;
      while let Some(&carrier) = carriers.get(done) {
        for node in reached() {
          for (_, within) in node.clues().variables.iter().filter(|(used, _)| used == carrier) {
            match within {
              Some(other) if !carriers.contains(&other) => carriers.push(other),
              Some(_) => {}
              None => users.push(node),
            }
          }
        }
        done += 1;
      }
      let paths = |nodes: &[&Node]| -> BTreeSet<_> {
        nodes.iter().flat_map(|node| &node.files).map(|&id| self.files[id].path.clone()).collect()
      };
      let setters: Vec<_> = reached().filter(|node| node.clues().url_properties.contains(name)).collect();
      let is_used_by_pages_only = users.iter().all(|node| node.is_page());
      (
        name.clone(),
        Variable { parties: paths(&[&setters[..], &users].concat()), users: paths(&users), is_used_by_pages_only },
      )
    };
    names.into_iter().map(variable).collect()
  }
}
