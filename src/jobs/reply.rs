//! The forms in which a job's result leaves.

use std::marker::PhantomData;

use serde::Serialize;

use crate::source::{Diagnostic, Result};

pub struct Reply {
  pub json: String,
  /// JavaScript adds it to the result as `text`.
  pub text: Option<String>,
}

/// A result with a page or a script in it, which stays out of the JSON: escaping and parsing it can cost more than the
/// job. `rest` must be a struct.
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct WithText<T> {
  pub text: String,
  #[cfg_attr(test, schemars(flatten))]
  pub rest: T,
}

/// A result that borrows from the job's input, and so is written out before the job ends.
pub struct Serialized<T>(String, PhantomData<T>);

impl<T> Serialized<T> {
  /// `value` is a `T` but for its lifetime.
  pub fn of(value: &impl Serialize) -> Result<Self> {
    Ok(Self(json(value)?, PhantomData))
  }
}

#[cfg(test)]
impl<T: schemars::JsonSchema> schemars::JsonSchema for Serialized<T> {
  fn schema_name() -> std::borrow::Cow<'static, str> {
    T::schema_name()
  }

  fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
    T::json_schema(generator)
  }
}

fn json(value: &impl Serialize) -> Result<String> {
  serde_json::to_string(value).map_err(|error| Diagnostic::new("internal", error.to_string()))
}

pub trait IntoReply {
  fn into_reply(self) -> Result<Reply>;
}

impl<T: Serialize> IntoReply for T {
  fn into_reply(self) -> Result<Reply> {
    Ok(Reply { json: json(&self)?, text: None })
  }
}

impl<T: Serialize> IntoReply for WithText<T> {
  fn into_reply(self) -> Result<Reply> {
    Ok(Reply { json: json(&self.rest)?, text: Some(self.text) })
  }
}

impl<T> IntoReply for Serialized<T> {
  fn into_reply(self) -> Result<Reply> {
    Ok(Reply { json: self.0, text: None })
  }
}
