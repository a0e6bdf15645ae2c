//! Cycles laid over each other: how like its neighbours each is, and which peaks have an odd shape.

use super::outline::Outline;
use super::spacing::{Beat, USUAL_REACH, median_around};
use crate::cycles::math::median;
use crate::cycles::prepare::trace::Trace;

/// A cycle is compared with this many on each side.
const NEIGHBOURS: usize = 3;
/// The shape of a peak is that of this share of a period to each side.
const PEAK_REACH: f64 = 1.0 / 6.0;
/// Peaks are compared with the median one in blocks of this many. That median is taken over the
/// blocks beside it too, so that it follows a slow change and outlasts a burst of odd peaks.
const BLOCK: usize = 64;
/// A peak is odd if its likeness to the median one falls short of 1 by this much,
const ODD: f64 = 0.1;
/// and by this many times as much as a typical one.
const ODD_TIMES: f64 = 6.0;

/// The usual period at each beat of an episode, in positions; 0 for a lone one.
pub(crate) fn periods(beats: &[Beat]) -> Vec<f64> {
    let gap = |i: usize| Some(beats[i].centre - beats[i.checked_sub(1)?].centre);
    let usual = |i: usize| median_around(beats.len(), i, USUAL_REACH, gap).unwrap_or(0.0);
    (0..beats.len()).map(usual).collect()
}

/// The likeness of each beat of an episode: the median of that to each neighbour, so that one odd
/// cycle does not spoil those beside it. Each is seen for a usual period around its centre.
pub(crate) fn likenesses(trace: &Trace, beats: &[Beat], periods: &[f64]) -> Vec<Option<f64>> {
    let outline = |(beat, period): (&Beat, &f64)| {
        let half = (period / 2.0).max(1.0);
        let (from, to) = (beat.centre - half, beat.centre + half);
        Outline::new(trace, from, to, trace.drift(from, to))
    };
    let outlines: Vec<Outline> = beats.iter().zip(periods).map(outline).collect();
    let likeness = |i: usize| {
        let to = |other: usize| (other != i).then(|| outlines[i].likeness(&outlines[other]));
        median_around(beats.len(), i, NEIGHBOURS, to)
    };
    (0..beats.len()).map(likeness).collect()
}

/// Whether the surroundings of each peak, which lie at these places, are unlike those of the median
/// peak in shape or in height.
pub(crate) fn odd_shapes(trace: &Trace, peaks: &[f64], periods: &[f64]) -> Vec<bool> {
    let mut odd = Vec::with_capacity(peaks.len());
    for first in (0..peaks.len()).step_by(BLOCK) {
        let near = first.saturating_sub(BLOCK)..peaks.len().min(first + 2 * BLOCK);
        let period = median(periods[near.clone()].iter().copied()).unwrap_or(0.0);
        let reach = (PEAK_REACH * period).max(1.0);
        let outline = |&peak: &f64| Outline::new(trace, peak - reach, peak + reach, 0.0);
        let sample = spread(near.len(), BLOCK).map(|i| outline(&peaks[near.start + i]));
        let sample: Vec<Outline> = sample.collect();
        let step = |i: usize| median(sample.iter().map(|it| it.steps[i])).unwrap_or(0.0);
        let typical = Outline::of_steps(std::array::from_fn(step), 0.0);
        let misfit = |outline: &Outline| 1.0 - outline.likeness(&typical);
        let most = ODD.max(ODD_TIMES * median(sample.iter().map(misfit)).unwrap_or(0.0));
        odd.extend(peaks[first..].iter().take(BLOCK).map(|peak| misfit(&outline(peak)) > most));
    }
    odd
}

/// At most `count` numbers below `len`, from all over that range. Multiples of the golden ratio fall
/// into step with no pattern, such as every third peak being odd.
fn spread(len: usize, count: usize) -> impl Iterator<Item = usize> {
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    let pick = move |i: usize| ((i as f64 * GOLDEN_RATIO).fract() * len as f64) as usize;
    (0..len.min(count)).map(move |i| if len <= count { i } else { pick(i) })
}
