//! How a script is to be compiled.

use super::{Engines, Goal};
use crate::source::Level;

#[derive(Clone, Copy)]
pub struct Options<'o> {
  pub goal: Goal,
  pub level: Level,
  /// Runs the compressor at the safe level too, as the tools that drop-ins replace did.
  pub compresses: bool,
  pub engines: Option<&'o Engines>,
  pub drops_logging: bool,
  /// Another script may read their names.
  pub keeps_parameters: bool,
}
