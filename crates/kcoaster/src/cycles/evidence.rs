//! How much a zigzag looks like cycles. `docs/cycles.md` explains each measure.

use super::trace::{Trace, mean, median};
use super::zigzag::{Point, Zigzag, gaps, heights};

/// The steps to which a cycle is resampled. Each step is a mean, so noise within it cancels.
const STEPS: usize = 8;

/// The fewest points that can be measured: two whole cycles.
pub(super) const LEAST_POINTS: usize = 5;

/// Added to each misfit before its logarithm is taken, so that no single one settles the matter.
const FLOOR: f64 = 0.05;

/// The weight of each measure in a sum. Both sets were fitted to simulated cycles and noise and to
/// some real series, and then rounded.
struct Weights {
    shape: f64,
    fit: f64,
    repeat: f64,
    spacing: f64,
    slack: f64,
    cover: f64,
}

/// The weights that tell cycles from noise.
const SCORE: Weights =
    Weights { shape: 2.25, fit: 2.25, repeat: 2.75, spacing: 0.0, slack: 4.0, cover: 0.0 };
/// The sum by those weights that the most cyclic noise reaches on average.
const NOISE_SUM: f64 = 4.15;
/// The lead over that, times the root of the number of cycles, that simulated noise and random
/// walks reach at some k in fewer than 1 series of 100.
const THRESHOLD: f64 = 8.9;
/// The turns were picked to look like cycles, so this many cycles are no evidence.
const FREE_CYCLES: f64 = 1.5;
/// The number of cycles counts for less and less on its way to this. In a long series any slight
/// difference from the simulated noise would otherwise pass.
const MOST_CYCLES: f64 = 60.0;

/// The weights that tell the right k from its neighbours.
const MERIT: Weights =
    Weights { shape: 0.0, fit: 12.0, repeat: 2.0, spacing: 7.0, slack: 4.0, cover: 10.0 };
/// A few cycles are alike by chance, so in the merit this over their number is added to the floor.
const CHANCE: f64 = 0.5;
/// The merit also has this share of the score, so that what barely passes does not win easily.
const SCORE_IN_MERIT: f64 = 0.4;
/// A score beyond this is certain, and adds no more.
const CERTAIN_SCORE: f64 = 15.0;

/// What a likeness counts for when it rests on one pair of cycles.
const ONE_WAY: f64 = 0.9;

/// Events at random times have a spacing of about 0.2, and all have one shape. So turns that are
/// less even than this are no cycles, whatever else speaks for them.
const LEAST_SPACING: f64 = 0.4;

/// A gap counts as wrong by at most this logarithm, about a factor of 2.
const WORST_GAP: f64 = 0.7;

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
    /// The weighed sum. Above 0 the turns are taken for cycles.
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

    /// The one with the highest score.
    pub(super) fn strongest(all: impl Iterator<Item = Evidence>) -> Option<Evidence> {
        all.max_by(|a, b| a.score.total_cmp(&b.score))
    }

    /// The weighed sum of the measures. Halving a misfit adds the same, however small it was.
    fn sum(&self, weights: &Weights, floor: f64) -> f64 {
        let closeness = |measure: f64| -(floor + 1.0 - measure).ln();
        weights.shape * closeness(self.shape)
            + weights.fit * closeness(self.fit)
            + weights.repeat * closeness(self.repeat)
            + weights.spacing * closeness(self.spacing)
            + weights.slack * self.slack.ln()
            + weights.cover * self.cover
    }
}

/// The evidence for a zigzag, and what else it takes to compare it with others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measures {
    pub evidence: Evidence,
    /// Of two zigzags that both have enough evidence, the one with more merit is nearer the truth.
    pub merit: f64,
    /// The median length of a cycle, in values.
    pub period: f64,
    /// The median height of a swing, in the units of the series.
    pub height: f64,
    /// The deviation of the series at about that period, in the same units.
    pub strength: f64,
}

/// Measures a zigzag of at least [`LEAST_POINTS`], whose runs have this slack.
pub(super) fn measure(trace: &Trace, zigzag: &Zigzag, slack: f64) -> Measures {
    let points = &zigzag.points[..];
    debug_assert!(points.len() >= LEAST_POINTS);
    let level = Level::new(trace, points);
    let cycles = zigzag.cycles();
    let period = median(gaps(points)).expect("there are gaps");
    let span = (points[points.len() - 1].at - points[0].at) as f64;

    // Cycles may be cut at their peaks or at their valleys. Each way that gives two counts alike.
    let both_ways = |measure: &dyn Fn(&[Point]) -> f64| match points.len() {
        LEAST_POINTS => measure(points) * ONE_WAY,
        _ => measure(points).midpoint(measure(&points[1..])),
    };
    let shape = both_ways(&|points| level.fold(points, Level::by_halves).likeness());
    let fit = both_ways(&|points| level.fold(points, Level::whole).likeness());
    let (repeat, strength) =
        level.repeat(if cycles > 6.0 { period } else { span / (cycles - 0.5) });
    let crossings: Vec<f64> = points.windows(2).map(|two| level.crossing(two[0], two[1])).collect();
    let places: Vec<f64> = points.iter().map(|point| point.at as f64).collect();
    // Spikes keep time best by their extremes, and noisy waves by their crossings.
    let landmarks = [&places[..], &places[1..], &crossings[..], &crossings[1..]];
    let spacing = landmarks.map(evenness_of_every_other).into_iter().fold(0.0, f64::max);
    let cover = ((span + period) / trace.len() as f64).min(1.0);

    let mut evidence = Evidence { shape, fit, repeat, spacing, cover, slack, score: 0.0 };
    let counted = 1.0 / (1.0 / (cycles - FREE_CYCLES) + 1.0 / MOST_CYCLES);
    evidence.score = (evidence.sum(&SCORE, FLOOR) - NOISE_SUM) * counted.sqrt() - THRESHOLD;
    if spacing < LEAST_SPACING {
        evidence.score = evidence.score.min(spacing - LEAST_SPACING);
    }
    Measures {
        evidence,
        merit: evidence.sum(&MERIT, FLOOR + CHANCE / cycles)
            + SCORE_IN_MERIT * evidence.score.min(CERTAIN_SCORE),
        period,
        height: median(heights(trace, points)).expect("there are swings") * trace.unit(),
        strength: strength * trace.unit(),
    }
}

/// 1 if all gaps are equal, and 0 if each is half or twice the median. A lone gap tells nothing,
/// and gives 0.
pub(super) fn evenness(gaps: &[f64]) -> f64 {
    let Some(usual) = median(gaps.iter().copied()).filter(|_| gaps.len() > 1) else {
        return 0.0;
    };
    let errors = gaps.iter().map(|gap| (gap / usual).ln().abs().min(WORST_GAP));
    (1.0 - errors.sum::<f64>() / (gaps.len() - 1) as f64 / WORST_GAP).max(0.0)
}

/// The evenness of the gaps between the first of `places`, the third, the fifth and so on.
fn evenness_of_every_other(places: &[f64]) -> f64 {
    let gaps = places.windows(3).step_by(2).map(|three| three[2] - three[0]);
    evenness(&gaps.collect::<Vec<_>>())
}

type Outline = [f64; STEPS];

/// A trace less its straight trend, which would make any two stretches look alike.
struct Level<'a> {
    trace: &'a Trace,
    slope: f64,
}

impl<'a> Level<'a> {
    /// The slope is that from the first peak to the last, averaged with that of the valleys.
    fn new(trace: &'a Trace, points: &[Point]) -> Level<'a> {
        let slope = |points: &[Point]| {
            let first = points[0].at;
            let last = points[(points.len() - 1) / 2 * 2].at;
            (trace.sizes()[last] - trace.sizes()[first]) / (last - first) as f64
        };
        Level { trace, slope: slope(points).midpoint(slope(&points[1..])) }
    }

    fn at(&self, at: usize) -> f64 {
        self.trace.sizes()[at] - self.slope * at as f64
    }

    /// Fills `steps` with the means of equal parts of the stretch between two places.
    fn resample(&self, from: f64, to: f64, steps: &mut [f64]) {
        let width = (to - from) / steps.len() as f64;
        for (i, step) in steps.iter_mut().enumerate() {
            let start = from + i as f64 * width;
            *step = self.trace.mean(start, start + width) - self.slope * (start + width / 2.0);
        }
    }

    /// The outline of a cycle in equal steps.
    fn whole(&self, [start, _, end]: [f64; 3]) -> Outline {
        let mut outline = [0.0; STEPS];
        self.resample(start, end, &mut outline);
        standard(outline)
    }

    /// The outline of a cycle with half of the steps for each swing.
    fn by_halves(&self, [start, middle, end]: [f64; 3]) -> Outline {
        let mut outline = [0.0; STEPS];
        self.resample(start, middle, &mut outline[..STEPS / 2]);
        self.resample(middle, end, &mut outline[STEPS / 2..]);
        standard(outline)
    }

    /// Lays the cycles that start at every other point over each other.
    fn fold(&self, points: &[Point], outline: impl Fn(&Self, [f64; 3]) -> Outline) -> Fold {
        let mut fold = Fold::default();
        for cycle in points.windows(3).step_by(2) {
            let outline = outline(self, [0, 1, 2].map(|i| cycle[i].at as f64));
            fold.count += 1.0;
            fold.squares += squares(&outline);
            for (sum, step) in fold.sums.iter_mut().zip(outline) {
                *sum += step;
            }
        }
        fold
    }

    /// The place where a swing passes its own mean. Noise moves an extreme far along a flat top,
    /// and hardly moves this. It is where the running sum of the differences from the mean turns.
    fn crossing(&self, from: Point, to: Point) -> f64 {
        let mut centre = [0.0];
        self.resample(from.at as f64 - 0.5, to.at as f64 + 0.5, &mut centre);
        let sign = (self.trace.sizes()[to.at] - self.trace.sizes()[from.at]).signum();
        let excess = |at: usize| sign * (self.at(at) - centre[0]);
        let mut sum = 0.0;
        let mut least = f64::INFINITY;
        let mut last_short = from.at;
        for at in from.at..to.at {
            sum += excess(at);
            if sum < least {
                least = sum;
                last_short = at;
            }
        }
        let short = excess(last_short);
        last_short as f64 + share(-short, excess(last_short + 1) - short).clamp(0.0, 1.0)
    }

    /// The correlation at a lag of `period`, and the deviation, of what varies at about that
    /// period: the means over a step, less the means over the period around each.
    fn repeat(&self, period: f64) -> (f64, f64) {
        let width = period / STEPS as f64;
        let mut steps = vec![0.0; ((self.trace.len() - 1) as f64 / width) as usize];
        if steps.len() < STEPS + STEPS / 2 {
            return (0.0, 0.0);
        }
        self.resample(0.0, steps.len() as f64 * width, &mut steps);
        let swing = |i: usize| {
            let start = i.saturating_sub(STEPS / 2).min(steps.len() - STEPS - 1);
            let around = &steps[start..=start + STEPS];
            steps[i] - mean(&around[1..]).midpoint(mean(&around[..STEPS]))
        };
        let swings: Vec<f64> = (0..steps.len()).map(swing).collect();
        let earlier = &swings[..swings.len() - STEPS];
        let later = &swings[STEPS..];
        let products: f64 = earlier.iter().zip(later).map(|(a, b)| a * b).sum();
        let power = squares(earlier).midpoint(squares(later));
        (share(products, power), (power / later.len() as f64).sqrt())
    }
}

/// The sums over some outlines.
#[derive(Default)]
struct Fold {
    count: f64,
    sums: Outline,
    squares: f64,
}

impl Fold {
    /// The mean product of two different outlines, over the mean square of one: 1 if all are
    /// equal, and about 0 if they are unrelated.
    fn likeness(&self) -> f64 {
        share(squares(&self.sums) - self.squares, (self.count - 1.0) * self.squares)
    }
}

/// The outline with a mean of 0 and a sum of squares of 1.
fn standard(outline: Outline) -> Outline {
    let centre = mean(&outline);
    let outline = outline.map(|step| step - centre);
    let length = squares(&outline).sqrt();
    outline.map(|step| share(step, length))
}

fn squares(numbers: &[f64]) -> f64 {
    numbers.iter().map(|number| number * number).sum()
}

/// A quotient, or 0 where there is nothing to divide by.
fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
