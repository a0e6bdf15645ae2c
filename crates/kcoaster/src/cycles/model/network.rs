//! The judge: from the features of the links to the logits that each is a cycle.
//!
//! It is a small neural network. Its first layer sees the features of one link. The second sees the
//! outputs of the first for that link, beside their means over 5, 18 and 80 links. So a doubtful
//! cycle among good ones passes, and a good-looking one amid noise does not.
//!
//! It only adds and multiplies, in a fixed order, so its verdicts are the same on every CPU.

use std::ops::Range;

use fearless_simd::{Level, Simd, SimdBase, dispatch, f32x16};

use super::features::{self, Links};
use super::measure::REACH;
use super::sections::Sections;
use super::shape::Shape;
use super::usual::usual_lengths;
use crate::cycles::math::chance;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Proposal;
use crate::error::Result;
use crate::limits::memory;

/// The outputs of the first layer, and of the second.
const WIDTH: usize = 48;
const SECOND_WIDTH: usize = 32;
/// Each mean is shared by a group of so many links, and reaches so many more to each side. A wide
/// one hardly changes from one link to the next, and sharing it saves most of its cost.
const POOLS: [(usize, usize); 4] = [(1, 0), (1, 2), (4, 7), (16, 32)];
/// The number of logits in a [`Verdict`].
const LOGITS: usize = 3;

/// A link covers at most this many usual lengths, so that none gains by spanning a rest.
const MOST_LENGTHS: f64 = 1.5;

/// The links that are judged at a time, which bounds the memory and the wait for a stop, and lets
/// threads share a long proposal.
const BATCH: usize = 1024;
/// The links to each side that the verdicts of a batch depend on. Both are whole groups.
const CONTEXT: usize = {
    let (group, reach) = POOLS[POOLS.len() - 1];
    (reach + REACH + 1).next_multiple_of(group)
};

const LANES: usize = 16;

/// The weights of the judge. Each output of a layer is its bias plus a weighted sum of the inputs.
#[derive(Clone)]
pub(crate) struct Network {
    /// The biases, and a row of weights for each input.
    first: ([f32; WIDTH], Vec<[f32; WIDTH]>),
    second: ([f32; SECOND_WIDTH], Vec<[f32; SECOND_WIDTH]>),
    /// For each logit, a bias and the weight of each output of the second layer.
    logits: [(f32, [f32; SECOND_WIDTH]); LOGITS],
}

impl Network {
    pub fn read(sections: &Sections) -> Network {
        let (biases, rows) = sections.layer::<LOGITS>("link_logits");
        let logits = std::array::from_fn(|it| (biases[it], std::array::from_fn(|i| rows[i][it])));
        Network {
            first: sections.layer("link_first"),
            second: sections.layer("link_second"),
            logits,
        }
    }

    /// Judges one of the [`batches`] of a proposal.
    pub(super) fn judge(
        &self,
        level: Level,
        trace: &Trace,
        proposal: &Proposal,
        batch: Range<usize>,
    ) -> Batch {
        let (first, total) = (batch.start.saturating_sub(CONTEXT), proposal.crests.len() - 1);
        let links = Links::new(level, trace, proposal, first..total.min(batch.end + CONTEXT));
        let wanted = batch.start - first..batch.end - first;
        let mut logits = Vec::with_capacity(wanted.len());
        dispatch!(level, simd => weigh(simd, self, &links, wanted.clone(), &mut logits));
        Batch { logits, heights: links.prominences()[wanted].to_vec() }
    }
}

/// What the judge makes of one link.
#[derive(Clone, Copy, Debug, Default)]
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

/// The logits and the heights of some links in a row.
pub(super) struct Batch {
    logits: Vec<[f32; LOGITS]>,
    heights: Vec<f32>,
}

/// The links of each batch of a proposal.
pub(super) fn batches(proposal: &Proposal) -> impl Iterator<Item = Range<usize>> + use<> {
    let total = proposal.crests.len().saturating_sub(1);
    (0..total).step_by(BATCH).map(move |start| start..total.min(start + BATCH))
}

/// A verdict for each link of a proposal, from all of its batches.
pub(super) fn verdicts(
    level: Level,
    proposal: &Proposal,
    batches: impl IntoIterator<Item = Batch>,
) -> Result<Vec<Verdict>> {
    let total = proposal.crests.len().saturating_sub(1);
    let mut logits: Vec<[f32; LOGITS]> = memory::with_capacity(total)?;
    let mut heights: Vec<f32> = memory::with_capacity(total)?;
    for batch in batches {
        logits.extend(batch.logits);
        heights.extend(batch.heights);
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
    links: &Links,
    wanted: Range<usize>,
    logits: &mut Vec<[f32; LOGITS]>,
) {
    let zero = f32x16::splat(simd, 0.0);
    // `sums[i]` adds up the first layer's outputs for the first `i` links.
    let mut sum = [zero; WIDTH / LANES];
    let mut sums = Vec::with_capacity(links.len() + 1);
    sums.push(sum);
    let biases = load(simd, &network.first.0);
    for first in (0..links.len()).step_by(features::LANES) {
        let features = links.features(first);
        for lane in 0..features::LANES.min(links.len() - first) {
            let outputs: [_; WIDTH / LANES] =
                weighted_sums(simd, biases, &network.first.1, &features, |it| it.1[lane]);
            for (sum, output) in sum.iter_mut().zip(outputs) {
                *sum += output.max(zero);
            }
            sums.push(sum);
        }
    }

    // `parts[pool]` is the bias of the second layer, plus what that pool and the wider ones add.
    let mut parts: [[_; SECOND_WIDTH / LANES]; POOLS.len() + 1] =
        [load(simd, &network.second.0); _];
    for i in wanted {
        for pool in (0..POOLS.len()).rev().filter(|&pool| i & (POOLS[pool].0 - 1) == 0) {
            let (group, reach) = POOLS[pool];
            let (start, end) = (i.saturating_sub(reach), links.len().min(i + group + reach));
            let (mut means, weight) = ([0.0; WIDTH], 1.0 / (end - start) as f32);
            for (j, means) in means.chunks_exact_mut(LANES).enumerate() {
                ((sums[end][j] - sums[start][j]) * weight).store_slice(means);
            }
            let rows = &network.second.1[pool * WIDTH..][..WIDTH];
            parts[pool] = weighted_sums(simd, parts[pool + 1], rows, &means, |it| *it);
        }
        let mut all = [0.0; LOGITS];
        for (logit, (bias, weights)) in all.iter_mut().zip(&network.logits) {
            let mut products = zero;
            for (outputs, weights) in parts[0].iter().zip(weights.chunks_exact(LANES)) {
                products += outputs.max(zero) * f32x16::from_slice(simd, weights);
            }
            *logit = bias + Shape(products.to_array()).sum();
        }
        logits.push(all);
    }
}

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, numbers: &[f32]) -> [f32x16<S>; N] {
    let mut vectors = [f32x16::splat(simd, 0.0); N];
    for (vector, numbers) in vectors.iter_mut().zip(numbers.chunks_exact(LANES)) {
        *vector = f32x16::from_slice(simd, numbers);
    }
    vectors
}

/// `start` plus each row times its input, of which there is an even number. The inputs take turns
/// between two sums, so that neither waits for the other.
#[inline(always)]
fn weighted_sums<S: Simd, T, const N: usize, const OUTPUTS: usize>(
    simd: S,
    start: [f32x16<S>; N],
    rows: &[[f32; OUTPUTS]],
    inputs: &[T],
    number: impl Fn(&T) -> f32,
) -> [f32x16<S>; N] {
    let mut sums = [start, [f32x16::splat(simd, 0.0); N]];
    for (inputs, rows) in inputs.as_chunks::<2>().0.iter().zip(rows.as_chunks::<2>().0) {
        for turn in 0..2 {
            for (sum, weights) in sums[turn].iter_mut().zip(load::<S, N>(simd, &rows[turn])) {
                *sum += weights * number(&inputs[turn]);
            }
        }
    }
    let [mut outputs, others] = sums;
    for (output, other) in outputs.iter_mut().zip(others) {
        *output += other;
    }
    outputs
}
