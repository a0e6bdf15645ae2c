//! Reading a trace at a ladder of values of k.

use std::rc::Rc;

use super::evidence::Evidence;
use super::reading::{Reader, Reading};
use super::trace::Trace;
use crate::answer::rollercoaster::Rollercoaster;
use crate::error::Result;
use crate::limits::Progress;
use crate::one_word;
use crate::settings::Settings;

/// Each k of the ladder is greater than the last by one part in this many, and by at least 1.
const RUNG_PARTS: usize = 8;
/// So k doubles in about this many rungs.
pub(super) const RUNGS_PER_DOUBLING: usize = 6;

/// The k that follows `k` on the ladder.
pub(super) fn next_k(k: usize) -> usize {
    k + (k / RUNG_PARTS).max(1)
}

/// The reading at one k.
pub(super) struct Rung {
    pub k: usize,
    pub reading: Reading,
    /// The strongest evidence of any reading at this k, enough or not.
    pub evidence: Option<Evidence>,
}

/// Readings of one trace, in the order of k.
pub(super) struct Ladder {
    pub trace: Rc<Trace>,
    pub rungs: Vec<Rung>,
}

/// The longest rollercoaster of a trace for `k`, with the finder's other options.
pub(super) fn search(settings: &Settings, trace: &Trace, k: usize) -> Result<Rollercoaster> {
    one_word::longest(&settings.clone().with_k(k)?, &trace.word())
}

/// The number of values in a mean cycle of a rollercoaster, or infinity if it has too few turns to
/// make two cycles, even with an extreme near an end.
pub(super) fn mean_period(trace: &Trace, longest: &Rollercoaster) -> f64 {
    match longest.turns().count() {
        0..3 => f64::INFINITY,
        turns => 2.0 * trace.len() as f64 / turns as f64,
    }
}

impl Ladder {
    /// Reads the trace at each of `ks`, until the cycles are longer than `longest_period`.
    pub fn climb(
        settings: &Settings,
        trace: Rc<Trace>,
        ks: &[usize],
        longest_period: f64,
    ) -> Result<Ladder> {
        let mut quiet = settings.clone();
        quiet.budget.progress = None;
        let reader = Reader::new(&trace, &settings.budget);
        let mut rungs = Vec::new();
        let mut longest = Rollercoaster::default();
        for (done, &k) in ks.iter().enumerate() {
            settings.budget.report(Progress::Work { done, total: ks.len() });
            // An answer stays the canonical one for every k that its shortest run allows.
            if longest.runs().map(|run| run.levels).min().is_none_or(|levels| levels < k) {
                longest = search(&quiet, &trace, k)?;
            }
            let period = mean_period(&trace, &longest);
            // At k = 3 the series' own turns are read too, and they may be many more.
            if k > 3 && (period.is_infinite() || period > longest_period) {
                break;
            }
            let readings = reader.all(&longest, k)?;
            let measures = readings.iter().filter_map(|reading| reading.measures);
            let evidence = Evidence::strongest(measures.map(|measures| measures.evidence));
            rungs.push(Rung { k, reading: Reading::best(readings), evidence });
        }
        Ok(Ladder { trace, rungs })
    }
}
