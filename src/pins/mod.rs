//! What a site knows about its own files, and so what a build has to leave as it is.
//!
//! Each text of the site gives `Clues`. `derive` makes one table of them all, `Pins`, which every option asks.

mod cause;
mod clues;
mod derive;
mod digests;
mod guesser;
mod guesses;
mod index;
mod lexicon;
pub mod policy;
mod selectors;
mod table;
mod text;
mod versions;
mod vocabulary;
mod words;

pub use cause::{Cause, Reason};
pub use clues::{Clues, How, Load, Usage};
pub use derive::{Circumstances, derive};
pub use lexicon::{Demand, Lexicon, Repertoire};
pub use table::{Keep, Pins, Shown, Variable};
pub use text::{Kind, Offsets, Text, is_server_file};
pub use vocabulary::Vocabulary;
