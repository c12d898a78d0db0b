//! Links modules into one file with rolldown.

mod disk;
mod externals;
mod format;
mod memory;

use std::sync::Arc;

use rolldown::{Bundler, BundlerOptions, CodeSplittingMode, CommentsOptions, Platform, TsConfig, plugin::Plugin};
use rolldown_common::{Output, OutputChunk};
use tokio::runtime::Builder;

pub use self::{
  disk::{Linked, Linking, ModuleSummary, link},
  format::Format,
  memory::{Module, bundle},
};
use crate::threads;

struct Failure {
  message: String,
  /// The module's id, and an offset in UTF-16 units.
  place: Option<(String, usize)>,
}

impl From<String> for Failure {
  fn from(message: String) -> Self {
    Self { message, place: None }
  }
}

fn common_options() -> BundlerOptions {
  BundlerOptions {
    platform: Some(Platform::Neutral),
    code_splitting: Some(CodeSplittingMode::Bool(false)),
    comments: Some(CommentsOptions { legal: true, annotation: true, jsdoc: false }),
    polyfill_require: Some(false),
    tsconfig: Some(TsConfig::Auto(false)),
    ..BundlerOptions::default()
  }
}

fn generate(options: BundlerOptions, plugin: Arc<impl Plugin>) -> Result<Arc<OutputChunk>, Failure> {
  let work = move || {
    Builder::new_current_thread().build().map_err(|error| error.to_string())?.block_on(async {
      let outcome = async { Bundler::with_plugins(options, vec![plugin])?.generate().await }.await;
      outcome.map_err(|errors| {
        let failures = errors.into_vec().into_iter().map(|error| {
          let offset = error.to_diagnostic().get_primary_location().map(|(.., offset)| offset);
          Failure { message: error.to_string(), place: error.id().zip(offset) }
        });
        failures
          .min_by(|a, b| (&a.place, &a.message).cmp(&(&b.place, &b.message)))
          .unwrap_or_else(|| String::new().into())
      })
    })
  };
  match threads::on_lane(work).ok_or_else(|| "it failed".to_owned())??.assets.first() {
    Some(Output::Chunk(chunk)) => Ok(chunk.clone()),
    _ => Err("it gave no code".to_owned().into()),
  }
}
