//! A stretch of the trace in a fixed number of steps, so that stretches can be compared.

use crate::cycles::math::share;
use crate::cycles::prepare::trace::Trace;

/// Each step is the mean over its part of the stretch, so noise within it cancels.
pub(crate) const STEPS: usize = 16;

/// The steps of a stretch, less their mean and less the trend.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outline {
    pub steps: [f64; STEPS],
    /// The sum of the squares of the steps.
    pub power: f64,
}

impl Outline {
    /// The outline between two places, over which the trend rises by `drift`.
    pub fn new(trace: &Trace, from: f64, to: f64, drift: f64) -> Outline {
        let mut steps = [0.0; STEPS];
        trace.resample(from, to, &mut steps);
        Outline::of_steps(steps, drift)
    }

    pub fn of_steps(mut steps: [f64; STEPS], drift: f64) -> Outline {
        let mean = dot(&steps, &[1.0 / STEPS as f64; STEPS]);
        for (i, step) in steps.iter_mut().enumerate() {
            *step -= mean + drift * ((i as f64 + 0.5) / STEPS as f64 - 0.5);
        }
        Outline { steps, power: dot(&steps, &steps) }
    }

    /// 1 for equal outlines, about 0 for unrelated ones and -1 for opposite ones. Unlike a
    /// correlation it falls when their heights differ: to 0.8 at twice the height.
    pub fn likeness(&self, other: &Outline) -> f64 {
        share(2.0 * dot(&self.steps, &other.steps), self.power + other.power).clamp(-1.0, 1.0)
    }

    /// The likeness once both have the same height.
    pub fn correlation(&self, other: &Outline) -> f64 {
        share(dot(&self.steps, &other.steps), (self.power * other.power).sqrt()).clamp(-1.0, 1.0)
    }
}

/// The sum of the products, added up in a fixed order that suits vector registers.
fn dot(a: &[f64; STEPS], b: &[f64; STEPS]) -> f64 {
    let mut sums = [0.0; 4];
    for (a, b) in a.chunks_exact(4).zip(b.chunks_exact(4)) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
