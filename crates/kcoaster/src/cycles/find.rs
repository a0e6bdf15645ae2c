//! The searches for cycles, step by step.

use super::math::mean_of;
use super::model::weights::FITTED;
use super::prepare::places::Places;
use super::prepare::trace::Trace;
use super::prepare::wild::{Tame, tame};
use super::refine::choose::{Choice, Chooser};
use super::refine::given;
use super::refine::scale::{Fit, fit, slack};
use super::report::answer::{Cycles, NoCycles, OtherScale};
use super::report::caution::cautions;
use super::report::evidence::Evidence;
use super::report::table::{blank, tabulate};
use super::signal::Signal;
use super::survey::search::survey;
use super::zigzag::Zigzag;
use crate::answer::rollercoaster::Rollercoaster;
use crate::error::Result;
use crate::one_word;
use crate::settings::Settings;

/// About what is held for each value beside a search: the trace, its views and the proposals.
const BYTES_PER_VALUE: usize = Trace::BYTES_PER_VALUE + 60;
/// The cycles are the rollercoaster's own if it has a turn for this share of their extremes.
const MOSTLY_MATCHED: f64 = 0.7;

/// A checked signal without its wild values, and the limits that are left for searches in it.
pub(super) struct Search<'a> {
    pub settings: Settings,
    pub signal: Signal<'a>,
    pub tame: Tame,
}

impl<'a> Search<'a> {
    pub fn new(settings: &Settings, mut signal: Signal<'a>) -> Result<Search<'a>> {
        signal.word = signal.word.checked()?;
        signal.check_hints()?;
        let needed = signal.word.len().saturating_mul(BYTES_PER_VALUE);
        settings.budget.afford("the search for cycles", needed)?;
        let mut settings = settings.clone();
        settings.budget.memory -= signal.word.len() * Trace::BYTES_PER_VALUE;
        let tame = tame(&signal, &settings.budget)?;
        Ok(Search { settings, signal, tame })
    }

    pub fn places(&self) -> Places<'_> {
        Places::new(&self.signal, &self.tame)
    }

    /// Judges every proposal, and lets `choose` choose among them.
    fn with_chooser<T>(&self, choose: impl FnOnce(&Chooser) -> Result<T>) -> Result<T> {
        let (fitted, trace, places) = (&*FITTED, &self.tame.trace, &self.places());
        let all = &survey(&self.settings, fitted, places, trace)?;
        choose(&Chooser { fitted, all, trace, places, budget: &self.settings.budget })
    }

    /// The cycles that the judge is sure of, or else those that a hint of the signal asks for.
    fn meant(&self, chooser: &Chooser) -> Result<Option<Choice>> {
        let period =
            self.signal.period.map(|it| chooser.places.in_positions(it, chooser.trace.len()));
        let sure = chooser.sure(period.clone())?;
        match (sure, &period, self.signal.min_amplitude.and(chooser.all.first())) {
            (Some(sure), ..) => Ok(Some(sure)),
            (None, Some(_), _) => chooser.nearest(period),
            (None, None, Some(every_swing)) => chooser.whole(every_swing),
            (None, None, None) => Ok(None),
        }
    }

    fn fit(&self, choice: &Choice) -> Result<Fit> {
        fit(&self.settings, &self.tame.trace, &choice.zigzags, true)
    }

    fn scale(&self, choice: &Choice, k: usize) -> Result<Option<OtherScale>> {
        let table = tabulate(&self.signal, &self.tame, &choice.zigzags, &self.settings.budget)?;
        let peaks = table.episodes.iter().map(|episode| episode.peaks).sum();
        Ok(table.period.map(|period| OtherScale {
            k,
            period,
            period_time: table.period_time,
            peaks,
        }))
    }

    /// The answer where no cycles are meant, with the scale that came nearest.
    fn none(&self, chooser: &Chooser) -> Result<Cycles> {
        let mut none = blank(&self.signal, &self.tame);
        if self.signal.period.is_some() || self.signal.min_amplitude.is_some() {
            let signal = self.signal.clone().period(None).min_amplitude(None);
            let (unasked, _) = automatic(&self.settings, signal, false)?;
            let peaks = unasked.episodes.iter().map(|episode| episode.peaks).sum();
            let period_time = unasked.period_time;
            let found = unasked.k.zip(unasked.period);
            let found = found.map(|(k, period)| OtherScale { k, period, period_time, peaks });
            none.best_scale = found.or(unasked.best_scale);
            none.reason = Some(NoCycles::NoneFits);
        } else if let Some(nearest) = chooser.nearest(None)? {
            let Fit { k, slack, .. } = self.fit(&nearest)?;
            none.evidence = Evidence::new(chooser.trace, &nearest.zigzags, slack, nearest.score);
            none.best_scale = self.scale(&nearest, k)?;
            none.reason = Some(NoCycles::LikeNoise);
        } else {
            none.reason = Some(NoCycles::TooFewTurns);
        }
        Ok(none)
    }

    fn longest(&self, k: usize) -> Result<Rollercoaster> {
        let word = self.tame.trace.word(0..self.tame.trace.len());
        one_word::longest(&self.settings.clone().with_k(k)?, &word)
    }

    /// The answer for zigzags, beside the trace's rollercoaster for `k`.
    fn answer(
        &self,
        zigzags: &[Zigzag],
        score: f64,
        k: usize,
        mut longest: Rollercoaster,
    ) -> Result<Cycles> {
        let slack = slack(longest.runs().map(|run| run.levels), k);
        for index in &mut longest.indices {
            *index = self.tame.kept.row_of(*index);
        }
        Ok(Cycles {
            k: Some(k),
            evidence: Evidence::new(&self.tame.trace, zigzags, slack, score)
                .filter(|_| score.is_finite()),
            rollercoaster: longest,
            ..tabulate(&self.signal, &self.tame, zigzags, &self.settings.budget)?
        })
    }
}

/// The cycles that the judge chooses and, if they are wanted, the k of each scale that it saw.
pub(crate) fn automatic(
    settings: &Settings,
    signal: Signal,
    wants_ks: bool,
) -> Result<(Cycles, Vec<usize>)> {
    let search = Search::new(settings, signal)?;
    let trace = &search.tame.trace;
    let mut ks = Vec::new();
    // The proposals are let go before the search of the whole series, which may need their memory.
    let chosen = search.with_chooser(|chooser| {
        for judged in if wants_ks { chooser.each_scale() } else { Vec::new() } {
            if let Some(choice) = chooser.whole(judged)? {
                ks.push(fit(&search.settings, trace, &choice.zigzags, false)?.k);
            }
        }
        let Some(choice) = search.meant(chooser)? else {
            return Ok(Err(search.none(chooser)?));
        };
        let mut others = Vec::new();
        for other in chooser.others(&choice)? {
            others.extend(search.scale(&other, search.fit(&other)?.k)?);
        }
        others.sort_by(|a, b| a.period.total_cmp(&b.period));
        Ok(Ok((choice, others)))
    })?;
    ks.sort_unstable();
    ks.dedup();

    let mut cycles = match chosen {
        Err(none) => none,
        Ok((mut choice, other_scales)) => {
            let k = search.fit(&choice)?.k;
            let longest = search.longest(k)?;
            let turns: Vec<_> = longest.turns().collect();
            let merged = choice.zigzags.iter_mut().map(|it| it.match_turns(trace, &turns)).sum();
            let points = choice.zigzags.iter().flat_map(|it| &it.points);
            let matched = mean_of(points.map(|it| f64::from(it.turn.is_some()))).unwrap_or(0.0);
            let every_turn = choice.every_turn && k == 3 && matched < MOSTLY_MATCHED;
            let answer = search.answer(&choice.zigzags, choice.score, k, longest)?;
            Cycles { other_scales, merged, every_turn, ..answer }
        }
    };
    cycles.cautions = cautions(&search.signal, &cycles, false);
    Ok((cycles, ks))
}

/// The cycles at a given k, whatever the evidence.
pub(crate) fn at(settings: &Settings, signal: Signal, k: usize) -> Result<Cycles> {
    let search = Search::new(&settings.clone().with_k(k)?, signal)?;
    let longest = search.longest(k)?;
    let has_turn = longest.turns().next().is_some();
    let reading = given::read(&search.settings, &search.places(), &search.tame.trace, &longest)?;
    let reason = if has_turn { NoCycles::NoneFits } else { NoCycles::NoTurnAtK };
    let mut cycles = Cycles {
        merged: reading.merged,
        every_turn: reading.every_turn,
        reason: reading.zigzag.points.is_empty().then_some(reason),
        ..search.answer(&[reading.zigzag], reading.score, k, longest)?
    };
    cycles.cautions = cautions(&search.signal, &cycles, true);
    Ok(cycles)
}

/// The k that [`automatic`] chooses, or else that of the best other scale, within `max_k`.
pub(super) fn scale(settings: &Settings, signal: Signal, max_k: usize) -> Result<Option<Fit>> {
    let search = Search::new(settings, signal)?;
    let within = |choice: &Choice| Ok(search.fit(choice)?.up_to(max_k));
    search.with_chooser(|chooser| {
        let Some(choice) = chooser.sure(None)? else {
            return Ok(None);
        };
        match within(&choice)? {
            Some(fit) => Ok(Some(fit)),
            None => {
                chooser.others(&choice)?.iter().find_map(|it| within(it).transpose()).transpose()
            }
        }
    })
}
