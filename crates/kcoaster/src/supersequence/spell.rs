//! From the table to the answer: its length, and then its letters, each as small as it can be.
//!
//! The table knows only runs that have two levels or more. So the *opening*, the first letter and
//! its repeats, is chosen here. After it, each letter is the smallest that begins a route on which
//! the answer still reaches its length.

use super::recurrence::{Cost, INFINITE};
use super::route::{Phase, Rank, Route};
use super::table::{END, Grid, Table};
use crate::automaton::State;
use crate::error::Result;
use crate::limits::Meter;

/// How the smallest of the shortest begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    /// The length of the whole answer. It is [`INFINITE`] or more if it is too great to be known.
    pub length: usize,
    letter: Rank,
    /// The most times that a shortest answer has this letter at its start.
    repeats: usize,
}

/// A letter that some word needs next, in one phase, and the fewest letters after it.
#[derive(Clone, Copy)]
struct Target {
    letter: Rank,
    phase: Phase,
    cost: Cost,
}

/// The last layer of the table that [`opening`] asks about.
pub(super) fn opening_depth(grid: &Grid) -> usize {
    let plateau = |word: &&[Rank]| word.iter().take_while(|&&letter| letter == word[0]).count();
    grid.words.iter().map(plateau).sum::<usize>().min(grid.last_layer)
}

pub(super) fn opening(grid: &Grid, table: &mut Table, meter: &Meter) -> Result<Opening> {
    let rule = grid.rule;
    if grid.last_layer == 0 {
        return Ok(Opening { length: rule.k, letter: 0, repeats: 1 });
    }
    let mut best = Opening { length: usize::MAX, letter: 0, repeats: 0 };
    let mut offer = |length: usize, letter: Rank, repeats: usize| {
        let merit = |opening: Opening| (opening.length, opening.letter, !opening.repeats);
        best = std::cmp::min_by_key(best, Opening { length, letter, repeats }, |&one| merit(one));
    };
    let memory = meter.reservation("the supersequence");
    let mut targets = memory.room(grid.words.len() * rule.ring())?;
    let root = vec![0; grid.words.len()];

    // The first letters are inserted, and lead in one run to a letter that is needed.
    list_targets(grid, table, &root, &mut targets)?;
    for &Target { letter, phase, cost } in &targets {
        let first = if phase.rising { 0 } else { letter + phase.levels as Rank - 1 };
        offer(phase.levels + cost as usize, first, 1);
    }

    // The first letter is needed, and may be repeated for as long as some word needs it.
    let mut tally = 0;
    for letter in grid.words.iter().map(|word| word[0]) {
        let mut positions = root.clone();
        let mut layer = 0;
        for repeats in 1..=if rule.strict { 1 } else { usize::MAX } {
            meter.tick(&mut tally, targets.capacity())?;
            match grid.advance(&mut positions, letter) {
                0 => break,
                moved => layer += moved,
            }
            if layer < grid.last_layer {
                list_targets(grid, table, &positions, &mut targets)?;
            }
            for phase in phases(grid, rule.start(), letter) {
                let rest = match layer == grid.last_layer {
                    true => Some(phase.lacks(rule)),
                    false => targets.iter().map(|to| total(grid, phase, letter, to).1).min(),
                };
                offer(repeats + rest.unwrap_or(INFINITE as usize), letter, repeats);
            }
        }
    }
    Ok(best)
}

/// Appends the letters of the smallest of the shortest to the empty `letters`.
pub(super) fn spell(
    grid: &Grid,
    table: &mut Table,
    opening: Opening,
    letters: &mut Vec<Rank>,
    meter: &Meter,
) -> Result<()> {
    let rule = grid.rule;
    let memory = meter.reservation("the supersequence");
    // Those on a shortest way to finish. They only get fewer until some word moves on.
    let mut targets = memory.room(grid.words.len() * rule.ring())?;
    let mut positions = vec![0; grid.words.len()];
    let mut layer = 0;
    let mut letter = opening.letter;
    let mut state = rule.start();
    let mut tally = 0;
    loop {
        letters.push(letter);
        let need = opening.length - letters.len();
        let moved = grid.advance(&mut positions, letter);
        layer += moved;
        if need == 0 {
            debug_assert!(layer == grid.last_layer && rule.accepts(state));
            return Ok(());
        }
        let mut next = Rank::MAX;
        if letters.len() < opening.repeats && state == rule.start() {
            next = letter;
        }
        if layer == grid.last_layer {
            for phase in phases(grid, state, letter) {
                next = next.min(phase.finishing_letter(rule, letter));
            }
        } else {
            if moved > 0 || letters.len() == 1 {
                list_targets(grid, table, &positions, &mut targets)?;
            }
            meter.tick(&mut tally, 8 * targets.len())?;
            targets.retain(|target| {
                let mut shortest = false;
                for phase in phases(grid, state, letter) {
                    let (route, length) = total(grid, phase, letter, target);
                    if length == need {
                        shortest = true;
                        next =
                            next.min(route.first_letter(rule, phase.rising, letter, target.letter));
                    }
                }
                shortest
            });
        }
        debug_assert!((0..=grid.top).contains(&next), "no route has the length that is left");
        state = rule.next(state, next.cmp(&letter)).expect("a route obeys the automaton");
        letter = next;
    }
}

/// The phases that `letter` may be in. Before the first run, that is either direction with room.
#[inline]
fn phases(grid: &Grid, state: State, letter: Rank) -> impl Iterator<Item = Phase> + use<> {
    let Grid { rule, top, .. } = *grid;
    let phases = if state == rule.start() {
        let start = |rising| Phase { rising, levels: 1 };
        [true, false].map(|rising| Some(start(rising)).filter(|p| p.is_viable(rule, letter, top)))
    } else {
        [Some(Phase::of(rule, state)), None]
    };
    phases.into_iter().flatten()
}

/// The route from `letter` to a target, and the letters from there to the end.
#[inline]
fn total(grid: &Grid, phase: Phase, letter: Rank, target: &Target) -> (Route, usize) {
    let route = Route::between(grid.rule, phase, target.letter - letter, target.phase);
    (route, route.len(grid.rule) + target.cost as usize)
}

/// Replaces `targets` by those of the cell at `positions`.
#[inline]
fn list_targets(
    grid: &Grid,
    table: &mut Table,
    positions: &[usize],
    targets: &mut Vec<Target>,
) -> Result<()> {
    targets.clear();
    for ((word, &position), entry) in
        grid.words.iter().zip(positions).zip(table.entries(positions)?)
    {
        let letter = word[position];
        for (state, &cost) in entry.iter().enumerate().filter(|&(_, &cost)| cost < INFINITE) {
            debug_assert_ne!(letter, END);
            targets.push(Target { letter, phase: Phase::of(grid.rule, state), cost });
        }
    }
    Ok(())
}
