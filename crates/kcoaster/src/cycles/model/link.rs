//! The measurements of one link, from which its features and its neighbours' are worked out.

use std::ops::Range;

use super::outline::{Outline, STEPS};
use crate::answer::runs::TurnKind;
use crate::cycles::math::greatest;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Crest;

/// The steps of an outline that are well away from both of its crests.
pub(super) const INNER: Range<usize> = 3..STEPS - 3;

/// What is known of a link by itself.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub length: f64,
    /// The mean of the trace over it, and the rise of the trend.
    pub level: f64,
    pub drift: f64,
    /// The standard deviation of the trace over it.
    pub deviation: f64,
    pub outline: Outline,
    /// The outline of the deviation within each two steps: where the trace is lively.
    pub activity: Outline,
    /// That deviation at its livelier end and its calmer one, and the greatest and the mean within.
    pub calm_end: f64,
    pub lively_end: f64,
    pub liveliest: f64,
    pub mean_activity: f64,
    /// The lowest size between its peaks, and the highest that is well away from both.
    pub valley: f64,
    pub rival: f64,
    /// How far those two, and the blunter of its peaks, stand out from the values right beside them.
    pub valley_point: f64,
    pub rival_point: f64,
    pub peak_point: f64,
}

impl Link {
    pub fn new(trace: &Trace, from: Crest, to: Crest) -> Link {
        let length = to.anchor - from.anchor;
        let width = length / STEPS as f64;
        let per_width = 1.0 / width;
        // The edges of the steps, and one more on each side.
        let edges: [(f64, f64); STEPS + 3] =
            std::array::from_fn(|i| trace.sums_before(from.anchor + (i as f64 - 1.0) * width));
        let deviation = |start: usize, steps: usize| {
            let (a, b, per_length) = (edges[start], edges[start + steps], per_width / steps as f64);
            let mean = (b.0 - a.0) * per_length;
            ((b.1 - a.1) * per_length - mean * mean).max(0.0).sqrt()
        };
        let activity: [f64; STEPS + 1] = std::array::from_fn(|i| deviation(i, 2));
        let ends = [activity[0].max(activity[1]), activity[STEPS].max(activity[STEPS - 1])];
        let means = std::array::from_fn(|i| (edges[i + 2].0 - edges[i + 1].0) * per_width);
        let drift = trace.drift(from.anchor, to.anchor);

        let between = from.peak + 1..to.peak;
        let margin = between.len() / 5;
        let rival = trace.extreme(TurnKind::Peak, between.start + margin..between.end - margin);
        let valley = trace.extreme(TurnKind::Valley, between);
        let reach = (width / 2.0).max(1.5);
        let point =
            |at: usize| trace.sizes()[at] - trace.mean(at as f64 - reach, at as f64 + reach);
        Link {
            length,
            level: (edges[STEPS + 1].0 - edges[1].0) / length,
            drift,
            deviation: deviation(1, STEPS),
            outline: Outline::of_steps(means, drift),
            activity: Outline::of_steps(std::array::from_fn(|i| activity[i]), 0.0),
            calm_end: ends[0].min(ends[1]),
            lively_end: ends[0].max(ends[1]),
            liveliest: greatest(activity[INNER.start..=INNER.end].iter().copied()),
            mean_activity: activity.iter().sum::<f64>() / activity.len() as f64,
            valley: trace.sizes()[valley],
            rival: trace.sizes()[rival],
            valley_point: -point(valley),
            rival_point: point(rival),
            peak_point: point(from.peak).min(point(to.peak)),
        }
    }

    /// The root mean square of its outline.
    pub fn strength(&self) -> f64 {
        (self.outline.power / STEPS as f64).sqrt()
    }
}
