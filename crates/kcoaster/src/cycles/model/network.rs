//! The judge: from the features of the links to the logits that each is a cycle.
//!
//! It is a small neural network. Its first layer sees the features of one link. The second sees the
//! outputs of the first for that link, beside their means over 5, 17 and 81 links. So a doubtful
//! cycle among good ones passes, and a good-looking one amid noise does not.
//!
//! It only adds and multiplies, in a fixed order, so its verdicts are the same on every CPU.

use std::ops::Range;

use fearless_simd::{Simd, SimdBase, dispatch, f32x16};

use super::features::{FEATURES, Links, REACH};
use super::sections::Sections;
use super::usual::usual_lengths;
use crate::cycles::math::chance;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Proposal;
use crate::error::Result;
use crate::limits::memory;
use crate::settings::Settings;

/// The outputs of each hidden layer.
const WIDTH: usize = 48;
/// The means are taken over this many links to each side.
const POOLS: [usize; 4] = [0, 2, 8, 40];
/// The number of logits in a [`Verdict`].
const LOGITS: usize = 3;

/// A link covers at most this many usual lengths, so that none gains by spanning a rest.
const MOST_LENGTHS: f64 = 1.5;

/// The links that are judged at a time, which bounds the memory and the wait for a stop.
const BATCH: usize = 2048;
/// The links to each side that a verdict depends on.
const CONTEXT: usize = POOLS[POOLS.len() - 1] + REACH + 1;

const LANES: usize = 16;
/// The outputs of a layer, in vector registers.
type Outputs<S> = [f32x16<S>; WIDTH / LANES];

/// The weights of the judge.
#[derive(Clone)]
pub(crate) struct Network {
    first: Layer,
    second: Layer,
    /// For each logit, a bias and the weight of each output of the second layer.
    logits: [(f32, [f32; WIDTH]); LOGITS],
}

/// Each output is its bias plus a weighted sum of the inputs.
#[derive(Clone)]
struct Layer {
    biases: [f32; WIDTH],
    /// A row for each input.
    weights: Vec<[f32; WIDTH]>,
}

impl Network {
    pub fn read(sections: &Sections) -> Network {
        let layer = |name| {
            let (biases, weights) = sections.layer(name);
            Layer { biases, weights }
        };
        let (biases, rows) = sections.layer::<LOGITS>("link_logits");
        let logits = std::array::from_fn(|it| (biases[it], std::array::from_fn(|i| rows[i][it])));
        Network { first: layer("link_first"), second: layer("link_second"), logits }
    }
}

/// What the judge makes of one link.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    /// The logit that it is one whole cycle of some real rhythm.
    pub real: f32,
    /// The logit that it is one of the rhythm that a person would name first: of the pulse, and
    /// not of the drift under it or the hum on it.
    pub main: f32,
    /// The logit that it lasts one cycle of that rhythm, even if it joins lesser peaks. A series
    /// may plainly repeat and leave in doubt which of its lobes is the peak.
    pub pace: f32,
    /// The median length of the likely cycles near it.
    pub usual: f32,
    /// Its [prominence](Links::prominence), in the sizes of the trace.
    pub height: f32,
}

impl Verdict {
    /// The logit that it is a cycle in any of those senses.
    pub fn any(&self) -> f32 {
        self.real.max(self.pace)
    }

    /// The chance that it is a cycle of the main rhythm. One between lesser peaks counts half.
    pub fn main_chance(&self) -> f64 {
        chance(self.main).midpoint(chance(self.pace))
    }

    /// How much of its `length` it accounts for if it is a cycle.
    pub fn covered(&self, length: f64) -> f64 {
        length.min(MOST_LENGTHS * f64::from(self.usual))
    }

    /// The same with each logit less by `doubt`.
    pub fn less(self, doubt: f32) -> Verdict {
        Verdict {
            real: self.real - doubt,
            main: self.main - doubt,
            pace: self.pace - doubt,
            ..self
        }
    }
}

/// A verdict for each link of a proposal.
pub(crate) fn judge(
    settings: &Settings,
    network: &Network,
    trace: &Trace,
    proposal: &Proposal,
) -> Result<Vec<Verdict>> {
    let total = proposal.crests.len().saturating_sub(1);
    let level = settings.tuning.level();
    let mut logits: Vec<[f32; LOGITS]> = memory::with_capacity(total)?;
    let mut heights: Vec<f32> = memory::with_capacity(total)?;
    for start in (0..total).step_by(BATCH) {
        settings.budget.proceed()?;
        let end = total.min(start + BATCH);
        let first = start.saturating_sub(CONTEXT);
        let links = Links::new(level, trace, proposal, first..total.min(end + CONTEXT));
        let features: Vec<_> = (0..links.len()).map(|i| links.features(i)).collect();
        let wanted = start - first..end - first;
        heights.extend(wanted.clone().map(|i| links.prominence(i) as f32));
        dispatch!(level, simd => weigh(simd, network, &features, wanted.clone(), &mut logits));
    }
    // Lengths are taken two at a time, so that short and long ones by turns have a steady median.
    // Each two count by the chance of the worse.
    let weighed = |i: usize| {
        let first = i.min(total.saturating_sub(2));
        let two = first..total.min(first + 2);
        let length = proposal.crests[two.end].anchor - proposal.crests[first].anchor;
        let logit = logits[two.clone()]
            .iter()
            .map(|&[real, _, pace]| real.max(pace))
            .fold(f32::MAX, f32::min);
        ((length / two.len() as f64) as f32, chance(logit) as f32)
    };
    let lengths: Vec<_> = (0..total).map(weighed).collect();
    let verdict = |(([real, main, pace], usual), height): (([f32; LOGITS], f32), f32)| Verdict {
        real,
        main,
        pace,
        usual,
        height,
    };
    Ok(logits.into_iter().zip(usual_lengths(level, &lengths)).zip(heights).map(verdict).collect())
}

/// Appends the logits of the `wanted` links.
#[inline(always)]
fn weigh<S: Simd>(
    simd: S,
    network: &Network,
    features: &[[f32; FEATURES]],
    wanted: Range<usize>,
    logits: &mut Vec<[f32; LOGITS]>,
) {
    // `sums[i]` adds up the first layer's outputs for the first `i` links.
    let mut sum: Outputs<S> = [f32x16::splat(simd, 0.0); _];
    let mut sums = Vec::with_capacity(features.len() + 1);
    sums.push(sum);
    for features in features {
        for (sum, output) in sum.iter_mut().zip(apply(simd, &network.first, features)) {
            *sum += output;
        }
        sums.push(sum);
    }
    for i in wanted {
        let mut means = [[0.0; WIDTH]; POOLS.len()];
        for (means, reach) in means.iter_mut().zip(POOLS) {
            let (start, end) = (i.saturating_sub(reach), features.len().min(i + reach + 1));
            let weight = 1.0 / (end - start) as f32;
            for (j, means) in means.chunks_exact_mut(LANES).enumerate() {
                ((sums[end][j] - sums[start][j]) * weight).store_slice(means);
            }
        }
        let outputs = apply(simd, &network.second, means.as_flattened());
        let mut all = [0.0; LOGITS];
        for (logits, (bias, weights)) in all.iter_mut().zip(&network.logits) {
            let mut products = f32x16::splat(simd, 0.0);
            for (&outputs, weights) in outputs.iter().zip(weights.chunks_exact(LANES)) {
                products += outputs * f32x16::from_slice(simd, weights);
            }
            *logits = products.as_slice().iter().fold(*bias, |sum, product| sum + product);
        }
        logits.push(all);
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
