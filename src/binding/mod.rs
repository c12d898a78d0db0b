//! The only place that knows napi: conversion, and the way to the pool and back. `lib/native/call.js` is its caller.

mod allocator;
mod outcome;

use std::sync::{Arc, atomic::Ordering};

use napi::{
  Env, JsString,
  bindgen_prelude::{Either3, External, Object, Uint8ArraySlice, retain_current_module_for_unload_safety},
};
use napi_derive::napi;

use self::outcome::{Outcome, Suspended};
use crate::{
  caller::Step,
  jobs::{self, Input, Reply},
  source::{Diagnostic, Result, wide},
  threads,
};

/// How far a build has come, and what a watcher's builds remember.
#[napi]
#[derive(Default)]
pub struct Session(Arc<jobs::Session>);

#[napi]
impl Session {
  #[napi(constructor)]
  pub fn new() -> Self {
    Self::default()
  }

  #[napi(getter)]
  pub fn done(&self) -> u32 {
    self.0.progress.done.load(Ordering::Relaxed)
  }

  #[napi(getter)]
  pub fn total(&self) -> u32 {
    self.0.progress.total.load(Ordering::Relaxed)
  }
}

fn text_of(string: JsString) -> napi::Result<String> {
  /// A longer string is left to V8, which is slower but needs no copy in between.
  const MOST_UNITS: usize = 4 << 20;
  match string.utf16_len()? {
    length @ ..=MOST_UNITS => Ok(wide::from_utf16(&string.into_utf16()?.as_slice()[..length])),
    _ => string.into_utf8()?.into_owned(),
  }
}

fn pool() -> Result<&'static rayon::ThreadPool> {
  // Node unloads an addon with the last worker that used it, but these threads live on, in its code.
  retain_current_module_for_unload_safety();
  allocator::prepare_for_workers();
  threads::pool()
}

/// The outcome of `work`, or unless `waits` a promise of it.
fn on_pool<'e>(
  env: &'e Env,
  waits: bool,
  work: impl FnOnce() -> Step<'static, Reply> + Send + 'static,
) -> napi::Result<Object<'e>> {
  let pool = match pool() {
    Ok(pool) => pool,
    Err(error) => return Outcome::failure(&error).into_object(env),
  };
  if waits {
    return pool.install(|| Outcome::of(work)).into_object(env);
  }
  let (deferred, promise) = env.create_deferred()?;
  pool.spawn(move || {
    let outcome = Outcome::of(work);
    deferred.resolve(move |env| outcome.into_object(&env));
  });
  Ok(promise)
}

/// Gives an outcome, or unless `waits` perhaps a promise of one.
#[napi]
pub fn start<'e>(
  env: &'e Env,
  name: String,
  options: String,
  input: Either3<JsString, Uint8ArraySlice, &Session>,
  waits: bool,
) -> napi::Result<Object<'e>> {
  let input = match input {
    Either3::A(string) => Input::Text(text_of(string)?),
    Either3::B(bytes) => Input::Bytes(bytes.to_vec()),
    Either3::C(session) => Input::Session(session.0.clone()),
  };
  match jobs::find(&name) {
    Ok(job) if job.is_brief_for(&options, &input) => Outcome::of(|| job.start(options, input)).into_object(env),
    Ok(job) => on_pool(env, waits, move || job.start(options, input)),
    Err(error) => Outcome::failure(&error).into_object(env),
  }
}

/// Like `start`, for a job that has asked something. Without an answer, the job is given up.
#[napi]
pub fn resume<'e>(
  env: &'e Env,
  job: &mut External<Suspended>,
  answer: Option<String>,
  waits: bool,
) -> napi::Result<Object<'e>> {
  let running = job.take();
  on_pool(env, waits, move || match running.zip(answer) {
    Some((running, answer)) => running.resume(answer),
    None => Step::Done(Err(Diagnostic::new("internal", "this job has been given up"))),
  })
}

/// Many small jobs behind one promise, since a promise costs more than such a job does.
#[napi]
pub fn start_all<'e>(
  env: &'e Env,
  names: Vec<String>,
  options: Vec<String>,
  texts: Vec<String>,
) -> napi::Result<Object<'e>> {
  let pool = pool().map_err(|error| napi::Error::from_reason(error.to_string()))?;
  let (deferred, promise) = env.create_deferred()?;
  pool.spawn(move || {
    let start = |((name, options), text): ((String, String), String)| match jobs::find(&name) {
      Ok(job) => Outcome::of(|| job.start(options, Input::Text(text))),
      Err(error) => Outcome::failure(&error),
    };
    let outcomes: Vec<_> = names.into_iter().zip(options).zip(texts).map(start).collect();
    deferred
      .resolve(move |env| outcomes.into_iter().map(|one| one.into_object(&env)).collect::<napi::Result<Vec<_>>>());
  });
  Ok(promise)
}
