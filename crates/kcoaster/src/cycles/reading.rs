//! The peaks and valleys that one k gives.
//!
//! The plain reading has a point for each turn of the longest rollercoaster. Two others mend what
//! no k can, and replace it only when they have enough evidence and more merit:
//!
//! - The *merged* reading drops minor swings. A stride with two lobes may have as many levels in
//!   the small one as in the large, so that every k keeps both or loses strides.
//! - At k = 3 the series' own turns are read too, as if a value stood halfway between each two. A
//!   quarterly series or a sawtooth may rise in one step, which is two levels.

use super::evidence::{LEAST_POINTS, Measures, measure};
use super::merge::{Minor, merge};
use super::trace::{Trace, mean};
use super::zigzag::{Zigzag, sharp_kind};
use crate::answer::rollercoaster::Rollercoaster;
use crate::answer::runs::{self, Run, TurnKind};
use crate::error::Result;
use crate::limits::Budget;

/// A run counts for at most this many times k levels. Any smooth curve has long runs at a small k.
const MOST_SLACK: f64 = 3.0;

/// What stands for k in the slack of the series' own runs. They need only 2 levels, but against 2
/// any noise that was interpolated would have slack.
const EVERY_TURN_K: f64 = 2.5;

/// The merit that merging costs, so that a k which needs none is preferred.
const MERGING_COST: f64 = 2.0;

/// Merging keeps at least one point in this many. Beyond that it would be doing the work of k.
const MOST_MERGED: usize = 3;
/// It also keeps this many, which are four cycles. Among fewer it could pick some that look alike.
const LEAST_UNMERGED: usize = 8;

/// Peaks and valleys, with the evidence for them.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub zigzag: Zigzag,
    /// `None` for fewer than two cycles.
    pub measures: Option<Measures>,
    /// The number of minor swings that were dropped.
    pub merged: usize,
    /// Whether the turns are the series' own, and not a rollercoaster's.
    pub every_turn: bool,
}

impl Reading {
    /// The accepted reading with the most merit, or else the plain one, which must be the first.
    pub fn best(readings: Vec<Reading>) -> Reading {
        let better =
            |best: Reading, other: Reading| if other.merit() > best.merit() { other } else { best };
        readings.into_iter().reduce(better).expect("there is a plain reading")
    }

    /// The measures, if they are enough to take this for cycles.
    pub fn accepted(&self) -> Option<&Measures> {
        self.measures.as_ref().filter(|measures| measures.evidence.is_enough())
    }

    /// The merit of an accepted reading. Any other has less than all that are accepted.
    pub fn merit(&self) -> f64 {
        self.accepted().map_or(f64::NEG_INFINITY, |measures| measures.merit)
    }

    /// Whether it has the turns of the rollercoaster.
    pub fn is_plain(&self) -> bool {
        self.merged == 0 && !self.every_turn
    }
}

/// Reads rollercoasters of one trace.
pub(super) struct Reader<'a> {
    trace: &'a Trace,
    budget: &'a Budget,
    sharp: TurnKind,
}

impl<'a> Reader<'a> {
    pub fn new(trace: &'a Trace, budget: &'a Budget) -> Reader<'a> {
        Reader { trace, budget, sharp: sharp_kind(trace) }
    }

    /// The best reading of the longest rollercoaster for `k`.
    pub fn read(&self, longest: &Rollercoaster, k: usize) -> Result<Reading> {
        self.all(longest, k).map(Reading::best)
    }

    /// Every reading, the plain one first.
    pub fn all(&self, longest: &Rollercoaster, k: usize) -> Result<Vec<Reading>> {
        let mut readings = self.of_runs(longest.runs().collect(), k as f64, false)?;
        if k == 3 && longest.len() < self.trace.len() {
            let runs = runs::split(self.trace.word().steps()).collect();
            readings.extend(self.of_runs(runs, EVERY_TURN_K, true)?);
        }
        Ok(readings)
    }

    /// The reading with a point for each turn of `runs`, and the merged ones that differ from it.
    fn of_runs(&self, runs: Vec<Run>, k: f64, every_turn: bool) -> Result<Vec<Reading>> {
        let spare = |run: &Run| (run.levels as f64 / k).min(MOST_SLACK).ln();
        let slack = mean(&runs.iter().map(spare).collect::<Vec<_>>()).exp();
        self.budget.proceed()?;
        let plain = Zigzag::from_turns(self.trace, runs::joints(runs.into_iter()), self.sharp);
        let turns = plain.points.len();
        let mut zigzags = vec![plain];
        for minor in [Minor::Crowded, Minor::Low] {
            self.budget.proceed()?;
            let merged = merge(self.trace, &zigzags[0], minor);
            let is_new = zigzags.iter().all(|other| other.points != merged.points);
            if is_new && merged.points.len() >= LEAST_UNMERGED.max(turns.div_ceil(MOST_MERGED)) {
                zigzags.push(merged);
            }
        }

        let mut readings = Vec::new();
        for mut zigzag in zigzags {
            self.budget.proceed()?;
            let merged = (turns - zigzag.points.len()) / 2;
            zigzag.reach_ends(self.trace);
            let is_measurable = zigzag.points.len() >= LEAST_POINTS;
            let mut measures = is_measurable.then(|| measure(self.trace, &zigzag, slack));
            if let Some(measures) = measures.as_mut().filter(|_| merged > 0) {
                measures.merit -= MERGING_COST;
            }
            readings.push(Reading { zigzag, measures, merged, every_turn });
        }
        Ok(readings)
    }
}
