//! The answer of a search for cycles.

use std::fmt;

use super::evidence::Evidence;
use crate::answer::rollercoaster::Rollercoaster;
use crate::answer::runs::TurnKind;

/// The cycles of a series, from [`Finder::cycles`](crate::Finder::cycles).
///
/// Every index is a row of the series, and counts missing rows if the [`Signal`](crate::Signal)
/// has any.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cycles {
    pub(super) k: Option<usize>,
    pub(super) peaks: Vec<Extreme>,
    pub(super) valleys: Vec<Extreme>,
    pub(super) cycles: Vec<Cycle>,
    pub(super) period: Option<f64>,
    pub(super) period_time: Option<f64>,
    pub(super) evidence: Option<Evidence>,
    pub(super) other_scales: Vec<OtherScale>,
    pub(super) wild: Vec<usize>,
    pub(super) merged: usize,
    pub(super) every_turn: bool,
    pub(super) broken: usize,
    pub(super) rollercoaster: Rollercoaster,
    pub(super) reason: Option<NoCycles>,
}

/// A peak, which is the highest row between the valleys beside it, or a valley, which is the
/// lowest between its peaks. Of equal rows it is the first.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extreme {
    /// Peak or valley.
    pub kind: TurnKind,
    /// Its row.
    pub index: usize,
    /// The position of its value in the word, which counts no missing rows.
    pub position: usize,
    /// Its value, as the nearest float.
    pub value: f64,
    /// The row at which the rollercoaster turns. That is `index` for an extreme so near an end
    /// that the rollercoaster has no turn for it.
    pub turn_index: usize,
    /// Whether it lies next to an end or a hole, so that more data could move it.
    pub provisional: bool,
}

/// One cycle, from a valley over a peak to the next valley.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// The row of the first valley.
    pub start: usize,
    /// The row of the peak.
    pub peak: usize,
    /// The row of the second valley.
    pub end: usize,
    /// The height of the peak above the mean of the two valleys.
    pub amplitude: f64,
    /// The rows from `start` to `peak`.
    pub rise: usize,
    /// The rows from `peak` to `end`.
    pub fall: usize,
    /// The rows from `start` to `end`.
    pub duration: usize,
    /// `rise` in the [unit](crate::Timeline::unit) of the timeline, if both rows have a time.
    pub rise_time: Option<f64>,
    /// `fall` in that unit.
    pub fall_time: Option<f64>,
    /// `duration` in that unit.
    pub duration_time: Option<f64>,
    /// Whether any of its three extremes is provisional.
    pub provisional: bool,
}

/// Further real cycles of a series, such as the weeks that its days make up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OtherScale {
    /// The k with which [`Finder::cycles_at`](crate::Finder::cycles_at) finds them.
    pub k: usize,
    /// Their typical duration, in rows.
    pub period: f64,
    /// The same in the unit of the timeline, if there is one.
    pub period_time: Option<f64>,
    /// The number of their peaks.
    pub peaks: usize,
}

/// Why a series has no cycles. It displays as a sentence for the user, without a full stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoCycles {
    /// At no k does the series rise and fall twice.
    TooFewTurns,
    /// At no k is the [`Evidence`] enough.
    LikeNoise,
    /// The longest rollercoaster for the k that was given has no turn.
    NoTurnAtK,
}

impl fmt::Display for NoCycles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            NoCycles::TooFewTurns => "the series does not rise and fall often enough to show any",
            NoCycles::LikeNoise => {
                "at every k the turns are too irregular or too few to tell from noise or a random walk"
            }
            NoCycles::NoTurnAtK => "the longest rollercoaster for this k has no turn",
        })
    }
}

impl Cycles {
    /// The k that was chosen or given. `None` if it was to be chosen and there are no cycles.
    pub fn k(&self) -> Option<usize> {
        self.k
    }

    /// The peaks, from left to right.
    pub fn peaks(&self) -> &[Extreme] {
        &self.peaks
    }

    /// The valleys, from left to right.
    pub fn valleys(&self) -> &[Extreme] {
        &self.valleys
    }

    /// The peaks and the valleys together, from left to right. They alternate.
    pub fn extremes(&self) -> impl Iterator<Item = &Extreme> {
        let mut peaks = self.peaks.iter().peekable();
        let mut valleys = self.valleys.iter().peekable();
        std::iter::from_fn(move || match (peaks.peek(), valleys.peek()) {
            (Some(peak), Some(valley)) if valley.index < peak.index => valleys.next(),
            _ => peaks.next().or_else(|| valleys.next()),
        })
    }

    /// The whole cycles, from left to right. A peak with a valley on one side only is in none.
    pub fn cycles(&self) -> &[Cycle] {
        &self.cycles
    }

    /// The typical duration of a cycle, in rows: the median. Where no cycle is whole, it is the
    /// distance between two peaks.
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// The same in the [unit](crate::Timeline::unit) of the timeline, if there is one.
    pub fn period_time(&self) -> Option<f64> {
        self.period_time
    }

    /// The evidence for these cycles, or the best that was found where there are none. `None` if
    /// there were not two cycles to measure.
    pub fn evidence(&self) -> Option<&Evidence> {
        self.evidence.as_ref()
    }

    /// The other real scales, from fast to slow. None is looked for when k is given.
    pub fn other_scales(&self) -> &[OtherScale] {
        &self.other_scales
    }

    /// The rows that were passed over as wild. Each lies outside the usual range of the series, and
    /// far from its neighbours. [`Signal::keep_wild`](crate::Signal::keep_wild) keeps them.
    pub fn wild(&self) -> &[usize] {
        &self.wild
    }

    /// The number of the rollercoaster's peaks that were taken for minor lobes of a cycle, and are
    /// not among [`peaks`](Cycles::peaks).
    pub fn merged(&self) -> usize {
        self.merged
    }

    /// Whether the cycles are too short for runs of 3 levels, so that the turns of the series
    /// itself were taken in place of the rollercoaster's. Then k is 3.
    pub fn takes_every_turn(&self) -> bool {
        self.every_turn
    }

    /// The number of cycles that are not among [`cycles`](Cycles::cycles) because they span a hole
    /// in time, or a stretch of missing rows half a period long.
    pub fn across_holes(&self) -> usize {
        self.broken
    }

    /// The longest rollercoaster for k, without the wild values. As in any [`Rollercoaster`], its
    /// indices are positions in the word.
    pub fn rollercoaster(&self) -> &Rollercoaster {
        &self.rollercoaster
    }

    /// Why there is no peak and no valley, if there is none.
    pub fn reason(&self) -> Option<NoCycles> {
        self.reason
    }
}
