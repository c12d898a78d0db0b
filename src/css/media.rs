//! Media queries and `sizes`, as a laptop's browser answers them: a plain screen, a mouse and the light scheme.

use super::{
  tokens::tokenize,
  values::{Part, parts},
};

const WINDOW_WIDTH: f64 = 1366.0;
const WINDOW_HEIGHT: f64 = 768.0;
const DEEPEST: usize = 16;

/// An empty list of queries holds.
pub fn media_holds(queries: &str) -> bool {
  let (tokens, _) = tokenize(queries);
  let all = parts(queries, &tokens);
  all.is_empty() || all.split(|part| part.is(b',')).any(|query| holds(query, 0))
}

/// The width in pixels that the `sizes` of an image give it.
pub fn slot_width(sizes: &str) -> f64 {
  let (tokens, _) = tokenize(sizes);
  let all = parts(sizes, &tokens);
  let mut entries = all.split(|part| part.is(b',')).filter_map(<[_]>::split_last);
  let chosen =
    entries.find(|(size, condition)| !size.is_keyword(&["auto"]) && (condition.is_empty() || holds(condition, 0)));
  chosen.and_then(|(size, _)| amount(size)).filter(|&width| width > 0.0).unwrap_or(WINDOW_WIDTH)
}

fn holds(query: &[Part], depth: usize) -> bool {
  match query {
    _ if depth > DEEPEST => false,
    [first, rest @ ..] if first.is_keyword(&["not"]) => !holds(rest, depth + 1),
    _ => {
      let term_holds = |term: &Part| match term.is(b'(') {
        true => in_brackets(&term.inner(), depth + 1),
        false => term.is_keyword(&["only", "and", "all", "screen"]),
      };
      query.split(|part| part.is_keyword(&["or"])).any(|terms| !terms.is_empty() && terms.iter().all(term_holds))
    }
  }
}

fn in_brackets(inner: &[Part], depth: usize) -> bool {
  match inner {
    [first, ..] if first.is(b'(') || first.is_keyword(&["not"]) => holds(inner, depth),
    [name] => {
      name.is_keyword(&["color", "width", "height", "hover", "any-hover", "pointer", "any-pointer", "scripting"])
    }
    [name, colon, value, ..] if colon.is(b':') => {
      let name = name.keyword().unwrap_or_default();
      match measure(&name.replace("min-", "").replace("max-", "")).zip(amount(value)) {
        Some((ours, theirs)) if name.contains("min-") => ours >= theirs,
        Some((ours, theirs)) if name.contains("max-") => ours <= theirs,
        Some((ours, theirs)) => ours == theirs,
        None => {
          value.is_keyword(&["light", "landscape", "hover", "fine", "no-preference", "enabled", "browser", "srgb"])
        }
      }
    }
    _ => is_in_range(inner),
  }
}

/// Such as `40em <= width < 60em`.
fn is_in_range(range: &[Part]) -> bool {
  let is_sign = |part: &Part| b"<=>".iter().any(|&sign| part.is(sign));
  let runs: Vec<_> = range.chunk_by(|a, b| is_sign(a) == is_sign(b)).collect();
  let value = |run: &[Part]| run[0].keyword().and_then(|name| measure(&name)).or_else(|| amount(&run[0]));
  let is_true = |three: &[&[Part]]| {
    let has = |sign| three[1].iter().any(|part| part.is(sign));
    let sides = value(three[0]).zip(value(three[2]));
    sides.is_some_and(|(left, right)| {
      (has(b'<') && left < right) || (has(b'>') && left > right) || (has(b'=') && left == right)
    })
  };
  runs.len() >= 3 && runs.windows(3).step_by(2).all(is_true)
}

fn measure(feature: &str) -> Option<f64> {
  match feature.trim_start_matches("-webkit-").trim_start_matches("device-") {
    "width" => Some(WINDOW_WIDTH),
    "height" => Some(WINDOW_HEIGHT),
    "resolution" | "pixel-ratio" => Some(1.0),
    _ => None,
  }
}

/// In pixels, or in dots for each pixel.
fn amount(part: &Part) -> Option<f64> {
  let (number, unit) = part.number()?;
  let scale = match &*unit {
    "" | "px" | "dppx" | "x" => 1.0,
    "em" | "rem" => 16.0,
    "vw" => WINDOW_WIDTH / 100.0,
    "dpi" => 1.0 / 96.0,
    _ => return None,
  };
  Some(number * scale)
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_query_holds_as_on_a_laptop() {
    for (query, expected) in [
      ("", true),
      ("print", false),
      ("print, ONLY screen and (min-width: 48em)", true),
      ("not print", true),
      ("(max-width: 1365.98px)", false),
      ("(600px <= width < 1400px)", true),
      ("(width > 1366px) or (not (hover))", false),
      ("(-webkit-min-device-pixel-ratio: 2), (min-resolution: 192dpi)", false),
      ("(prefers-color-scheme: dark)", false),
      ("(prefers-reduced-motion: no-preference)", true),
      ("(", false),
    ] {
      assert_eq!(media_holds(query), expected, "{query}");
    }
    assert!(!media_holds(&"(".repeat(5000)));
  }

  #[test]
  fn the_first_size_whose_condition_holds_is_the_slot() {
    assert_eq!(slot_width("auto, (max-width: 600px) 100vw, (min-width: 900px) 50vw, 300px"), 683.0);
    assert_eq!(["", "calc(1px)", "0"].map(slot_width), [WINDOW_WIDTH; 3]);
  }
}
