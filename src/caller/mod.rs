//! Questions to the caller of a job, for work that only JavaScript can do: a user's hook, Less, a download.
//!
//! A job is a future. A question suspends it, and it goes on where it was once the answer is there. No thread waits
//! meanwhile, so whatever a hook calls cannot deadlock.

use std::{
  future::poll_fn,
  pin::Pin,
  sync::{Arc, Mutex},
  task::{Context, Poll, Waker},
};

use serde::{Serialize, de::DeserializeOwned};

use crate::source::{Diagnostic, Result, lock};

/// Something that a job may ask. It crosses as JSON, and so does its answer.
pub trait Question: Serialize {
  /// The name of the function that answers it.
  const KIND: &'static str;
  type Answer: DeserializeOwned;
}

/// A question on its way out.
#[derive(Debug, PartialEq, Eq)]
pub struct Asked {
  pub kind: &'static str,
  pub json: String,
}

#[derive(Default)]
struct Exchange {
  asked: Option<Asked>,
  answer: Option<String>,
}

/// A job's line to whoever started it.
#[derive(Clone, Default)]
pub struct Caller(Arc<Mutex<Exchange>>);

impl Caller {
  pub async fn ask<Q: Question>(&self, question: Q) -> Result<Q::Answer> {
    let internal = |error: serde_json::Error| Diagnostic::new("internal", format!("{}: {error}", Q::KIND));
    let json = serde_json::to_string(&question).map_err(internal)?;
    drop(question);
    lock(&self.0).asked = Some(Asked { kind: Q::KIND, json });
    let answer = poll_fn(|_| lock(&self.0).answer.take().map_or(Poll::Pending, Poll::Ready)).await;
    serde_json::from_str(&answer).map_err(internal)
  }
}

pub type Work<'w, T> = Pin<Box<dyn Future<Output = Result<T>> + Send + 'w>>;

/// Work that is under way. Dropping it gives it up.
pub struct Running<'w, T> {
  work: Work<'w, T>,
  caller: Caller,
}

/// How far some work has come.
pub enum Step<'w, T> {
  Done(Result<T>),
  Asks(Asked, Running<'w, T>),
}

impl<'w, T> Running<'w, T> {
  /// Runs `work` on this thread, up to its first question.
  pub fn start(work: impl FnOnce(Caller) -> Work<'w, T>) -> Step<'w, T> {
    let caller = Caller::default();
    Self { work: work(caller.clone()), caller }.advance()
  }

  /// Runs on, up to the next question. `answer` is JSON.
  pub fn resume(self, answer: String) -> Step<'w, T> {
    lock(&self.caller.0).answer = Some(answer);
    self.advance()
  }

  fn advance(mut self) -> Step<'w, T> {
    if let Poll::Ready(outcome) = self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
      return Step::Done(outcome);
    }
    let asked = lock(&self.caller.0).asked.take();
    match asked {
      Some(asked) => Step::Asks(asked, self),
      None => Step::Done(Err(Diagnostic::new("internal", "a job waits, but has asked nothing"))),
    }
  }
}

/// Runs work that has nobody to ask, and nothing to ask about.
pub fn alone<'w, T>(work: impl FnOnce(Caller) -> Work<'w, T>) -> Result<T> {
  match Running::start(work) {
    Step::Done(outcome) => outcome,
    Step::Asks(asked, _) => Err(Diagnostic::new("internal", format!("nobody can answer {}", asked.kind))),
  }
}

#[cfg(test)]
mod tests {
  use super::*;

  #[derive(Serialize)]
  struct Double(u32);

  impl Question for Double {
    const KIND: &'static str = "double";
    type Answer = u32;
  }

  fn twice(caller: Caller, trail: &Mutex<Vec<u32>>) -> Work<'_, u32> {
    Box::pin(async move {
      lock(trail).push(0);
      let first = caller.ask(Double(3)).await?;
      lock(trail).push(first);
      caller.ask(Double(first)).await
    })
  }

  fn answer<'w>(step: Step<'w, u32>, question: &str, answer: &str) -> Step<'w, u32> {
    let Step::Asks(asked, running) = step else { panic!("it has ended") };
    assert_eq!(asked, Asked { kind: "double", json: question.to_owned() });
    running.resume(answer.to_owned())
  }

  #[test]
  fn work_goes_on_where_it_was() {
    let trail = Mutex::default();
    let step = answer(answer(Running::start(|caller| twice(caller, &trail)), "3", "6"), "6", "12");
    assert!(matches!(step, Step::Done(Ok(12))));
    assert_eq!(*lock(&trail), [0, 6]);
  }

  #[test]
  fn an_answer_of_another_type_is_an_error() {
    let trail = Mutex::default();
    let step = answer(Running::start(|caller| twice(caller, &trail)), "3", "\"six\"");
    assert!(matches!(step, Step::Done(Err(error)) if error.code == "internal"));
  }

  #[test]
  fn work_that_is_alone_cannot_ask() {
    let trail = Mutex::default();
    assert_eq!(alone(|caller| twice(caller, &trail)).unwrap_err().message, "nobody can answer double");
  }
}
