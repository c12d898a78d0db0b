//! A template without its long fixed texts, which need not go to JavaScript and back. A mark stands for each.
//!
//! The runtime only ever joins texts, so a mark comes back whole. Those in loops stay, since the runtime limits what a
//! loop makes, and so do those in translations, which are codes.

use std::borrow::Cow;

use super::tree::{Node, Tree};
use crate::source::Span;

/// A shorter text costs no more than its mark.
const LONG: usize = 48;

/// Starts and ends the marks of one template.
pub struct Marks(String);

impl Marks {
  /// `secret` is a hash of the template, which no data can spell by chance.
  pub fn new(secret: u64) -> Self {
    Self(format!("\u{7F}{secret:016x}"))
  }

  /// `tree` is that of `text`.
  pub fn leave_out(&self, tree: &mut Tree, text: &str) {
    self.mark(&mut tree.body, text);
  }

  fn mark(&self, nodes: &mut [Node], text: &str) {
    for node in nodes {
      match node {
        Node::Text(Cow::Borrowed(fixed)) if fixed.len() >= LONG => {
          let span = Span::of(fixed, text);
          *node = Node::Text(format!("{0}{1}-{2}{0}", self.0, span.start(), span.end()).into());
        }
        Node::If { body, .. } | Node::Scope { body, .. } => self.mark(body, text),
        _ => {}
      }
    }
  }

  /// What the whole of `text` renders to, given what its skeleton does.
  pub fn put_back(&self, rendered: &str, text: &str) -> String {
    let fixed = |mark: &str| {
      let (start, end) = mark.split_once('-')?;
      text.get(start.parse().ok()?..end.parse().ok()?)
    };
    let mut whole = String::with_capacity(rendered.len() + text.len());
    for (index, part) in rendered.split(&self.0).enumerate() {
      whole.push_str(if index % 2 == 0 { part } else { fixed(part).unwrap_or_default() });
    }
    whole
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::{source::Source, template::parse};

  fn texts<'n>(nodes: &'n [Node], found: &mut Vec<&'n str>) {
    for node in nodes {
      match node {
        Node::Text(text) => found.push(text),
        Node::If { body, .. } | Node::Scope { body, .. } | Node::Loop { body, .. } | Node::Translation { body, .. } => {
          texts(body, found);
        }
        _ => {}
      }
    }
  }

  #[test]
  fn long_texts_leave_and_come_back_but_those_of_translations_stay() {
    let [first, code, last] = ["é", "c", "z"].map(|letter| letter.repeat(LONG));
    let source = Source::of_text("", format!("{first}{{{{a}}}}short{{{{#{code}}}}}{last}"));
    let (mut tree, marks, mut left) = (parse(&source).unwrap(), Marks::new(7), Vec::new());
    marks.leave_out(&mut tree, &source.text);
    texts(&tree.body, &mut left);
    assert_eq!(left.iter().map(|text| text.starts_with('\u{7F}')).collect::<Vec<_>>(), [true, false, false, true]);
    assert_eq!(marks.put_back(&left.concat(), &source.text), format!("{first}short{code}{last}"));
  }
}
