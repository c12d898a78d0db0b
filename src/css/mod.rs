//! Stylesheets: tokens, statements, references, minifying and lowering.

mod applied;
mod blocks;
mod colours;
mod compile;
mod faces;
mod fallbacks;
mod font_rules;
mod grammar;
mod inserted;
mod layout;
mod matchers;
mod media;
mod merge;
mod minify;
mod need;
mod older_values;
mod outline;
mod overridden;
mod prefixed_rules;
mod prefixes;
mod queries;
mod selector;
mod shorten;
mod sift;
mod sizing;
mod support;
mod syntax;
mod tokens;
mod unnest;
mod values;

pub use applied::{Rule, Setting, Word, applied_rules, condition_holds};
pub use colours::shorten_colour_names;
pub use compile::{Options, compile, decode, minify_with_short_colours};
pub use faces::{Face, Font};
pub use font_rules::{FontRule, Supply, unicode_range};
pub use inserted::inserted_texts;
pub use layout::Layout;
pub use matchers::{Matchers, Sign};
pub use media::{media_holds, slot_width};
pub use minify::{minify_declarations, minify_sheet};
pub use need::{Need, Want};
pub use outline::{Import, Outline, Reference};
pub use sift::{Rules, Sieve, animations_in};
pub use sizing::{Extent, Side, Sizing, sizings};
pub use support::browsers;
pub use syntax::{Role, Statement, Syntax};
pub use tokens::number_length;

use crate::source::Edits;

/// `text` spelled so that it cannot end the `style` element that holds it.
pub fn embeddable(text: &str) -> String {
  let mut edits = Edits::default();
  for at in memchr::memmem::find_iter(text.as_bytes(), b"</") {
    if text.as_bytes()[at + 2..].get(..5).is_some_and(|name| name.eq_ignore_ascii_case(b"style")) {
      edits.insert(at + 1, "\\");
    }
  }
  edits.apply(text)
}
