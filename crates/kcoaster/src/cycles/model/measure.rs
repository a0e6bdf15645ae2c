//! What is read off the trace for each link. [`features`](super::features) compares these measures.
//!
//! The trace is read in double precision. Only differences are kept, for which single suffices.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::shape::{INNER, STEPS, Shape, Typical};
use super::usual::{NEAR, usual_lengths};
use crate::answer::runs::TurnKind;
use crate::cycles::math::{NOTHING, greatest, log2};
use crate::cycles::prepare::sums::{Sum, variance};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Crest;

/// The links to each side that are within reach.
pub(crate) const REACH: usize = 12;
/// The zeros before and after each column, so that a vector can be read at any lag within reach.
pub(super) const PADDING: usize = 2 * REACH;

/// A column of [`Measures`]. A *product* is the sum of the products of the steps of two shapes, and
/// a *power* is that of a shape with itself. A product stands with the earlier of its two.
#[derive(Clone, Copy)]
pub(super) enum Measure {
    Length,
    /// The median length of the links near it.
    Usual,
    /// The rise of the trend over it, and that of the mean from it to the next link.
    Drift,
    LevelChange,
    /// Of the trace over the link, over half of those near it, and over all within reach.
    Variance,
    NearVariance,
    FarVariance,
    /// The root mean square of its shape, and the logarithm of that.
    Strength,
    LogStrength,

    /// Of its shape, and the products with those of the next four links.
    Power,
    Next,
    Second,
    Third,
    Fourth,
    /// The same of the shape between the ticks of a steady clock.
    ClockedPower,
    ClockedNext,
    ClockedThird,
    /// The same of its *activity*: the deviation within each two steps.
    ActivityPower,
    ActivityNext,
    /// The same for each crest, of a usual period around it, unstretched. A *beat* keeps that shape
    /// when it comes early or late.
    BeatPower,
    BeatNext,
    BeatSecond,
    /// The correlation of its shape with the mean of the others within reach, the mean correlation
    /// among those, and the first for the beat of each crest.
    LikeTypical,
    Agreement,
    BeatLikeTypical,

    /// The products of its shape with the cosine and the sine of one turn,
    Cosine,
    Sine,
    /// the sum of the squares of those for two turns and for three,
    SecondHarmonic,
    ThirdHarmonic,
    /// and the product with itself half a turn on.
    Halves,
    /// The highest step of its shape, the lowest, and how far its ends stand above the inner steps.
    High,
    Low,
    Lead,
    /// The sum of the cubes of the steps.
    Cubes,
    /// The sums of the sizes, the squares and the cubes of the slopes from each step to the next.
    Slopes,
    SlopeSquares,
    SlopeCubes,

    /// The activity at its calmer end and its livelier one, and the greatest and the mean within.
    CalmEnd,
    LivelyEnd,
    Liveliest,
    MeanActivity,

    /// From its first peak down to the lowest size between them, and up to its second.
    Fall,
    Rise,
    /// All the steps up and down between them.
    Travel,
    /// How far the lesser peak stands above the highest size that is well away from both,
    OverRival,
    /// and above the higher of the valleys beside it.
    Prominence,
    /// From the lowest valley near it to the highest peak.
    NearRange,
    /// How far its valley, its rival and its blunter peak stand out from the values beside them.
    ValleyPoint,
    RivalPoint,
    PeakPoint,

    /// For each crest: how far it stands above the valleys beside it, its width, the distance from
    /// its anchor to its peak, and that to where a steady clock would put it.
    Height,
    Width,
    Offset,
    Lateness,
}

const COLUMNS: usize = Measure::Lateness as usize + 1;

/// The measures of some links in a row. Each has a column, which is 0 wherever it has no meaning.
pub(super) struct Measures {
    pub links: usize,
    cells: Vec<f32>,
}

/// What is read off the trace to be compared. `beats` and the sums are for each crest.
struct Shapes {
    shapes: Vec<Shape>,
    activities: Vec<Shape>,
    clocked: Vec<Shape>,
    beats: Vec<Shape>,
    at_anchors: Vec<Sum>,
}

impl Measures {
    /// For the links between `crests`, which are at least two.
    pub fn new(level: Level, trace: &Trace, crests: &[Crest]) -> Measures {
        let links = crests.len() - 1;
        let mut measures = Measures { links, cells: vec![0.0; COLUMNS * (links + 2 * PADDING)] };
        let length = |two: &[Crest]| ((two[1].anchor - two[0].anchor) as f32, 1.0);
        let usual = usual_lengths(level, &crests.windows(2).map(length).collect::<Vec<_>>());
        dispatch!(level, simd => {
            let shapes = apart(simd, #[inline(always)] || measures.measure_shapes(trace, crests, &usual));
            apart(simd, #[inline(always)] || measures.compare_shapes(crests, &shapes));
        });
        measures.measure_extremes(trace, crests);
        measures
    }

    /// A column, from [`PADDING`] cells before the first link.
    #[inline(always)]
    pub fn column(&self, measure: Measure) -> &[f32] {
        let stride = self.links + 2 * PADDING;
        &self.cells[measure as usize * stride..][..stride]
    }

    /// Some cells of a column, counted likewise.
    #[inline]
    pub fn lanes<const N: usize>(&self, measure: Measure, start: usize) -> [f32; N] {
        let cells = &self.cells[measure as usize * (self.links + 2 * PADDING) + start..];
        *cells.first_chunk().expect("the padding is wide enough")
    }

    #[inline(always)]
    fn set(&mut self, measure: Measure, i: usize, value: f32) {
        self.cells[measure as usize * (self.links + 2 * PADDING) + PADDING + i] = value;
    }

    #[inline(always)]
    fn set_products(&mut self, shapes: &[Shape], lags: &[(usize, Measure)]) {
        for &(lag, measure) in lags {
            for (i, (shape, other)) in shapes.iter().zip(shapes.iter().skip(lag)).enumerate() {
                self.set(measure, i, shape.product(other));
            }
        }
    }

    #[inline(always)]
    fn measure_shapes(&mut self, trace: &Trace, crests: &[Crest], usual: &[f32]) -> Shapes {
        use Measure::*;
        let (sums, last) = (trace.sums(), self.links - 1);
        let [mut shapes, mut activities, mut clocked, mut beats] =
            [(); 4].map(|()| Vec::with_capacity(crests.len()));
        let mut at_anchors: Vec<Sum> = Vec::with_capacity(crests.len());
        // Reads that miss the cache have a short loop of their own, in which many wait at once.
        let drifts =
            Vec::from_iter(crests.windows(2).map(|two| trace.drift(two[0].anchor, two[1].anchor)));
        let (mut level_before, mut start) = (0.0, tick(crests, 0));
        for (i, two) in crests.windows(2).enumerate() {
            let (from, to) = (two[0].anchor, two[1].anchor);
            let (width, drift) = ((to - from) / STEPS as f64, drifts[i]);
            // The edges of the steps, and one more on each side.
            let edges: [Sum; STEPS + 3] = sums.table(width).edges(from - width);
            let (before, after, per_length) = (edges[1], edges[STEPS + 1], 1.0 / (to - from));
            let level = (after[0] - before[0]) * per_length;
            if i > 0 {
                self.set(LevelChange, i - 1, (level - level_before) as f32);
            }
            self.set(Length, i, (to - from) as f32);
            self.set(Usual, i, usual[i]);
            self.set(Drift, i, drift as f32);
            self.set(Variance, i, variance(before, after, per_length) as f32);
            shapes.push(Shape::between(&edges[1..], width, drift));
            activities.push(self.measure_activity(i, &edges, width));

            let end = tick(crests, i + 1);
            clocked.push(Shape::of(sums, start, (end - start).max(1.0), drift));
            let period = f64::from(usual[i]);
            beats.push(Shape::of(sums, from - period / 2.0, period, drift));
            at_anchors.push(before);
            self.set(Lateness, i, (from - start).abs() as f32);
            if i == last {
                beats.push(Shape::of(sums, to - period / 2.0, period, drift));
                at_anchors.push(after);
                self.set(Lateness, i + 1, (to - end).abs() as f32);
            }
            (level_before, start) = (level, end);
        }
        Shapes { shapes, activities, clocked, beats, at_anchors }
    }

    #[inline(always)]
    fn compare_shapes(&mut self, crests: &[Crest], all: &Shapes) {
        use Measure::*;
        let (Shapes { shapes, activities, clocked, beats, at_anchors }, last) =
            (all, self.links - 1);
        self.set_products(shapes, &[(0, Power), (1, Next), (2, Second), (3, Third), (4, Fourth)]);
        self.set_products(clocked, &[(0, ClockedPower), (1, ClockedNext), (3, ClockedThird)]);
        self.set_products(activities, &[(0, ActivityPower), (1, ActivityNext)]);
        self.set_products(beats, &[(0, BeatPower), (1, BeatNext), (2, BeatSecond)]);
        let typical = Typical::new(beats, &self.column(BeatPower)[PADDING..]);
        for i in 0..crests.len() {
            self.set(BeatLikeTypical, i, typical.beside(i, around(i, REACH, last + 1)).0);
        }
        let typical = Typical::new(shapes, &self.column(Power)[PADDING..]);
        for (i, shape) in shapes.iter().enumerate() {
            let (likeness, agreement) = typical.beside(i, around(i, REACH, last));
            self.set(LikeTypical, i, likeness);
            self.set(Agreement, i, agreement);
            for (measure, reach) in [(NearVariance, NEAR / 2), (FarVariance, REACH)] {
                let Range { start, end } = around(i, reach, last);
                let per_length = 1.0 / (crests[end].anchor - crests[start].anchor);
                self.set(
                    measure,
                    i,
                    variance(at_anchors[start], at_anchors[end], per_length) as f32,
                );
            }
            self.measure_form(i, shape);
        }
    }

    /// Returns the shape of the activity.
    #[inline(always)]
    fn measure_activity(&mut self, i: usize, edges: &[Sum; STEPS + 3], width: f64) -> Shape {
        let mut activity = [0.0; STEPS + 1];
        for (step, deviation) in activity.iter_mut().enumerate() {
            let variance = variance(edges[step], edges[step + 2], 0.5 / width) as f32;
            *deviation = if variance > 0.0 { variance } else { 0.0 }.sqrt();
        }
        let shape = Shape::from_fn(|step| activity[step]);
        let ends = [activity[0].max(activity[1]), activity[STEPS].max(activity[STEPS - 1])];
        self.set(Measure::CalmEnd, i, ends[0].min(ends[1]));
        self.set(Measure::LivelyEnd, i, ends[0].max(ends[1]));
        self.set(Measure::Liveliest, i, shape.highest(INNER.start..INNER.end + 1));
        let mean = shape.sum() / STEPS as f32;
        self.set(Measure::MeanActivity, i, mean);
        Shape::from_fn(|step| activity[step] - mean)
    }

    #[inline(always)]
    fn measure_form(&mut self, i: usize, shape: &Shape) {
        use Measure::*;
        let Shape(steps) = shape;
        let strength = (self.column(Power)[PADDING + i] / STEPS as f32).sqrt();
        self.set(Strength, i, strength);
        self.set(LogStrength, i, log2(f64::from(strength) + NOTHING) as f32);
        let [cosine, sine] = shape.harmonic(1);
        self.set(Cosine, i, cosine);
        self.set(Sine, i, sine);
        for (measure, turns) in [(SecondHarmonic, 2), (ThirdHarmonic, 3)] {
            let [cosine, sine] = shape.harmonic(turns);
            self.set(measure, i, cosine * cosine + sine * sine);
        }
        self.set(Halves, i, shape.product(&Shape::from_fn(|it| steps[(it + STEPS / 2) % STEPS])));
        self.set(High, i, shape.highest(0..STEPS));
        self.set(Low, i, -Shape::from_fn(|it| -steps[it]).highest(0..STEPS));
        self.set(Lead, i, steps[0].min(steps[STEPS - 1]) - shape.highest(INNER));
        self.set(Cubes, i, shape.cubes());
        let slopes = Shape::from_fn(|it| steps[(it + 1) % STEPS] - steps[it]);
        self.set(Slopes, i, Shape::from_fn(|it| slopes.0[it].abs()).sum());
        self.set(SlopeSquares, i, slopes.product(&slopes));
        self.set(SlopeCubes, i, slopes.cubes());
    }

    fn measure_extremes(&mut self, trace: &Trace, crests: &[Crest]) {
        use Measure::*;
        let (sizes, last) = (trace.sizes(), self.links - 1);
        let tops: Vec<f64> = crests.iter().map(|crest| sizes[crest.peak]).collect();
        let extremes = |two: &[Crest]| {
            let (from, to) = (two[0].peak, two[1].peak);
            let margin = (to - from - 1) / 5;
            let rival = trace.extreme(TurnKind::Peak, from + 1 + margin..to - margin);
            [trace.extreme(TurnKind::Valley, from + 1..to), rival]
        };
        // As for the drifts, each of these has a loop of its own.
        let extremes: Vec<[usize; 2]> = crests.windows(2).map(extremes).collect();
        let (valleys, rivals): (Vec<f64>, Vec<f64>) =
            extremes.iter().map(|&[valley, rival]| (sizes[valley], sizes[rival])).unzip();
        for (i, (two, [valley, rival])) in crests.windows(2).zip(extremes).enumerate() {
            let (from, to) = (two[0].peak, two[1].peak);
            let width = ((two[1].anchor - two[0].anchor) / STEPS as f64).max(3.0);
            let (table, mut points) = (trace.sums().table(width), [0.0; 4]);
            for (point, at) in points.iter_mut().zip([valley, rival, from, to]) {
                let [before, after] = table.edges(at as i64 as f64 - width / 2.0);
                *point = (sizes[at] - (after[0] - before[0]) * (1.0 / width)) as f32;
            }
            self.set(Fall, i, (tops[i] - valleys[i]) as f32);
            self.set(Rise, i, (tops[i + 1] - valleys[i]) as f32);
            self.set(Travel, i, trace.travel(from, to) as f32);
            self.set(OverRival, i, (tops[i].min(tops[i + 1]) - rivals[i]) as f32);
            self.set(ValleyPoint, i, -points[0]);
            self.set(RivalPoint, i, points[1]);
            self.set(PeakPoint, i, points[2].min(points[3]));
        }
        let beside = |crest: usize| [valleys[crest.saturating_sub(1)], valleys[crest.min(last)]];
        for (i, crest) in crests.iter().enumerate() {
            let [before, after] = beside(i);
            self.set(Height, i, (tops[i] - (before + after) / 2.0).max(0.0) as f32);
            self.set(Width, i, crest.width);
            self.set(Offset, i, (crest.peak as f64 - crest.anchor) as f32);
        }
        for i in 0..self.links {
            let of = |crest: usize| tops[crest] - greatest(beside(crest).into_iter());
            self.set(Prominence, i, of(i).min(of(i + 1)).max(0.0) as f32);
            let near = around(i, NEAR, last);
            let top = greatest(tops[near.start..=near.end].iter().copied());
            self.set(NearRange, i, (top + greatest(valleys[near].iter().map(|it| -it))) as f32);
        }
    }
}

/// Runs `work` with an instruction set, as a function of its own. The time to compile a function
/// grows faster than its size.
#[inline(never)]
pub(super) fn apart<S: Simd, T>(simd: S, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}

/// The indices within `reach` of `i`, up to `last`.
#[inline(always)]
fn around(i: usize, reach: usize, last: usize) -> Range<usize> {
    i.saturating_sub(reach)..last.min(i + reach) + 1
}

/// Where a steady clock would put crest `i`: on the straight line that fits the crests near it.
#[inline(always)]
fn tick(crests: &[Crest], i: usize) -> f64 {
    let count = crests.len().min(2 * NEAR + 1);
    let start = i.saturating_sub(NEAR).min(crests.len() - count);
    let middle = (count - 1) as f64 / 2.0;
    let (mut sum, mut moment, mut offset) = (0.0, 0.0, -middle);
    for crest in &crests[start..start + count] {
        sum += crest.anchor;
        moment += offset * (crest.anchor - crests[i].anchor);
        offset += 1.0;
    }
    let squares = (count * (count * count - 1)) as f64 / 12.0;
    sum / count as f64 + moment / squares * ((i - start) as f64 - middle)
}
