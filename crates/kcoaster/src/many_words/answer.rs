//! What a search for a common rollercoaster returns.

use crate::Rollercoaster;
use crate::limits::Stop;

/// What is proved about the length of the longest common rollercoaster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CommonLength {
    pub(super) lower: usize,
    pub(super) upper: usize,
    pub(super) stop: Option<Stop>,
}

impl CommonLength {
    /// The length of the best found, which is the answer when [`is_optimal`](Self::is_optimal).
    pub fn lower_bound(&self) -> usize {
        self.lower
    }

    /// A length that no common rollercoaster exceeds.
    pub fn upper_bound(&self) -> usize {
        self.upper
    }

    /// Whether the two bounds have met.
    pub fn is_optimal(&self) -> bool {
        self.stop.is_none()
    }

    /// Why the search ended early, or `None` if it finished.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// A rollercoaster that is a subsequence of every input, and how good it is known to be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Common {
    pub(super) rollercoasters: Vec<Rollercoaster>,
    pub(super) bounds: CommonLength,
}

impl Common {
    /// The number of letters.
    pub fn len(&self) -> usize {
        self.bounds.lower
    }

    /// Whether there are no letters.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The answer at its leftmost positions in each input, with its runs and turns there.
    pub fn rollercoasters(&self) -> &[Rollercoaster] {
        &self.rollercoasters
    }

    /// A length that no common rollercoaster exceeds.
    pub fn upper_bound(&self) -> usize {
        self.bounds.upper
    }

    /// Whether the search finished, so that this is proved to be a longest.
    ///
    /// A search that is stopped while it breaks ties says `false` even though the length has
    /// reached the upper bound: an optimal answer is always the same one.
    pub fn is_optimal(&self) -> bool {
        self.bounds.is_optimal()
    }

    /// Why the search ended early, or `None` if it finished.
    pub fn stop(&self) -> Option<Stop> {
        self.bounds.stop
    }
}

/// How much several words have in common, from [`Finder::overlap`](crate::Finder::overlap).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// The number of distinct values that occur in every word.
    pub values: usize,
    /// The share of a word's letters that hold such a value, from 0 to 1, in the word where it is
    /// greatest. Measurements that were never put on common levels give nearly 0.
    pub fraction: f64,
}
