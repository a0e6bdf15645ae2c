//! The values of k at which the slider stops.

use kcoaster::{Error, Finder, Stop};

use super::view::View;

/// A series of up to this many values has a stop at nearly every k:
const SHORT: usize = 20_000;
/// each exceeds the last by one part in this many, or by 1.
const RUNG_PARTS: usize = 24;
/// So many stops are searched side by side.
const BATCH: usize = 8;

/// A stop costs about k plus this many steps for each value.
const READING_STEPS: usize = 32;
/// The stops of a long series may cost this many steps for each value,
const STEPS_PER_VALUE: usize = 512;
/// or this many in all.
const LEAST_STEPS: usize = 1 << 29;

/// `None` in place of an error that only says that a limit of the finder was reached.
pub fn within_limits<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::TooMuchWork { .. }) => Ok(None),
        Err(error) if error.stop() == Some(Stop::MemoryLimit) => Ok(None),
        other => other.map(Some),
    }
}

/// What the stops are chosen from.
pub struct Wanted<'a> {
    /// The number of values.
    pub len: usize,
    /// The k at which the page opens, and whether its view is there already.
    pub start: usize,
    pub has_start: bool,
    /// Those that the caller names, which are searched whatever they cost.
    pub named: &'a [usize],
    pub proposed: &'a [usize],
}

#[derive(Default)]
pub struct Stops {
    /// The named ones first, and then the others from the start outwards.
    pub views: Vec<View>,
    /// Each k whose search would cost too much.
    pub left_out: Vec<usize>,
}

impl Wanted<'_> {
    pub fn search(
        &self,
        finder: &Finder,
        view: impl Fn(&Finder, usize) -> Result<View, Error> + Sync,
    ) -> Result<Stops, Error> {
        let mut stops = Stops::default();
        let ks =
            if self.len <= SHORT { self.ladder() } else { self.affordable(&mut stops.left_out) };
        let last_wanted = self.named.iter().copied().fold(self.start, usize::max);
        for batch in ks.chunks(if self.len <= SHORT { BATCH } else { usize::MAX }) {
            let steps = batch.iter().map(|&k| self.cost(k)).fold(0, usize::saturating_add);
            let views =
                finder.map(batch.iter(), steps, |share, &k| within_limits(view(share, k)))?;
            let mut has_ended = false;
            for (&k, view) in batch.iter().zip(views) {
                // One view without a turn shows where they end.
                if has_ended && k > last_wanted {
                    break;
                }
                has_ended = view.as_ref().is_none_or(|view| !view.has_turns);
                match view {
                    Some(view) => stops.views.push(view),
                    None => stops.left_out.push(k),
                }
            }
            if has_ended && batch[batch.len() - 1] >= last_wanted {
                break;
            }
        }
        stops.views.sort_by_key(|view| view.k.map(|k| self.rank(k)));
        Ok(stops)
    }

    fn ladder(&self) -> Vec<usize> {
        let rungs = std::iter::successors(Some(3), |k| Some(k + (k / RUNG_PARTS).max(1)));
        self.with_named(rungs.take_while(|&k| k <= self.len.max(3)))
    }

    /// The proposals that fit the budget, nearest to the start first, in rising order.
    fn affordable(&self, left_out: &mut Vec<usize>) -> Vec<usize> {
        let mut ks = self.with_named(self.proposed.iter().copied());
        ks.sort_by_key(|&k| self.rank(k));
        let mut budget = self.len.saturating_mul(STEPS_PER_VALUE).max(LEAST_STEPS);
        ks.retain(|&k| {
            let is_taken = self.cost(k) <= budget || self.named.contains(&k);
            match is_taken {
                true => budget = budget.saturating_sub(self.cost(k)),
                false => left_out.push(k),
            }
            is_taken
        });
        ks.sort_unstable();
        ks
    }

    fn with_named(&self, ks: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut ks: Vec<usize> = ks.chain(self.named.iter().copied()).chain([self.start]).collect();
        ks.retain(|&k| k != self.start || !self.has_start);
        ks.sort_unstable();
        ks.dedup();
        ks
    }

    fn cost(&self, k: usize) -> usize {
        k.saturating_add(READING_STEPS).saturating_mul(self.len)
    }

    /// The lower, the more a stop is wanted.
    fn rank(&self, k: usize) -> (bool, usize) {
        let percent = k.max(self.start).saturating_mul(100) / k.min(self.start).max(1);
        (!self.named.contains(&k), percent)
    }
}
