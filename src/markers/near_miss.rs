//! A marker that is nearly right would otherwise be an ordinary comment, and vanish without a word.

use std::sync::LazyLock;

use crate::source::{Diagnostic, lower_case};

const KINDS: [&str; 7] = ["js", "css", "remove", "inlinejs", "inlinecss", "include", "template"];
const WORDS: [&str; 7] =
  ["endbuild", "/build", "beginmin", "endmin", "//-beg-concat_js", "//-end-concat_js", "[[endbuild]]"];
static LETTERS: LazyLock<Vec<u32>> = LazyLock::new(|| WORDS.into_iter().chain(["build"]).map(letters_of).collect());

/// Whether the two differ by one letter, or by two that have changed places, at most.
fn is_close(a: &str, b: &str) -> bool {
  if a.len().abs_diff(b.len()) > 1 {
    return false;
  }
  let shared = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
  let (a, b) = (&a.as_bytes()[shared..], &b.as_bytes()[shared..]);
  let are_swapped = matches!((a, b), ([p, q, a @ ..], [r, s, b @ ..]) if p == s && q == r && a == b);
  let (a_rest, b_rest) = (a.get(1..).unwrap_or_default(), b.get(1..).unwrap_or_default());
  are_swapped || a_rest == b_rest || a_rest == b || a == b_rest
}

/// The kind of block that `written` is a misspelling of. usemin's pipelines are often numbered.
pub fn kind(written: &str) -> Option<&'static str> {
  let is_meant = KINDS.contains(&written) || written.ends_with(|letter: char| letter.is_ascii_digit());
  KINDS.into_iter().find(|kind| !is_meant && is_close(written, kind))
}

/// A set of bits, one for each letter in either case. Other bytes share them, but for spaces.
fn letters_of(text: &str) -> u32 {
  text.bytes().fold(0, |set, byte| set | 1 << (byte & 31)) & !1
}

/// Whether one slip could give it the letters of a marker's word. This rules out most prose cheaply.
fn may_be_close(text: &str) -> bool {
  let own = letters_of(text);
  LETTERS.iter().any(|word| (word ^ own).count_ones() <= 2)
}

/// For a comment that opens no block.
pub fn warning(words: &str) -> Option<Diagnostic> {
  let is_right = words.eq_ignore_ascii_case("endbuild") || matches!(words, "/build" | "endmin" | "//-end- concat_js");
  if words.len() > 200 || is_right || (words.starts_with("[[") && words.contains("endbuild")) {
    return None;
  }
  let is_apart = |letter| matches!(letter, ':' | ' ' | '(' | '=' | '-');
  let mut parts = words.trim_start_matches(['[', '-', ' ']).split(is_apart).filter(|part| !part.is_empty());
  let first = parts.next().filter(|first| may_be_close(first) || may_be_close(words))?;
  let (first, second) = (&*lower_case(first), &*lower_case(parts.next().unwrap_or_default()));
  let meant = if is_close(first, "build") && KINDS.contains(&second) {
    format!("build:{second}")
  } else {
    let mut squeezed = words.to_ascii_lowercase();
    squeezed.retain(|letter| letter != ' ');
    let is_slip =
      |word: &&str| (is_close(&squeezed, word) && squeezed != "build") || (first == *word && !first.starts_with('['));
    WORDS.into_iter().find(is_slip)?.replace("-c", "- c").replace("beginmin", "beginmin: URL")
  };
  Some(
    Diagnostic::new("stray-marker", "this comment is nearly a marker").hint(format!("Did you mean <!-- {meant} -->?")),
  )
}

#[cfg(test)]
mod tests {
  use super::*;

  #[test]
  fn a_slip_of_one_letter_is_noticed() {
    assert_eq!(["sj", "remov", "js", "js1", "libs"].map(kind), [Some("js"), Some("remove"), None, None, None]);
    assert_eq!(warning("end build").unwrap().hint.as_deref(), Some("Did you mean <!-- endbuild -->?"));
    assert!(["endbuild", "build", "a remark"].into_iter().all(|words| warning(words).is_none()));
  }
}
