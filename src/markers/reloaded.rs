//! gulp-usemin-reloaded: usemin's opener with its attributes in square brackets, and any closer that starts with `end`.

use std::collections::{BTreeMap, BTreeSet};

use super::{
  comment::{Comment, comments_in_text},
  header::{END_BUILD, Header},
  text::{Marker, TextBlock, text_blocks},
  words::{is_word, split_while},
};
use crate::{
  html::{Document, Kind},
  source::{Diagnostic, Result, is_js_space},
};

/// For each word that may stand in place of `build`, the types of block that have a rule.
pub type Rules = BTreeMap<String, BTreeSet<String>>;

pub(super) fn attributes(written: &str) -> &str {
  written.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(written).trim()
}

/// A comment such as "end of the footer" is believed only if there are just scripts and links before it.
pub(super) fn closes(document: &Document, open: Comment, close: Comment) -> bool {
  let Some(rest) = close.words.strip_prefix("end") else { return false };
  let is_source = |index: usize| match document.tokens[index].kind {
    Kind::StartTag | Kind::EndTag => document.tag(index).is("script") || document.tag(index).is("link"),
    Kind::Text => document.text()[document.tokens[index].span].trim().is_empty(),
    _ => true,
  };
  ["", "build", "remove"].contains(&rest.trim_start_matches([' ', ':', '-', '_']))
    || (document.index_at(open.span.end())..document.index_at(close.span.start())).all(is_source)
}

/// The blocks that have a rule, each with its action: the word before the colon. Any comment that starts with `end`
/// closes one, unless the closer that names its action follows before the next block.
pub fn blocks<'t>(text: &'t str, rules: &Rules) -> Result<Vec<TextBlock<(&'t str, Header<'t>)>>> {
  let mut markers = Vec::new();
  // The action that has yet to meet its own closer, and the index of its opener.
  let mut awaited: Option<(&str, usize)> = None;
  let mut unknown = None;
  for Comment { span, words, .. } in comments_in_text(text) {
    let is_open = awaited.is_some_and(|(_, index)| index + 1 == markers.len());
    match (opener(words), words.strip_prefix("end")) {
      (Some((action, header)), _) if rules.get(action).is_some_and(|kinds| kinds.contains(header.kind)) => {
        (awaited, unknown) = (Some((action, markers.len())), None);
        markers.push(Marker { span, header: Some((action, header)) });
      }
      (Some((action, header)), _) if !is_open => {
        (awaited, unknown) = (None, (!rules.contains_key(action)).then_some((action, header)));
      }
      (_, Some(ended)) => {
        if let Some((_, index)) = awaited.take_if(|(action, _)| *action == ended) {
          markers.truncate(index + 1);
        }
        // A remark such as `TODO:tidy` has neither a closer of its own nor an output.
        if let Some((action, header)) = unknown
          && (action == ended || header.output.is_some_and(|output| output.contains('.')))
        {
          return Err(Diagnostic::new("unknown-block", format!("there are no rules for the action \"{action}\"")));
        }
        markers.push(Marker { span, header: None });
      }
      _ => {}
    }
  }
  text_blocks(text, &markers, END_BUILD)
}

/// `ACTION:TYPE OUT [ATTRS]`.
fn opener(words: &str) -> Option<(&str, Header<'_>)> {
  let name =
    |text| Some(split_while(text, |letter| letter.is_ascii_alphanumeric())).filter(|(name, _)| !name.is_empty());
  let (action, rest) = name(words)?;
  let (kind, rest) = name(rest.strip_prefix(':')?)?;
  let is_of_path = |letter| rest.starts_with(is_js_space) && (is_word(letter) || "./-".contains(letter));
  let (output, rest) = split_while(rest.trim_start_matches(is_js_space), is_of_path);
  let attributes =
    if rest.is_empty() { rest } else { rest.trim_start_matches(is_js_space).strip_prefix('[')?.strip_suffix(']')? };
  let [output, attributes] = [output, attributes].map(|part| Some(part).filter(|part| !part.is_empty()));
  Some((action, Header { kind, search: None, output, attributes }))
}

#[cfg(test)]
mod tests {
  use super::*;

  fn bodies(text: &str) -> Result<Vec<&str>> {
    let rules = Rules::from([("build".to_owned(), BTreeSet::from(["js".to_owned()]))]);
    Ok(blocks(text, &rules)?.iter().map(|block| &text[block.body()]).collect())
  }

  #[test]
  fn attributes_are_in_square_brackets() {
    let header = Header { kind: "js", search: None, output: Some("a/b.js"), attributes: Some("id=\"[c]\"") };
    assert_eq!(opener("own:js a/b.js [id=\"[c]\"]"), Some(("own", header)));
    assert_eq!(opener("own:js a.js async"), None);
  }

  #[test]
  fn the_closer_of_the_action_outranks_any_other() {
    assert_eq!(bodies("<!--build:js-->a<!--end of a-->b<!--endbuild-->"), Ok(vec!["a<!--end of a-->b"]));
    assert_eq!(bodies("<!--build:js-->a<!--end of a-->b<!--end-->"), Ok(vec!["a"]));
  }

  #[test]
  fn an_action_needs_rules_unless_it_is_a_remark() {
    assert_eq!(bodies("<!--TODO:tidy--><!--end-->"), Ok(vec![]));
    assert_eq!(bodies("<!--own:js a.js--><!--end-->").unwrap_err().code, "unknown-block");
  }
}
