//! The one routine that pairs opening and closing markers. It knows no dialect.

use crate::source::{Diagnostic, Source, Span};

/// What becomes of a marker.
#[derive(Debug, PartialEq, Eq)]
pub enum Pairing<M, H> {
  Block {
    header: H,
    open: M,
    close: M,
  },
  /// It opens no block, and is in none.
  Stray(M),
  /// Blocks do not nest, so the `next` opener ends the search for a closer.
  Unclosed {
    header: H,
    open: M,
    next: Option<M>,
  },
}

/// `header_of` reads an opener. `closer_among` picks its closer from the markers between it and the next opener.
pub fn pair<M: Copy, H>(
  mut markers: &[M],
  header_of: impl Fn(M) -> Option<H>,
  closer_among: impl Fn(&H, M, &[M]) -> Option<usize>,
) -> impl Iterator<Item = Pairing<M, H>> {
  std::iter::from_fn(move || {
    let open = *markers.split_off_first()?;
    let Some(header) = header_of(open) else { return Some(Pairing::Stray(open)) };
    let reach = markers.iter().position(|&marker| header_of(marker).is_some()).unwrap_or(markers.len());
    let Some(index) = closer_among(&header, open, &markers[..reach]) else {
      return Some(Pairing::Unclosed { header, open, next: markers.get(reach).copied() });
    };
    let close = markers[index];
    markers = &markers[index + 1..];
    Some(Pairing::Block { header, open, close })
  })
}

/// `closer` is the words of a closing marker.
pub fn unclosed(open: Span, before: &str, closer: &str) -> Diagnostic {
  Diagnostic::new("unclosed-block", format!("this block is not closed before {before}"))
    .hint(format!("End it with <!-- {closer} -->."))
    .at(open.start())
}

/// `next` is the opener that came in place of a closer.
pub fn unclosed_in_page(page: &Source, open: Span, next: Option<Span>, closer: &str) -> Diagnostic {
  let before = match next {
    Some(next) => format!("the next one opens at {}", page.place(next.start())),
    None => format!("the page ends at {}", page.place(page.text.len())),
  };
  unclosed(open, &before, closer)
}

#[cfg(test)]
mod tests {
  use super::{Pairing::*, *};

  /// A capital opens a block, and the same letter in lower case closes it.
  fn pairings(letters: &str) -> Vec<Pairing<char, char>> {
    let markers: Vec<_> = letters.chars().collect();
    let header_of = |letter: char| letter.is_uppercase().then(|| letter.to_ascii_lowercase());
    pair(&markers, header_of, |header, _, reach| reach.iter().position(|letter| letter == header)).collect()
  }

  #[test]
  fn a_block_takes_in_all_up_to_its_closer() {
    assert_eq!(pairings("xAbaa"), [Stray('x'), Block { header: 'a', open: 'A', close: 'a' }, Stray('a')]);
  }

  #[test]
  fn blocks_do_not_nest() {
    let inner = Block { header: 'b', open: 'B', close: 'b' };
    assert_eq!(pairings("ABba"), [Unclosed { header: 'a', open: 'A', next: Some('B') }, inner, Stray('a')]);
    assert_eq!(pairings("A"), [Unclosed { header: 'a', open: 'A', next: None }]);
  }
}
