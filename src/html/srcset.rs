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

/// The smallest candidate that is sharp on a plain screen, in a slot of this many pixels, or else the largest.
pub fn choose<'v>(value: &'v str, src: Option<&'v str>, slot: f64) -> Option<&'v str> {
  let density_of = |url: Span| {
    let descriptor = value[url.end()..].split(',').next().unwrap_or_default().split_ascii_whitespace().next();
    let number = |unit| descriptor?.strip_suffix(unit)?.parse::<f64>().ok();
    (number('w').map(|width| width / slot).or_else(|| number('x')).unwrap_or(1.0), number('w').is_some())
  };
  let listed: Vec<_> = urls(value).into_iter().map(|url| (density_of(url), &value[url])).collect();
  // Beside widths, `src` is only for browsers that know none.
  let src = src.filter(|_| !listed.iter().any(|((_, is_width), _)| *is_width)).map(|url| (1.0, url));
  let mut candidates: Vec<_> = listed.into_iter().map(|((density, _), url)| (density, url)).chain(src).collect();
  candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
  candidates.iter().find(|(density, _)| *density >= 1.0).or(candidates.last()).map(|(_, url)| *url)
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn the_smallest_sharp_candidate_is_chosen() {
    assert_eq!(choose("b 2x", Some("a"), 800.0), Some("a"));
    assert_eq!(choose("c, b 2x", Some("a"), 800.0), Some("c"));
    assert_eq!(choose("d 1600w, b 400w, c 900w", Some("a"), 800.0), Some("c"));
    assert_eq!(choose("b 400w, c 600w", Some("a"), 800.0), Some("c"));
    assert_eq!(choose(" ", None, 800.0), None);
  }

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
