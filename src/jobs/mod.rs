//! Everything that JavaScript can ask for, by name. Options come as JSON and results leave as JSON.

mod minify;

use std::sync::Arc;

use serde::{Serialize, de::DeserializeOwned};

use crate::{
  markers,
  site::{self, Progress},
  source::{Charset, Diagnostic, Result, Source},
};

pub struct Request {
  pub job: String,
  pub options: String,
  pub input: Input,
  pub progress: Arc<Progress>,
}

pub enum Input {
  Text(String),
  Bytes(Vec<u8>),
}

impl Input {
  fn source(self, name: &str, decode: impl FnOnce(Vec<u8>) -> (String, Charset)) -> Result<Arc<Source>> {
    let source = match self {
      Self::Text(text) => Source::of_text(name, text),
      Self::Bytes(bytes) => Source::new(name, decode(bytes)),
    };
    Source::check_size(source.text.len()).map_err(|error| error.in_file(name))?;
    Ok(source)
  }
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
  serde_json::from_str(json).map_err(|error| Diagnostic::new("invalid-option", error.to_string()))
}

fn json(value: impl Serialize) -> Result<String> {
  serde_json::to_string(&value).map_err(|error| Diagnostic::new("internal", error.to_string()))
}

pub fn run(Request { job, options, input, progress }: Request) -> Result<String> {
  match job.as_str() {
    "build" => json(site::build(parse(&options)?, &progress)?),
    "minifyHtml" => json(minify::html(input, &parse(&options)?)?),
    "minifyCss" => json(minify::css(input, &parse(&options)?)?),
    "minifyJs" => json(minify::js(input, &parse(&options)?)?),
    "useref" => {
      let source = input.source("", crate::html::decode)?;
      json(markers::useref(&source, &parse(&options)?).map_err(|error| error.locate(&source))?)
    }
    _ => Err(Diagnostic::new("internal", format!("there is no job called {job}"))),
  }
}
