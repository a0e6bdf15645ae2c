//! The cycles that the judge chooses: zigzags from the best bouts, and the other real scales.

use std::ops::RangeInclusive;

use super::ends::reach_ends;
use crate::answer::runs::TurnKind;
use crate::cycles::decode::aim::{Aim, differ};
use crate::cycles::decode::bout::Bout;
use crate::cycles::decode::viterbi::bouts;
use crate::cycles::math::{log2, mean_of, median};
use crate::cycles::model::judged::{Judged, strength};
use crate::cycles::model::network::chance;
use crate::cycles::model::weights::Fitted;
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Source;
use crate::cycles::zigzag::{Point, Zigzag};
use crate::error::Result;
use crate::limits::Budget;

/// The valley beyond the outermost peak of an episode lies within this many usual lengths.
const OUTER_VALLEY: f64 = 0.8;
/// An episode that comes within this many usual lengths of an end of the series reaches that end.
const NEAR_END: f64 = 2.2;

/// Cycles that cover less than this share of the series need no more evidence than at this share.
const SMALLEST_PART: f64 = 1.0 / 16.0;
/// Twice as many cycles add this to their mean log odds, up to so many cycles.
const ODDS_PER_DOUBLING: f64 = 0.25;
const MOST_CYCLES: usize = 64;

/// Periods of two scales differ by at least this factor. It is below 2, to part the two tides.
const SCALE_RATIO: f64 = 1.75;
/// A further scale is named if it is expected to account for this share of what the chosen spans.
const OTHER_SHARE: f64 = 0.6;
/// The cycles of one scale have usual lengths within this factor of its period.
const SCALE_WIDTH: f64 = 1.4;

/// Some cycles, before they are put in a table.
pub(crate) struct Choice {
    /// One for each stretch between rests. None is without a peak.
    pub zigzags: Vec<Zigzag>,
    /// Above 0 if the judge is sure of them.
    pub score: f64,
    /// Whether most of the peaks came from the series' own turns.
    pub every_turn: bool,
    bouts: Vec<Bout>,
}

impl Choice {
    /// The median spacing of its peaks.
    fn period(&self) -> f64 {
        let gaps = |zigzag: &Zigzag| {
            let peaks: Vec<usize> = zigzag.peaks().collect();
            peaks.windows(2).map(|two| (two[1] - two[0]) as f64).collect::<Vec<_>>()
        };
        median(self.zigzags.iter().flat_map(gaps)).unwrap_or(0.0)
    }
}

/// Chooses among the judged proposals of a trace.
#[derive(Clone, Copy)]
pub(crate) struct Chooser<'a> {
    pub fitted: &'a Fitted,
    pub all: &'a [Judged],
    pub trace: &'a Trace,
    pub places: &'a Places<'a>,
    pub budget: &'a Budget,
}

impl Chooser<'_> {
    /// The cycles of the main rhythm, or of that with this period, if the judge is sure of some.
    pub fn sure(&self, period: Option<RangeInclusive<f64>>) -> Result<Option<Choice>> {
        let aim = Aim { fitted: self.fitted, period };
        let mut bouts = bouts(&aim, self.all, self.trace.len(), self.budget)?;
        bouts.iter_mut().for_each(|bout| bout.trim(self.trace));
        Ok(self.choice(bouts)?.filter(|choice| choice.score > 0.0))
    }

    /// The whole of the most promising proposal, or of the most promising with this period.
    pub fn nearest(&self, period: Option<RangeInclusive<f64>>) -> Result<Option<Choice>> {
        let fits =
            |judged: &&Judged| period.as_ref().is_none_or(|it| it.contains(&judged.period()));
        let promising = self.all.iter().filter(fits).map(|judged| (judged.promise(), judged));
        promising.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(Ok(None), |(_, it)| self.whole(it))
    }

    /// All the peaks of a proposal, of which the judge is not sure.
    pub fn whole(&self, judged: &Judged) -> Result<Option<Choice>> {
        let mut bout = Bout::whole(judged);
        // Such turns are no beats, whichever view they came from.
        for (_, source) in bout.crests.iter_mut().filter(|it| it.1 == Source::Envelope) {
            *source = Source::Values;
        }
        let doubted = |choice: Choice| Choice { score: choice.score.min(0.0), ..choice };
        Ok(self.choice(vec![bout])?.map(doubted))
    }

    /// The real rhythms that go on at the same time as the chosen one, the most promising first.
    pub fn others(&self, chosen: &Choice) -> Result<Vec<Choice>> {
        let least = OTHER_SHARE * chosen.bouts.iter().map(Bout::span).sum::<usize>() as f64;
        let beside = |judged: &Judged, i: usize| {
            let (verdict, at) = (judged.verdicts[i], judged.ends(i).0);
            let bout =
                chosen.bouts.partition_point(|it| it.crests[0].0.peak <= at).checked_sub(1)?;
            let usual = chosen.bouts[bout].usual_at(at)?;
            let is_other = differ(usual, verdict.usual.into(), SCALE_RATIO);
            is_other.then(|| chance(verdict.real) * judged.credit(i))
        };
        let promise = |it: &Judged| (0..it.verdicts.len()).filter_map(|i| beside(it, i)).sum();
        let hopeful = self.all.iter().filter(|judged| judged.promise() >= least);
        let mut scales: Vec<(f64, f64)> = hopeful.map(|it| (promise(it), it.period())).collect();
        scales.sort_by(|a, b| b.0.total_cmp(&a.0));

        let is_new =
            |period: f64, known: &[f64]| known.iter().all(|&it| differ(period, it, SCALE_RATIO));
        // The cycles that a period leads to may be those of a scale that is known.
        let (mut tried, mut known) = (Vec::new(), vec![chosen.period()]);
        let mut others = Vec::new();
        for (_, period) in scales.into_iter().filter(|&(promise, _)| promise >= least) {
            if is_new(period, &tried) {
                tried.push(period);
                let other = self.sure(Some(period / SCALE_WIDTH..=period * SCALE_WIDTH))?;
                if let Some(other) = other.filter(|other| is_new(other.period(), &known)) {
                    known.push(other.period());
                    others.push(other);
                }
            }
        }
        Ok(others)
    }

    /// The most promising proposal of each scale from fast to slow, with two scales to a doubling.
    pub fn each_scale(&self) -> Vec<&Judged> {
        let scale = |judged: &Judged| (2.0 * log2(judged.period())) as usize;
        let mut all: Vec<_> = self.all.iter().map(|it| (scale(it), it.promise(), it)).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        all.dedup_by_key(|it| it.0);
        all.into_iter().map(|it| it.2).collect()
    }

    fn choice(&self, bouts: Vec<Bout>) -> Result<Option<Choice>> {
        let mut zigzags: Vec<Zigzag> = Vec::new();
        for (i, bout) in bouts.iter().enumerate() {
            let mut zigzag = self.zigzag(bout, [i == 0, i + 1 == bouts.len()])?;
            // Peaks and valleys alternate across a rest, so only one valley lies in it.
            if let Some(last) = zigzags.last().and_then(|before| before.points.last()) {
                let is_next = |it: &Point| it.kind != last.kind && it.at > last.at;
                let skipped = zigzag.points.iter().take_while(|point| !is_next(point)).count();
                zigzag.points.drain(..skipped);
            }
            if zigzag.points.len() > 1 && zigzag.points.iter().any(|it| it.kind == TurnKind::Peak) {
                zigzags.push(zigzag);
            }
        }
        let sources = bouts.iter().flat_map(|bout| &bout.crests).map(|&(_, source)| source);
        let own = sources.clone().filter(|&source| source == Source::EveryTurn).count();
        let every_turn = 2 * own > sources.count();
        let score = self.score(&bouts);
        Ok(Some(Choice { zigzags, score, every_turn, bouts }).filter(|it| !it.zigzags.is_empty()))
    }

    /// The evidence for some bouts, less the bar: that of a few sure cycles, or of many fair ones.
    fn score(&self, bouts: &[Bout]) -> f64 {
        let verdicts = bouts.iter().flat_map(|bout| &bout.verdicts);
        let of_few = bouts.iter().map(|it| strength(&it.verdicts)).fold(f64::MIN, f64::max);
        let count = verdicts.clone().count().clamp(1, MOST_CYCLES);
        let mean = mean_of(verdicts.clone().map(|it| it.any().into())).unwrap_or(f64::MIN);
        let of_many = mean + ODDS_PER_DOUBLING * log2(count as f64);
        let covered: f64 = verdicts.map(|it| chance(it.any()) * f64::from(it.usual)).sum();
        let part = (covered / self.trace.len() as f64).clamp(SMALLEST_PART, 1.0);
        of_few.max(of_many) + self.fitted.small_part * log2(part) - self.fitted.first_episode
    }

    /// The zigzag of a bout. `outermost` says whether it is the first, and whether the last.
    fn zigzag(&self, bout: &Bout, outermost: [bool; 2]) -> Result<Zigzag> {
        let Chooser { trace, budget, .. } = *self;
        let links = bout.verdicts.len();
        let usual = [0, links - 1].map(|link| f64::from(bout.verdicts[link].usual));
        let (first, last) = (bout.crests[0].0.peak, bout.crests[links].0.peak);
        let rests = [first, trace.len() - 1 - last].map(|rest| rest as f64);
        let at_end = [0, 1].map(|side| outermost[side] && rests[side] <= NEAR_END * usual[side]);
        let [before, after] =
            [0, 1].map(|side| rests[side].min(OUTER_VALLEY * usual[side]) as usize);

        let peaks =
            bout.crests.iter().map(|&(crest, source)| (crest.peak, source == Source::Envelope));
        let mut zigzag = Zigzag::through(trace, peaks, first - before..last + after + 1);
        zigzag.settle(trace, budget)?;
        let count = zigzag.points.len();
        reach_ends(&mut zigzag, trace, at_end);
        if let [new_first, .., new_last] = zigzag.points[..] {
            // Where the series ends before the valley can have passed, none is made up.
            let has_rest = [
                new_first.at >= first && rests[0] > usual[0],
                new_last.at <= last && rests[1] > usual[1],
            ];
            zigzag.room.start =
                if new_first.at < first && at_end[0] { 0 } else { zigzag.room.start };
            zigzag.room.end =
                if new_last.at > last && at_end[1] { trace.len() } else { zigzag.room.end };
            if zigzag.points.len() > count {
                zigzag.settle(trace, budget)?;
            }
            zigzag.add_outer_valleys(trace, has_rest);
        }
        zigzag.drop_small_swings(self.places, trace);
        Ok(zigzag)
    }
}
