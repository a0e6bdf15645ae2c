//! The judge: from the measures of the links to the odds that each is a cycle.
//!
//! It is a small neural network. Its first layer turns the measures of each link into *traits*. The
//! second sees those of a link beside their means over 5, 17 and 81 links, so a doubtful cycle among
//! good ones passes, and a good-looking one amid noise does not.
//!
//! It only adds and multiplies, in a fixed order, so its verdicts are the same on every CPU.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, dispatch, f32x16};

use super::features::{Links, MEASURES, REACH};
use super::usual::usual_lengths;
use super::weights::{Fitted, Layer, ODDS, POOLS, WIDTH};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Crest, Proposal};
use crate::error::Result;
use crate::limits::memory;
use crate::settings::Settings;

/// The links that are judged at a time, which bounds the memory and the wait for a stop.
const BATCH: usize = 2048;
/// The links to each side that a verdict depends on.
const CONTEXT: usize = POOLS[POOLS.len() - 1] + REACH + 1;

const LANES: usize = 16;
/// The outputs of a layer, in vector registers.
type Outputs<S> = [f32x16<S>; WIDTH / LANES];

/// What the judge makes of one link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    /// The log odds that it is one whole cycle of some real rhythm.
    pub real: f32,
    /// The log odds that it is one of the rhythm that a person would name first: of the pulse, and
    /// not of the drift under it or the hum on it.
    pub main: f32,
    /// The log odds that it lasts one cycle of that rhythm, even if it joins lesser peaks. A series
    /// may plainly repeat and leave in doubt which of its lobes is the peak.
    pub pace: f32,
    /// The median length of the likely cycles near it.
    pub usual: f32,
}

impl Verdict {
    /// The log odds that it is a cycle in any of those senses.
    pub fn any(&self) -> f32 {
        self.real.max(self.pace)
    }
}

/// The chance that goes with log odds.
pub(crate) fn chance(odds: f32) -> f64 {
    /// The exponential of x is near (1 + x / n) to the n, which takes this many squarings.
    const SQUARINGS: u32 = 6;
    let mut exponential = 1.0 + f64::from(odds.abs()) / f64::from(1 << SQUARINGS);
    for _ in 0..SQUARINGS {
        exponential *= exponential;
    }
    let doubt = 1.0 / (1.0 + exponential);
    if odds < 0.0 { doubt } else { 1.0 - doubt }
}

/// A verdict for each link of a proposal.
pub(crate) fn judge(
    settings: &Settings,
    fitted: &Fitted,
    trace: &Trace,
    proposal: &Proposal,
) -> Result<Vec<Verdict>> {
    let total = proposal.crests.len().saturating_sub(1);
    let level = settings.tuning.level();
    let mut odds = memory::with_capacity(total)?;
    for start in (0..total).step_by(BATCH) {
        settings.budget.proceed()?;
        let end = total.min(start + BATCH);
        let first = start.saturating_sub(CONTEXT);
        let links = Links::new(level, trace, proposal, first..total.min(end + CONTEXT));
        let measures: Vec<_> = (0..links.len()).map(|i| links.measures(i)).collect();
        let wanted = start - first..end - first;
        dispatch!(level, simd => weigh(simd, fitted, &measures, wanted.clone(), &mut odds));
    }
    // Each length counts by the chance of its link.
    let weighed = |(two, &[real, _, pace]): (&[Crest], &[f32; ODDS])| {
        ((two[1].anchor - two[0].anchor) as f32, chance(real.max(pace)) as f32)
    };
    let lengths: Vec<_> = proposal.crests.windows(2).zip(&odds).map(weighed).collect();
    let verdict =
        |([real, main, pace], usual): ([f32; ODDS], f32)| Verdict { real, main, pace, usual };
    Ok(odds.into_iter().zip(usual_lengths(level, &lengths)).map(verdict).collect())
}

/// Appends the log odds of the `wanted` links.
#[inline(always)]
fn weigh<S: Simd>(
    simd: S,
    fitted: &Fitted,
    measures: &[[f32; MEASURES]],
    wanted: Range<usize>,
    odds: &mut Vec<[f32; ODDS]>,
) {
    // `sums[i]` adds up the traits of the first `i` links.
    let mut sum: Outputs<S> = [f32x16::splat(simd, 0.0); _];
    let mut sums = Vec::with_capacity(measures.len() + 1);
    sums.push(sum);
    for measures in measures {
        for (sum, traits) in sum.iter_mut().zip(apply(simd, &fitted.traits, measures)) {
            *sum += traits;
        }
        sums.push(sum);
    }
    for i in wanted {
        let mut means = [[0.0; WIDTH]; POOLS.len()];
        for (means, reach) in means.iter_mut().zip(POOLS) {
            let (start, end) = (i.saturating_sub(reach), measures.len().min(i + reach + 1));
            let weight = 1.0 / (end - start) as f32;
            for (j, means) in means.chunks_exact_mut(LANES).enumerate() {
                ((sums[end][j] - sums[start][j]) * weight).store_slice(means);
            }
        }
        let findings = apply(simd, &fitted.findings, means.as_flattened());
        let mut all = [0.0; ODDS];
        for (odds, (bias, weights)) in all.iter_mut().zip(&fitted.odds) {
            let mut products = f32x16::splat(simd, 0.0);
            for (&findings, weights) in findings.iter().zip(weights.chunks_exact(LANES)) {
                products += findings * f32x16::from_slice(simd, weights);
            }
            *odds = products.as_slice().iter().fold(*bias, |sum, product| sum + product);
        }
        odds.push(all);
    }
}

/// The outputs of a layer, or 0 where they are below it. The inputs take turns between two sums, so
/// that neither waits for the other.
#[inline(always)]
fn apply<S: Simd>(simd: S, layer: &Layer, inputs: &[f32]) -> Outputs<S> {
    let zero = f32x16::splat(simd, 0.0);
    let mut sums: [Outputs<S>; 2] = [[zero; _]; 2];
    for (inputs, rows) in inputs.as_chunks::<2>().0.iter().zip(layer.weights.as_chunks::<2>().0) {
        for turn in 0..2 {
            for (sum, weights) in sums[turn].iter_mut().zip(rows[turn].chunks_exact(LANES)) {
                *sum += f32x16::from_slice(simd, weights) * inputs[turn];
            }
        }
    }
    let [mut outputs, others] = sums;
    for (j, biases) in layer.biases.chunks_exact(LANES).enumerate() {
        outputs[j] = (outputs[j] + others[j] + f32x16::from_slice(simd, biases)).max(zero);
    }
    outputs
}
