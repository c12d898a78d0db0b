//! What files and pages weigh over the wire, for `verify` and the report.

use serde::{Deserialize, Serialize};

use super::Input;
use crate::{
  asset::{hash, wire},
  site,
  source::Result,
};

jobs! {
  "wireSize" => plain(measure);
  "weigh" => plain(|options, _| site::weigh(&options));
  "samplePages" => plain(|options, _| site::sample(&options));
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Named {
  name: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Measure {
  size: u64,
  digest: String,
}

fn measure(Named { name }: Named, input: Input) -> Result<Measure> {
  let bytes = input.bytes();
  Ok(Measure { size: wire::size_of(&name, &bytes), digest: hash::of_bytes(&bytes) })
}
