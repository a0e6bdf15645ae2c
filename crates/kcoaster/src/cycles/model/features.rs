//! The features of each link of a proposal, beside the links around it.
//!
//! A link leads from one crest to the next, so it is one cycle if the proposal is right. No feature
//! depends on the level or the units of the series. Most are ratios, and look no further than
//! [`REACH`] links to each side. A name that ends in `_vs_…` is the logarithm of a ratio.
//!
//! Each lane of a vector has one link. Every operation is exactly rounded, so the features are the
//! same on every CPU.

use std::ops::Range;

use fearless_simd::{Level, Select, Simd, SimdBase, SimdFloat, SimdInt, dispatch, f32x8};

use super::measure::Measure::{self, *};
use super::measure::{Measures, PADDING, REACH, apart};
use super::shape::STEPS;
use super::usual::NEAR;
use crate::cycles::math::{BEND, MOST_DOUBLINGS, NOTHING};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Proposal, Source};

/// The number of features of a link.
pub(crate) const FEATURES: usize = 68;
/// The links whose features are worked out together.
pub(crate) const LANES: usize = 8;

/// Added to each misfit before its logarithm is taken, so that no single one settles the matter.
const LEAST_MISFIT: f32 = 0.02;
/// A length counts up to this. The judge was fitted on few that are longer.
const MOST_LENGTH: f32 = 512.0;
/// So does the number of links. Beyond it, a rhythm is no likelier for having gone on longer.
const MOST_LINKS: usize = 64;

/// A feature of [`LANES`] links in a row.
pub(crate) type Features = (&'static str, [f32; LANES]);
type Lanes<S> = f32x8<S>;

/// Some links of a proposal, measured.
pub(crate) struct Links {
    level: Level,
    measures: Measures,
    /// The number of links in the whole proposal.
    total: usize,
    source: Source,
    /// That of the whole trace.
    deviation: f32,
}

impl Links {
    /// At least one.
    pub fn new(level: Level, trace: &Trace, proposal: &Proposal, range: Range<usize>) -> Links {
        let Proposal { crests, source } = proposal;
        let measures = Measures::new(level, trace, &crests[range.start..=range.end]);
        let (total, deviation) = (crests.len() - 1, trace.deviation() as f32);
        Links { level, measures, total, source: *source, deviation }
    }

    pub fn len(&self) -> usize {
        self.measures.links
    }

    /// For each link, how far its lesser crest stands above the higher of the valleys beside it.
    pub fn prominences(&self) -> &[f32] {
        &self.measures.column(Prominence)[PADDING..][..self.len()]
    }

    /// The features of the links from `first` on. Lanes past the last link mean nothing.
    pub fn features(&self, first: usize) -> [Features; FEATURES] {
        let mut all = [("", [0.0; LANES]); FEATURES];
        let slots = &mut all.iter_mut();
        dispatch!(self.level, simd => {
            let lanes = Compared { simd, links: self, first };
            store(simd, slots, #[inline(always)] || lanes.likeness());
            store(simd, slots, #[inline(always)] || lanes.kinship());
            store(simd, slots, #[inline(always)] || lanes.form());
            store(simd, slots, #[inline(always)] || lanes.timing());
            store(simd, slots, #[inline(always)] || lanes.height());
            store(simd, slots, #[inline(always)] || lanes.setting());
        });
        debug_assert!(slots.next().is_none());
        all
    }
}

fn store<S: Simd, const N: usize>(
    simd: S,
    slots: &mut std::slice::IterMut<Features>,
    features: impl FnOnce() -> [(&'static str, Lanes<S>); N],
) {
    for (name, lanes) in apart(simd, features) {
        *slots.next().expect("each has a slot") = (name, lanes.to_array());
    }
}

/// [`LANES`] links in a row. Its methods have no closures, which would lack the instruction set.
#[derive(Clone, Copy)]
struct Compared<'a, S> {
    simd: S,
    links: &'a Links,
    first: usize,
}

impl<S: Simd> Compared<'_, S> {
    /// Is it like its neighbours? The waves within one heartbeat are more like those two, three or
    /// four links away.
    #[inline(always)]
    fn likeness(self) -> [(&'static str, Lanes<S>); 10] {
        let (before, after) = (self.like(Next, Power, -1), self.like(Next, Power, 1));
        let further = self.like(Third, Power, 3).max(self.like(Fourth, Power, 4));
        let norms = self.own(Power).sqrt() * self.other(Power, 1).sqrt();
        let beats = self.own(BeatPower) + self.at(BeatPower, 1);
        [
            ("like_worse_neighbour", nearness(before.min(after))),
            ("like_better_neighbour", nearness(before.max(after))),
            ("like_second", nearness(self.like(Second, Power, 2))),
            ("like_third_or_fourth", nearness(further)),
            ("shaped_like_next", nearness(share(self.product(Next, 1), norms))),
            ("lively_like_next", nearness(self.like(ActivityNext, ActivityPower, 1))),
            ("beats_alike", nearness(share(self.own(BeatNext) * 2.0, beats))),
            ("beats_have_twins", nearness(self.twin(0).min(self.twin(1)))),
            ("clocked_like_next", nearness(self.like(ClockedNext, ClockedPower, 1))),
            ("clocked_like_third", nearness(self.like(ClockedThird, ClockedPower, 3))),
        ]
    }

    /// Is it like the typical link within reach, and is there such a thing? An artefact is not.
    #[inline(always)]
    fn kinship(self) -> [(&'static str, Lanes<S>); 4] {
        let beats = self.own(BeatLikeTypical).min(self.at(BeatLikeTypical, 1));
        let excess = self.own(LogStrength) - self.mean(LogStrength, REACH);
        [
            ("like_typical", nearness(self.own(LikeTypical))),
            ("links_agree", nearness(self.own(Agreement))),
            ("beats_like_typical", nearness(beats)),
            ("strength_vs_typical", excess.clamp(-MOST_DOUBLINGS as f32, MOST_DOUBLINGS as f32)),
        ]
    }

    /// Is it one wave, or two or three, or noise? Noise rises as it falls, and is as high as deep.
    #[inline(always)]
    fn form(self) -> [(&'static str, Lanes<S>); 18] {
        let (power, strength, slopes) =
            (self.own(Power), self.own(Strength), self.own(SlopeSquares));
        let (cosine, sine, whole) = (self.own(Cosine), self.own(Sine), power * (STEPS / 2) as f32);
        let (span, deviation) = (self.own(High) - self.own(Low), root(self.own(Variance)));
        let range = self.own(Fall).max(self.own(Rise));
        let widths = [self.own(Width), self.at(Width, 1)];
        let (down, up) = (-self.at(LevelChange, -1), self.own(LevelChange));
        let level_change = (self.pick(-1, down, up) + self.pick(1, up, down)).abs() * 0.5;
        [
            ("width_vs_length", doublings((widths[0] + widths[1]) * 0.5, self.own(Length))),
            ("width_change", doublings(widths[0], widths[1]).abs().sqrt()),
            ("first_harmonic", share(cosine * cosine + sine * sine, whole)),
            ("second_harmonic", share(self.own(SecondHarmonic), whole)),
            ("third_harmonic", share(self.own(ThirdHarmonic), whole)),
            ("cosine", share(cosine, whole.sqrt())),
            ("sine", share(sine, whole.sqrt())),
            ("halves_alike", share(self.own(Halves), power)),
            ("depth", share(-self.own(Low), span)),
            ("skew", share(self.own(Cubes), power * power.sqrt())),
            ("slope_skew", share(self.own(SlopeCubes), slopes * slopes.sqrt())),
            ("outline_travel", share(self.own(Slopes), span)),
            ("ends_lead", share(self.own(Lead), span)),
            ("strength_vs_deviation", doublings(strength, deviation)),
            ("range_vs_deviation", doublings(range, deviation)),
            ("travel_vs_range", doublings(self.own(Travel), range)),
            ("drift_vs_strength", doublings(self.own(Drift).abs() + strength / 8.0, strength)),
            ("level_change_vs_strength", doublings(level_change + strength / 16.0, strength)),
        ]
    }

    /// Does it come on time? An early beat and the pause after it last two usual periods.
    #[inline(always)]
    fn timing(self) -> [(&'static str, Lanes<S>); 11] {
        let (length, usual) = (self.own(Length), self.own(Usual));
        let (before, after) = (self.other(Length, -1), self.other(Length, 1));
        let changes = [doublings(length, before).abs(), doublings(length, after).abs()];
        let with_before = doublings((length + before) * 0.5, usual).abs();
        let with_after = doublings((length + after) * 0.5, usual).abs();
        let earlier = doublings(usual, self.other(Usual, -2 * NEAR as isize)).abs();
        let later = doublings(usual, self.other(Usual, 2 * NEAR as isize)).abs();
        let lateness = (self.own(Lateness) + self.at(Lateness, 1)) * 0.5;
        let wander = (self.at(Offset, 1) - self.own(Offset)).abs();
        [
            ("length_vs_mean", doublings(length, self.mean(Length, REACH))),
            ("pace_change", earlier.max(later)),
            ("length_change_to_second", doublings(length, self.other(Length, 2)).abs().sqrt()),
            ("length_vs_usual", doublings(length, usual)),
            ("length_error", doublings(length, usual).abs().sqrt()),
            ("lesser_length_change", changes[0].min(changes[1]).sqrt()),
            ("greater_length_change", changes[0].max(changes[1]).sqrt()),
            ("pair_length_error", with_before.min(with_after).sqrt()),
            ("lateness", share(lateness, usual).min(1.0).sqrt()),
            ("peak_wander", share(wander, length).min(1.0).sqrt()),
            ("log_length", log2(length.min(MOST_LENGTH))),
        ]
    }

    /// Do its two crests stand out, by height or by liveliness, from what lies between and around?
    #[inline(always)]
    fn height(self) -> [(&'static str, Lanes<S>); 17] {
        let (own, next) = (self.own(Height), self.at(Height, 1));
        let (low, high) = (own.min(next), own.max(next));
        let (fall, rise, calm) = (self.own(Fall), self.own(Rise), self.own(CalmEnd));
        let (before, after) = ((self.at(Rise, -1) - fall).abs(), (self.at(Fall, 1) - rise).abs());
        let valley_change = self.pick(-1, before, after).min(self.pick(1, after, before));
        let (point, liveliest) = (self.own(PeakPoint), self.own(Liveliest));
        [
            ("peak_sharpness", share(point, high).clamp(-1.0, 1.0)),
            ("rival_sharpness", root(share(self.own(RivalPoint), point.abs()).min(4.0))),
            ("valley_sharpness", share(self.own(ValleyPoint), high).clamp(0.0, 1.0)),
            ("lower_of_higher", share(low, high)),
            ("height_of_tallest_near", share(low, self.greatest(Height, NEAR, NEAR + 1))),
            ("height_of_tallest_far", share(low, self.greatest(Height, REACH, REACH + 1))),
            ("height_of_range", share(low, self.own(NearRange))),
            ("top_over_valley", share(fall.min(rise), high).clamp(-1.0, 2.0)),
            ("top_over_rival", share(self.own(OverRival), high).clamp(-1.0, 1.0)),
            ("top_change", share(fall - rise, high).abs().min(2.0)),
            ("valley_change", share(valley_change, high).min(2.0).sqrt()),
            ("strength_vs_mean", doublings(self.own(Strength), self.mean(Strength, REACH))),
            ("ends_equally_lively", share(calm, self.own(LivelyEnd))),
            ("liveliness_of_most_near", share(calm, self.greatest(LivelyEnd, NEAR, NEAR))),
            ("ends_vs_liveliest", doublings(calm, liveliest)),
            ("ends_vs_mean_activity", doublings(calm, self.own(MeanActivity))),
            ("liveliest_vs_ends_near", doublings(liveliest, self.mean(CalmEnd, NEAR))),
        ]
    }

    /// Where does it stand in the whole? Few cycles are alike by chance, and so are some of many.
    /// It may also be a mere ripple on something slower.
    #[inline(always)]
    fn setting(self) -> [(&'static str, Lanes<S>); 8] {
        let Links { total, source, deviation, .. } = *self.links;
        let (strength, one) = (self.own(Strength), self.all(1.0));
        [
            ("is_envelope", self.all(f32::from(source == Source::Envelope))),
            ("strength_vs_near", doublings(strength, root(self.own(NearVariance)))),
            ("strength_vs_far", doublings(strength, root(self.own(FarVariance)))),
            ("is_outermost", self.pick(-1, self.pick(1, self.all(0.0), one), one)),
            ("few_links", one / self.count(REACH).sqrt()),
            ("log_links", log2(self.all(total.min(MOST_LINKS) as f32))),
            ("prominence_vs_whole", doublings(self.own(Prominence), self.all(Trace::RANGE as f32))),
            ("deviation_vs_whole", doublings(root(self.own(Variance)), self.all(deviation))),
        ]
    }

    #[inline(always)]
    fn all(self, number: f32) -> Lanes<S> {
        Lanes::splat(self.simd, number)
    }

    /// The number of the link in each lane.
    #[inline(always)]
    fn numbers(self) -> Lanes<S> {
        Lanes::load_array(self.simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]) + self.first as f32
    }

    /// A measure of the link `lag` further on.
    #[inline(always)]
    fn at(self, measure: Measure, lag: isize) -> Lanes<S> {
        let start = (PADDING + self.first).wrapping_add_signed(lag);
        Lanes::load_array(self.simd, self.links.measures.lanes(measure, start))
    }

    #[inline(always)]
    fn own(self, measure: Measure) -> Lanes<S> {
        self.at(measure, 0)
    }

    /// `there` where there is a link `lag` further on, and `otherwise` elsewhere.
    #[inline(always)]
    fn pick(self, lag: isize, there: Lanes<S>, otherwise: Lanes<S>) -> Lanes<S> {
        let other = self.numbers() + lag as f32;
        (other.simd_ge(0.0) & other.simd_lt(self.links.len() as f32)).select(there, otherwise)
    }

    /// A measure of the link `lag` further on, or else as far the other way, or else its own.
    #[inline(always)]
    fn other(self, measure: Measure, lag: isize) -> Lanes<S> {
        let behind = self.pick(-lag, self.at(measure, -lag), self.own(measure));
        self.pick(lag, self.at(measure, lag), behind)
    }

    /// The product with that other link, or 0 without one.
    #[inline(always)]
    fn product(self, products: Measure, lag: isize) -> Lanes<S> {
        self.pick(lag, self.at(products, lag.min(0)), self.at(products, (-lag).min(0)))
    }

    /// 1 if the two shapes are equal, about 0 if unrelated and -1 if opposite. Unlike a correlation
    /// it falls when their heights differ: to 0.8 at twice the height.
    #[inline(always)]
    fn like(self, products: Measure, powers: Measure, lag: isize) -> Lanes<S> {
        share(self.product(products, lag) * 2.0, self.own(powers) + self.other(powers, lag))
    }

    /// The greatest correlation of the beat of a crest with the two before it and the two after it.
    #[inline(always)]
    fn twin(self, crest: isize) -> Lanes<S> {
        let mut best = self.all(0.0);
        for (lag, products) in [(-2, BeatSecond), (-1, BeatNext), (1, BeatNext), (2, BeatSecond)] {
            let product = self.at(products, crest + lag.min(0));
            best = best.max(share(product, self.at(BeatPower, crest + lag).sqrt()));
        }
        share(best, self.at(BeatPower, crest).sqrt())
    }

    /// The number of links within `reach`.
    #[inline(always)]
    fn count(self, reach: usize) -> Lanes<S> {
        let after = self.all(self.links.len() as f32 - 1.0) - self.numbers();
        self.numbers().min(reach as f32) + after.clamp(0.0, reach as f32) + 1.0
    }

    #[inline(always)]
    fn mean(self, measure: Measure, reach: usize) -> Lanes<S> {
        let mut sum = self.all(0.0);
        for lag in -(reach as isize)..reach as isize + 1 {
            sum += self.at(measure, lag);
        }
        sum / self.count(reach)
    }

    /// Of a measure that is never below 0, over so many links before and after.
    #[inline(always)]
    fn greatest(self, measure: Measure, before: usize, after: usize) -> Lanes<S> {
        let mut most = self.all(0.0);
        for lag in -(before as isize)..after as isize + 1 {
            most = most.max(self.at(measure, lag));
        }
        most
    }
}

/// A quotient, or 0 where there is nothing to divide by.
#[inline(always)]
fn share<S: Simd>(part: Lanes<S>, whole: Lanes<S>) -> Lanes<S> {
    whole.simd_gt(f32::MIN_POSITIVE).select(part / whole, Lanes::splat(part.simd, 0.0))
}

/// The square root of a number that rounding may have put below 0.
#[inline(always)]
fn root<S: Simd>(number: Lanes<S>) -> Lanes<S> {
    number.max(0.0).sqrt()
}

/// As [`math::log2`](crate::cycles::math::log2).
#[inline(always)]
fn log2<S: Simd>(number: Lanes<S>) -> Lanes<S> {
    const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;
    let bits = number.to_bits().cast_signed();
    let exponent: Lanes<S> = ((bits >> FRACTION_BITS) - (f32::MAX_EXP - 1)).to_float();
    let fraction: Lanes<S> = (bits & ((1 << FRACTION_BITS) - 1)).to_float();
    let fraction = fraction * f32::EPSILON;
    exponent + fraction + fraction * (-fraction + 1.0) * BEND as f32
}

/// As [`math::doublings`](crate::cycles::math::doublings).
#[inline(always)]
fn doublings<S: Simd>(size: Lanes<S>, other: Lanes<S>) -> Lanes<S> {
    let ratio = (size.max(0.0) + NOTHING as f32) / (other.max(0.0) + NOTHING as f32);
    log2(ratio).clamp(-MOST_DOUBLINGS as f32, MOST_DOUBLINGS as f32)
}

/// A likeness from -1 to 1, on a scale that tells 0.9 from 0.99.
#[inline(always)]
fn nearness<S: Simd>(likeness: Lanes<S>) -> Lanes<S> {
    -log2(-likeness.clamp(-1.0, 1.0) + (1.0 + LEAST_MISFIT))
}
