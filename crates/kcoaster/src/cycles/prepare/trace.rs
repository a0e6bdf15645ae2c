//! The values that cycles are looked for in: their exact order, and their sizes.

use std::ops::Range;

use super::range_max::RangeMax;
use super::sums::{Sums, variance};
use crate::answer::runs::TurnKind;
use crate::cycles::ledger::Ledger;
use crate::cycles::math::{greatest, median};
use crate::error::Result;
use crate::limits::memory;
use crate::series::word::Word;

/// The level of the series is the median of about this many values.
const LEVEL_SAMPLE: usize = 255;

/// A series without missing or wild values. Positions count its own values, from 0.
///
/// Searches and extremes go by `keys`, so they are exact for every type of letter. The evidence
/// goes by `sizes`, which are scaled to lie within -2 and 2 so that no sum of squares overflows.
pub(crate) struct Trace {
    keys: Vec<i64>,
    sizes: Vec<f64>,
    sums: Sums,
    /// For each position, the sum of the steps up and down on the way to it.
    travels: Vec<f64>,
    peaks: RangeMax,
    valleys: RangeMax,
    /// The difference in the series' own units that a difference of 1 in size stands for.
    unit: f64,
    /// Whether the trace is upside down, so that its peaks are the valleys of the series.
    inverted: bool,
}

impl Trace {
    /// The bytes that a trace holds for each value.
    pub const BYTES_PER_VALUE: usize = 50;

    /// The greatest size less the least, unless all are equal.
    pub const RANGE: f64 = 2.0;

    /// From the keys of the values and the values themselves. An infinity gets the size of the
    /// furthest finite value on its side.
    pub fn new(
        keys: Vec<i64>,
        mut sizes: Vec<f64>,
        inverted: bool,
        ledger: Ledger,
    ) -> Result<Trace> {
        debug_assert_eq!(keys.len(), sizes.len());
        let (low, high) = finite_range(&sizes).unwrap_or((0.0, 0.0));
        // Sums lose the fewest digits around the level of most values.
        let spread = sizes.iter().step_by(sizes.len().div_ceil(LEVEL_SAMPLE).max(1));
        let level = median(spread.map(|size| size.clamp(low, high))).unwrap_or(0.0);
        let half_range = (high / 2.0 - low / 2.0).max(f64::MIN_POSITIVE);
        let unit = if inverted { -half_range } else { half_range };
        for size in &mut sizes {
            *size = size.clamp(low, high) / unit - level / unit;
        }
        let flip = if inverted { !0 } else { 0 };
        let ((peaks, valleys), (sums, travels)) = ledger.both(
            keys.len(),
            || Ok((RangeMax::new(&keys, flip)?, RangeMax::new(&keys, !flip)?)),
            || Ok((Sums::new(&sizes)?, travels(&sizes)?)),
        )?;
        Ok(Trace { keys, sizes, sums, travels, peaks, valleys, unit, inverted })
    }

    /// Lets go of all but the keys.
    pub fn into_keys(self) -> Vec<i64> {
        self.keys
    }

    /// The kind in the trace of a turn of the series, or the other way round.
    pub fn oriented(&self, kind: TurnKind) -> TurnKind {
        if self.inverted { kind.opposite() } else { kind }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// A part of the series itself, which is never upside down.
    pub fn word(&self, range: Range<usize>) -> Word<'_> {
        Word::from(&self.keys[range])
    }

    pub fn sizes(&self) -> &[f64] {
        &self.sizes
    }

    pub fn sums(&self) -> &Sums {
        &self.sums
    }

    /// A key that is greater the higher a peak is, or the lower a valley.
    pub fn rank(&self, kind: TurnKind, at: usize) -> i64 {
        match self.oriented(kind) {
            TurnKind::Peak => self.keys[at],
            TurnKind::Valley => !self.keys[at],
        }
    }

    /// The first of the highest, or lowest, positions in a range that is not empty.
    #[inline]
    pub fn extreme(&self, kind: TurnKind, range: Range<usize>) -> usize {
        let ranges = if kind == TurnKind::Peak { &self.peaks } else { &self.valleys };
        ranges.first_highest(&self.keys, range)
    }

    /// How far apart the sizes at two positions are.
    pub fn height(&self, from: usize, to: usize) -> f64 {
        (self.sizes[from] - self.sizes[to]).abs()
    }

    /// The mean size between two places, which need not be whole. The value at position `i`
    /// fills the places from `i - 0.5` to `i + 0.5`.
    pub fn mean(&self, from: f64, to: f64) -> f64 {
        (self.sum_before(to) - self.sum_before(from)) / (to - from)
    }

    /// Fills `steps` with the means of equal parts of the stretch between two places.
    pub fn resample(&self, from: f64, to: f64, steps: &mut [f64]) {
        let width = (to - from) / steps.len() as f64;
        let per_width = 1.0 / width;
        let mut before = self.sum_before(from);
        for (i, step) in steps.iter_mut().enumerate() {
            let sum = self.sum_before(from + (i + 1) as f64 * width);
            *step = (sum - before) * per_width;
            before = sum;
        }
    }

    /// The rise of the trend over a stretch of about one cycle: the difference between the means
    /// of a cycle around each end. Near an end of the trace those move inwards.
    #[inline(always)]
    pub fn drift(&self, from: f64, to: f64) -> f64 {
        let (length, last) = (to - from, self.len() as f64 - 0.5);
        let start = (from - length / 2.0).min(last - 2.0 * length).max(-0.5);
        let (a, b) = (self.sum_before(start), self.sum_before(start + length));
        let c = self.sum_before(start + 2.0 * length);
        if start + 2.0 * length > last { 0.0 } else { (c - 2.0 * b + a) / length }
    }

    /// The difference between two values of the series, from that between their sizes.
    pub fn in_units(&self, difference: f64) -> f64 {
        difference * self.unit
    }

    /// The sum of the steps up and down on the way from one position to a later one.
    pub fn travel(&self, from: usize, to: usize) -> f64 {
        self.travels[to] - self.travels[from]
    }

    /// The standard deviation of all the sizes.
    pub fn deviation(&self) -> f64 {
        variance([0.0; 2], self.sums.before(self.len()), 1.0 / self.len() as f64).max(0.0).sqrt()
    }

    /// The sum of the sizes before a place. Beyond an end, the value at that end goes on.
    #[inline(always)]
    fn sum_before(&self, place: f64) -> f64 {
        let at = ((place + 0.5) as i64).clamp(0, self.len() as i64 - 1);
        self.sums.before(at as usize)[0] + (place + 0.5 - at as f64) * self.sizes[at as usize]
    }
}

fn travels(sizes: &[f64]) -> Result<Vec<f64>> {
    let (mut travels, mut travel) = (memory::with_capacity(sizes.len() + 1)?, 0.0);
    travels.push(travel);
    travels.extend(sizes.windows(2).map(|two| {
        travel += (two[1] - two[0]).abs();
        travel
    }));
    Ok(travels)
}

fn finite_range(values: &[f64]) -> Option<(f64, f64)> {
    let finite = values.iter().copied().filter(|value| value.is_finite());
    let (low, high) = (-greatest(finite.clone().map(|it| -it)), greatest(finite));
    (low <= high).then_some((low, high))
}
