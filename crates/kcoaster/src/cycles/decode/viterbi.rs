//! The best path through the links of all proposals, by Viterbi's algorithm.
//!
//! A path takes links that do not overlap, for the greatest gain. It pays to go from one proposal to
//! another, to change pace suddenly, and to stop or start. So it crosses a doubtful cycle, leaves a rest out, and changes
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
use crate::cycles::math::{differ, log2};
use crate::cycles::model::judged::Judged;
use crate::cycles::model::network::Verdict;
use crate::error::Result;
use crate::limits::Budget;

/// Usual lengths that differ by more than this factor belong to different rhythms.
pub(crate) const OTHER_RHYTHM: f64 = 1.5;
/// A link is plausible if its logit is above this,
const PLAUSIBLE: f32 = -1.5;
/// or if that of one so near in its proposal is.
const CROSSED: usize = 3;
/// What a step holds: itself, its place in three orders, and a way. Paths take about as much again.
const BYTES_PER_STEP: usize =
    2 * (size_of::<Step>() + 3 * size_of::<(u32, u32)>() + size_of::<Way>());

/// A link that a path may take.
#[derive(Clone, Copy)]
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
}

/// The plausible links of the proposals for a trace.
pub(crate) struct Lattice<'a> {
    pub params: &'a Params,
    pub all: &'a [Judged],
    pub len: usize,
    pub steps: Vec<Step>,
    /// A position and a step, in order: where each starts, where it ends, and where a path that
    /// stops with it may start again.
    orders: [Vec<(u32, u32)>; 3],
    budget: &'a Budget,
}

/// The gain of a path, and its last step.
#[derive(Clone, Copy)]
struct Way(f64, Option<u32>);

impl Way {
    const NONE: Way = Way(f64::NEG_INFINITY, None);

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
        ledger: Ledger<'a>,
    ) -> Result<Lattice<'a>> {
        let plausible = |judged: &'a Judged| {
            let verdicts = &judged.verdicts;
            let near = |i: usize| {
                &verdicts[i.saturating_sub(CROSSED)..verdicts.len().min(i + CROSSED + 1)]
            };
            (0..verdicts.len())
                .filter(move |&i| near(i).iter().any(|it| it.any() + hint > PLAUSIBLE))
        };
        let count = all.iter().flat_map(plausible).count();
        ledger.spare(count, BYTES_PER_STEP)?;
        let mut steps = Vec::with_capacity(count);
        for (proposal, judged) in all.iter().enumerate() {
            ledger.budget.proceed()?;
            steps.extend(plausible(judged).map(|link| Step {
                proposal: proposal as u32,
                link: link as u32,
                start: judged.ends(link).0 as u32,
                end: judged.ends(link).1 as u32,
                length: judged.length(link) as f32,
                covered: judged.covered(link) as f32,
                octave: log2(judged.verdicts[link].usual.into()) as f32,
                verdict: judged.verdicts[link],
            }));
        }
        let order = |key: &dyn Fn(&Step) -> u32| {
            let mut order: Vec<(u32, u32)> = steps.iter().map(key).zip(0..).collect();
            order.sort();
            ledger.budget.proceed().map(|()| order)
        };
        let free =
            |step: &Step| step.end + 2 + (params.wait * f64::from(step.verdict.usual)) as u32;
        let orders = [order(&|step| step.start)?, order(&|step| step.end)?, order(&free)?];
        Ok(Lattice { params, all, len, steps, orders, budget: ledger.budget })
    }

    /// The steps with the greatest gain, by a sweep over their starts. One without a gain is barred.
    pub fn best_path(&self, gain: impl Fn(&Step) -> Option<f64>) -> Result<Vec<&Step>> {
        self.budget.proceed()?;
        let Lattice { params, steps, orders: [starts, ends, frees], .. } = self;
        // To start or stop within a cycle of an end of the trace costs nothing.
        let rest = |step: &Step, room: u32| {
            let usual = f64::from(step.verdict.usual);
            params.rest * (f64::from(room) - usual).max(0.0).min(usual)
        };
        let passing = |from: &Step, to: &Step| {
            let usual = [from, to].map(|step| f64::from(step.verdict.usual));
            let switch = if from.proposal == to.proposal { 0.0 } else { params.switch };
            let jump = if differ(usual[0], usual[1], OTHER_RHYTHM) { params.jump } else { 0.0 };
            (switch + jump) * usual[0].midpoint(usual[1])
        };

        // `ways[i]` is the best path that ends with step `i`, and names the step before that.
        let mut ways = vec![Way::NONE; steps.len()];
        let through = |ways: &[Way], i: u32| Way(ways[i as usize].0, Some(i));
        let stopped = |ways: &[Way], i: u32| {
            let step = &steps[i as usize];
            through(ways, i).plus(-rest(step, self.len as u32 - step.end))
        };
        let (mut ends, mut frees) = (&ends[..], frees.iter().peekable());
        // The best path that has stopped and waited.
        let mut resting = Way(0.0, None);
        for &(start, i) in starts {
            let step = &steps[i as usize];
            let Some(gain) = gain(step) else { continue };
            while let Some(&(_, done)) = frees.next_if(|it| it.0 <= start) {
                if ways[done as usize].0.is_finite() {
                    resting = resting.or_better(stopped(&ways, done));
                }
            }
            while ends.first().is_some_and(|it| it.0 < start) {
                ends = &ends[1..];
            }
            let mut best = resting.plus(-rest(step, start));
            for &(_, before) in ends.iter().take_while(|it| it.0 == start) {
                // To pass never gains, so most need not be priced.
                if ways[before as usize].0 > best.0 {
                    best = best.or_better(
                        through(&ways, before).plus(-passing(&steps[before as usize], step)),
                    );
                }
            }
            ways[i as usize] = best.plus(gain);
        }

        let stops = (0..steps.len() as u32).map(|i| stopped(&ways, i));
        let last = stops.fold(Way(0.0, None), Way::or_better).1;
        let back = std::iter::successors(last, |&i| ways[i as usize].1);
        let mut path: Vec<&Step> = back.map(|i| &steps[i as usize]).collect();
        path.reverse();
        Ok(path)
    }
}
