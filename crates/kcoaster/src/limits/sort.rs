//! A sort that can be stopped: quicksort down to parts that the library sorts in milliseconds.

use super::meter::{Meter, POLL_STEPS};
use crate::error::Result;

/// The most items that are sorted without a poll.
const UNINTERRUPTED: usize = 4 * POLL_STEPS;
/// The pivot is the median of about this many items.
const PIVOT_SAMPLE: usize = 63;

impl Meter {
    /// `items.sort_unstable_by_key(key)`.
    pub(crate) fn sort<T, K: Ord>(
        &self,
        items: &mut [T],
        key: impl Fn(&T) -> K + Copy,
    ) -> Result<()> {
        if items.len() <= UNINTERRUPTED {
            items.sort_unstable_by_key(key);
            return Ok(());
        }
        // Partitioning would only shuffle what the library's sort passes over.
        if items.is_sorted_by_key(key) {
            return Ok(());
        }
        let mut sample: Vec<K> =
            items.iter().step_by(items.len() / PIVOT_SAMPLE).map(key).collect();
        sample.sort_unstable();
        let pivot = &sample[sample.len() / 2];
        let (low, mut high) = self.partition(items, |item| key(item) < *pivot)?;
        // Copies of the pivot are set aside only where they would keep a part from shrinking.
        if low.len() < high.len() / 4 {
            high = self.partition(high, |item| key(item) == *pivot)?.1;
        }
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

#[cfg(test)]
mod tests {
    use kcoaster_reference::family;

    use super::*;

    #[test]
    fn the_sort_that_can_be_stopped_sorts() {
        for name in ["1", "2", "4096", "flat", "two-rises"] {
            let mut word = family::generate(name, 600_000, 1);
            let mut sorted = word.clone();
            sorted.sort_unstable();
            Meter::with_memory(0).sort(&mut word, |&letter| letter).unwrap();
            assert!(word == sorted, "{name}");
        }
    }
}
