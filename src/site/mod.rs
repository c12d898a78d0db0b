//! The build of a whole folder.

mod build;
mod clean;
mod options;
mod reach;
mod stage;
mod walk;

pub use build::{Progress, build};
