//! Changed rules and tags, spelled as the `css` package and cheerio print them. What does not change keeps its bytes.

mod print;
mod rules;
mod strict;
mod tags;

pub use print::respell_rules;
pub use rules::{Declaration, Rule, references_in, rules_with};
pub use strict::{DoubtfulSheet, Soundness};
pub use tags::{Valueless, respell_tag, spell_attribute};
