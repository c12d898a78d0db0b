//! Every thread of the addon, started from one budget.
//!
//! Jobs run on the pool. rolldown cannot: it uses rayon, and is called inside a `Memo`. So it gets a lane, which is a
//! pool of one thread, and the worker that asked waits for it.

mod room;

use std::{
  env, io,
  num::NonZero,
  panic::{AssertUnwindSafe, catch_unwind},
  sync::{Condvar, Mutex, OnceLock, PoisonError, mpsc},
  thread,
};

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::source::{Diagnostic, Result, limits, lock};

/// A worker and a lane.
const FEWEST: usize = 2;
/// Node starts this many on its first asynchronous file operation, and aborts if it cannot.
const NODES_OWN: usize = 4;

struct Threads {
  pool: ThreadPool,
  lanes: Mutex<Lanes>,
  lane_is_free: Condvar,
}

struct Lanes {
  free: Vec<ThreadPool>,
  /// How many more the budget allows.
  unstarted: usize,
}

/// A thread that has started, and waits to become part of a pool. It ends if this is dropped.
struct Recruit(mpsc::Sender<ThreadBuilder>);

impl Recruit {
  fn start() -> io::Result<Self> {
    let (sender, receiver) = mpsc::channel();
    let builder = thread::Builder::new().name("groundup".to_owned()).stack_size(limits::STACK_BYTES);
    builder.spawn(move || receiver.recv().map(ThreadBuilder::run)).map(|_| Self(sender))
  }
}

fn pool_of(mut recruits: Vec<Recruit>) -> io::Result<ThreadPool> {
  let builder = ThreadPoolBuilder::new().num_threads(recruits.len());
  let enlist = |thread| match recruits.pop().map(|recruit| recruit.0.send(thread)) {
    Some(Ok(())) => Ok(()),
    _ => Err(io::Error::other("a thread has ended")),
  };
  builder.spawn_handler(enlist).build().map_err(io::Error::other)
}

pub fn workers_wanted() -> usize {
  let chosen = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
  chosen.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get).min(rayon::max_num_threads())
}

fn cannot_start(reason: impl std::fmt::Display, hint: &str) -> Diagnostic {
  Diagnostic::new("limit", format!("groundup-native cannot start the {FEWEST} threads that it needs: {reason}"))
    .hint(hint)
}

impl Threads {
  fn start() -> Result<Self> {
    let refused = |error: io::Error| {
      cannot_start(error, "Raise the limit on processes (ulimit -u, or the container's), or on memory (ulimit -v).")
    };
    let mut budget = room::for_threads(FEWEST).map_err(|lack| {
      let reason = format!("the limit on memory is {} MiB too low", lack.div_ceil(1 << 20));
      cannot_start(reason, "Raise ulimit -v or ulimit -d. They count reserved addresses, few of which are ever used.")
    })?;
    let mut recruits = Vec::new();
    for _ in 0..budget.min(workers_wanted() + 1) {
      match Recruit::start() {
        Ok(recruit) => recruits.push(recruit),
        Err(error) if recruits.len() < FEWEST => return Err(refused(error)),
        Err(_) => {
          budget = recruits.len().saturating_sub(NODES_OWN).max(FEWEST);
          break;
        }
      }
    }
    recruits.truncate(budget);
    let unstarted = budget - recruits.len();
    let lane = pool_of(recruits.split_off(recruits.len() - 1)).map_err(refused)?;
    let lanes = Mutex::new(Lanes { free: vec![lane], unstarted });
    Ok(Self { pool: pool_of(recruits).map_err(refused)?, lanes, lane_is_free: Condvar::new() })
  }

  /// A failure is not kept, since other processes may have ended by the next call.
  fn get() -> Result<&'static Self> {
    static THREADS: OnceLock<Threads> = OnceLock::new();
    static STARTING: Mutex<()> = Mutex::new(());
    let _alone = THREADS.get().is_none().then(|| lock(&STARTING));
    match THREADS.get() {
      Some(threads) => Ok(threads),
      None => Self::start().map(|threads| THREADS.get_or_init(|| threads)),
    }
  }

  fn take_lane(&self) -> ThreadPool {
    let mut lanes = lock(&self.lanes);
    loop {
      if let Some(lane) = lanes.free.pop() {
        return lane;
      }
      if lanes.unstarted == 0 {
        lanes = self.lane_is_free.wait(lanes).unwrap_or_else(PoisonError::into_inner);
        continue;
      }
      let lane = Recruit::start().and_then(|recruit| pool_of(vec![recruit]));
      lanes.unstarted = if lane.is_ok() { lanes.unstarted - 1 } else { 0 };
      lanes.free.extend(lane);
    }
  }
}

/// Every job runs here, also a synchronous one: Node's own stack is too small for the engines.
pub fn pool() -> Result<&'static ThreadPool> {
  Threads::get().map(|threads| &threads.pool)
}

/// Waits for `work` without taking up other jobs meanwhile. None if it panics.
pub fn on_lane<R: Send + 'static>(work: impl FnOnce() -> R + Send + 'static) -> Option<R> {
  let threads = Threads::get().ok()?;
  let (lane, (sender, receiver)) = (threads.take_lane(), mpsc::channel());
  lane.spawn(move || _ = sender.send(catch_unwind(AssertUnwindSafe(work))));
  let outcome = receiver.recv();
  lock(&threads.lanes).free.push(lane);
  threads.lane_is_free.notify_one();
  outcome.ok()?.ok()
}
