//! The running account of one call: its clock, and the memory that it holds.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::budget::Budget;
use crate::error::{Error, Result};

/// The simple steps between two looks at the clock and the cancel hook.
pub(crate) const POLL_STEPS: usize = 1 << 16;

/// A handle on the account of one call. Clones share it, across threads too.
///
/// The bytes held never pass the limit, and are the sum of the live reservations.
#[derive(Clone, Debug)]
pub struct Meter(Arc<Account>);

#[derive(Debug)]
struct Account {
    budget: Budget,
    start: Instant,
    held: AtomicUsize,
    /// The first reason to stop. A hook need say so only once.
    stopped: OnceLock<Error>,
}

impl Meter {
    /// Starts the clock.
    pub(crate) fn new(budget: &Budget) -> Meter {
        Meter(Arc::new(Account {
            budget: budget.clone(),
            start: Instant::now(),
            held: AtomicUsize::new(0),
            stopped: OnceLock::new(),
        }))
    }

    /// A meter whose only limit is `bytes` of memory.
    pub fn with_memory(bytes: usize) -> Meter {
        Meter::new(&Budget { memory: bytes, ..Budget::default() })
    }

    pub(crate) fn budget(&self) -> &Budget {
        &self.0.budget
    }

    /// Fails once the time is up or the caller has asked to stop, and from then on.
    pub(crate) fn check(&self) -> Result<()> {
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

    /// [`check`](Meter::check), at every [`POLL_STEPS`]th index of a loop of simple steps.
    #[inline]
    pub(crate) fn check_at(&self, index: usize) -> Result<()> {
        if index % POLL_STEPS == POLL_STEPS - 1 { self.check() } else { Ok(()) }
    }

    /// [`check`](Meter::check), whenever the `steps` added to `tally` make another [`POLL_STEPS`].
    #[inline]
    pub(crate) fn tick(&self, tally: &mut usize, steps: usize) -> Result<()> {
        *tally += steps;
        if *tally < POLL_STEPS {
            return Ok(());
        }
        *tally = 0;
        self.check()
    }

    /// The bytes that are reserved.
    pub(crate) fn held(&self) -> usize {
        self.0.held.load(Relaxed)
    }

    /// The bytes that may still be reserved.
    pub(crate) fn spare(&self) -> usize {
        self.0.budget.memory - self.held()
    }

    /// Fails unless `bytes` more would fit now. It reserves nothing.
    pub(crate) fn afford(&self, what: &'static str, bytes: usize) -> Result<()> {
        self.0.budget.afford(what, self.held().saturating_add(bytes))
    }

    /// Adds `bytes` to what is held, if they fit.
    pub(super) fn take(&self, what: &'static str, bytes: usize) -> Result<()> {
        let limit = self.0.budget.memory;
        let add = |held: usize| held.checked_add(bytes).filter(|&sum| sum <= limit);
        match self.0.held.fetch_update(Relaxed, Relaxed, add) {
            Ok(_) => Ok(()),
            Err(held) => {
                Err(Error::MemoryLimit { what, needed: held.saturating_add(bytes), limit })
            }
        }
    }

    pub(super) fn give_back(&self, bytes: usize) {
        let held = self.0.held.fetch_sub(bytes, Relaxed);
        debug_assert!(bytes <= held, "more was given back than was taken");
    }

    /// A budget for an inner search that keeps no meter: the memory that is spare now, and a cancel
    /// hook that also watches this clock. Pass its errors through [`explain`](Meter::explain).
    pub(crate) fn remainder(&self) -> Budget {
        let meter = self.clone();
        Budget {
            memory: self.spare(),
            cancel: Some(Arc::new(move || meter.check().is_err())),
            progress: None,
            ..self.budget().clone()
        }
    }

    /// Restates an error under the [`remainder`](Meter::remainder) in terms of the whole budget.
    pub(crate) fn explain(&self, error: Error) -> Error {
        match error {
            Error::MemoryLimit { what, needed, .. } => Error::MemoryLimit {
                what,
                needed: needed.saturating_add(self.held()),
                limit: self.budget().memory,
            },
            Error::Cancelled => self.check().err().unwrap_or(error),
            _ => error,
        }
    }
}
