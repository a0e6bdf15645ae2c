//! From a reading to the table of cycles, in the rows and the times of the signal.

use std::ops::Range;

use super::answer::{Cycle, Cycles, Extreme, NoCycles};
use super::reading::Reading;
use super::signal::Signal;
use super::trace::median;
use super::wild::Tame;
use crate::answer::rollercoaster::Rollercoaster;
use crate::answer::runs::TurnKind;

/// An answer that has the signal's wild rows, and nothing else yet.
pub(super) fn blank(signal: &Signal, tame: &Tame) -> Cycles {
    Cycles { wild: tame.wild.iter().map(|&at| signal.row_of(at)).collect(), ..Cycles::default() }
}

/// The answer for a reading of `longest`, which is the tame trace's rollercoaster for `k`.
pub(super) fn tabulate(
    signal: &Signal,
    tame: &Tame,
    k: usize,
    mut longest: Rollercoaster,
    reading: &Reading,
) -> Cycles {
    let mut extremes = Vec::new();
    for point in &reading.zigzag.points {
        let position = tame.kept.row_of(point.at);
        extremes.push(Extreme {
            kind: point.kind,
            index: signal.row_of(position),
            position,
            value: signal.value(position),
            turn_index: signal.row_of(tame.kept.row_of(point.turn)),
            provisional: false,
        });
    }
    let half_period = reading.measures.map_or(f64::INFINITY, |measures| measures.period / 2.0);
    let holes = holes(signal, half_period);
    mark_provisional(&mut extremes, &holes);

    let is_whole = |three: &&[Extreme]| !spans_hole(&holes, three[0].index, three[2].index);
    let starting_at = |kind| extremes.windows(3).filter(move |three| three[0].kind == kind);
    let cycles: Vec<Cycle> =
        starting_at(TurnKind::Valley).filter(is_whole).map(|three| cycle(signal, three)).collect();
    let typical = if cycles.is_empty() { TurnKind::Peak } else { TurnKind::Valley };
    let spans = starting_at(typical).filter(is_whole).map(|three| (three[0].index, three[2].index));

    for index in &mut longest.indices {
        *index = tame.kept.row_of(*index);
    }
    let of_kind = |kind| extremes.iter().filter(|extreme| extreme.kind == kind).copied().collect();
    Cycles {
        k: Some(k),
        peaks: of_kind(TurnKind::Peak),
        valleys: of_kind(TurnKind::Valley),
        period: median(spans.clone().map(|(from, to)| (to - from) as f64)),
        period_time: median(spans.filter_map(|(from, to)| signal.times?.elapsed(from, to))),
        broken: starting_at(TurnKind::Valley).count() - cycles.len(),
        cycles,
        evidence: reading.measures.map(|measures| measures.evidence),
        merged: reading.merged,
        every_turn: reading.every_turn,
        rollercoaster: longest,
        reason: extremes.is_empty().then_some(NoCycles::NoTurnAtK),
        ..blank(signal, tame)
    }
}

fn cycle(signal: &Signal, three: &[Extreme]) -> Cycle {
    let [start, peak, end] = [0, 1, 2].map(|i| three[i].index);
    let size = |i: usize| signal.size(three[i].position);
    let elapsed = |from, to| signal.times?.elapsed(from, to);
    Cycle {
        start,
        peak,
        end,
        amplitude: size(1) - size(0).midpoint(size(2)),
        rise: peak - start,
        fall: end - peak,
        duration: end - start,
        rise_time: elapsed(start, peak),
        fall_time: elapsed(peak, end),
        duration_time: elapsed(start, end),
        provisional: three.iter().any(|extreme| extreme.provisional),
    }
}

/// The places where a turn may have gone unseen, each from the row before it to the row after it,
/// in order: the holes in time, and the stretches of at least `least_missing` missing rows.
fn holes(signal: &Signal, least_missing: f64) -> Vec<Range<usize>> {
    let in_time = signal.times.iter().flat_map(|times| times.holes());
    let mut holes: Vec<Range<usize>> = in_time.map(|hole| hole.before..hole.after).collect();
    let gaps = signal.rows.map_or(&[][..], |rows| rows.gaps());
    for missing in gaps.chunk_by(|a, b| a == b) {
        let next = missing[0];
        if missing.len() as f64 >= least_missing && 0 < next && next < signal.word.len() {
            holes.push(signal.row_of(next - 1)..signal.row_of(next));
        }
    }
    holes.sort_unstable_by_key(|hole| hole.start);
    holes
}

/// Whether a hole starts between two rows that have values. If so, it ends between them too.
fn spans_hole(holes: &[Range<usize>], from: usize, to: usize) -> bool {
    let next = holes.partition_point(|hole| hole.start < from);
    holes.get(next).is_some_and(|hole| hole.start < to)
}

/// An extreme is the highest or lowest between its neighbours. So it is provisional when it lacks
/// a neighbour, or has a hole between itself and one.
fn mark_provisional(extremes: &mut [Extreme], holes: &[Range<usize>]) {
    for i in 0..extremes.len() {
        let neighbours = i.checked_sub(1).map(|before| &extremes[before]).zip(extremes.get(i + 1));
        extremes[i].provisional =
            neighbours.is_none_or(|(before, after)| spans_hole(holes, before.index, after.index));
    }
}
