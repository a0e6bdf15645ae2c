//! What is known so far: the best rollercoaster found, and the least upper bound proved.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::Result;
use crate::limits::Progress;
use crate::limits::{Meter, Reservation};

/// How much is wanted, which decides what an engine must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Length,
    /// The longest that comes first in the first word.
    First,
    /// The count or the list.
    All,
}

/// The letters only get longer and the upper bound only lower, and they never cross.
pub(super) struct Best {
    k: usize,
    letters: Vec<u32>,
    /// Held while the hook runs, so that the reports of several threads come in order.
    upper: Mutex<usize>,
    memory: Reservation,
}

impl Best {
    pub fn new(k: usize, upper: usize, meter: &Meter) -> Best {
        let upper = Mutex::new(if upper < k { 0 } else { upper });
        Best { k, letters: Vec::new(), upper, memory: meter.reservation("the answer") }
    }

    /// Sets memory aside for the longest answer possible, with its positions in `words` words, so
    /// that a search which runs out of it can still return what it has.
    pub fn reserve(&mut self, words: usize) -> Result<()> {
        self.letters = self.memory.room(self.upper())?;
        let positions = self.upper().saturating_mul(words);
        self.memory.add::<usize>(positions)?;
        self.memory.add::<std::cmp::Ordering>(positions)
    }

    pub fn letters(&self) -> &[u32] {
        &self.letters
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn upper(&self) -> usize {
        *self.lock()
    }

    /// Whether the best found is proved to be a longest.
    pub fn is_tight(&self) -> bool {
        self.len() == self.upper()
    }

    /// The least length that is still of interest. Ties are, unless only the length is wanted.
    pub fn floor(&self, goal: Goal) -> usize {
        self.k.max(self.len() + usize::from(goal == Goal::Length))
    }

    /// Takes a common rollercoaster that is at least as long as the best.
    pub fn improve(&mut self, letters: impl IntoIterator<Item = u32>) {
        let before = self.len();
        self.letters.clear();
        self.letters.extend(letters);
        debug_assert!((before..=self.upper()).contains(&self.len()));
        self.report(self.len(), self.upper());
    }

    /// Takes a length that no common rollercoaster exceeds.
    pub fn prove(&self, bound: usize) {
        // A rollercoaster has k letters at least.
        let bound = if bound < self.k { 0 } else { bound };
        debug_assert!(self.len() <= bound, "a bound is below a rollercoaster that was found");
        let mut upper = self.lock();
        if bound < *upper {
            *upper = bound;
            self.report(self.len(), bound);
        }
    }

    pub fn report(&self, lower: usize, upper: usize) {
        self.memory.meter().budget().report(Progress::Bounds { lower, upper });
    }

    fn lock(&self) -> MutexGuard<'_, usize> {
        self.upper.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
