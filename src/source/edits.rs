//! Changes to a text are planned as spans, and the bytes between them stay as they were.

use super::Span;

/// The one splicer: a plan of replacements in a text, applied in a single pass.
///
/// Where edits overlap, the one that starts first wins; from the same start, the one planned first.
/// Insertions go before a replacement that starts at their place.
#[derive(Default)]
pub struct Edits {
  /// What is replaced, and the replacement's place in `texts`.
  list: Vec<(Span, Span)>,
  texts: String,
}

/// A stretch of the result.
pub(super) enum Piece<'e> {
  Kept(Span),
  New { replaced: Span, text: &'e str },
}

impl Edits {
  pub fn replace(&mut self, span: Span, text: &str) {
    self.replace_parts(span, &[text]);
  }

  #[inline]
  pub fn replace_parts(&mut self, span: Span, parts: &[&str]) {
    let start = self.texts.len();
    parts.iter().for_each(|part| self.texts.push_str(part));
    self.list.push((span, Span::new(start, self.texts.len())));
  }

  /// Makes room for long replacements, which would otherwise be moved as more arrive.
  pub fn reserve(&mut self, bytes: usize) {
    self.texts.reserve(bytes);
  }

  pub fn reserve_edits(&mut self, count: usize) {
    self.list.reserve(count);
  }

  pub fn insert(&mut self, offset: usize, text: &str) {
    self.replace(Span::at(offset), text);
  }

  /// Ahead of any other insertion at that place.
  pub fn insert_first(&mut self, offset: usize, text: &str) {
    self.insert(offset, text);
    self.list.rotate_right(1);
  }

  /// How many bytes the edits that start before `offset` add, at most.
  pub fn added_before(&self, offset: usize) -> usize {
    self
      .list
      .iter()
      .filter(|(span, _)| span.start() < offset)
      .map(|(span, text)| text.len().saturating_sub(span.len()))
      .sum()
  }

  #[inline]
  pub fn remove(&mut self, span: Span) {
    if !span.is_empty() {
      self.list.push((span, Span::default()));
    }
  }

  pub fn is_empty(&self) -> bool {
    self.list.is_empty()
  }

  /// The edits planned so far that will take effect, in order, and whether each is a removal.
  pub fn spans(&mut self) -> Vec<(Span, bool)> {
    let mut spans = Vec::new();
    self.walk(0, |piece| {
      if let Piece::New { replaced, text } = piece {
        spans.push((replaced, text.is_empty()));
      }
    });
    spans
  }

  pub fn apply(mut self, text: &str) -> String {
    let mut result = String::with_capacity(text.len() + self.texts.len());
    self.walk(text.len(), |piece| match piece {
      Piece::Kept(span) => result.push_str(&text[span]),
      Piece::New { text: "", .. } => {}
      Piece::New { text, .. } => result.push_str(text),
    });
    result
  }

  pub(super) fn walk(&mut self, length: usize, mut visit: impl FnMut(Piece)) {
    // Most edits of a page are the minifier's, which come last and in order. So only those before them are sorted.
    let key = |(span, _): &(Span, Span)| (span.start() as u64) << 1 | u64::from(!span.is_empty());
    let unordered = self.list.windows(2).rposition(|pair| key(&pair[0]) > key(&pair[1])).map_or(0, |last| last + 1);
    self.list[..unordered].sort_by_key(key);
    let (mut early, mut late) = self.list.split_at(unordered);
    let mut next = || match (early.first(), late.first()) {
      (Some(one), other) if other.is_none_or(|other| key(one) <= key(other)) => early.split_off_first(),
      _ => late.split_off_first(),
    };
    let mut done = 0;
    while let Some(&(replaced, text)) = next() {
      if replaced.start() >= done {
        visit(Piece::Kept(Span::new(done, replaced.start())));
        visit(Piece::New { replaced, text: &self.texts[text] });
        done = replaced.end();
      }
    }
    visit(Piece::Kept(Span::new(done, length.max(done))));
  }
}

#[cfg(test)]
mod tests {
  use super::*;
  use crate::testing::Dice;

  fn edited(text: &str, plan: &[(usize, usize, &str)]) -> String {
    let mut edits = Edits::default();
    plan.iter().for_each(|&(start, end, new)| edits.replace(Span::new(start, end), new));
    edits.apply(text)
  }

  #[test]
  fn edits_may_be_planned_in_any_order() {
    assert_eq!(edited("abcdef", &[(6, 6, "!"), (3, 5, ""), (0, 1, "AA")]), "AAbcf!");
    assert_eq!(edited("abcdef", &[(2, 4, "2"), (0, 2, "1")]), "12ef");
  }

  #[test]
  fn of_two_that_overlap_the_first_to_start_wins_and_then_the_first_planned() {
    assert_eq!(edited("abcdef", &[(2, 5, "late"), (1, 3, "X")]), "aXdef");
    assert_eq!(edited("abcdef", &[(1, 2, "X"), (1, 5, "long")]), "aXcdef");
  }

  #[test]
  fn an_insertion_survives_at_either_edge_of_a_replacement_but_not_inside() {
    assert_eq!(edited("abcd", &[(1, 3, "X"), (3, 3, ")"), (2, 2, "lost"), (1, 1, "(")]), "a(X)d");
  }

  #[test]
  fn insertions_at_one_place_keep_their_order_unless_one_asks_to_be_first() {
    let mut edits = Edits::default();
    edits.insert(1, "2");
    edits.insert(1, "3");
    edits.insert_first(1, "1");
    assert_eq!(edits.apply("ab"), "a123b");
  }

  #[test]
  fn only_the_edits_that_take_effect_are_listed() {
    let mut edits = Edits::default();
    edits.remove(Span::at(0));
    assert!(edits.is_empty());
    edits.replace(Span::new(5, 6), "four");
    edits.remove(Span::new(1, 4));
    edits.remove(Span::new(2, 3));
    assert_eq!(edits.spans(), [(Span::new(1, 4), true), (Span::new(5, 6), false)]);
    assert_eq!([edits.added_before(5), edits.added_before(6)], [0, 3]);
  }

  #[test]
  fn the_splicer_agrees_with_a_walk_over_every_byte() {
    for mut dice in Dice::for_cases(2000) {
      let text = &"abcdefghijkl"[..dice.below(13)];
      let random_edit = |dice: &mut Dice| {
        let start = dice.below(text.len() + 1);
        (start, text.len().min(start + dice.below(4)), dice.pick(&["", "1", "22", "\u{e9}", "\u{1f600}"]))
      };
      let plan: Vec<_> = (0..dice.below(40)).map(|_| random_edit(&mut dice)).collect();
      let (mut expected, mut at) = (String::new(), 0);
      while at <= text.len() {
        expected.extend(plan.iter().filter(|edit| (edit.0, edit.1) == (at, at)).map(|edit| edit.2));
        let replacement = plan.iter().find(|edit| edit.0 == at && edit.1 > at);
        expected += replacement.map_or(text.get(at..=at).unwrap_or_default(), |edit| edit.2);
        at = replacement.map_or(at + 1, |edit| edit.1);
      }
      assert_eq!(edited(text, &plan), expected, "{plan:?} in {text:?}");
    }
  }
}
