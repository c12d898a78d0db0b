//! Finds the URLs among the candidates of a `srcset`.

use crate::source::Span;

/// The URLs of a `srcset`. <https://html.spec.whatwg.org/#parse-a-srcset-attribute>
pub fn urls(value: &str) -> Vec<Span> {
  let mut spans = Vec::new();
  let mut rest = value;
  loop {
    rest = rest.trim_start_matches(|letter: char| letter.is_ascii_whitespace() || letter == ',');
    let Some(word) = rest.split_ascii_whitespace().next() else { return spans };
    spans.push(Span::of(word.trim_end_matches(','), value));
    rest = &rest[word.len()..];
    if !word.ends_with(',') {
      let mut in_parentheses = false;
      rest = rest.trim_start_matches(|letter| {
        in_parentheses = letter == '(' || (in_parentheses && letter != ')');
        in_parentheses || letter != ','
      });
    }
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_comma_parts_candidates_unless_it_is_inside_a_url_or_parentheses() {
    for (value, expected) in [
      ("a.png 1x,b.png 2x", &["a.png", "b.png"][..]),
      (" ,\na.png,, b.png,", &["a.png", "b.png"]),
      ("a.png,b.png 2x", &["a.png,b.png"]),
      ("data:image/png;base64,AA== 1x, \u{e9}\u{a0}.png", &["data:image/png;base64,AA==", "\u{e9}\u{a0}.png"]),
      ("a.png future(1, 2), b.png", &["a.png", "b.png"]),
      (" , ", &[]),
    ] {
      assert_eq!(urls(value).into_iter().map(|span| &value[span]).collect::<Vec<_>>(), expected);
    }
  }
}
