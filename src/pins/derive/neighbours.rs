//! Which neighbouring scripts and sheets are joined unasked. A file that ends up in two bundles is downloaded twice by
//! a visitor who goes from page to page, so each page may repeat only a small part of its code.

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashMap;

use super::{Node, Site};
use crate::pins::{How, table::Joins};

/// Of the size of a page's scripts and sheets.
const MOST_REPEATED_PERCENT: u64 = 5;

/// What lies before a file in a page.
#[derive(Clone, Copy, PartialEq)]
enum Seam {
  Barred,
  Open,
  Joined,
}

/// The scripts and sheets of a page, in order.
struct Row {
  files: Vec<usize>,
  seams: Vec<Seam>,
  /// How many more bytes it may repeat.
  allowance: u64,
}

/// The joining of two bundles or files, on all the pages that have them side by side.
struct Offer {
  /// The size of those of the two that some other page has without this neighbour.
  repeats: u64,
  places: Vec<Place>,
}

struct Place {
  row: usize,
  left: Range<usize>,
  right: Range<usize>,
}

impl Row {
  fn bundles(&self) -> impl Iterator<Item = Range<usize>> {
    self.seams.chunk_by(|_, next| *next == Seam::Joined).scan(0, |end, seams| {
      *end += seams.len();
      Some(*end - seams.len()..*end)
    })
  }

  /// Whether neither side has been joined to anything since the offer was made.
  fn still_has(&self, Place { left, right, .. }: &Place) -> bool {
    [left.start, right.end].iter().all(|&at| self.seams.get(at) != Some(&Seam::Joined))
  }
}

/// Those that repeat least for each request that they spare come first.
fn offers(rows: &[Row], size_of: impl Fn(&[usize]) -> u64) -> Vec<Offer> {
  let mut users = FxHashMap::<&[usize], usize>::default();
  let mut pairs = FxHashMap::<[&[usize]; 2], Vec<Place>>::default();
  for (index, row) in rows.iter().enumerate() {
    let mut left = 0..0;
    for right in row.bundles() {
      *users.entry(&row.files[right.clone()]).or_default() += 1;
      if row.seams[right.start] == Seam::Open {
        let pair = [&left, &right].map(|side| &row.files[side.clone()]);
        pairs.entry(pair).or_default().push(Place { row: index, left, right: right.clone() });
      }
      left = right;
    }
  }
  let offer = |(pair, places): ([&[usize]; 2], Vec<Place>)| {
    let repeats = pair.into_iter().filter(|side| users[side] > places.len()).map(&size_of).sum();
    Offer { repeats, places }
  };
  let mut offers: Vec<_> = pairs.into_iter().map(offer).collect();
  offers.sort_unstable_by_key(|Offer { repeats, places }| {
    (repeats.div_ceil(places.len() as u64), places[0].row, places[0].left.start)
  });
  offers
}

/// Returns whether anything was joined.
fn accept(mut offers: Vec<Offer>, rows: &mut [Row]) -> bool {
  // What is free goes first, since a bundle that is half made would be paid for twice.
  if offers.first().is_some_and(|first| first.repeats == 0) {
    offers.retain(|offer| offer.repeats == 0);
  }
  let mut has_joined = false;
  for Offer { repeats, places } in offers {
    if places.iter().all(|place| rows[place.row].allowance >= repeats && rows[place.row].still_has(place)) {
      for Place { row, right, .. } in places {
        rows[row].seams[right.start] = Seam::Joined;
        rows[row].allowance = rows[row].allowance.saturating_sub(repeats);
      }
      has_joined = true;
    }
  }
  has_joined
}

impl Site<'_> {
  pub(super) fn joins(&self) -> Joins {
    let pages: Vec<_> = self.nodes.iter().filter(|node| node.is_page() && self.circumstances.bundles).collect();
    let mut rows: Vec<_> = pages.iter().map(|page| self.row_of(page)).collect();
    while accept(offers(&rows, |files| self.size_of(files)), &mut rows) {}
    let mut joins = Joins::default();
    for (page, Row { files, seams, .. }) in pages.iter().zip(rows) {
      let joined = (1..files.len()).filter(|&at| seams[at] == Seam::Joined);
      let pairs: Arc<[_]> = joined.map(|at| [at - 1, at].map(|at| self.files[files[at]].clone())).collect();
      joins.extend(page.files.iter().map(|&id| (self.files[id].disk.clone(), pairs.clone())));
    }
    joins
  }

  fn row_of(&self, page: &Node) -> Row {
    let (mut files, mut seams) = (Vec::new(), Vec::new());
    let is_free = |id: &usize| self.pins[*id].hindrance(false).is_none();
    for (load, id) in page.loads().filter(|(load, _)| matches!(load.how, How::Code(_)) && !load.is_in_block) {
      let is_open = load.follows_its_like && is_free(&id) && files.last().is_some_and(is_free);
      seams.push(if is_open { Seam::Open } else { Seam::Barred });
      files.push(id);
    }
    Row { allowance: self.size_of(&files) * MOST_REPEATED_PERCENT / 100, files, seams }
  }

  fn size_of(&self, files: &[usize]) -> u64 {
    files.iter().map(|&id| self.files[id].size).sum()
  }
}
