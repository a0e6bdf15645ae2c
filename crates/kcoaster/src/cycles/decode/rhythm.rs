//! A candidate for the answer, and the features by which it is scored.
//!
//! The judge sees each link among its neighbours. These features see the whole: how many cycles
//! there are, how much they cover, how tall and how even they are.

use super::bout::Bout;
use super::params::Params;
use super::viterbi::OTHER_RHYTHM;
use crate::cycles::math::{chance, differ, doublings, greatest, log2, mean_of, median};
use crate::cycles::model::judged::best_mean;
use crate::cycles::model::network::Verdict;
use crate::cycles::model::sections::Feature;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Source;

/// The number of features of a rhythm.
pub(crate) const FEATURES: usize = 27;

/// A logit counts up to this either way, and each size up to what the network was fitted on.
const MOST_LOGIT: f32 = 6.0;
const MOST_LINKS: f64 = 256.0;
const MOST_PERIOD: f64 = 512.0;
const MOST_ROOM: f64 = 4096.0;

/// A plain wave has at least this score.
const PLAIN_SCORE: f64 = 2.0;

/// How its peaks were found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// By the judge, or in one proposal.
    Links,
    /// They are the [clear swings](crate::cycles::prepare::plain) of the series.
    Clear,
    /// They are those of a plain wave.
    Plain,
}

/// Invariant: it has a bout.
#[derive(Clone)]
pub(crate) struct Rhythm {
    pub bouts: Vec<Bout>,
    pub origin: Origin,
    /// The median length of its links.
    pub period: f64,
    /// The logit that it is real, less the bar.
    pub score: f64,
    /// The logit that it is the main rhythm. Only its difference from another's has a meaning.
    pub main: f64,
}

impl Rhythm {
    /// `None` without a bout.
    pub fn new(params: &Params, trace: &Trace, bouts: Vec<Bout>, origin: Origin) -> Option<Rhythm> {
        let period = median(bouts.iter().flat_map(Bout::lengths))?;
        let rhythm = Rhythm { bouts, origin, period, score: 0.0, main: 0.0 };
        let features = rhythm.features(trace);
        let (real, main) = (params.real(&features), params.main(&features));
        Some(match origin {
            Origin::Plain => {
                Rhythm { score: PLAIN_SCORE.max(real - params.bar), main: f64::INFINITY, ..rhythm }
            }
            _ => Rhythm { score: real - params.bar, main, ..rhythm },
        })
    }

    /// Whether it is a plain wave, or its links are likelier than not cycles of the main rhythm.
    pub fn seems_main(&self) -> bool {
        let chances = self.bouts.iter().flat_map(|bout| &bout.verdicts).map(Verdict::main_chance);
        self.origin == Origin::Plain || mean_of(chances).is_some_and(|mean| mean >= 0.5)
    }

    pub fn span(&self) -> usize {
        self.bouts.iter().map(Bout::span).sum()
    }

    pub fn features(&self, trace: &Trace) -> [Feature; FEATURES] {
        let Rhythm { bouts, period, .. } = self;
        let verdicts = || bouts.iter().flat_map(|bout| &bout.verdicts);
        let lengths = || bouts.iter().flat_map(Bout::lengths);
        let (links, len) = (verdicts().count() as f64, trace.len() as f64);
        let mean = |of: &dyn Fn(&Verdict) -> f64| verdicts().map(of).sum::<f64>() / links;
        let logit =
            |of: fn(&Verdict) -> f32| mean(&|it| of(it).clamp(-MOST_LOGIT, MOST_LOGIT).into());
        let cover = |of: fn(&Verdict) -> f32| {
            let covered = |(it, length): (&Verdict, f64)| chance(of(it)) * it.covered(length);
            verdicts().zip(lengths()).map(covered).sum::<f64>() / len
        };
        let best = |count| {
            greatest(bouts.iter().map(|bout| best_mean(&bout.verdicts, count)))
                .min(MOST_LOGIT.into())
        };
        let height = median(verdicts().map(|it| it.height.into())).unwrap_or(0.0);
        let error = |a: f64, b: f64| doublings(a, b).abs().min(1.0);
        let changes = bouts.iter().flat_map(|bout| bout.lengths().zip(bout.lengths().skip(1)));
        let pairs = || bouts.iter().flat_map(|bout| bout.verdicts.windows(2));
        let is_jump =
            |two: &&[Verdict]| differ(two[0].usual.into(), two[1].usual.into(), OTHER_RHYTHM);
        let span = self.span() as f64 / len;
        let crests = bouts.iter().flat_map(|bout| &bout.crests);
        [
            ("log_links", log2(links.min(MOST_LINKS))),
            ("few_links", 1.0 / links.min(MOST_LINKS).sqrt()),
            ("log_period", log2(period.min(MOST_PERIOD))),
            ("log_room", log2((len / period).min(MOST_ROOM))),
            ("span", span),
            ("log_span", doublings(self.span() as f64, len)),
            ("real", logit(|it| it.real)),
            ("main", logit(|it| it.main)),
            ("pace", logit(|it| it.pace)),
            ("real_chance", mean(&|it| chance(it.any()))),
            ("main_chance", mean(&|it| it.main_chance())),
            ("real_cover", cover(|it| it.real)),
            ("main_cover", cover(|it| it.main)),
            ("pace_cover", cover(|it| it.pace)),
            ("log_main_cover", doublings(cover(|it| it.main), 1.0)),
            ("log_pace_cover", doublings(cover(|it| it.pace), 1.0)),
            ("best_four", best(4)),
            ("best_sixteen", best(16)),
            ("height_vs_range", doublings(height, Trace::RANGE)),
            ("height_vs_deviation", doublings(height, trace.deviation())),
            ("height_spread", mean(&|it| doublings(it.height.into(), height).abs()).sqrt()),
            ("length_spread", (lengths().map(|it| error(it, *period)).sum::<f64>() / links).sqrt()),
            ("length_change", mean_of(changes.map(|(a, b)| error(a, b))).unwrap_or(1.0).sqrt()),
            ("pace_jumps", pairs().filter(is_jump).count() as f64 / links),
            ("rests", ((bouts.len() - 1) as f64 / links).sqrt()),
            (
                "from_envelope",
                mean_of(crests.map(|it| f64::from(it.1 == Source::Envelope))).unwrap_or(0.0),
            ),
            ("clear_span", if self.origin == Origin::Links { 0.0 } else { span * span }),
        ]
    }
}
