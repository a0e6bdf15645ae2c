//! The answer of a search for cycles.

use std::fmt;

use super::caution::Caution;
use super::evidence::Evidence;
use super::flags::Flags;
use super::phase::Phasing;
use super::rate::Rate;
use crate::answer::rollercoaster::Rollercoaster;
use crate::answer::runs::TurnKind;

/// The cycles of a series, from [`Finder::cycles`](crate::Finder::cycles).
///
/// Every index is a row of the series, and counts missing rows if the [`Signal`](crate::cycles::Signal)
/// has any.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cycles {
    pub(crate) k: Option<usize>,
    pub(crate) peaks: Vec<Extreme>,
    pub(crate) valleys: Vec<Extreme>,
    pub(crate) cycles: Vec<Cycle>,
    pub(crate) episodes: Vec<Episode>,
    pub(crate) mean_cycle: Option<MeanCycle>,
    pub(crate) phasing: Phasing,
    pub(crate) period: Option<f64>,
    pub(crate) period_time: Option<f64>,
    pub(crate) rate: Option<Rate>,
    pub(crate) evidence: Option<Evidence>,
    pub(crate) other_scales: Vec<OtherScale>,
    pub(crate) best_scale: Option<OtherScale>,
    pub(crate) cautions: Vec<Caution>,
    pub(crate) inverted: bool,
    pub(crate) wild: Vec<usize>,
    pub(crate) merged: usize,
    pub(crate) every_turn: bool,
    pub(crate) broken: usize,
    pub(crate) rollercoaster: Rollercoaster,
    pub(crate) reason: Option<NoCycles>,
}

/// A peak, which is the highest row between the valleys beside it, or a valley, which is the
/// lowest between its peaks. Of equal rows it is the first.
///
/// A rest between two [episodes](Episode) does not count. Where sharp beats mark the cycles, a
/// peak is the highest row of its beat, even if a slow wave beside it is higher.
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
    /// Whether it lies next to an end, a rest or a gap, so that more data could move it.
    pub provisional: bool,
    /// The number of its [episode](Cycles::episodes), from 0.
    pub episode: usize,
    /// The rows since the extreme of its kind before it. `None` at the start of an episode.
    pub interval: Option<usize>,
    /// `interval` in the [unit](crate::time::Timeline::unit) of the timeline, if both rows have a time.
    pub interval_time: Option<f64>,
    /// Where it lies between the rows: the top of the parabola through it and its two neighbours,
    /// or the middle of a flat top. It is `index` where a neighbour is missing.
    pub fine_index: f64,
    /// The time at `fine_index`, counted from the first row that has one, in the unit of the
    /// timeline.
    pub fine_time: Option<f64>,
    /// Whether its `interval` is fit for measuring variability: it is near those around it, has no
    /// gap, and lies between two peaks that are neither early nor of an odd shape. Only peaks can be
    /// clean, or in an inverted signal only valleys.
    pub clean: bool,
}

/// One cycle, from a valley over a peak to the next valley.
///
/// In an [inverted](crate::cycles::Signal::invert) signal it runs from a peak over a valley to the next
/// peak. Then `peak` is the row of that valley, and `amplitude` is its depth.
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
    /// `rise` in the [unit](crate::time::Timeline::unit) of the timeline, if both rows have a time.
    pub rise_time: Option<f64>,
    /// `fall` in that unit.
    pub fall_time: Option<f64>,
    /// `duration` in that unit.
    pub duration_time: Option<f64>,
    /// Whether any of its three extremes is provisional.
    pub provisional: bool,
    /// The number of its [episode](Cycles::episodes), from 0.
    pub episode: usize,
    /// The [`interval`](Extreme::interval) of its peak. Rates and their variability come from this
    /// and not from `duration`, since valleys may hop between the waves of a beat.
    pub interval: Option<usize>,
    /// `interval` in the unit of the timeline.
    pub interval_time: Option<f64>,
    /// How like its neighbours it is, in shape and in height: 1 if it is their equal, and about 0
    /// if it is unrelated. `None` if its episode has no other peak.
    pub likeness: Option<f64>,
    /// The reasons to doubt it, if any.
    pub flags: Flags,
    /// Whether its peak is [`clean`](Extreme::clean).
    pub clean: bool,
    /// The share of the time from `start` to `end` that is spent nearer its high level than its low
    /// one. A brief spike moves neither level.
    pub duty: f64,
    /// The mean of its values, each of which holds until the next. `None` if it has both infinities.
    pub mean: Option<f64>,
}

/// A stretch that has cycles, between rests, artefacts, holes or the ends of the series.
///
/// Peaks and valleys alternate across episodes too, so one that follows a rest starts at a peak.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Episode {
    /// The row of its first extreme.
    pub start: usize,
    /// The row of its last extreme.
    pub end: usize,
    /// The number of its peaks; in an inverted signal, of its valleys.
    pub peaks: usize,
    /// Its own [`period`](Cycles::period), in rows. `None` if it is too short to have one.
    pub period: Option<f64>,
    /// The same in the unit of the timeline, if there is one.
    pub period_time: Option<f64>,
    /// The mean amplitude of its cycles, if any is whole.
    pub amplitude: Option<f64>,
}

/// The mean of the cycles that have no flag, or of all if each has one.
///
/// The cycles are stretched to one length and lined up on their peaks, so that a sharp beat stays
/// sharp. Phase 0 is where a typical cycle starts, and the last phase where it ends.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeanCycle {
    /// The mean value at each of the [phases](MeanCycle::PHASES).
    pub mean: Vec<f64>,
    /// The standard deviation of the values at each phase; 0 for a single cycle.
    pub deviation: Vec<f64>,
    /// The number of cycles that went into it.
    pub cycles: usize,
}

impl MeanCycle {
    /// The number of phases: 0%, 1% and so on to 100%.
    pub const PHASES: usize = 101;
}

/// Further cycles of a series, such as the weeks that its days make up.
///
/// [`Signal::period`](crate::cycles::Signal::period), given their period, finds exactly these peaks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OtherScale {
    /// The k whose rollercoaster has about their scale. Its turns may be other ones.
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
    /// The series does not rise and fall twice.
    TooFewTurns,
    /// For no rhythm is the [`Evidence`] enough.
    LikeNoise,
    /// The longest rollercoaster for the k that was given has no turn.
    NoTurnAtK,
    /// No turns have the period or the amplitude that was asked for.
    NoneFits,
}

impl fmt::Display for NoCycles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            NoCycles::TooFewTurns => "the series does not rise and fall often enough to show any",
            NoCycles::LikeNoise => {
                "its swings are too irregular or too few to tell from noise or a random walk"
            }
            NoCycles::NoTurnAtK => "the longest rollercoaster for this k has no turn",
            NoCycles::NoneFits => "no turns have the period or the amplitude that was asked for",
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

    /// The stretches that have cycles, from left to right.
    pub fn episodes(&self) -> &[Episode] {
        &self.episodes
    }

    /// The mean cycle with its spread, if any cycle is whole.
    pub fn mean_cycle(&self) -> Option<&MeanCycle> {
        self.mean_cycle.as_ref()
    }

    /// For each row of the signal, the number of its cycle among [`cycles`](Cycles::cycles) and its
    /// phase there, from 0 up to 1. `None` outside the cycles.
    ///
    /// The phase is that of the [mean cycle](MeanCycle), and goes by time where there are times. Its
    /// bounds lie at the same point of every cycle, so they need not be `start` and `end`.
    pub fn phases(&self) -> impl ExactSizeIterator<Item = Option<(usize, f64)>> {
        self.phasing.rows()
    }

    /// What [`phases`](Cycles::phases) come from, for a front end that stores an answer.
    #[doc(hidden)]
    pub fn phasing(&self) -> &Phasing {
        &self.phasing
    }

    /// The typical duration of a cycle, in rows: the mean spacing of those that have no flag.
    ///
    /// The spacing is that of the peaks. Where those wander on flat or noisy tops, it is that of
    /// the valleys, or of the places where each rise and fall passes its mean.
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// The same in the [unit](crate::time::Timeline::unit) of the timeline, if there is one.
    pub fn period_time(&self) -> Option<f64> {
        self.period_time
    }

    /// The number of cycles in a unit of time, if the timeline has a unit.
    pub fn rate(&self) -> Option<Rate> {
        self.rate
    }

    /// Whether the signal was [inverted](crate::cycles::Signal::invert), so that the events are valleys.
    pub fn is_inverted(&self) -> bool {
        self.inverted
    }

    /// What a user should know before trusting the numbers, the gravest first.
    pub fn cautions(&self) -> &[Caution] {
        &self.cautions
    }

    /// Where there are no cycles, the scale that came nearest. After [`NoCycles::NoneFits`] that is
    /// what the series has in place of what was asked for.
    pub fn best_scale(&self) -> Option<OtherScale> {
        self.best_scale
    }

    /// The evidence for these cycles, or the best that was found where there are none. `None` if
    /// there were not two cycles to measure.
    pub fn evidence(&self) -> Option<&Evidence> {
        self.evidence.as_ref()
    }

    /// The other real scales, and one that was [nearly chosen](Caution::CloseCall), from fast to
    /// slow. None is looked for when k is given.
    pub fn other_scales(&self) -> &[OtherScale] {
        &self.other_scales
    }

    /// The rows that were passed over as wild. Each lies outside the usual range of the series, and
    /// far from its neighbours. [`Signal::keep_wild`](crate::cycles::Signal::keep_wild) keeps them.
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

    /// The number of cycles that are not among [`cycles`](Cycles::cycles) because they span a
    /// hole: half a period or more without a value, unless most cycles have such a gap.
    pub fn across_holes(&self) -> usize {
        self.broken
    }

    /// The longest rollercoaster for k, without the wild values. As in any [`Rollercoaster`], its
    /// indices are positions in the word.
    pub fn rollercoaster(&self) -> &Rollercoaster {
        &self.rollercoaster
    }

    /// The number of peaks; in an inverted signal, of valleys.
    pub(crate) fn events(&self) -> usize {
        self.episodes.iter().map(|episode| episode.peaks).sum()
    }

    /// The name of these cycles, if they have a period.
    pub(crate) fn scale(&self, k: usize) -> Option<OtherScale> {
        let (period, period_time) = (self.period?, self.period_time);
        Some(OtherScale { k, period, period_time, peaks: self.events() })
    }

    /// Why there is no peak and no valley, if there is none.
    pub fn reason(&self) -> Option<NoCycles> {
        self.reason
    }
}
