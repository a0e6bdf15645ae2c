//! The evidence for an answer, as a few numbers that a person can read.
//!
//! Only `score` decides anything. The others sum up, over the whole answer, the kinds of feature
//! that the judge weighs for each cycle.

use super::outline::{Outline, STEPS};
use crate::cycles::math::{evenness, mean_of, share};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::zigzag::{Point, Zigzag};

/// The fewest points that can be measured: two whole cycles.
const LEAST_POINTS: usize = 5;
/// About this many cycles are measured, spread evenly.
const MOST_CYCLES: usize = 4096;

/// Why turns are taken for cycles, or are not.
///
/// Each of the first five measures is 1 for a wave that repeats exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evidence {
    /// How alike the cycles are, once each has the same height and its rise and its fall the same
    /// length. About 0.55 in noise.
    pub shape: f64,
    /// The same, when only their heights and their whole lengths are made equal. About 0.3 in
    /// noise.
    pub fit: f64,
    /// The correlation of the series with itself one period later. About 0 in noise.
    pub repeat: f64,
    /// How even the lengths of the cycles are. About 0.55 in noise.
    pub spacing: f64,
    /// The share of the series that the cycles span.
    pub cover: f64,
    /// How many times k levels a typical run has. Noise has barely k, and a cycle has more.
    pub slack: f64,
    /// The log odds that the rhythm is real, less those that noise seldom reaches. Above 0 the
    /// turns are taken for cycles. A plain wave has at least 2.
    pub score: f64,
}

impl Evidence {
    /// The measures and the score, by name.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, f64)> + use<> {
        let Evidence { shape, fit, repeat, spacing, cover, slack, score, .. } = *self;
        let names = ["shape", "fit", "repeat", "spacing", "cover", "slack", "score"];
        names.into_iter().zip([shape, fit, repeat, spacing, cover, slack, score])
    }

    /// Whether the score is above 0.
    pub fn is_enough(&self) -> bool {
        self.score > 0.0
    }

    /// The evidence for zigzags, if one of them has two whole cycles or the judge is sure.
    pub(crate) fn new(
        trace: &Trace,
        zigzags: &[Zigzag],
        slack: f64,
        score: f64,
    ) -> Option<Evidence> {
        let lengths = zigzags.iter().map(|zigzag| zigzag.points.len());
        if lengths.clone().all(|points| points < LEAST_POINTS) && score <= 0.0 {
            return None;
        }
        // Cycles may be cut at their peaks or at their valleys, and both ways count alike.
        let pairs = zigzags.iter().flat_map(|zigzag| zigzag.points.windows(LEAST_POINTS));
        let pairs = pairs.step_by((lengths.sum::<usize>() / MOST_CYCLES) | 1);
        let places = |pair: &[Point]| [0, 1, 2, 3, 4].map(|i| pair[i].at as f64);
        let mean = |measure: &dyn Fn([f64; 5]) -> f64| {
            mean_of(pairs.clone().map(places).map(measure)).unwrap_or(0.0)
        };
        let whole = |from, to| Outline::new(trace, from, to, trace.drift(from, to));
        let repeat = |zigzag: &Zigzag| repeat(trace, zigzag) * zigzag.points.len() as f64;
        let spacing = |zigzag: &Zigzag| spacing(zigzag) * zigzag.points.len() as f64;
        let points: f64 = zigzags.iter().map(|zigzag| zigzag.points.len() as f64).sum();
        Some(Evidence {
            shape: mean(&|[a, b, c, d, e]| {
                by_halves(trace, [a, b, c]).correlation(&by_halves(trace, [c, d, e]))
            }),
            fit: mean(&|[a, _, c, _, e]| whole(a, c).correlation(&whole(c, e))),
            repeat: zigzags.iter().map(repeat).sum::<f64>() / points,
            spacing: zigzags.iter().map(spacing).sum::<f64>() / points,
            cover: (zigzags.iter().map(span).sum::<f64>() / trace.len() as f64).min(1.0),
            slack,
            score,
        })
    }
}

/// The outline of a cycle with half of the steps for each swing.
fn by_halves(trace: &Trace, [start, middle, end]: [f64; 3]) -> Outline {
    let mut steps = [0.0; STEPS];
    trace.resample(start, middle, &mut steps[..STEPS / 2]);
    trace.resample(middle, end, &mut steps[STEPS / 2..]);
    Outline::of_steps(steps, trace.drift(start, end))
}

/// The mean distance from a point to the next of its kind, and that from the first to the last.
fn period_and_reach(zigzag: &Zigzag) -> (f64, f64) {
    let reach = zigzag.points.last().map_or(0, |last| last.at - zigzag.points[0].at) as f64;
    (share(2.0 * reach, zigzag.points.len() as f64 - 1.0), reach)
}

/// The positions that its cycles span, with half a period beyond each end.
fn span(zigzag: &Zigzag) -> f64 {
    let (period, reach) = period_and_reach(zigzag);
    reach + period
}

/// The mean likeness of each period of a zigzag to the next, wherever its points fall.
fn repeat(trace: &Trace, zigzag: &Zigzag) -> f64 {
    let (period, reach) = period_and_reach(zigzag);
    let outline = |i: usize| {
        let from = zigzag.points[0].at as f64 + i as f64 * period;
        Outline::new(trace, from, from + period, trace.drift(from, from + period))
    };
    let count = share(reach, period).round() as usize;
    let seconds = (1..count).step_by(count / MOST_CYCLES + 1);
    mean_of(seconds.map(|i| outline(i - 1).likeness(&outline(i)))).unwrap_or(0.0)
}

/// The evenness of the peaks, of the valleys or of the middles of the swings, whichever is best.
fn spacing(zigzag: &Zigzag) -> f64 {
    let places: Vec<f64> = zigzag.points.iter().map(|point| point.at as f64).collect();
    let middles: Vec<f64> = places.windows(2).map(|two| two[0].midpoint(two[1])).collect();
    let every_other = |(places, first): (&[f64], usize)| {
        let gaps = places.windows(3).skip(first).step_by(2).map(|three| three[2] - three[0]);
        evenness(&gaps.collect::<Vec<_>>())
    };
    let landmarks = [(&places[..], 0), (&places, 1), (&middles, 0), (&middles, 1)];
    landmarks.map(every_other).into_iter().fold(0.0, f64::max)
}
