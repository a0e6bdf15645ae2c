//! The measures of each link of a proposal, beside the links around it.
//!
//! A link leads from one crest to the next, so it is one cycle if the proposal is right. Each
//! measure is a ratio, and depends on neither the level nor the units of the series. All but the
//! last two look no further than [`REACH`] links to each side.

use std::ops::Range;

use fearless_simd::Level;

use super::outline::{Outline, STEPS, Typical, dot};
use super::usual::{NEAR, usual_lengths};
use crate::answer::runs::TurnKind;
use crate::cycles::math::{log2, share};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Crest, Proposal, Source};

/// The links to each side that are within reach.
pub(crate) const REACH: usize = 12;

/// The steps of an outline that are well away from both of its crests.
const INNER: Range<usize> = 3..STEPS - 3;

/// Added to each misfit before its logarithm is taken, so that no single one settles the matter.
const LEAST_MISFIT: f64 = 0.02;
/// A ratio counts up to this many doublings or halvings.
const MOST_DOUBLINGS: f64 = 8.0;

/// A length counts up to this. The judge was fitted on few that are longer.
const MOST_LENGTH: f64 = 512.0;
/// So does the number of links. Beyond it, a rhythm is no likelier for having gone on longer.
const MOST_LINKS: usize = 64;

/// Below this, sizes are the rounding errors of the sums.
const NOTHING: f64 = 1e-12;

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

/// The number of measures of a link.
pub(crate) const MEASURES: usize = 62;

/// What is known of a link by itself.
#[derive(Clone, Copy, Default)]
struct Link {
    length: f64,
    /// The mean of the trace over it, and the rise of the trend.
    level: f64,
    drift: f64,
    /// The standard deviation of the trace over it.
    deviation: f64,
    outline: Outline,
    /// The outline of the deviation within each two steps: where the trace is lively.
    activity: Outline,
    /// That deviation at its livelier end and its calmer one, and the greatest and the mean within.
    calm_end: f64,
    lively_end: f64,
    liveliest: f64,
    mean_activity: f64,
    /// The lowest size between its peaks, and the highest that is well away from both.
    valley: f64,
    rival: f64,
    /// How far those two, and the blunter of its peaks, stand out from the values right beside them.
    valley_point: f64,
    rival_point: f64,
    peak_point: f64,
}

impl Link {
    fn new(trace: &Trace, from: Crest, to: Crest) -> Link {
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
    fn strength(&self) -> f64 {
        (self.outline.power / STEPS as f64).sqrt()
    }
}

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

    /// The measures of link `i`.
    pub fn measures(&self, i: usize) -> [f32; MEASURES] {
        let groups = [
            &self.likeness(i)[..],
            &self.kinship(i),
            &self.form(i),
            &self.timing(i),
            &self.height(i),
            &self.setting(i),
        ];
        let mut measures = [0.0; MEASURES];
        let mut rest = &mut measures[..];
        for group in groups {
            let (slots, later) = rest.split_at_mut(group.len());
            slots.iter_mut().zip(group).for_each(|(slot, &measure)| *slot = measure as f32);
            rest = later;
        }
        debug_assert!(rest.is_empty() && measures.iter().all(|measure| measure.is_finite()));
        measures
    }

    /// The link `lag` after link `i`, or as far the other way if there is none.
    fn other(&self, i: usize, lag: isize) -> Option<usize> {
        let at = |lag: isize| i.checked_add_signed(lag).filter(|&other| other < self.len());
        at(lag).or_else(|| at(-lag))
    }

    /// Is it like its neighbours? The waves within one heartbeat are more like those two, three or
    /// four links away.
    fn likeness(&self, i: usize) -> [f64; 10] {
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
            before.min(after),
            before.max(after),
            second,
            further,
            shape.unwrap_or(0.0),
            activity.unwrap_or(0.0),
            self.beats[i].likeness(&self.beats[i + 1]),
            self.twins[i].min(self.twins[i + 1]),
            clocked(1).unwrap_or(0.0),
            clocked(3).or_else(|| clocked(2)).unwrap_or(0.0),
        ]
        .map(nearness)
    }

    /// Is it like the typical link within reach, and is there such a thing? An artefact is not.
    fn kinship(&self, i: usize) -> [f64; 4] {
        let far = around(i, REACH, self.len() - 1);
        let (shape, agreement) = self.typical_link.beside(i, far.clone());
        let beat = |crest| self.typical_beat.beside(crest, far.start..far.end + 1).0;
        let logs = &self.log_strengths;
        let excess = logs[i + 1] - logs[i] - (logs[far.end] - logs[far.start]) / far.len() as f64;
        let [shape, agreement, beat] = [shape, agreement, beat(i).min(beat(i + 1))].map(nearness);
        [shape, agreement, beat, excess.clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS)]
    }

    /// Is it one wave, or two or three, or noise?
    fn form(&self, i: usize) -> [f64; 14] {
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
        let [before, after] = [-1, 1].map(|lag| self.links[self.other(i, lag).unwrap_or(i)].level);
        [
            first,
            second,
            third,
            share(dot(steps, &HARMONICS[0][0]), (power * (STEPS / 2) as f64).sqrt()),
            share(dot(steps, &HARMONICS[0][1]), (power * (STEPS / 2) as f64).sqrt()),
            share(halves, *power),
            share(-low, high - low),
            share(travel, high - low),
            share(lead, high - low),
            doublings(self.strengths[i], link.deviation),
            doublings(range, link.deviation),
            doublings(self.trace.travel(self.crests[i].peak, self.crests[i + 1].peak), range),
            doublings(link.drift.abs() + self.strengths[i] / 8.0, self.strengths[i]),
            doublings(
                (before.midpoint(after) - link.level).abs() + self.strengths[i] / 16.0,
                self.strengths[i],
            ),
        ]
    }

    /// Does it come on time? An early beat and the pause after it last two usual periods.
    fn timing(&self, i: usize) -> [f64; 11] {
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
            doublings(length * far.len() as f64, span),
            greatest(paces.into_iter().map(|other| doublings(usual, self.usual[other]).abs())),
            doublings(length, self.links[self.other(i, 2).unwrap_or(i)].length).abs().sqrt(),
            doublings(length, usual),
            doublings(length, usual).abs().sqrt(),
            changes[0].min(changes[1]).sqrt(),
            changes[0].max(changes[1]).sqrt(),
            pairs[0].min(pairs[1]).sqrt(),
            (lateness(i).midpoint(lateness(i + 1)) / usual).min(1.0).sqrt(),
            ((offset(i + 1) - offset(i)).abs() / length).min(1.0).sqrt(),
            log2(length.min(MOST_LENGTH)),
        ]
    }

    /// Do its two crests stand out, by height or by liveliness, from what lies between and around?
    fn height(&self, i: usize) -> [f64; 16] {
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
        let calm_ends: f64 = links.iter().map(|link| link.calm_end).sum();
        let strengths: f64 = self.strengths[far.clone()].iter().sum();
        [
            share(link.peak_point, high).clamp(-1.0, 1.0),
            share(link.rival_point, link.peak_point.abs()).clamp(0.0, 4.0).sqrt(),
            share(link.valley_point, high).clamp(0.0, 1.0),
            share(low, high),
            share(low, tallest(&near)),
            share(low, tallest(&far)),
            share(low, range),
            share(top - link.valley, high).clamp(-1.0, 2.0),
            share(top - link.rival, high).clamp(-1.0, 1.0),
            share(self.tops[i] - self.tops[i + 1], high).abs().min(2.0),
            doublings(self.strengths[i] * far.len() as f64, strengths),
            share(link.calm_end, link.lively_end),
            share(link.calm_end, greatest(links.iter().map(|link| link.lively_end))),
            doublings(link.calm_end, link.liveliest),
            doublings(link.calm_end, link.mean_activity),
            doublings(link.liveliest * links.len() as f64, calm_ends),
        ]
    }

    /// Where does it stand in the whole? Few cycles are alike by chance, and so are some of many.
    /// It may also be a mere ripple on something slower.
    fn setting(&self, i: usize) -> [f64; 7] {
        let wider = |reach| {
            let links = around(i, reach, self.len() - 1);
            let [from, to] = [links.start, links.end].map(|crest| self.crests[crest].anchor);
            doublings(self.strengths[i], self.trace.deviation_between(from, to))
        };
        [
            f64::from(self.source == Source::Envelope),
            wider(NEAR / 2),
            wider(REACH),
            f64::from(i == 0 || i + 1 == self.len()),
            1.0 / (around(i, REACH, self.len() - 1).len() as f64).sqrt(),
            log2(self.total.min(MOST_LINKS) as f64),
            doublings(self.links[i].deviation, self.trace.deviation()),
        ]
    }
}

/// The indices within `reach` of `i`, up to `last`.
fn around(i: usize, reach: usize, last: usize) -> Range<usize> {
    i.saturating_sub(reach)..last.min(i + reach) + 1
}

fn greatest(numbers: impl Iterator<Item = f64>) -> f64 {
    numbers.fold(f64::MIN, |most, number| if number > most { number } else { most })
}

/// A likeness from -1 to 1, on a scale that tells 0.9 from 0.99.
fn nearness(likeness: f64) -> f64 {
    -log2(1.0 + LEAST_MISFIT - likeness)
}

/// The logarithm of a ratio of two sizes, either of which may be 0.
fn doublings(size: f64, other: f64) -> f64 {
    log2((size.max(0.0) + NOTHING) / (other.max(0.0) + NOTHING))
        .clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS)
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
