//! The searches for cycles, step by step.

use super::answer::{Cycles, NoCycles, OtherScale};
use super::caution::cautions;
use super::choose::{Found, choose};
use super::ladder::search;
use super::reading::Reader;
use super::signal::Signal;
use super::table::{blank, tabulate};
use super::trace::Trace;
use super::wild::{Tame, tame};
use crate::error::Result;
use crate::settings::Settings;

/// About what is held for each value beside a search: the trace, and the turns read from it.
const BYTES_PER_VALUE: usize = Trace::BYTES_PER_VALUE + 40;

/// The cycles at the k that the evidence points to.
pub(crate) fn automatic(settings: &Settings, signal: Signal) -> Result<Cycles> {
    let (settings, signal, tame) = prepare(settings, signal)?;
    let choice = choose(&settings, &tame.trace, usize::MAX)?;
    let mut best = choice.best;
    let mut real = Vec::new();
    for scale in &choice.scales {
        // A scale that was found on a sample must hold on the whole.
        let cycles = read(&settings, &signal, &tame, scale.k)?;
        if cycles.evidence.is_some_and(|evidence| evidence.is_enough()) {
            real.push(cycles);
        } else {
            best = cycles.evidence;
        }
    }
    if real.is_empty() {
        let reason = if best.is_some() { NoCycles::LikeNoise } else { NoCycles::TooFewTurns };
        let mut none = Cycles { evidence: best, reason: Some(reason), ..blank(&signal, &tame) };
        none.cautions = cautions(&signal, &none)?;
        return Ok(none);
    }
    let mut chosen = real.remove(0);
    chosen.other_scales = real.iter().filter_map(other_scale).collect();
    chosen.other_scales.sort_by_key(|scale| scale.k);
    Ok(chosen)
}

/// The cycles at a given k, whatever the evidence.
pub(crate) fn at(settings: &Settings, signal: Signal, k: usize) -> Result<Cycles> {
    let (settings, signal, tame) = prepare(&settings.clone().with_k(k)?, signal)?;
    read(&settings, &signal, &tame, k)
}

/// The k that [`automatic`] chooses if it may try none above `max_k`.
pub(super) fn scale(settings: &Settings, signal: Signal, max_k: usize) -> Result<Option<Found>> {
    let (settings, signal, tame) = prepare(settings, signal)?;
    for scale in choose(&settings, &tame.trace, max_k)?.scales {
        if read(&settings, &signal, &tame, scale.k)?.evidence.is_some_and(|all| all.is_enough()) {
            return Ok(Some(scale));
        }
    }
    Ok(None)
}

/// Checks the signal, and sets its wild values aside. The finder that comes back has the memory
/// that is left for searches.
fn prepare<'a>(
    settings: &Settings,
    mut signal: Signal<'a>,
) -> Result<(Settings, Signal<'a>, Tame)> {
    signal.word = signal.word.checked()?;
    signal.period.map(|period| period.in_rows(&signal)).transpose()?;
    signal.min_amplitude.map(|least| least.check(&signal)).transpose()?;
    let needed = signal.word.len().saturating_mul(BYTES_PER_VALUE);
    settings.budget.afford("the search for cycles", needed)?;
    let mut settings = settings.clone();
    settings.budget.memory -= signal.word.len() * Trace::BYTES_PER_VALUE;
    let tame = tame(&settings, &signal)?;
    Ok((settings, signal, tame))
}

fn read(settings: &Settings, signal: &Signal, tame: &Tame, k: usize) -> Result<Cycles> {
    let mut longest = search(settings, &tame.trace, k)?;
    let reading = Reader::new(&tame.trace, &settings.budget).read(&longest, k)?;
    let table = tabulate(signal, tame, std::slice::from_ref(&reading.zigzag), &settings.budget)?;
    for index in &mut longest.indices {
        *index = tame.kept.row_of(*index);
    }
    let mut cycles = Cycles {
        k: Some(k),
        evidence: reading.measures.map(|measures| measures.evidence),
        merged: reading.merged,
        every_turn: reading.every_turn,
        rollercoaster: longest,
        reason: reading.zigzag.points.is_empty().then_some(NoCycles::NoTurnAtK),
        ..table
    };
    cycles.cautions = cautions(signal, &cycles)?;
    Ok(cycles)
}

fn other_scale(cycles: &Cycles) -> Option<OtherScale> {
    Some(OtherScale {
        k: cycles.k?,
        period: cycles.period?,
        period_time: cycles.period_time,
        peaks: cycles.peaks.len(),
    })
}
