//! The features of each link of a proposal, beside the links around it.
//!
//! A link leads from one crest to the next, so it is one cycle if the proposal is right. No feature
//! depends on the level or the units of the series. Most are ratios, and look no further than
//! [`REACH`] links to each side. A name that ends in `_vs_…` is the logarithm of a ratio.

use std::ops::Range;

use fearless_simd::Level;

use super::link::{INNER, Link};
use super::outline::{Outline, STEPS, Typical, dot};
use super::sections::Feature;
use super::usual::{NEAR, usual_lengths};
use crate::cycles::math::{MOST_DOUBLINGS, NOTHING, doublings, greatest, log2, share};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Crest, Proposal, Source};

/// The links to each side that are within reach.
pub(crate) const REACH: usize = 12;

/// Added to each misfit before its logarithm is taken, so that no single one settles the matter.
const LEAST_MISFIT: f64 = 0.02;

/// A length counts up to this. The judge was fitted on few that are longer.
const MOST_LENGTH: f64 = 512.0;
/// So does the number of links. Beyond it, a rhythm is no likelier for having gone on longer.
const MOST_LINKS: usize = 64;

/// The cosine of each step's share of a whole turn.
const COSINES: [f64; STEPS] = {
    let (a, b, c) =
        (0.923_879_532_511_286_7, std::f64::consts::FRAC_1_SQRT_2, 0.382_683_432_365_089_8);
    [1.0, a, b, c, 0.0, -c, -b, -a, -1.0, -a, -b, -c, 0.0, c, b, a]
};

/// The cosine and the sine that go round an outline once, twice and three times.
const HARMONICS: [[[f64; STEPS]; 2]; 3] = {
    let mut waves = [[[0.0; STEPS]; 2]; 3];
    let mut i = 0;
    while i < 3 * STEPS {
        let (wave, step) = (i / STEPS, i % STEPS);
        waves[wave][0][step] = COSINES[(wave + 1) * step % STEPS];
        waves[wave][1][step] = COSINES[((wave + 1) * step + 3 * STEPS / 4) % STEPS];
        i += 1;
    }
    waves
};

/// The number of features of a link.
pub(crate) const FEATURES: usize = 66;

/// The links of some crests in a row, with what each needs to be compared with the others.
pub(crate) struct Links<'a> {
    trace: &'a Trace,
    crests: &'a [Crest],
    /// The number of links in the whole proposal.
    total: usize,
    source: Source,
    links: Vec<Link>,
    /// For each link, the median length of those near it.
    usual: Vec<f64>,
    /// For each link, its [strength](Link::strength).
    strengths: Vec<f64>,
    /// For each crest, where a steady clock would put it.
    ticks: Vec<f64>,
    /// For each link, the outline between those ticks.
    clocked: Vec<Outline>,
    /// For each crest, a usual period around it, unstretched. A beat keeps its shape when it comes
    /// early or late.
    beats: Vec<Outline>,
    /// For each crest, its greatest correlation with the two before it and the two after it.
    twins: Vec<f64>,
    /// For each crest, the size of its peak, and its height above the valleys beside it.
    tops: Vec<f64>,
    heights: Vec<f64>,
    /// The typical outlines of the links and of the beats.
    typical_link: Typical,
    typical_beat: Typical,
    /// `log_strengths[i]` adds up the logarithms of the strengths of the first `i` links.
    log_strengths: Vec<f64>,
}

impl<'a> Links<'a> {
    /// Some links of a proposal, at least one.
    pub fn new(
        level: Level,
        trace: &'a Trace,
        proposal: &'a Proposal,
        range: Range<usize>,
    ) -> Links<'a> {
        let crests = &proposal.crests[range.start..=range.end];
        let links: Vec<Link> =
            crests.windows(2).map(|two| Link::new(trace, two[0], two[1])).collect();
        let last = links.len() - 1;
        let lengths: Vec<(f32, f32)> = links.iter().map(|link| (link.length as f32, 1.0)).collect();
        let usual: Vec<f64> = usual_lengths(level, &lengths).into_iter().map(f64::from).collect();
        let ticks: Vec<f64> = (0..crests.len()).map(|i| tick(crests, i)).collect();
        let clocked = |(two, link): (&[f64], &Link)| {
            Outline::new(trace, two[0], two[1].max(two[0] + 1.0), link.drift)
        };
        let beat = |(i, crest): (usize, &Crest)| {
            let (half, drift) = (usual[i.min(last)] / 2.0, links[i.min(last)].drift);
            Outline::new(trace, crest.anchor - half, crest.anchor + half, drift)
        };
        let beats: Vec<Outline> = crests.iter().enumerate().map(beat).collect();
        let mut twins = vec![-1.0_f64; crests.len()];
        for (i, j) in (0..=last).flat_map(|i| (i + 1..crests.len().min(i + 3)).map(move |j| (i, j)))
        {
            let correlation = beats[i].correlation(&beats[j]);
            (twins[i], twins[j]) = (twins[i].max(correlation), twins[j].max(correlation));
        }
        let tops: Vec<f64> = crests.iter().map(|crest| trace.sizes()[crest.peak]).collect();
        let height = |(i, top): (usize, &f64)| {
            (top - links[i.saturating_sub(1)].valley.midpoint(links[i.min(last)].valley)).max(0.0)
        };
        let strengths: Vec<f64> = links.iter().map(Link::strength).collect();
        let mut log_strengths = vec![0.0];
        for (i, strength) in strengths.iter().enumerate() {
            log_strengths.push(log_strengths[i] + log2(strength + NOTHING));
        }
        Links {
            typical_link: Typical::new(links.iter().map(|link| &link.outline)),
            typical_beat: Typical::new(beats.iter()),
            log_strengths,
            trace,
            crests,
            total: proposal.crests.len() - 1,
            source: proposal.source,
            clocked: ticks.windows(2).zip(&links).map(clocked).collect(),
            strengths,
            heights: tops.iter().enumerate().map(height).collect(),
            links,
            usual,
            ticks,
            beats,
            twins,
            tops,
        }
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// The features of link `i`.
    pub fn features(&self, i: usize) -> [f32; FEATURES] {
        let mut features = [0.0; FEATURES];
        let mut slots = features.iter_mut();
        self.each_feature(i, |(_, value)| *slots.next().expect("each has a slot") = value as f32);
        debug_assert!(slots.next().is_none() && features.iter().all(|it| it.is_finite()));
        features
    }

    /// Calls `visit` with the same, each with its name.
    #[inline(always)]
    pub fn each_feature(&self, i: usize, mut visit: impl FnMut(Feature)) {
        self.likeness(i).into_iter().for_each(&mut visit);
        self.kinship(i).into_iter().for_each(&mut visit);
        self.form(i).into_iter().for_each(&mut visit);
        self.timing(i).into_iter().for_each(&mut visit);
        self.height(i).into_iter().for_each(&mut visit);
        self.setting(i).into_iter().for_each(&mut visit);
    }

    /// How far the lesser crest of link `i` stands above the higher of the valleys beside it.
    pub fn prominence(&self, i: usize) -> f64 {
        let valley = |link: usize| self.links[link.min(self.len() - 1)].valley;
        let of =
            |crest: usize| self.tops[crest] - valley(crest.saturating_sub(1)).max(valley(crest));
        of(i).min(of(i + 1)).max(0.0)
    }

    /// The link `lag` after link `i`, or as far the other way if there is none.
    fn other(&self, i: usize, lag: isize) -> Option<usize> {
        let at = |lag: isize| i.checked_add_signed(lag).filter(|&other| other < self.len());
        at(lag).or_else(|| at(-lag))
    }

    /// Is it like its neighbours? The waves within one heartbeat are more like those two, three or
    /// four links away.
    #[inline(always)]
    fn likeness(&self, i: usize) -> [Feature; 10] {
        let link = &self.links[i];
        let with = |lag, measure: &dyn Fn(usize) -> f64| self.other(i, lag).map(measure);
        let stretched = |lag| with(lag, &|other| link.outline.likeness(&self.links[other].outline));
        let clocked = |lag| with(lag, &|other| self.clocked[i].likeness(&self.clocked[other]));
        let [before, after] = [-1, 1].map(|lag| stretched(lag).unwrap_or(0.0));
        let second = stretched(2).unwrap_or(after);
        let further = stretched(3).unwrap_or(second).max(stretched(4).unwrap_or(-1.0));
        let shape = with(1, &|other| link.outline.correlation(&self.links[other].outline));
        let activity = with(1, &|other| link.activity.likeness(&self.links[other].activity));
        [
            ("like_worse_neighbour", before.min(after)),
            ("like_better_neighbour", before.max(after)),
            ("like_second", second),
            ("like_third_or_fourth", further),
            ("shaped_like_next", shape.unwrap_or(0.0)),
            ("lively_like_next", activity.unwrap_or(0.0)),
            ("beats_alike", self.beats[i].likeness(&self.beats[i + 1])),
            ("beats_have_twins", self.twins[i].min(self.twins[i + 1])),
            ("clocked_like_next", clocked(1).unwrap_or(0.0)),
            ("clocked_like_third", clocked(3).or_else(|| clocked(2)).unwrap_or(0.0)),
        ]
        .map(|(name, likeness)| (name, nearness(likeness)))
    }

    /// Is it like the typical link within reach, and is there such a thing? An artefact is not.
    #[inline(always)]
    fn kinship(&self, i: usize) -> [Feature; 4] {
        let far = around(i, REACH, self.len() - 1);
        let (shape, agreement) = self.typical_link.beside(i, far.clone());
        let beat = |crest| self.typical_beat.beside(crest, far.start..far.end + 1).0;
        let logs = &self.log_strengths;
        let excess = logs[i + 1] - logs[i] - (logs[far.end] - logs[far.start]) / far.len() as f64;
        [
            ("like_typical", nearness(shape)),
            ("links_agree", nearness(agreement)),
            ("beats_like_typical", nearness(beat(i).min(beat(i + 1)))),
            ("strength_vs_typical", excess.clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS)),
        ]
    }

    /// Is it one wave, or two or three, or noise?
    #[inline(always)]
    fn form(&self, i: usize) -> [Feature; 16] {
        let link = &self.links[i];
        let Outline { steps, power } = &link.outline;
        let [first, second, third] = HARMONICS.each_ref().map(|[cosine, sine]| {
            let (cosine, sine) = (dot(steps, cosine), dot(steps, sine));
            share(cosine * cosine + sine * sine, power * (STEPS / 2) as f64)
        });
        let halves = dot(steps, &std::array::from_fn(|i| steps[(i + STEPS / 2) % STEPS]));
        let (high, low) = (greatest(steps.iter().copied()), -greatest(steps.iter().map(|it| -it)));
        let travel: f64 = steps.windows(2).map(|two| (two[1] - two[0]).abs()).sum();
        let lead = steps[0].min(steps[STEPS - 1]) - greatest(steps[INNER].iter().copied());
        let range = self.tops[i].max(self.tops[i + 1]) - link.valley;
        let widths = [i, i + 1].map(|crest| f64::from(self.crests[crest].width));
        let [before, after] = [-1, 1].map(|lag| self.links[self.other(i, lag).unwrap_or(i)].level);
        [
            ("width_vs_length", doublings(widths[0].midpoint(widths[1]), link.length)),
            ("width_change", doublings(widths[0], widths[1]).abs().sqrt()),
            ("first_harmonic", first),
            ("second_harmonic", second),
            ("third_harmonic", third),
            ("cosine", share(dot(steps, &HARMONICS[0][0]), (power * (STEPS / 2) as f64).sqrt())),
            ("sine", share(dot(steps, &HARMONICS[0][1]), (power * (STEPS / 2) as f64).sqrt())),
            ("halves_alike", share(halves, *power)),
            ("depth", share(-low, high - low)),
            ("outline_travel", share(travel, high - low)),
            ("ends_lead", share(lead, high - low)),
            ("strength_vs_deviation", doublings(self.strengths[i], link.deviation)),
            ("range_vs_deviation", doublings(range, link.deviation)),
            (
                "travel_vs_range",
                doublings(self.trace.travel(self.crests[i].peak, self.crests[i + 1].peak), range),
            ),
            (
                "drift_vs_strength",
                doublings(link.drift.abs() + self.strengths[i] / 8.0, self.strengths[i]),
            ),
            (
                "level_change_vs_strength",
                doublings(
                    (before.midpoint(after) - link.level).abs() + self.strengths[i] / 16.0,
                    self.strengths[i],
                ),
            ),
        ]
    }

    /// Does it come on time? An early beat and the pause after it last two usual periods.
    #[inline(always)]
    fn timing(&self, i: usize) -> [Feature; 11] {
        let (length, usual) = (self.links[i].length, self.usual[i]);
        let beside = [-1, 1].map(|lag| self.links[self.other(i, lag).unwrap_or(i)].length);
        let changes = beside.map(|other| doublings(length, other).abs());
        let pairs = beside.map(|other| doublings(length.midpoint(other), usual).abs());
        let lateness = |i: usize| (self.crests[i].anchor - self.ticks[i]).abs();
        let offset = |i: usize| self.crests[i].peak as f64 - self.crests[i].anchor;
        let far = around(i, REACH, self.len() - 1);
        let span = self.crests[far.end].anchor - self.crests[far.start].anchor;
        let paces = [i.saturating_sub(2 * NEAR), (i + 2 * NEAR).min(self.len() - 1)];
        [
            ("length_vs_mean", doublings(length * far.len() as f64, span)),
            (
                "pace_change",
                greatest(paces.into_iter().map(|other| doublings(usual, self.usual[other]).abs())),
            ),
            (
                "length_change_to_second",
                doublings(length, self.links[self.other(i, 2).unwrap_or(i)].length).abs().sqrt(),
            ),
            ("length_vs_usual", doublings(length, usual)),
            ("length_error", doublings(length, usual).abs().sqrt()),
            ("lesser_length_change", changes[0].min(changes[1]).sqrt()),
            ("greater_length_change", changes[0].max(changes[1]).sqrt()),
            ("pair_length_error", pairs[0].min(pairs[1]).sqrt()),
            ("lateness", (lateness(i).midpoint(lateness(i + 1)) / usual).min(1.0).sqrt()),
            ("peak_wander", ((offset(i + 1) - offset(i)).abs() / length).min(1.0).sqrt()),
            ("log_length", log2(length.min(MOST_LENGTH))),
        ]
    }

    /// Do its two crests stand out, by height or by liveliness, from what lies between and around?
    #[inline(always)]
    fn height(&self, i: usize) -> [Feature; 17] {
        let (link, last) = (&self.links[i], self.len() - 1);
        let (near, far) = (around(i, NEAR, last), around(i, REACH, last));
        let crests = |links: &Range<usize>| links.start..links.end + 1;
        let tallest = |links| greatest(self.heights[crests(links)].iter().copied());
        let low = self.heights[i].min(self.heights[i + 1]);
        let high = self.heights[i].max(self.heights[i + 1]);
        let top = self.tops[i].min(self.tops[i + 1]);
        let links = &self.links[near.clone()];
        let range = greatest(self.tops[crests(&near)].iter().copied())
            + greatest(links.iter().map(|link| -link.valley));
        let valley_change =
            |lag| (self.links[self.other(i, lag).unwrap_or(i)].valley - link.valley).abs();
        let calm_ends: f64 = links.iter().map(|link| link.calm_end).sum();
        let strengths: f64 = self.strengths[far.clone()].iter().sum();
        [
            ("peak_sharpness", share(link.peak_point, high).clamp(-1.0, 1.0)),
            (
                "rival_sharpness",
                share(link.rival_point, link.peak_point.abs()).clamp(0.0, 4.0).sqrt(),
            ),
            ("valley_sharpness", share(link.valley_point, high).clamp(0.0, 1.0)),
            ("lower_of_higher", share(low, high)),
            ("height_of_tallest_near", share(low, tallest(&near))),
            ("height_of_tallest_far", share(low, tallest(&far))),
            ("height_of_range", share(low, range)),
            ("top_over_valley", share(top - link.valley, high).clamp(-1.0, 2.0)),
            ("top_over_rival", share(top - link.rival, high).clamp(-1.0, 1.0)),
            ("top_change", share(self.tops[i] - self.tops[i + 1], high).abs().min(2.0)),
            ("valley_change", share(valley_change(-1).min(valley_change(1)), high).min(2.0).sqrt()),
            ("strength_vs_mean", doublings(self.strengths[i] * far.len() as f64, strengths)),
            ("ends_equally_lively", share(link.calm_end, link.lively_end)),
            (
                "liveliness_of_most_near",
                share(link.calm_end, greatest(links.iter().map(|link| link.lively_end))),
            ),
            ("ends_vs_liveliest", doublings(link.calm_end, link.liveliest)),
            ("ends_vs_mean_activity", doublings(link.calm_end, link.mean_activity)),
            ("liveliest_vs_ends_near", doublings(link.liveliest * links.len() as f64, calm_ends)),
        ]
    }

    /// Where does it stand in the whole? Few cycles are alike by chance, and so are some of many.
    /// It may also be a mere ripple on something slower.
    #[inline(always)]
    fn setting(&self, i: usize) -> [Feature; 8] {
        let wider = |reach| {
            let links = around(i, reach, self.len() - 1);
            let [from, to] = [links.start, links.end].map(|crest| self.crests[crest].anchor);
            doublings(self.strengths[i], self.trace.deviation_between(from, to))
        };
        [
            ("is_envelope", f64::from(self.source == Source::Envelope)),
            ("strength_vs_near", wider(NEAR / 2)),
            ("strength_vs_far", wider(REACH)),
            ("is_outermost", f64::from(i == 0 || i + 1 == self.len())),
            ("few_links", 1.0 / (around(i, REACH, self.len() - 1).len() as f64).sqrt()),
            ("log_links", log2(self.total.min(MOST_LINKS) as f64)),
            ("prominence_vs_whole", doublings(self.prominence(i), Trace::RANGE)),
            ("deviation_vs_whole", doublings(self.links[i].deviation, self.trace.deviation())),
        ]
    }
}

/// The indices within `reach` of `i`, up to `last`.
fn around(i: usize, reach: usize, last: usize) -> Range<usize> {
    i.saturating_sub(reach)..last.min(i + reach) + 1
}

/// A likeness from -1 to 1, on a scale that tells 0.9 from 0.99.
fn nearness(likeness: f64) -> f64 {
    -log2(1.0 + LEAST_MISFIT - likeness)
}

/// Where a steady clock would put crest `i`: on the straight line that fits the crests near it.
fn tick(crests: &[Crest], i: usize) -> f64 {
    let count = crests.len().min(2 * NEAR + 1);
    let start = i.saturating_sub(NEAR).min(crests.len() - count);
    let middle = (count - 1) as f64 / 2.0;
    let (mut sum, mut moment) = (0.0, 0.0);
    for (j, crest) in crests[start..start + count].iter().enumerate() {
        sum += crest.anchor;
        moment += (j as f64 - middle) * (crest.anchor - crests[i].anchor);
    }
    let squares = (count * (count * count - 1)) as f64 / 12.0;
    sum / count as f64 + moment / squares * ((i - start) as f64 - middle)
}
