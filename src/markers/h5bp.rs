//! The markers of the HTML5 Boilerplate build script. Its bundles have no names.

use super::{
  block::{Action, Join, Language},
  dialect::{Dialect, Draft},
};

fn join_scripts(_: &Draft) -> Action {
  Action::Join(Join::to(Language::Js, None))
}

pub const CONCAT: Dialect = Dialect {
  opens: |words| words.starts_with("//-beg- "),
  closes: |words| words.starts_with("//-end- "),
  closer: "//-end- concat_js",
  action: join_scripts,
};

pub const OLD_CONCAT: Dialect = Dialect {
  opens: |words| words.starts_with("scripts concatenated"),
  closes: |words| matches!(words, "end scripts" | "end concatenated and minified scripts"),
  closer: "end scripts",
  action: join_scripts,
};

/// It holds less.js, which compiled sheets do not need.
pub const LESS_SCRIPT: Dialect = Dialect {
  opens: |words| words == "less script",
  closes: |words| words == "end less script",
  closer: "end less script",
  action: |_| Action::Remove,
};
