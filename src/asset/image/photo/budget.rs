//! Bounds the memory for pixels in flight in the whole process, however many threads work on images.

use std::{
  panic::resume_unwind,
  sync::{Condvar, Mutex, PoisonError},
  thread,
};

const MOST_BYTES: usize = 256 << 20;
/// From here on, work gets a thread of its own.
const LARGE: usize = 8 << 20;

static BUDGET: Budget = Budget::new(MOST_BYTES);

/// Runs `work` once there is room for it. It must not use rayon or the budget, or it may come to wait for itself.
pub fn spend<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
  let _share = BUDGET.take(bytes);
  if bytes < LARGE {
    return work();
  }
  // Allocators keep what a thread has freed for that thread, until it ends. A pool would so hoard it many times over.
  let mut work = Some(work);
  let outcome = thread::scope(|scope| {
    let worker = thread::Builder::new().spawn_scoped(scope, || work.take().map(|work| work()));
    worker.ok()?.join().unwrap_or_else(|panic| resume_unwind(panic))
  });
  outcome.or_else(|| work.map(|work| work())).expect("the work is done on one thread or the other")
}

struct Budget {
  limit: usize,
  taken: Mutex<usize>,
  returned: Condvar,
}

struct Share<'a>(&'a Budget, usize);

impl Budget {
  const fn new(limit: usize) -> Self {
    Self { limit, taken: Mutex::new(0), returned: Condvar::new() }
  }

  /// What is larger than the whole budget takes all of it, and so runs alone.
  fn take(&self, bytes: usize) -> Share<'_> {
    let bytes = bytes.min(self.limit);
    let taken = self.taken.lock().unwrap_or_else(PoisonError::into_inner);
    let taken = self.returned.wait_while(taken, |taken| *taken + bytes > self.limit);
    *taken.unwrap_or_else(PoisonError::into_inner) += bytes;
    Share(self, bytes)
  }
}

impl Drop for Share<'_> {
  fn drop(&mut self) {
    *self.0.taken.lock().unwrap_or_else(PoisonError::into_inner) -= self.1;
    self.0.returned.notify_all();
  }
}

#[cfg(test)]
mod tests {
  use std::{
    sync::atomic::{AtomicUsize, Ordering::SeqCst},
    thread,
    time::Duration,
  };

  use super::*;

  #[test]
  fn work_waits_for_room_and_oversize_work_runs_alone() {
    let (budget, in_flight) = (&Budget::new(10), &AtomicUsize::new(0));
    thread::scope(|scope| {
      for bytes in [4, 4, 25, 4, 7, 4, 25, 1] {
        scope.spawn(move || {
          let _share = budget.take(bytes);
          let others = in_flight.fetch_add(bytes, SeqCst);
          thread::sleep(Duration::from_millis(2));
          in_flight.fetch_sub(bytes, SeqCst);
          assert!(others == 0 || others + bytes <= 10);
        });
      }
    });
    assert_eq!(*budget.taken.lock().unwrap(), 0);
  }
}
