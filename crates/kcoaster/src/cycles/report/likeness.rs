//! Cycles laid over each other: how like its neighbours each is, and the mean of them all.

use super::answer::MeanCycle;
use super::spacing::{Beat, usual};
use crate::cycles::math::median;
use crate::cycles::model::outline::Outline;
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::trace::Trace;

/// A cycle is compared with this many on each side.
const NEIGHBOURS: usize = 3;

/// The mean cycle takes at most about this many cycles, spread evenly. More would not change it.
const MOST_FOLDED: usize = 1 << 15;

/// The likeness of each beat of an episode: the median of that to each neighbour, so that one odd
/// cycle does not spoil those beside it. Each is seen for a usual period around its centre.
pub(crate) fn likenesses(trace: &Trace, beats: &[Beat]) -> Vec<Option<f64>> {
    let gap = |i: usize| Some(beats[i].centre - beats[i.checked_sub(1)?].centre);
    let outline = |(i, beat): (usize, &Beat)| {
        let half = usual(beats.len(), i, gap).map_or(1.0, |period| period / 2.0).max(1.0);
        let (from, to) = (beat.centre - half, beat.centre + half);
        Outline::new(trace, from, to, trace.drift(from, to))
    };
    let outlines: Vec<Outline> = beats.iter().enumerate().map(outline).collect();
    let likeness = |i: usize| {
        let around = i.saturating_sub(NEIGHBOURS)..beats.len().min(i + NEIGHBOURS + 1);
        median(around.filter(|&it| it != i).map(|other| outlines[i].likeness(&outlines[other])))
    };
    (0..beats.len()).map(likeness).collect()
}

/// Where a cycle lies in the trace.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// The place that lines it up with the others.
    pub centre: f64,
    /// The distances to the centres before and after it.
    pub before: f64,
    pub after: f64,
    /// The share of the way from its first valley to its second at which the centre lies.
    pub phase: f64,
}

/// The mean of the cycles in `frames`, if there are any.
///
/// A heartbeat's lowest row falls now before its spike and now after it, so cycles that were cut
/// at their own valleys would smear the spike. Each is cut at the typical phase instead.
pub(crate) fn mean_cycle(places: &Places, trace: &Trace, frames: &[Frame]) -> Option<MeanCycle> {
    let centre = median(frames.iter().map(|frame| frame.phase))?;
    let frames = frames.iter().step_by(frames.len().div_ceil(MOST_FOLDED));
    let cycles = frames.len();
    let mut means = [0.0; MeanCycle::PHASES];
    let mut squares = [0.0; MeanCycle::PHASES];
    for (seen, frame) in frames.enumerate() {
        let weight = 1.0 / (seen + 1) as f64;
        for (phase, (mean, square)) in means.iter_mut().zip(&mut squares).enumerate() {
            let offset = phase as f64 / (MeanCycle::PHASES - 1) as f64 - centre;
            let length = if offset < 0.0 { frame.before } else { frame.after };
            let size = trace.size_at(frame.centre + offset * length);
            // Welford's update, which loses no digits to the level of the series.
            let step = size - *mean;
            *mean += step * weight;
            *square += step * (size - *mean);
        }
    }
    let is_plain = |at: &usize| places.value(*at).is_finite() && !places.tempered.contains(at);
    let plain = (0..trace.len()).find(is_plain)?;
    let value = |size: f64| places.value(plain) + trace.in_units(size - trace.sizes()[plain]);
    let deviation =
        |square: f64| trace.in_units((square / (cycles - 1).max(1) as f64).sqrt()).abs();
    Some(MeanCycle {
        mean: means.map(value).into(),
        deviation: squares.map(deviation).into(),
        cycles,
    })
}
