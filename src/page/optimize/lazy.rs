//! `lazy`: images below the first screen load when the visitor comes near them.

use std::sync::Arc;

use super::room::{Rooms, pixels_in};
use crate::{
  css::Side,
  graph::Part,
  html::{self, Kind, Node, Role, Syntax, Tag, Tree},
  js::Habit,
  page::{Use, plan::Plan},
  source::File,
};

/// In pixels, with some to spare for what stands side by side.
const FIRST_SCREEN: f64 = 1000.0;
const LINE_HEIGHT: f64 = 24.0;
const LETTERS_IN_A_LINE: f64 = 120.0;
/// That of an image which has none of its own.
const USUAL_HEIGHT: f64 = 200.0;
/// Their text stands in a row or beside the content, or does not show.
const ASIDE: [&str; 8] = ["head", "nav", "aside", "select", "dialog", "template", "noscript", "svg"];

/// Its author has said how it loads, or a script may wait for it.
fn is_spoken_for(tag: Tag) -> bool {
  ["loading", "fetchpriority", "onload", "onerror"].iter().any(|name| tag.attribute(name).is_some())
}

impl<'p> Plan<'p> {
  pub(in crate::page) fn defer_images(&mut self) {
    let is_blind = self.page.has_habit(Habit::Pixels, self.graph);
    let images: Vec<_> = self.page.uses.iter().filter_map(|used| self.deferrable(used)).collect();
    if is_blind || images.is_empty() || self.path_to_optimize().is_none() {
      return;
    }
    let tree = Tree::new(self.document);
    let Some((rooms, nodes)) = Rooms::of(&tree, &self.sheets).zip(tree.nodes().ok()) else { return };
    let below = start_of_second_screen(&tree, nodes, &rooms);
    let mut late = Vec::new();
    for (index, node) in nodes.iter().enumerate().filter(|(_, node)| node.outer.start() >= below) {
      let Some(tag) = node.tag else { continue };
      let Ok(found) = images.binary_search_by_key(&tag.index, |(tag, _)| *tag) else { continue };
      let [width, height] = [Side::Width, Side::Height].map(|side| rooms.is_fixed(index, tag, side));
      let file = images[found].1;
      // The sources of a `picture` may have other shapes.
      let has_shape = || node.parent.is_none_or(|parent| nodes[parent].name != "picture") && states_shape(tag, file);
      // One of a single pixel is there to be counted.
      let is_beacon = pixels_in(tag, "width").is_some_and(|pixels| pixels <= 1.0);
      late.extend((!is_beacon && ((width && height) || ((width || height) && has_shape()))).then_some((tag, file)));
    }
    for (tag, file) in late {
      self.edits.insert(tag.token().name_span().end(), " loading=\"lazy\"");
      let size = self.graph.gains.after(Part::Photos, file).unwrap_or(file.size);
      self.graph.gains.note(Part::Lazy, &file.path, size, 0);
    }
  }

  /// The index of its tag, and its file.
  fn deferrable(&self, used: &'p Use) -> Option<(usize, &'p Arc<File>)> {
    let (tag, attribute) = (self.document.tag(used.reference.tag), &used.reference.attribute);
    let is_image = tag.is("img") && used.reference.syntax == Syntax::Url && used.reference.role == Role::Media;
    let is_free =
      !tag.token().is_dormant && !is_spoken_for(tag) && !self.embedded_urls.contains(&attribute.value.start());
    // Code that cannot be read is most often handed an image by its id.
    let is_free = is_free && !(tag.attribute("id").is_some() && self.page.has_habit(Habit::Opaque, self.graph));
    let file = used.link.as_ref()?.file().filter(|_| is_image && is_free)?;
    (!self.graph.settings.optimize.spares(&file.path)).then_some((tag.index, file))
  }
}

/// Whether `width` and `height` give the shape that the image turns out to have.
fn states_shape(tag: Tag, file: &File) -> bool {
  let Some((width, height)) = pixels_in(tag, "width").zip(pixels_in(tag, "height")) else { return false };
  let real = imagesize::size(&file.disk).map(|size| width * size.height as f64 / size.width as f64);
  real.is_ok_and(|real| (real - height).abs() <= 0.5)
}

/// An offset, by the lines of text and the heights before it. To be wrong only makes an image load a little later.
fn start_of_second_screen(tree: &Tree, nodes: &[Node], rooms: &Rooms) -> usize {
  let document = tree.document;
  let lines_between = |from: usize, to: usize| {
    let tokens = &document.tokens[document.index_at(from)..document.index_at(to.max(from))];
    let texts = tokens.iter().filter(|token| token.kind == Kind::Text).map(|token| &document.text()[token.span]);
    texts.flat_map(str::split_ascii_whitespace).map(|word| word.len() + 1).sum::<usize>() as f64 / LETTERS_IN_A_LINE
  };
  // Where each open element ends, and the least that it reaches down to.
  let (mut open, mut top, mut done) = (Vec::<(usize, f64)>::new(), 0.0, 0);
  for (index, node) in nodes.iter().enumerate() {
    let start = node.outer.start();
    if start < done {
      continue;
    }
    top += lines_between(done, start) * LINE_HEIGHT;
    while let Some((_, bottom)) = open.pop_if(|(end, _)| *end <= start) {
      top = bottom.max(top);
    }
    if top >= FIRST_SCREEN {
      return start;
    }
    let is_aside = ASIDE.contains(&&*node.name) || node.tag.is_some_and(|tag| tag.attribute("hidden").is_some());
    done = if is_aside { node.outer.end() } else { start };
    let least = match &*node.name {
      _ if is_aside => 0.0,
      "img" if rooms.height_of(index) == 0.0 => USUAL_HEIGHT,
      "p" | "h1" | "h2" | "h3" | "tr" => rooms.height_of(index).max(2.0 * LINE_HEIGHT),
      name if html::is_block(name) => rooms.height_of(index).max(LINE_HEIGHT),
      _ => rooms.height_of(index),
    };
    open.push((node.outer.end(), top + least));
  }
  usize::MAX
}
