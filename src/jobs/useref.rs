//! `useref()`.

use serde::Serialize;

use super::{Input, WithText};
use crate::{
  html,
  markers::{self, UserefBlock, UserefOptions},
  source::Result,
};

jobs! {
  "useref" => brief(useref);
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Found {
  blocks: Vec<UserefBlock>,
}

fn useref(options: UserefOptions, input: Input) -> Result<WithText<Found>> {
  let source = input.source("", html::decode)?;
  let (text, blocks) = markers::useref(&source, &options).map_err(|error| error.locate(&source))?;
  Ok(WithText { text, rest: Found { blocks } })
}
