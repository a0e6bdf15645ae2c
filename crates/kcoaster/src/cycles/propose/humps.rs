//! The peaks of a view, and the same without its minor ones.
//!
//! A rollercoaster counts levels and is blind to height. The small waves between two heartbeats may
//! have more levels than the beats, so that no k parts them. Their height does:
//!
//! ```text
//!     9                     9
//!    / \   6               / \
//!   /   \ / \     ->      /   \
//!  /     4   \           /     \
//! 1           2         1       2
//! ```

use std::ops::Range;

use crate::answer::runs::{Turn, TurnKind};
use crate::cycles::math::share;

/// A peak is compared with this many on each side.
const NEIGHBOURS: usize = 4;

/// Peaks, each with a valley before it and after it.
///
/// Invariant: `valleys[i] < peaks[i] < valleys[i + 1]`, and a valley is the lowest value between
/// its peaks, or between its peak and an end.
#[derive(Clone, Default)]
pub(crate) struct Humps {
    pub peaks: Vec<usize>,
    pub valleys: Vec<usize>,
}

/// The upper half of a hump.
pub(crate) struct Crown {
    /// Its centre of gravity. On a flat top or between two lobes the highest value hops about, and
    /// this hardly moves.
    pub centre: f64,
    /// Its area over its height.
    pub width: f64,
    /// The positions that it spans.
    pub span: Range<usize>,
}

impl Humps {
    /// One for each peak among `turns`, at the highest value between the valleys beside it.
    pub fn from_turns(values: &[f64], turns: impl Iterator<Item = Turn>, peak: TurnKind) -> Humps {
        let turns = turns.filter(|turn| turn.kind == peak).map(|turn| turn.start);
        let Humps { valleys, .. } = Humps::around(values, turns.collect());
        let highest = |two: &[usize]| first_by(values, two[0] + 1..two[1], |a, b| a > b);
        Humps::around(values, valleys.windows(2).map(highest).collect())
    }

    /// With these peaks, no two of which are neighbours, and none of which is at an end.
    pub fn around(values: &[f64], peaks: Vec<usize>) -> Humps {
        let starts = [0].into_iter().chain(peaks.iter().map(|peak| peak + 1));
        let ends = peaks.iter().copied().chain([values.len()]);
        let lowest = |(start, end)| first_by(values, start..end, |a, b| a < b);
        let valleys = starts.zip(ends).filter(|_| !peaks.is_empty()).map(lowest).collect();
        Humps { peaks, valleys }
    }

    /// Without the peaks whose prominence is below `share` of the greatest nearby, on both sides.
    /// A tall bout or an artefact lies on one side only, and costs the peaks beside it nothing.
    pub fn without_minor(&self, values: &[f64], share: f64) -> Humps {
        let count = self.peaks.len();
        let heights: Vec<f64> = (0..count).map(|i| self.prominence(values, i)).collect();
        let tallest = |range: Range<usize>| heights[range].iter().copied().reduce(f64::max);
        let mut kept = Humps { peaks: Vec::new(), valleys: self.valleys[..count.min(1)].to_vec() };
        for (i, &height) in heights.iter().enumerate() {
            let before = tallest(i.saturating_sub(NEIGHBOURS)..i);
            let after = tallest(i + 1..count.min(i + 1 + NEIGHBOURS));
            let tall = before.into_iter().chain(after).reduce(f64::min).unwrap_or(0.0);
            let valley = self.valleys[i + 1];
            if height >= share * tall {
                kept.peaks.push(self.peaks[i]);
                kept.valleys.push(valley);
            } else if let Some(last) =
                kept.valleys.last_mut().filter(|it| values[valley] < values[**it])
            {
                *last = valley;
            }
        }
        kept
    }

    /// How far peak `i` stands above the way to a higher one, or to the last of its neighbours.
    fn prominence(&self, values: &[f64], i: usize) -> f64 {
        let top = values[self.peaks[i]];
        let valley = |i: usize| values[self.valleys[i]];
        let before = (0..i).rev().take(NEIGHBOURS).take_while(|&it| values[self.peaks[it]] < top);
        let after = (i + 1..self.peaks.len()).take(NEIGHBOURS);
        let after = after.take_while(|&it| values[self.peaks[it]] <= top).map(|it| valley(it + 1));
        top - before.map(valley).fold(valley(i), f64::min).max(after.fold(valley(i + 1), f64::min))
    }

    /// The upper half of hump `i`.
    pub fn crown(&self, values: &[f64], i: usize) -> Crown {
        let (start, peak, end) = (self.valleys[i], self.peaks[i], self.valleys[i + 1]);
        let half = values[peak].midpoint(values[start].max(values[end]));
        let (mut weight, mut moment, mut first, mut last) = (0.0, 0.0, peak, peak);
        for (at, value) in (start + 1..).zip(&values[start + 1..end]) {
            if *value > half {
                weight += value - half;
                moment += (value - half) * (at as f64 - peak as f64);
                (first, last) = (first.min(at), at);
            }
        }
        let centre = peak as f64 + share(moment, weight);
        Crown { centre, width: share(weight, values[peak] - half), span: first..last + 1 }
    }
}

/// The first position of a range whose value no other `beats`.
fn first_by(values: &[f64], range: Range<usize>, beats: impl Fn(f64, f64) -> bool) -> usize {
    let mut best = (range.start, values[range.start]);
    for (at, &value) in (range.start..).zip(&values[range]) {
        if beats(value, best.1) {
            best = (at, value);
        }
    }
    best.0
}
