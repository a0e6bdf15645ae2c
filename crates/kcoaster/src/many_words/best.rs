//! What is known so far: the best rollercoaster found, and the least upper bound proved.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::meter::{Claim, Meter};
use super::solve::Goal;
use crate::error::Result;
use crate::limits::budget::Progress;

pub(super) struct Best {
    k: usize,
    letters: Vec<u32>,
    /// Held while the hook runs, so that the reports of several threads come in order.
    upper: Mutex<usize>,
    claim: Claim,
}

impl Best {
    pub fn new(k: usize, upper: usize, meter: &Meter) -> Best {
        let upper = Mutex::new(if upper < k { 0 } else { upper });
        Best { k, letters: Vec::new(), upper, claim: meter.claim("the answer") }
    }

    /// Sets memory aside for the longest answer possible, with its positions in `words` words, so
    /// that a search which runs out of it can still return what it has.
    pub fn reserve(&mut self, words: usize) -> Result<()> {
        self.letters = self.claim.room(self.upper())?;
        self.claim.add::<[u8; size_of::<usize>() + 1]>(self.upper().saturating_mul(words))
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
        self.letters.clear();
        self.letters.extend(letters);
        self.report(self.len(), self.upper());
    }

    /// Takes a length that no common rollercoaster exceeds.
    pub fn prove(&self, bound: usize) {
        let (bound, mut upper) = (if bound < self.k { 0 } else { bound }, self.lock());
        if bound < *upper {
            *upper = bound;
            self.report(self.len(), bound);
        }
    }

    pub fn report(&self, lower: usize, upper: usize) {
        self.claim.meter().budget().report(Progress::Bounds { lower, upper });
    }

    fn lock(&self) -> MutexGuard<'_, usize> {
        self.upper.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
