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
