//! A stretch of the trace in a fixed number of steps, as the judge compares them.
//!
//! Sums are taken in one fixed order, which suits vector registers and is the same on every CPU.

use std::ops::Range;

use crate::cycles::prepare::sums::{Sum, Sums};

/// Each step is the mean over its part of the stretch, so noise within it cancels.
pub(super) const STEPS: usize = 16;
/// The steps that are well away from both ends.
pub(super) const INNER: Range<usize> = 3..STEPS - 3;

/// The cosine of each step's share of a whole turn.
const COSINES: [f32; STEPS] = {
    let (a, b, c) = (0.923_879_5, std::f32::consts::FRAC_1_SQRT_2, 0.382_683_43);
    [1.0, a, b, c, 0.0, -c, -b, -a, -1.0, -a, -b, -c, 0.0, c, b, a]
};

/// The steps of a stretch, less their mean and less the trend.
#[derive(Clone, Copy)]
pub(super) struct Shape(pub [f32; STEPS]);

impl Shape {
    #[inline(always)]
    pub fn from_fn(step: impl Fn(usize) -> f32) -> Shape {
        let mut steps = [0.0; STEPS];
        for (i, slot) in steps.iter_mut().enumerate() {
            *slot = step(i);
        }
        Shape(steps)
    }

    /// That of the stretch from a place, over which the trend rises by `drift`.
    #[inline(always)]
    pub fn of(sums: &Sums, from: f64, length: f64, drift: f64) -> Shape {
        let width = length / STEPS as f64;
        Shape::between(&sums.table(width).edges::<{ STEPS + 1 }>(from), width, drift)
    }

    /// The same from the edges of its steps.
    #[inline(always)]
    pub fn between(edges: &[Sum], width: f64, drift: f64) -> Shape {
        let mean = (edges[STEPS][0] - edges[0][0]) / STEPS as f64;
        let (per_width, drift) = (1.0 / width as f32, drift as f32);
        Shape::from_fn(|i| {
            let trend = drift * ((i as f32 + 0.5) / STEPS as f32 - 0.5);
            (edges[i + 1][0] - edges[i][0] - mean) as f32 * per_width - trend
        })
    }

    #[inline(always)]
    fn fold(mut self, join: impl Fn(f32, f32) -> f32) -> f32 {
        for half in [8, 4, 2, 1] {
            for i in 0..half {
                self.0[i] = join(self.0[i], self.0[i + half]);
            }
        }
        self.0[0]
    }

    #[inline(always)]
    pub fn sum(self) -> f32 {
        self.fold(|a, b| a + b)
    }

    #[inline(always)]
    pub fn highest(&self, steps: Range<usize>) -> f32 {
        let within = Shape::from_fn(|i| if steps.contains(&i) { self.0[i] } else { f32::MIN });
        within.fold(|a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    pub fn product(&self, other: &Shape) -> f32 {
        Shape::from_fn(|i| self.0[i] * other.0[i]).sum()
    }

    #[inline(always)]
    pub fn cubes(&self) -> f32 {
        Shape::from_fn(|i| self.0[i] * self.0[i]).product(self)
    }

    /// Its products with the cosine and the sine that go round it so many times.
    #[inline(always)]
    pub fn harmonic(&self, turns: usize) -> [f32; 2] {
        let cosine = Shape::from_fn(|i| COSINES[turns * i % STEPS]);
        let sine = Shape::from_fn(|i| COSINES[(turns * i + 3 * STEPS / 4) % STEPS]);
        [self.product(&cosine), self.product(&sine)]
    }
}

/// Shapes in a row, ready to be compared with the mean of any range of them.
pub(super) struct Typical {
    /// `sums[i]` adds up the first `i` shapes, each scaled to a power of 1.
    sums: Vec<Shape>,
}

impl Typical {
    #[inline(always)]
    pub fn new(shapes: &[Shape], powers: &[f32]) -> Typical {
        let (mut sums, mut sum) = (Vec::with_capacity(shapes.len() + 1), Shape([0.0; STEPS]));
        sums.push(sum);
        for (shape, &power) in shapes.iter().zip(powers) {
            let scale = if power > f32::MIN_POSITIVE { 1.0 / power.sqrt() } else { 0.0 };
            sum = Shape::from_fn(|i| sum.0[i] + scale * shape.0[i]);
            sums.push(sum);
        }
        Typical { sums }
    }

    /// The correlation of shape `i` with the mean of the others in a range that has it, and the
    /// mean correlation among all of the range.
    #[inline(always)]
    pub fn beside(&self, i: usize, range: Range<usize>) -> (f32, f32) {
        /// Keeps the rounding errors of the sums from passing for a shape.
        const LEAST_POWER: f32 = 1e-4;
        let [first, before, after, last] =
            [&self.sums[range.start], &self.sums[i], &self.sums[i + 1], &self.sums[range.end]];
        let own = Shape::from_fn(|step| after.0[step] - before.0[step]);
        let others = Shape::from_fn(|step| last.0[step] - first.0[step] - own.0[step]);
        let (product, power) = (own.product(&others), others.product(&others));
        let others = (range.len() - 1) as f32;
        let agreement = (power + 2.0 * product - others) / (others * (others + 1.0)).max(1.0);
        (product / (power + LEAST_POWER).sqrt(), agreement)
    }
}
