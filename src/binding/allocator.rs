//! The addon's allocator.

use std::sync::Once;

use libmimalloc_sys::{mi_option_eager_commit_delay, mi_option_set};

use crate::threads;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// More workers than this share the page faults, and each would hold megabytes that it may never use.
const MOST_EAGER_WORKERS: usize = 8;

/// Lets the workers' first memory come in huge pages. In small ones, its faults take a tenth of a small site's build.
pub fn prepare_for_workers() {
  static ONCE: Once = Once::new();
  ONCE.call_once(|| {
    if threads::workers_wanted() <= MOST_EAGER_WORKERS {
      // SAFETY: It stores a number that only decides how memory is asked for, and no worker has started to read it.
      unsafe { mi_option_set(mi_option_eager_commit_delay, 0) }
    }
  });
}
