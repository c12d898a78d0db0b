//! How far a job has come, made ready on its own thread so that Node's has only to copy it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi::{
  Env, JsString,
  bindgen_prelude::{External, Object},
};

use crate::{
  caller::{Running, Step},
  jobs::Reply,
  source::{
    Diagnostic,
    wide::{self, Wide},
  },
};

/// A job that waits for an answer. None once it has had one.
pub type Suspended = Option<Running<'static, Reply>>;

/// All texts but `text` are JSON.
pub enum Outcome {
  Result { result: Wide, text: Option<Vec<Wide>> },
  Failure(Wide),
  Question { kind: &'static str, question: Wide, job: Running<'static, Reply> },
}

impl Outcome {
  /// A panic becomes a failure.
  pub fn of(work: impl FnOnce() -> Step<'static, Reply>) -> Self {
    match catch_unwind(AssertUnwindSafe(work)) {
      Ok(Step::Done(Ok(Reply { json, text }))) => Self::Result { result: json.into(), text: text.map(wide::pieces) },
      Ok(Step::Done(Err(error))) => Self::failure(&error),
      Ok(Step::Asks(asked, job)) => Self::Question { kind: asked.kind, question: asked.json.into(), job },
      Err(panic) => {
        let reason = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let message = format!("groundup-native failed: {}", reason.unwrap_or("no reason given"));
        Self::failure(
          &Diagnostic::new("internal", message).hint("This is a bug. Please report it, with the input if you can."),
        )
      }
    }
  }

  pub fn failure(error: &Diagnostic) -> Self {
    Self::Failure(serde_json::json!(error).to_string().into())
  }

  pub fn into_object<'e>(self, env: &Env) -> napi::Result<Object<'e>> {
    let mut object = Object::new(env)?;
    match self {
      Self::Result { result, text } => {
        object.set("result", string(&result, env)?)?;
        if let Some(pieces) = text {
          object.set("pieces", pieces.iter().map(|piece| string(piece, env)).collect::<napi::Result<Vec<_>>>()?)?;
        }
      }
      Self::Failure(failure) => object.set("failure", string(&failure, env)?)?,
      Self::Question { kind, question, job } => {
        object.set("kind", kind)?;
        object.set("question", string(&question, env)?)?;
        object.set("job", External::<Suspended>::new(Some(job)))?;
      }
    }
    Ok(object)
  }
}

fn string<'e>(text: &Wide, env: &'e Env) -> napi::Result<JsString<'e>> {
  match text {
    Wide::Latin1(bytes) => env.create_string_latin1(bytes),
    Wide::Utf16(units) => env.create_string_utf16(units),
  }
}
