//! How far a job has come, made ready on its own thread so that Node's has only to copy it.

use std::panic::{AssertUnwindSafe, catch_unwind};

use encoding_rs::mem;
use napi::{
  Env,
  bindgen_prelude::{External, Object},
};

use crate::{
  caller::{Running, Step},
  jobs::Reply,
  source::Diagnostic,
};

/// A job that waits for an answer. None once it has had one.
pub type Suspended = Option<Running<'static, Reply>>;

/// A string in one of the two forms that V8 keeps. Its own decoder of UTF-8 is several times slower.
pub enum JsText {
  Latin1(Vec<u8>),
  Utf16(Vec<u16>),
}

impl From<String> for JsText {
  fn from(text: String) -> Self {
    if text.is_ascii() {
      Self::Latin1(text.into_bytes())
    } else if mem::is_str_latin1(&text) {
      Self::Latin1(mem::encode_latin1_lossy(&text).into_owned())
    } else {
      let mut units = vec![0; text.len()];
      let length = mem::convert_str_to_utf16(&text, &mut units);
      units.truncate(length);
      Self::Utf16(units)
    }
  }
}

impl JsText {
  fn set(&self, object: &mut Object, name: &str, env: &Env) -> napi::Result<()> {
    match self {
      Self::Latin1(bytes) => object.set(name, env.create_string_latin1(bytes)?),
      Self::Utf16(units) => object.set(name, env.create_string_utf16(units)?),
    }
  }
}

/// All texts but `text` are JSON.
pub enum Outcome {
  Result { result: JsText, text: Option<JsText> },
  Failure(JsText),
  Question { kind: &'static str, question: JsText, job: Running<'static, Reply> },
}

impl Outcome {
  /// A panic becomes a failure.
  pub fn of(work: impl FnOnce() -> Step<'static, Reply>) -> Self {
    match catch_unwind(AssertUnwindSafe(work)) {
      Ok(Step::Done(Ok(Reply { json, text }))) => Self::Result { result: json.into(), text: text.map(JsText::from) },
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
        result.set(&mut object, "result", env)?;
        text.map_or(Ok(()), |text| text.set(&mut object, "text", env))?;
      }
      Self::Failure(failure) => failure.set(&mut object, "failure", env)?,
      Self::Question { kind, question, job } => {
        object.set("kind", kind)?;
        question.set(&mut object, "question", env)?;
        object.set("job", External::<Suspended>::new(Some(job)))?;
      }
    }
    Ok(object)
  }
}
