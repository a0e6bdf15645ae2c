//! The best path through the links of all proposals, by Viterbi's algorithm.
//!
//! A path takes links that do not overlap, for the greatest gain. It pays to go from one proposal to
//! another, and to stop or start. So it crosses a doubtful cycle, leaves a rest out, and changes
//! proposal where the pace changes:
//!
//! ```text
//! trace    /\  /\  /\  /\___________/\/\/\/\/\/\
//! coarse   +---+---+---+------------+---+---+---     right, then every second peak
//! fine     +-+-+--++---+-+--+-+-+---+-+-+-+-+-+-     noise, then right
//! path     +---+---+---+            +-+-+-+-+-+
//! ```

use super::params::Params;
use crate::cycles::ledger::Ledger;
use crate::cycles::math::log2;
use crate::cycles::model::judged::Judged;
use crate::cycles::model::network::Verdict;
use crate::error::Result;
use crate::limits::memory;

/// Usual lengths that differ by more than this factor belong to different rhythms.
pub(crate) const OTHER_RHYTHM: f64 = 1.5;
/// A link is plausible if its logit is above this,
const PLAUSIBLE: f32 = -1.5;
/// or if that of one so near in its proposal is.
const CROSSED: usize = 3;
/// What the search for one path holds for each step. The path takes less than the ways.
pub(crate) const BYTES_TO_FOLLOW: usize = 4 * size_of::<Way>();
/// In place of the number of a step.
const NO_STEP: u32 = u32::MAX;

/// A link that a path may take.
#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    pub proposal: u32,
    pub link: u32,
    /// The peaks at its ends.
    pub start: u32,
    pub end: u32,
    pub length: f32,
    pub covered: f32,
    /// The logarithm of its usual length.
    pub octave: f32,
    pub verdict: Verdict,
    /// The step before it in its proposal, the first that starts where it ends, and the first that a
    /// path may take if it stops with this one.
    before: u32,
    next: u32,
    free: u32,
}

/// The plausible links of the proposals for a trace.
pub(crate) struct Lattice<'a> {
    pub params: &'a Params,
    pub all: &'a [Judged],
    pub len: usize,
    /// In the order of their starts.
    pub steps: Vec<Step>,
    /// It counts them too.
    pub ledger: Ledger<'a>,
}

/// The gain of a path, and its last step.
#[derive(Clone, Copy)]
struct Way(f64, u32);

impl Way {
    const NONE: Way = Way(f64::NEG_INFINITY, NO_STEP);
    const EMPTY: Way = Way(0.0, NO_STEP);

    fn plus(self, gain: f64) -> Way {
        Way(self.0 + gain, self.1)
    }

    fn or_better(self, other: Way) -> Way {
        if other.0 > self.0 { other } else { self }
    }
}

impl<'a> Lattice<'a> {
    /// For a trace of `len` values. `hint` is what will be added to the logits.
    pub fn new(
        params: &'a Params,
        all: &'a [Judged],
        len: usize,
        hint: f32,
        mut ledger: Ledger<'a>,
    ) -> Result<Lattice<'a>> {
        // A counting sort by start. `firsts[at]` becomes the number of steps that start before `at`.
        let mut firsts: Vec<u32> = memory::filled(len + 2, 0)?;
        for judged in all {
            plausible(judged, hint).for_each(|link| firsts[judged.ends(link).0 + 1] += 1);
        }
        (1..firsts.len()).for_each(|at| firsts[at] += firsts[at - 1]);
        let count = firsts[len] as usize;
        ledger.hold(count, size_of::<Step>())?;
        ledger.spare(count, BYTES_TO_FOLLOW)?;
        let mut steps = memory::filled(count, Step::default())?;
        for (proposal, judged) in all.iter().enumerate() {
            ledger.budget.proceed()?;
            let mut last = None;
            for link in plausible(judged, hint) {
                let ((start, end), verdict) = (judged.ends(link), judged.verdicts[link]);
                let slot = firsts[start];
                firsts[start] += 1;
                steps[slot as usize] = Step {
                    proposal: proposal as u32,
                    link: link as u32,
                    start: start as u32,
                    end: end as u32,
                    length: judged.length(link) as f32,
                    covered: judged.covered(link) as f32,
                    octave: log2(verdict.usual.into()) as f32,
                    verdict,
                    before: last.filter(|&(it, _)| it + 1 == link).map_or(NO_STEP, |it| it.1),
                    ..Step::default()
                };
                last = Some((link, slot));
            }
        }
        // Each count has moved on to that of the next position.
        let first_from = |at: usize| firsts[len.min(at) - 1];
        for step in &mut steps {
            let (end, wait) = (step.end as usize, params.wait * f64::from(step.verdict.usual));
            let goes_on = first_from(end) < first_from(end + 1);
            step.next = if goes_on { first_from(end) } else { NO_STEP };
            step.free = first_from(end + 2 + wait as usize);
        }
        Ok(Lattice { params, all, len, steps, ledger })
    }

    /// The steps with the greatest gain, by one sweep over them. One without a gain is barred.
    pub fn best_path(&self, mut gain: impl FnMut(&Step) -> Option<f64>) -> Result<Vec<&Step>> {
        self.ledger.budget.proceed()?;
        let Lattice { params, steps, .. } = self;
        // `ways[i]` is the best path that ends with step `i`, and names the step before that. The
        // others have the best that arrives where step `i` is the first to start, and the best that
        // has stopped and waited until just then.
        let [mut ways, mut arrivals, mut rested] = [(); 3].map(|()| vec![Way::NONE; steps.len()]);
        let (mut arrival, mut resting, mut best) = (Way::NONE, Way::EMPTY, Way::EMPTY);
        let mut position = None;
        for (i, step) in steps.iter().enumerate() {
            if position.replace(step.start) != Some(step.start) {
                (arrival, resting) = (arrivals[i], resting.or_better(rested[i]));
            }
            let Some(gain) = gain(step) else { continue };
            let usual = f64::from(step.verdict.usual);
            // To start or stop within a cycle of an end of the trace costs nothing.
            let rest = |room: u32| params.rest * (f64::from(room) - usual).clamp(0.0, usual);
            let own = ways.get(step.before as usize).map_or(Way::NONE, |it| Way(it.0, step.before));
            let entry = own.or_better(arrival.plus(-params.switch * usual));
            ways[i] = resting.plus(-rest(step.start)).or_better(entry).plus(gain);

            let through = Way(ways[i].0, i as u32);
            let stopped = through.plus(-rest(self.len as u32 - step.end));
            best = best.or_better(stopped);
            if let Some(arrival) = arrivals.get_mut(step.next as usize) {
                *arrival = arrival.or_better(through);
            }
            if let Some(rested) = rested.get_mut(step.free as usize) {
                *rested = rested.or_better(stopped);
            }
        }
        let back = std::iter::successors(Some(best.1), |&i| Some(ways.get(i as usize)?.1));
        let mut path: Vec<&Step> = back.filter_map(|i| steps.get(i as usize)).collect();
        path.reverse();
        Ok(path)
    }
}

/// The links of a proposal that a path may take.
fn plausible(judged: &Judged, hint: f32) -> impl Iterator<Item = usize> {
    let verdicts = &judged.verdicts;
    let likely = (0..verdicts.len()).filter(move |&i| verdicts[i].any() + hint > PLAUSIBLE);
    let mut done = 0;
    likely.flat_map(move |i| {
        let start = done.max(i.saturating_sub(CROSSED));
        done = verdicts.len().min(i + CROSSED + 1);
        start..done
    })
}
