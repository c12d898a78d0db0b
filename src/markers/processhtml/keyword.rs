//! The word `build` in both markers, or the user's `commentMarker` in its place.

use memchr::memmem;
use regress::Regex;

use super::super::words::BLANKS;
use crate::source::{Diagnostic, Result, Span};

pub struct Keyword<'w> {
  pub(super) written: &'w str,
  /// None for a plain word, which is far quicker to find.
  patterns: Option<Patterns>,
}

struct Patterns {
  opener: Regex,
  closer: Regex,
}

impl<'w> Keyword<'w> {
  /// `written` is the source of one of JavaScript's regular expressions.
  pub fn new(written: &'w str) -> Result<Self> {
    if !written.contains(['\\', '^', '$', '.', '*', '+', '?', '(', ')', '[', ']', '{', '}', '|']) {
      return Ok(Self { written, patterns: None });
    }
    let refusal = |error| Diagnostic::new("invalid-option", format!("commentMarker is no regular expression: {error}"));
    let opener = Regex::new(&format!(r"<!--[ \t]*(?:{written}):")).map_err(refusal)?;
    let closer = Regex::new(&format!(r"/(?:{written})[ \t]*-->")).map_err(refusal)?;
    Ok(Self { written, patterns: Some(Patterns { opener, closer }) })
  }

  /// Each `<!-- build:`.
  pub(super) fn openers(&self, text: &str) -> Vec<Span> {
    if let Some(patterns) = &self.patterns {
      return matches(&patterns.opener, text);
    }
    spans(text, "<!--", |rest| rest.trim_start_matches(BLANKS).strip_prefix(self.written)?.strip_prefix(':'))
  }

  /// Each `/build -->`.
  pub(super) fn closers(&self, text: &str) -> Vec<Span> {
    if let Some(patterns) = &self.patterns {
      return matches(&patterns.closer, text);
    }
    spans(text, &format!("/{}", self.written), |rest| rest.trim_start_matches(BLANKS).strip_prefix("-->"))
  }
}

fn matches(pattern: &Regex, text: &str) -> Vec<Span> {
  pattern.find_iter(text).map(|found| found.range().into()).collect()
}

/// Each `start` with what `skip` takes of the text after it, unless that turns it down.
pub(super) fn spans(text: &str, start: &str, skip: impl Fn(&str) -> Option<&str>) -> Vec<Span> {
  memmem::find_iter(text.as_bytes(), start)
    .filter_map(|at| Some(Span::new(at, text.len() - skip(&text[at + start.len()..])?.len())))
    .collect()
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_keyword_is_a_word_or_a_pattern() {
    let text = "<!-- own:a /own --><!--owner:b /owner-->";
    for (written, count) in [("own", 1), ("own|owner", 2), (r"\w+", 2), ("build", 0)] {
      let keyword = Keyword::new(written).unwrap();
      assert_eq!([keyword.openers(text).len(), keyword.closers(text).len()], [count; 2], "{written}");
    }
    assert!(Keyword::new("(").is_err());
  }
}
