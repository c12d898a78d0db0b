//! The build of a whole folder, or of an application map.

mod build;
mod check;
mod clean;
mod copies;
mod folders;
mod inputs;
pub mod map;
mod memory;
mod options;
mod pages;
mod parts;
mod private;
mod production;
mod reserved;
mod sample;
mod session;
mod stage;
mod summary;
pub mod survey;
mod tidy;
mod walk;
mod web_manifest;
mod weigh;

pub use build::{Inspection, Report, base_of, build};
pub use check::{Findings, check};
pub use options::Options;
pub use pages::{Progress, encode_ahead, minify_page, write_pages};
pub use production::write_twins;
pub use sample::sample;
pub use session::Session;
pub use weigh::weigh;
