//! The searches for cycles, step by step.

use super::decode::decision::Decoder;
use super::fitted::{FITTED, Fitted};
use super::ledger::Ledger;
use super::math::{log2, mean_of};
use super::model::judged::Judged;
use super::named::Named;
use super::refine::given;
use super::refine::scale::{DEAR_K, Fit, fit, slack};
use super::report::answer::{Cycles, NoCycles};
use super::report::caution::cautions;
use super::report::evidence::Evidence;
use super::report::table::blank;
use super::search::{BYTES_FOR_SEARCH, Search, table_bytes};
use super::signal::Signal;
use super::zigzag::Zigzag;
use crate::answer::rollercoaster::Rollercoaster;
use crate::answer::runs::{Turn, TurnKind};
use crate::error::Result;
use crate::one_word;
use crate::profile::Scale;
use crate::series::rows::Rows;
use crate::series::word::Word;
use crate::settings::Settings;

/// The cycles are the rollercoaster's own if it has a turn for this share of their extremes.
const MOSTLY_MATCHED: f64 = 0.7;

/// The cycles that the decoder chooses and, if they are wanted, the k of each scale that it saw.
pub(crate) fn automatic(
    settings: &Settings,
    fitted: &Fitted,
    signal: Signal,
    wants_ks: bool,
) -> Result<(Cycles, Vec<usize>)> {
    let search = Search::new(settings, signal)?;
    let places = search.places();
    let mut survey = search.survey(fitted, &places, None)?;
    let decoder = Decoder { params: &fitted.params, survey: &survey };
    let ks = if wants_ks { search.each_k(decoder)? } else { Vec::new() };
    let meant = search.meant(fitted, &mut survey)?;
    // The search of the whole series may need the memory of the proposals.
    drop(survey);

    let other_scales = meant.other_scales();
    let signal = search.signal.clone();
    let mut cycles = match meant.answer {
        Some(answer) => search.found(answer)?,
        None => search.none(fitted, meant.nearest.or(meant.others.into_iter().next()))?,
    };
    cycles.other_scales = other_scales;
    cycles.cautions = cautions(&signal, &cycles, false, meant.caution);
    Ok((cycles, ks))
}

/// The cycles at a given k, whatever the evidence.
pub(crate) fn at(settings: &Settings, signal: Signal, k: usize) -> Result<Cycles> {
    let settings = settings.clone().with_k(k)?;
    let search = Search::new(&settings, signal)?;
    let trace = &search.tame.trace;
    let longest = one_word::longest(&search.settings, &trace.word(0..trace.len()))?;
    let has_turn = longest.turns().next().is_some();
    let reading = given::read(&search.settings, &search.places(), trace, &longest)?;
    let reason = if has_turn { NoCycles::NoneFits } else { NoCycles::NoTurnAtK };
    let mut ledger = search.ledger;
    ledger.hold(longest.len(), size_of::<usize>())?;
    let zigzags = std::slice::from_ref(&reading.zigzag);
    let mut cycles = Cycles {
        merged: reading.merged,
        every_turn: reading.every_turn,
        reason: reading.zigzag.points.is_empty().then_some(reason),
        ..search.answer(zigzags, reading.score, ledger)?
    };
    cycles.add_rollercoaster(&search.signal, &search.tame.kept, zigzags, k, longest);
    cycles.cautions = cautions(&search.signal, &cycles, true, None);
    Ok(cycles)
}

/// The k that [`automatic`] chooses, or else that of the best other scale, within `max_k`.
pub(super) fn scale(settings: &Settings, word: &Word, max_k: usize) -> Result<Option<Scale>> {
    let search = Search::new(settings, Signal::new(word))?;
    let places = search.places();
    let survey = &search.survey(&FITTED, &places, None)?;
    let decision = Decoder { params: &FITTED.params, survey }.decide()?;
    let rhythms = decision.chosen.iter().chain(&decision.rival).chain(&decision.others);
    for rhythm in rhythms.filter(|rhythm| rhythm.score > 0.0) {
        if let Some(extremes) = search.extremes(Some(rhythm))?
            && let Some(Fit { k, k_low, k_high, .. }) = search.fit(&extremes)?.up_to(max_k)
        {
            return Ok(Some(Scale { k, k_low, k_high, has_cycles: true }));
        }
    }
    Ok(None)
}

impl Search<'_> {
    /// The k of the proposal that covers most at each scale, with two scales to a doubling.
    fn each_k(&self, decoder: Decoder) -> Result<Vec<usize>> {
        let scale = |judged: &Judged| (2.0 * log2(judged.period())) as usize;
        let mut all: Vec<_> =
            decoder.survey.all.iter().map(|it| (scale(it), it.cover(), it)).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        all.dedup_by_key(|it| it.0);
        let mut ks = Vec::new();
        for (_, _, judged) in all {
            if let Some(extremes) = self.extremes(decoder.doubted(judged).as_ref())? {
                ks.push(fit(&self.settings, &self.tame.trace, &extremes.zigzags, false)?.k);
            }
        }
        ks.sort_unstable();
        ks.dedup();
        Ok(ks)
    }

    /// The answer for the extremes that were meant, with the k that has their scale.
    ///
    /// The search at a small k takes about as long as the tables, and runs beside them. That at a
    /// large one has all the threads, and the memory of the trace.
    fn found(self, Named { mut extremes, fit: Fit { k, .. }, .. }: Named) -> Result<Cycles> {
        // Whether every turn is read depends on the rollercoaster, but only at this k.
        let is_wanted = self.signal.wants_rollercoaster || (extremes.every_turn && k == 3);
        let (len, mut settings) = (self.tame.trace.len(), self.settings.clone().with_k(k)?);
        settings.budget.memory =
            settings.budget.memory.saturating_sub(table_bytes(&extremes.zigzags));
        let is_beside = is_wanted
            && k <= DEAR_K
            && settings.budget.memory >= BYTES_FOR_SEARCH + len * size_of::<usize>();
        let tables = || self.answer(&extremes.zigzags, extremes.score, self.ledger);
        let (mut cycles, longest) = if is_beside {
            settings.budget.threads = (settings.budget.threads() - 1).max(1);
            self.ledger
                .both(len, tables, || one_word::longest(&settings, &self.tame.trace.word(0..len)))?
        } else {
            let cycles = tables()?;
            let keys = self.tame.trace.into_keys();
            settings.budget.memory += self.ledger.held - size_of_val(&keys[..]);
            let longest = is_wanted.then(|| one_word::longest(&settings, &Word::from(&keys)));
            (cycles, longest.transpose()?.unwrap_or_default())
        };

        let in_trace = |turn: Turn| match cycles.inverted {
            true => Turn { kind: turn.kind.opposite(), ..turn },
            false => turn,
        };
        let turns: Vec<Turn> = longest.turns().map(in_trace).collect();
        cycles.merged = extremes.zigzags.iter_mut().map(|it| it.match_turns(&turns)).sum();
        let points = extremes.zigzags.iter().flat_map(|it| &it.points);
        let matched = mean_of(points.map(|it| f64::from(it.turn.is_some()))).unwrap_or(0.0);
        cycles.every_turn = extremes.every_turn && k == 3 && matched < MOSTLY_MATCHED;
        cycles.add_rollercoaster(&self.signal, &self.tame.kept, &extremes.zigzags, k, longest);
        Ok(cycles)
    }

    /// The answer where no cycles are meant, with the scale that came nearest.
    fn none(&self, fitted: &Fitted, nearest: Option<Named>) -> Result<Cycles> {
        let mut none = blank(&self.signal, &self.tame);
        if self.signal.min_amplitude.is_some() {
            let signal =
                self.signal.clone().period(None).min_amplitude(None).without_rollercoaster();
            let (unasked, _) = automatic(&self.settings, fitted, signal, false)?;
            none.best_scale = unasked.k.and_then(|k| unasked.scale(k)).or(unasked.best_scale);
            none.reason = Some(NoCycles::NoneFits);
        } else if self.signal.period.is_some() {
            none.best_scale = nearest.and_then(|it| it.scale);
            none.reason = Some(NoCycles::NoneFits);
        } else if let Some(Named { extremes, fit: Fit { slack, .. }, scale: scale @ Some(_) }) =
            nearest
        {
            none.evidence =
                Evidence::new(&self.tame.trace, &extremes.zigzags, slack, extremes.score);
            none.best_scale = scale;
            none.reason = Some(NoCycles::LikeNoise);
        } else {
            none.reason = Some(NoCycles::TooFewTurns);
        }
        Ok(none)
    }

    /// The answer for zigzags, but for what it has from the rollercoaster.
    fn answer(&self, zigzags: &[Zigzag], score: f64, ledger: Ledger) -> Result<Cycles> {
        let evidence = Evidence::new(&self.tame.trace, zigzags, 1.0, score);
        Ok(Cycles {
            evidence: evidence.filter(|_| score.is_finite()),
            ..self.tabulate(zigzags, ledger)?
        })
    }
}

impl Cycles {
    /// Completes the answer for `zigzags` with the trace's rollercoaster for `k`, whose turns they
    /// know. `kept` maps the positions of the trace to those of the signal.
    fn add_rollercoaster(
        &mut self,
        signal: &Signal,
        kept: &Rows,
        zigzags: &[Zigzag],
        k: usize,
        mut longest: Rollercoaster,
    ) {
        let (mut peaks, mut valleys) = (self.peaks.iter_mut(), self.valleys.iter_mut());
        for point in zigzags.iter().flat_map(|it| &it.points) {
            let is_peak = (point.kind == TurnKind::Peak) != self.inverted;
            let extreme = if is_peak { peaks.next() } else { valleys.next() };
            extreme.expect("each point has its extreme").turn_index =
                signal.row_of(kept.row_of(point.turn.unwrap_or(point.at)));
        }
        if let Some(evidence) = &mut self.evidence {
            evidence.slack = slack(longest.runs().map(|run| run.levels), k);
        }
        for index in &mut longest.indices {
            *index = kept.row_of(*index);
        }
        (self.k, self.rollercoaster) = (Some(k), longest);
    }
}
