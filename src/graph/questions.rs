//! The work of a build that only JavaScript can do. A thread that meets some notes it and goes on to other files. Between
//! two stages the job asks for all that is noted, and then takes up just the files that were waiting.

use std::{
  collections::BTreeMap,
  hash::Hash,
  path::{Path, PathBuf},
  sync::Mutex,
};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;
use xxhash_rust::xxh3::Xxh3;

use super::{Graph, answer::Answer, chores::Chore};
use crate::{
  caller::{Caller, Question},
  source::{Diagnostic, Result, lock, paths},
};

/// The code of the error that stands for an open question. No user sees it.
pub const ASKED: &str = "asked";

/// What crosses at once is parsed in one go, while the event loop stands still.
const MOST_CHORES: usize = 128;
const MOST_BYTES: usize = 256 << 10;

/// JavaScript may answer only the first few, so that the event loop gets its turn.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Chores<'c>(Vec<&'c Chore>);

impl Question for Chores<'_> {
  const KIND: &'static str = "chores";
  type Answer = Vec<Answer>;
}

/// Stands for all that an answer depends on.
pub fn key_of(parts: &impl Hash) -> u128 {
  let mut hasher = Xxh3::new();
  parts.hash(&mut hasher);
  hasher.digest128()
}

#[derive(Default)]
pub(super) struct Questions {
  /// By their files first, so that hooks are called in the same order on any number of threads.
  open: Mutex<BTreeMap<(PathBuf, u128), Chore>>,
  /// Those that hold for this job alone. `Memos` has the others.
  answers: FxHashMap<u128, Answer>,
  /// Pages, and the parts that their layouts have named.
  named_parts: Vec<(PathBuf, Vec<PathBuf>)>,
}

impl Graph<'_> {
  /// The answer, with no effect on the build. Fails with `ASKED` until there is one.
  pub fn answer_to(&self, key: u128, chore: impl FnOnce() -> Result<Chore>) -> Result<&Answer> {
    let lasting = || self.memos.answers.get(&key).map(|(_, answer)| answer);
    if let Some(answer) = self.questions.answers.get(&key).or_else(lasting) {
      return Ok(answer);
    }
    let chore = chore()?;
    lock(&self.questions.open).insert((chore.file().to_owned(), key), chore);
    Err(Diagnostic::new(ASKED, ""))
  }

  /// The answer, whose files become inputs of the chore's own. Fails with `ASKED` until there is one.
  pub fn ask(&self, chore: Chore) -> Result<&Answer> {
    let file = chore.file().to_owned();
    let answer = self.answer_to(key_of(&chore), || Ok(chore))?;
    let taken = self.take_up(answer, &file);
    if let Some(outside) = answer.files.iter().find(|path| !self.resolver.may_read(&self.resolver.real(path))) {
      let message = format!("this file pulls in {}, which is outside the project", paths::display(outside));
      return Err(Diagnostic::new("outside-project", message).hint("Name its folder in searchPaths to allow it."));
    }
    taken
  }

  /// Makes the files of an answer inputs of `owner`, and its failure an error.
  pub fn take_up<'a>(&self, answer: &'a Answer, owner: &Path) -> Result<&'a Answer> {
    if !answer.files.is_empty() {
      self.resolver.depend(Some(&paths::absolute(owner).into()), &answer.files);
      lock(&self.read).extend(answer.files.iter().cloned());
    }
    answer.failure.as_ref().map_or(Ok(answer), |failure| Err(failure.diagnostic()))
  }

  /// Has the open questions answered. False if there were none.
  pub async fn settle(&mut self, caller: &Caller) -> Result<bool> {
    let open = Vec::from_iter(std::mem::take(&mut *lock(&self.questions.open)));
    let mut rest = &open[..];
    while !rest.is_empty() {
      let answers = caller.ask(next_batch(rest)).await?;
      let count = answers.len().clamp(1, rest.len());
      rest.iter().zip(answers).for_each(|(((_, key), chore), answer)| self.keep(*key, chore, answer));
      rest = &rest[count..];
    }
    if !open.is_empty() {
      self.memos.forget_failures();
    }
    Ok(!open.is_empty())
  }

  fn keep(&mut self, key: u128, chore: &Chore, mut answer: Answer) {
    let owner = || paths::absolute(chore.file());
    self.questions.named_parts.extend(answer.partials.take().map(|parts| (owner(), parts)));
    if chore.has_lasting_answer() && answer.failure.is_none() {
      self.memos.answers.insert(key, (owner(), answer));
    } else {
      self.questions.answers.insert(key, answer);
    }
  }

  pub fn take_named_parts(&mut self) -> Vec<(PathBuf, Vec<PathBuf>)> {
    std::mem::take(&mut self.questions.named_parts)
  }

  /// Does `work` until it has no more questions.
  pub async fn answered<R>(&mut self, caller: &Caller, work: impl Fn(&Graph) -> Result<R>) -> Result<R> {
    loop {
      let outcome = work(self);
      if !is_asked(&outcome) || !self.settle(caller).await? {
        return outcome;
      }
    }
  }

  /// Does `work` for each index below `count` on all cores, and again for those that had a question.
  pub async fn each_answered<R: Send>(
    &mut self,
    caller: &Caller,
    count: usize,
    work: impl Fn(&Graph, usize) -> Result<R> + Sync,
  ) -> Result<Vec<Result<R>>> {
    let mut outcomes: Vec<_> = (0..count).into_par_iter().with_max_len(8).map(|index| work(self, index)).collect();
    while outcomes.iter().any(is_asked) && self.settle(caller).await? {
      let waiting = outcomes.par_iter_mut().enumerate().with_max_len(8).filter(|(_, outcome)| is_asked(outcome));
      waiting.for_each(|(index, outcome)| *outcome = work(self, index));
    }
    Ok(outcomes)
  }
}

pub fn is_asked<T>(outcome: &Result<T>) -> bool {
  outcome.as_ref().is_err_and(|error| error.code == ASKED)
}

fn next_batch(open: &[((PathBuf, u128), Chore)]) -> Chores<'_> {
  let mut bytes = 0;
  let has_room = |chore: &&Chore| {
    let before = bytes;
    bytes += chore.size();
    before < MOST_BYTES
  };
  Chores(open.iter().map(|(_, chore)| chore).take(MOST_CHORES).take_while(has_room).collect())
}
