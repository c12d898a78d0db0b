//! gulp-html-replace: `<!-- build:NAME -->`, filled from the `replace` option.

use super::{
  Action, Rewrite,
  pairing::{Draft, after_build},
  processhtml,
};

pub fn action(draft: &Draft) -> Option<Action> {
  let name = after_build(draft.open.words)
    .filter(|name| name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter)))?;
  if draft.choices.replaced.contains(name) {
    return Some(Action::Rewrite(Rewrite::Named(name.to_owned())));
  }
  let has_meaning =
    name.eq_ignore_ascii_case("remove") || name.contains("inline") || draft.close.words == processhtml::CLOSER;
  let hint = "Add the entry, or name the bundle's file after js or css.";
  (!has_meaning).then(|| draft.keep("unknown-block", &format!("replace has no entry \"{name}\""), hint))
}
