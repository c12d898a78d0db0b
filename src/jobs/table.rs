//! How a function becomes a job.

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{
  input::Input,
  reply::{IntoReply, Reply},
};
use crate::{
  caller::{Caller, Running, Step, Work},
  source::{Diagnostic, Result},
};

/// Up to this many bytes, a brief job takes less time than waking a thread and hearing back from it.
const BRIEF_BYTES: usize = 128 << 10;

/// Declares a module's `JOBS`. Each is one of:
///
/// - `plain(f)`, for `fn f(options, input) -> Result<R>`;
/// - `brief(f)`, the same, for linear work with no recursion, rayon or disk: any thread may do a small one;
/// - `asking(f, Question...)`, for `async fn f(options, input, caller) -> Result<R>`.
macro_rules! jobs {
  ($($name:literal => $kind:ident($run:expr $(, $question:ty)*);)*) => {
    pub const JOBS: &[super::Job] = &[$(super::Job {
      name: $name,
      is_brief: jobs!(@is_brief $kind),
      work: |options, input, caller| {
        $(let _ = <$question as crate::caller::Question>::KIND;)*
        super::table::$kind($run, options, input, caller)
      },
      #[cfg(test)]
      describe: |typings| typings.$kind($name, $run)$(.asks::<$question>())*.finish(),
    }),*];
  };
  (@is_brief brief) => { true };
  (@is_brief $other:ident) => { false };
}

pub struct Job {
  pub name: &'static str,
  pub(super) is_brief: bool,
  pub(super) work: fn(String, Input, Caller) -> Work<'static, Reply>,
  #[cfg(test)]
  pub(super) describe: fn(&mut super::typings::Typings),
}

impl Job {
  /// Whether any thread can do it at once. All other work needs the large stacks of `threads::pool`.
  pub fn is_brief_for(&self, options: &str, input: &Input) -> bool {
    self.is_brief && options.len() + input.size() <= BRIEF_BYTES
  }

  /// `options` is JSON.
  pub fn start(&self, options: String, input: Input) -> Step<'static, Reply> {
    Running::start(|caller| (self.work)(options, input, caller))
  }
}

/// For a job with no options, or with no result but a text.
#[derive(Default, Deserialize, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Nothing {}

fn parse<O: DeserializeOwned>(json: String) -> Result<O> {
  serde_json::from_str(&json).map_err(|error| Diagnostic::new("invalid-option", error.to_string()))
}

pub fn plain<O, R>(run: fn(O, Input) -> Result<R>, options: String, input: Input, _: Caller) -> Work<'static, Reply>
where
  O: DeserializeOwned + 'static,
  R: IntoReply + 'static,
{
  Box::pin(async move { run(parse(options)?, input)?.into_reply() })
}

pub use plain as brief;

pub fn asking<O, R, F>(
  run: fn(O, Input, Caller) -> F,
  options: String,
  input: Input,
  caller: Caller,
) -> Work<'static, Reply>
where
  O: DeserializeOwned + 'static,
  R: IntoReply,
  F: Future<Output = Result<R>> + Send + 'static,
{
  Box::pin(async move {
    let work = run(parse(options)?, input, caller);
    work.await?.into_reply()
  })
}
