//! Everything that JavaScript can ask for. Each module declares its jobs with `jobs!`, and `typings` writes their
//! types into `lib/native/jobs.d.ts`.

#[macro_use]
mod table;

mod blocks;
mod builds;
mod collect_css;
mod edit_html;
mod encode;
mod globs;
mod inline;
mod inline_source;
mod input;
mod minify;
mod process_html;
mod reply;
mod respell;
mod scan;
mod sheets;
mod sizes;
mod stream;
mod templates;
mod text;
#[cfg(test)]
mod typings;
mod useref;

pub use self::{
  input::Input,
  reply::{Reply, Serialized, WithText},
  table::{Job, Nothing},
};
pub use crate::site::Session;
use crate::source::{Diagnostic, Result};

const ALL: &[&[Job]] = &[
  blocks::JOBS,
  builds::JOBS,
  collect_css::JOBS,
  edit_html::JOBS,
  encode::JOBS,
  globs::JOBS,
  inline::JOBS,
  inline_source::JOBS,
  minify::JOBS,
  process_html::JOBS,
  respell::JOBS,
  scan::JOBS,
  sheets::JOBS,
  sizes::JOBS,
  stream::JOBS,
  templates::JOBS,
  text::JOBS,
  useref::JOBS,
];

pub fn find(name: &str) -> Result<&'static Job> {
  let found = ALL.iter().copied().flatten().find(|job| job.name == name);
  found.ok_or_else(|| Diagnostic::new("internal", format!("there is no job called {name}")))
}
