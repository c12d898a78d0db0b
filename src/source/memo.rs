//! Results that threads share, so that no work is done twice.

use std::{
  borrow::Borrow,
  hash::Hash,
  sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
};

use rustc_hash::FxHashMap;

/// A panic fails its whole job, so what it left behind is never relied on.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
  mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does the work for each key once, however many threads ask.
///
/// Other callers wait, so the work must not ask for its own key, nor use rayon: a waiting worker may be handed
/// another job, and that job may be one of those callers.
pub struct Memo<K, V>(Mutex<FxHashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memo<K, V> {
  fn default() -> Self {
    Self(Mutex::default())
  }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
  pub fn get<Q>(&self, key: &Q, work: impl FnOnce() -> V) -> V
  where
    K: Borrow<Q>,
    Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
  {
    let cell = {
      let mut cells = lock(&self.0);
      match cells.get(key) {
        Some(cell) => match cell.get() {
          Some(value) => return value.clone(),
          None => cell.clone(),
        },
        None => cells.entry(key.to_owned()).or_default().clone(),
      }
    };
    cell.get_or_init(work).clone()
  }

  pub fn has<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
  where
    K: Borrow<Q>,
  {
    lock(&self.0).contains_key(key)
  }

  pub fn retain(&mut self, keeps: impl Fn(&K, &V) -> bool) {
    lock(&self.0).retain(|key, cell| cell.get().is_some_and(|value| keeps(key, value)));
  }

  pub(crate) fn len(&self) -> usize {
    lock(&self.0).len()
  }
}
