//! The values that cycles are looked for in: their exact order, and their sizes.

use std::ops::Range;

use crate::answer::runs::TurnKind;
use crate::error::Result;
use crate::limits::memory;
use crate::series::word::Word;

/// The stretches that [`Trace::sample`] takes.
const STRETCHES: usize = 4;

/// A series without missing or wild values. Positions count its own values, from 0.
///
/// Searches and extremes go by `keys`, so they are exact for every type of letter. The evidence
/// goes by `sizes`, which are scaled to lie within -1 and 1 so that no sum of squares overflows.
pub(super) struct Trace {
    keys: Vec<i64>,
    sizes: Vec<f64>,
    /// `sums[i]` is the sum of the first `i` sizes.
    sums: Vec<f64>,
    /// The difference in the series' own units that a difference of 1 in size stands for.
    unit: f64,
    inverted: bool,
}

impl Trace {
    /// The bytes that a trace holds for each value.
    pub const BYTES_PER_VALUE: usize = 24;

    /// From the keys of the values and the values themselves. An infinity gets the size of the
    /// furthest finite value on its side.
    pub fn new(keys: Vec<i64>, mut values: Vec<f64>) -> Result<Trace> {
        debug_assert_eq!(keys.len(), values.len());
        let (low, high) = finite_range(&values).unwrap_or((0.0, 0.0));
        let middle = low.midpoint(high);
        let unit = (high - middle).max(f64::MIN_POSITIVE);
        let mut sums = memory::filled(values.len() + 1, 0.0)?;
        let mut sum = 0.0;
        for (value, slot) in values.iter_mut().zip(&mut sums[1..]) {
            *value = (value.clamp(low, high) - middle) / unit;
            sum += *value;
            *slot = sum;
        }
        Ok(Trace { keys, sizes: values, sums, unit, inverted: false })
    }

    /// A trace of values that were computed from this one's sizes.
    fn derive(&self, sizes: Vec<f64>) -> Result<Trace> {
        let mut keys = Vec::new();
        Word::from(&sizes).keys(0..sizes.len(), &mut keys)?;
        let mut trace = Trace::new(keys, sizes)?;
        trace.unit *= self.unit;
        Ok(trace)
    }

    /// Turns the trace upside down, so that its peaks are the valleys of the series.
    pub fn invert(&mut self) {
        self.inverted = !self.inverted;
        for number in self.sizes.iter_mut().chain(&mut self.sums) {
            *number = -*number;
        }
    }

    /// The kind in the trace of a turn of the series, or the other way round.
    pub fn oriented(&self, kind: TurnKind) -> TurnKind {
        if self.inverted { kind.opposite() } else { kind }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn word(&self) -> Word<'_> {
        Word::from(&self.keys)
    }

    pub fn sizes(&self) -> &[f64] {
        &self.sizes
    }

    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// A key that is greater the higher a peak is, or the lower a valley.
    pub fn rank(&self, kind: TurnKind, at: usize) -> i64 {
        match self.oriented(kind) {
            TurnKind::Peak => self.keys[at],
            TurnKind::Valley => !self.keys[at],
        }
    }

    /// The first of the highest, or lowest, positions in a range that is not empty.
    pub fn extreme(&self, kind: TurnKind, range: Range<usize>) -> usize {
        let mut best = range.start;
        let mut best_rank = self.rank(kind, best);
        for at in range {
            let rank = self.rank(kind, at);
            if rank > best_rank {
                best = at;
                best_rank = rank;
            }
        }
        best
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
    pub fn drift(&self, from: f64, to: f64) -> f64 {
        let (length, last) = (to - from, self.len() as f64 - 0.5);
        let start = (from - length / 2.0).min(last - 2.0 * length).max(-0.5);
        let [a, b, c] = [0.0, 1.0, 2.0].map(|i| self.sum_before(start + i * length));
        if start + 2.0 * length > last { 0.0 } else { (c - 2.0 * b + a) / length }
    }

    /// The size at a place, on the line between the two values beside it.
    pub fn size_at(&self, place: f64) -> f64 {
        let place = place.clamp(0.0, (self.len() - 1) as f64);
        let at = place as usize;
        let next = self.sizes[(at + 1).min(self.len() - 1)];
        self.sizes[at] + (place - at as f64) * (next - self.sizes[at])
    }

    /// The difference between two values of the series, from that between their sizes.
    pub fn in_units(&self, difference: f64) -> f64 {
        difference * if self.inverted { -self.unit } else { self.unit }
    }

    /// Beyond an end, the value at that end goes on.
    fn sum_before(&self, place: f64) -> f64 {
        let at = ((place + 0.5) as usize).min(self.len() - 1);
        self.sums[at] + (place + 0.5 - at as f64) * self.sizes[at]
    }

    /// About `len` values, as stretches from the start, the middle and the end. Each stretch is
    /// shifted to begin where the one before it ends, so that a trend leaves no jumps.
    pub fn sample(&self, len: usize) -> Result<Trace> {
        debug_assert!(len <= self.len());
        let stretch = len / STRETCHES;
        let mut sizes = Vec::new();
        memory::reserve(&mut sizes, len)?;
        for i in 0..STRETCHES {
            let start = (self.len() - stretch) / (STRETCHES - 1) * i;
            let shift = sizes.last().map_or(0.0, |last| last - self.sizes[start]);
            sizes.extend(self.sizes[start..start + stretch].iter().map(|size| size + shift));
        }
        self.derive(sizes)
    }

    /// The mean of each whole block of `block` values.
    pub fn block_means(&self, block: usize) -> Result<Trace> {
        let mut means = Vec::new();
        memory::reserve(&mut means, self.len() / block)?;
        means.extend(self.sizes.chunks_exact(block).map(mean));
        self.derive(means)
    }

    /// Each value replaced by the mean of the `width` values around it. Near an end the window
    /// keeps its width, and stays inside the trace.
    pub fn running_mean(&self, width: f64) -> Result<Trace> {
        let width = width.min(self.len() as f64);
        let last_start = self.len() as f64 - width;
        let mut means = memory::filled(self.len(), 0.0)?;
        for (at, slot) in means.iter_mut().enumerate() {
            let start = (at as f64 + 0.5 - width / 2.0).clamp(0.0, last_start) - 0.5;
            *slot = self.mean(start, start + width);
        }
        self.derive(means)
    }
}

fn finite_range(values: &[f64]) -> Option<(f64, f64)> {
    let mut finite = values.iter().copied().filter(|value| value.is_finite());
    let first = finite.next()?;
    Some(finite.fold((first, first), |(low, high), value| (low.min(value), high.max(value))))
}

/// The mean of numbers, of which there is at least one.
pub(super) fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

/// The median of numbers, if there are any.
pub(super) fn median(numbers: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut numbers: Vec<f64> = numbers.into_iter().collect();
    let len = numbers.len();
    if len == 0 {
        return None;
    }
    let (below, &mut upper, _) = numbers.select_nth_unstable_by(len / 2, f64::total_cmp);
    let lower = below.iter().copied().reduce(f64::max).filter(|_| len.is_multiple_of(2));
    Some(lower.map_or(upper, |lower| lower.midpoint(upper)))
}
