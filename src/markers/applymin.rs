//! grunt-applymin: `<!-- beginmin: URL -->` and `<!-- endmin -->`.

use super::{Action, Join, Language, pairing::Dialect};

const OPENER: &str = "beginmin:";

pub const DIALECT: Dialect = Dialect {
  opens: |words| words.starts_with(OPENER),
  closes: |words| words == "endmin",
  closer: "endmin",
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
