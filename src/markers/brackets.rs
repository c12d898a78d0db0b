//! `<!-- [[ build TYPE OUT ]] -->` and `<!-- [[ endbuild ]] -->`.

use super::{
  block::{Action, Join, Language},
  dialect::Dialect,
};

fn inside(words: &str) -> impl Iterator<Item = &str> {
  words.strip_prefix("[[").and_then(|rest| rest.strip_suffix("]]")).unwrap_or_default().split_whitespace()
}

pub const DIALECT: Dialect = Dialect {
  opens: |words| inside(words).next() == Some("build"),
  closes: |words| inside(words).eq(["endbuild"]),
  closer: "[[ endbuild ]]",
  action: |draft| {
    let mut words = inside(draft.open.words).skip(1);
    let kind = words.next().unwrap_or_default();
    match Language::named(kind) {
      Some(language) => Action::Join(Join::to(language, words.next())),
      None if kind == "remove" => Action::Remove,
      None => draft.keep("unknown-block", &format!("\"{kind}\" is no kind of block"), "Use js, css or remove."),
    }
  },
};
