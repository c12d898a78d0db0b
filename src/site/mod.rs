//! The build of a whole folder.

mod build;
mod clean;
mod options;
mod pages;
mod reach;
mod stage;
mod walk;

pub use build::build;
pub use pages::{Progress, write_pages};
