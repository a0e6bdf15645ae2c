//! The running account of one call: its clock, and the memory that it holds.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use crate::error::{Error, Result};
use crate::limits::budget::Budget;
use crate::limits::memory;

/// The simple steps between two looks at the clock and the cancel hook.
pub(super) const STRIDE: usize = 1 << 16;

impl Error {
    /// Whether memory ran short, by the budget or by the system.
    pub(super) fn is_memory(&self) -> bool {
        matches!(self, Error::MemoryLimit { .. } | Error::OutOfMemory { .. })
    }
}

/// For work that a search can do without: `None` if memory ran short.
pub(super) fn optional<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_memory() => Ok(None),
        result => result.map(Some),
    }
}

/// A handle on the account. Clones share it.
#[derive(Clone)]
pub(super) struct Meter(Arc<Account>);

struct Account {
    budget: Budget,
    start: Instant,
    held: AtomicUsize,
    stopped: OnceLock<Error>,
}

impl Meter {
    pub fn new(budget: &Budget) -> Meter {
        let (held, stopped) = Default::default();
        Meter(Arc::new(Account { budget: budget.clone(), start: Instant::now(), held, stopped }))
    }

    pub fn budget(&self) -> &Budget {
        &self.0.budget
    }

    /// Fails once the time is up or the caller has asked to stop, and from then on.
    pub fn check(&self) -> Result<()> {
        let Account { budget, start, stopped, .. } = &*self.0;
        if let Some(error) = stopped.get() {
            return Err(error.clone());
        }
        let result = match budget.time {
            Some(limit) if start.elapsed() >= limit => Err(Error::TimeLimit { limit }),
            _ => budget.proceed(),
        };
        result.map_err(|error| stopped.get_or_init(|| error).clone())
    }

    /// [`check`](Meter::check), at every `STRIDE`th index of a loop of simple steps.
    #[inline]
    pub fn check_at(&self, index: usize) -> Result<()> {
        if index % STRIDE == STRIDE - 1 { self.check() } else { Ok(()) }
    }

    /// [`check`](Meter::check), whenever the `steps` added to `tally` make another `STRIDE`.
    #[inline]
    pub fn tick(&self, tally: &mut usize, steps: usize) -> Result<()> {
        *tally += steps;
        if *tally < STRIDE {
            return Ok(());
        }
        *tally = 0;
        self.check()
    }

    /// The bytes that may still be claimed.
    pub fn spare(&self) -> usize {
        self.0.budget.memory.saturating_sub(self.0.held.load(Relaxed))
    }

    /// An empty claim for the structure named `what` in errors.
    pub fn claim(&self, what: &'static str) -> Claim {
        Claim { meter: self.clone(), what, bytes: 0 }
    }

    /// `sort_unstable_by_key` in pieces that are small enough to be stopped between.
    pub fn sort<T, K: Ord>(&self, items: &mut [T], key: impl Fn(&T) -> K + Copy) -> Result<()> {
        if items.len() <= 4 * STRIDE {
            items.sort_unstable_by_key(key);
            return Ok(());
        }
        let mut sample: Vec<K> = items.iter().step_by(items.len() / 63).map(key).collect();
        sample.sort_unstable();
        let pivot = &sample[sample.len() / 2];
        let (low, rest) = self.partition(items, |item| key(item) < *pivot)?;
        // Copies of the pivot are set aside only where they would keep a piece from shrinking.
        let crowded = low.len() < rest.len() / 4;
        let high = if crowded { self.partition(rest, |item| key(item) == *pivot)?.1 } else { rest };
        self.sort(low, key)?;
        self.sort(high, key)
    }

    /// The items that pass `test`, and the others.
    fn partition<'a, T>(
        &self,
        items: &'a mut [T],
        test: impl Fn(&T) -> bool,
    ) -> Result<(&'a mut [T], &'a mut [T])> {
        let mut passed = 0;
        for at in 0..items.len() {
            self.check_at(at)?;
            let passes = test(&items[at]);
            items.swap(passed, at);
            passed += usize::from(passes);
        }
        Ok(items.split_at_mut(passed))
    }
}

/// A share of the memory budget, given back when it is dropped. It lives beside what it pays for.
pub(super) struct Claim {
    meter: Meter,
    what: &'static str,
    bytes: usize,
}

impl Claim {
    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    /// Claims room for `len` more values of `T`.
    pub fn add<T>(&mut self, len: usize) -> Result<()> {
        let Account { budget, held, .. } = &*self.meter.0;
        let bytes = len.saturating_mul(size_of::<T>());
        let fits = |held: usize| held.checked_add(bytes).filter(|&sum| sum <= budget.memory);
        if let Err(held) = held.fetch_update(Relaxed, Relaxed, fits) {
            let needed = held.saturating_add(bytes);
            return Err(Error::MemoryLimit { what: self.what, needed, limit: budget.memory });
        }
        self.bytes += bytes;
        Ok(())
    }

    /// An empty vector with room for `len` values.
    pub fn room<T>(&mut self, len: usize) -> Result<Vec<T>> {
        self.add::<T>(len)?;
        let mut vector = Vec::new();
        memory::reserve(&mut vector, len)?;
        Ok(vector)
    }

    /// `vec![value; len]`. Touching gigabytes takes long enough to need checks of its own.
    pub fn filled<T: Clone>(&mut self, len: usize, value: T) -> Result<Vec<T>> {
        let mut vector = self.room(len)?;
        while len - vector.len() > 16 * STRIDE {
            vector.resize(vector.len() + 16 * STRIDE, value.clone());
            self.meter.check()?;
        }
        vector.resize(len, value);
        Ok(vector)
    }

    /// `items.to_vec()`.
    pub fn copy<T: Copy>(&mut self, items: &[T]) -> Result<Vec<T>> {
        let mut vector = self.room(items.len())?;
        vector.extend_from_slice(items);
        Ok(vector)
    }

    /// Appends `items` to a vector whose capacity is all on this claim.
    #[inline]
    pub fn extend<T: Copy>(&mut self, vector: &mut Vec<T>, items: &[T]) -> Result<()> {
        if vector.capacity() - vector.len() < items.len() {
            let more = (vector.capacity() / 2).max(items.len()).max(16);
            self.add::<T>(more)?;
            let capacity = vector.capacity() + more;
            let refused = Error::OutOfMemory { needed: capacity.saturating_mul(size_of::<T>()) };
            vector.try_reserve_exact(capacity - vector.len()).map_err(|_| refused)?;
        }
        vector.extend_from_slice(items);
        Ok(())
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.meter.0.held.fetch_sub(self.bytes, Relaxed);
    }
}
