//! Which scripts and sheets every page has side by side. Only those are joined unasked, so that each file is in one
//! bundle, and a visitor who goes from page to page downloads it once.

use super::Site;
use crate::pins::How;

impl Site<'_> {
  pub(super) fn pin_neighbours(&mut self) {
    // For each file, the one after it and the one before it, as long as all its tags agree.
    let mut sides = vec![[None::<Option<usize>>; 2]; self.files.len()];
    for page in self.nodes.iter().filter(|node| node.is_page()) {
      let loads: Vec<_> =
        page.loads().filter(|(load, _)| matches!(load.how, How::Code(_)) && !load.is_in_block).collect();
      for (index, &(load, id)) in loads.iter().enumerate() {
        let next = loads.get(index + 1).filter(|(next, _)| next.follows_its_like).map(|&(_, id)| id);
        let previous = loads[..index].last().filter(|_| load.follows_its_like).map(|&(_, id)| id);
        for (known, found) in sides[id].iter_mut().zip([next, previous]) {
          *known = Some(found.filter(|_| known.is_none_or(|known| known == found)));
        }
      }
    }
    for (id, pin) in self.pins.iter_mut().enumerate() {
      let next = sides[id][0].flatten().filter(|&next| sides[next][1] == Some(Some(id)));
      pin.next = next.map(|next| self.files[next].clone());
    }
  }
}
