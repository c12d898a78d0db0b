//! grunt-applymin: `<!-- beginmin: URL -->` and `<!-- endmin -->`.

use super::{
  block::{Action, Join, Language},
  dialect::Dialect,
  text::{TextBlock, comment_blocks},
  words::last_word,
};
use crate::source::Result;

const OPENER: &str = "beginmin:";
const CLOSER: &str = "endmin";

pub(super) const DIALECT: Dialect = Dialect {
  opens: |words| words.starts_with(OPENER),
  closes: |words| words == CLOSER,
  closer: CLOSER,
  action: |draft| {
    let output = draft.open.words[OPENER.len()..].trim();
    match Language::of_url(output) {
      Some(language) => Action::Join(Join::to(language, Some(output))),
      None => {
        draft.keep("unknown-block", &format!("\"{output}\" is no script or sheet"), "End the URL with .js or .css.")
      }
    }
  },
};

/// The blocks of the Grunt task, each with its URL.
pub fn blocks(text: &str) -> Result<Vec<TextBlock<&str>>> {
  comment_blocks(text, |words| last_word(words.strip_prefix(OPENER)?), CLOSER)
}
