//! From the table to the answer: its length, and then its letters, each as small as it can be.
//!
//! The table knows only runs that have two levels or more. So the *opening*, the first letter and
//! its repeats, is chosen here. After it, each letter is the smallest that begins a route on which
//! the answer still reaches its length.
//!
//! There are two kinds of opening:
//!
//! - No word needs the first letter. A shortest answer then reaches its first needed letter in one
//!   run, since any runs before that could be deleted. It costs the levels of that run plus the entry.
//! - Some word needs it. Each repeat is needed too, or it could be deleted, so there are no more than
//!   in the longest opening plateau of a word, and none in the strict case. From there the routes hold
//!   with one level, in each direction that has room for k.
//!
//! Each letter moves on every word that needs it, which never hurts. The smallest first letter of a
//! route has a closed form. A rise takes the next letter, unless it is a peak that must leave room for
//! the fall. A fall goes as low as leaves room for its remaining letters.

use std::array::from_fn;
use std::cmp::Ordering::{Equal, Greater, Less};
use std::hint::select_unpredictable;

use super::grid::Grid;
use super::lanes::{Cost, INFINITE};
use super::route::{Phase, Rank, Route};
use super::table::Table;
use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::Meter;

/// How the smallest of the shortest begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    /// The length of the whole answer. It is [`INFINITE`] or more if it is too great to be known.
    pub length: usize,
    letter: Rank,
    /// How often that letter is written.
    repeats: usize,
    /// The letter after those.
    next: Rank,
}

impl Opening {
    /// Keeps the shorter opening, or of two equally short the one that spells the smaller word.
    fn offer(&mut self, other: Opening) {
        // Stepping down is best done early, and stepping up late.
        let order = |one: &Opening| {
            let rises = one.next > one.letter;
            let repeats = if rises { usize::MAX - one.repeats } else { one.repeats };
            (one.length, one.letter, rises, repeats, one.next)
        };
        if order(&other) < order(self) {
            *self = other;
        }
    }
}

/// A letter that some word needs next, in one phase, and the fewest letters after it.
#[derive(Clone, Copy)]
struct Target {
    letter: Rank,
    state: State,
    cost: Cost,
}

impl Target {
    /// The letters after `letter` in `phase` by way of this target, and the smallest first of them.
    #[inline(always)]
    fn reach(self, rule: Rule, phase: Phase, letter: Rank) -> (usize, Rank) {
        // No gap beyond k makes a difference. The cost at the end mark is infinite whatever the route.
        let gap = (self.letter - letter).max(-(rule.k as Rank));
        let route = Route::between(rule, phase, gap, Phase::of(rule, self.state));
        (route.len + self.cost as usize, route.first_letter(letter, self.letter))
    }
}

/// Visits each target of the cell at `positions`, whose costs are `costs`.
#[inline(always)]
fn each_target(grid: &Grid, positions: &[usize], costs: &[Cost], mut visit: impl FnMut(Target)) {
    let rule = grid.rule;
    for (w, &position) in positions.iter().enumerate() {
        let letter = grid.words[w][position];
        for state in 0..rule.ring() {
            let cost = costs[(w * rule.ring() + state) * grid.pitch];
            visit(Target { letter, state, cost });
        }
    }
}

/// The last layer of the table that [`opening`] asks about.
pub(super) fn opening_depth(grid: &Grid) -> usize {
    let plateau = |word: &&[Rank]| word.iter().take_while(|&&letter| letter == word[0]).count();
    grid.words.iter().map(plateau).sum::<usize>().min(grid.last_layer)
}

pub(super) fn opening(grid: &Grid, table: &mut Table, meter: &Meter) -> Result<Opening> {
    let Grid { rule, top, last_layer, .. } = *grid;
    if last_layer == 0 {
        return Ok(Opening { length: rule.k, letter: 0, repeats: 1, next: 1 });
    }
    let mut best = Opening { length: INFINITE as usize, letter: 0, repeats: 0, next: 0 };
    let root = vec![0; grid.words.len()];

    // The first letters are inserted, and lead in one run to a letter that is needed.
    each_target(grid, &root, table.cell(&root, 0)?, |target| {
        if target.cost < INFINITE {
            let Phase { rising, levels } = Phase::of(rule, target.state);
            let first = if rising { 0 } else { target.letter + (levels - 1) as Rank };
            let (rest, next) = target.reach(rule, Phase { rising, levels: 1 }, first);
            best.offer(Opening { length: 1 + rest, letter: first, repeats: 1, next });
        }
    });

    // The first letter is needed, and may be repeated for as long as some word needs it.
    let mut tally = 0;
    for letter in grid.words.iter().map(|word| word[0]) {
        let mut positions = root.clone();
        let mut layer = 0;
        for repeats in 1..=if rule.strict { 1 } else { usize::MAX } {
            meter.tick(&mut tally, positions.len() * rule.ring())?;
            match grid.advance(&mut positions, letter) {
                0 => break,
                moved => layer += moved,
            }
            let phases = [true, false].map(|rising| Phase { rising, levels: 1 });
            for phase in phases.into_iter().filter(|phase| phase.is_viable(rule, letter, top)) {
                let mut offer = |(rest, next): (usize, Rank)| {
                    best.offer(Opening { length: repeats + rest, letter, repeats, next });
                };
                if layer == last_layer {
                    offer((phase.lacks(rule), phase.finishing_letter(rule, letter)));
                } else {
                    let costs = table.cell(&positions, layer)?;
                    each_target(grid, &positions, costs, |target| {
                        offer(target.reach(rule, phase, letter));
                    });
                }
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
    let mut positions = vec![0; grid.words.len()];
    let mut layer = 0;
    for _ in 0..opening.repeats {
        letters.push(opening.letter);
        layer += grid.advance(&mut positions, opening.letter);
    }
    let state = rule.next(rule.start(), opening.next.cmp(&opening.letter));
    let state = state.expect("any step begins a run");
    let mut pen = Pen { grid, letters, positions, layer, state, length: opening.length };
    pen.write(opening.next);

    if let ([_], 3) = (&grid.words[..], rule.k) {
        pen.repair(table, meter)?;
    }
    pen.follow(table, meter)?;
    while pen.need() > 0 {
        pen.then(pen.phase().finishing_letter(rule, pen.last()));
    }
    debug_assert!(pen.layer == grid.last_layer && rule.accepts(pen.state));
    Ok(())
}

/// The answer so far, past its opening, and the cell that it has reached.
struct Pen<'a> {
    grid: &'a Grid<'a>,
    letters: &'a mut Vec<Rank>,
    positions: Vec<usize>,
    layer: usize,
    state: State,
    length: usize,
}

impl Pen<'_> {
    fn need(&self) -> usize {
        self.length - self.letters.len()
    }

    fn last(&self) -> Rank {
        self.letters[self.letters.len() - 1]
    }

    fn phase(&self) -> Phase {
        Phase::of(self.grid.rule, self.state)
    }

    fn write(&mut self, letter: Rank) {
        self.letters.push(letter);
        self.layer += self.grid.advance(&mut self.positions, letter);
    }

    fn then(&mut self, letter: Rank) {
        let state = self.grid.rule.next(self.state, letter.cmp(&self.last()));
        self.state = state.expect("a route obeys the automaton");
        self.write(letter);
    }

    /// Writes letters until every word is finished.
    fn follow(&mut self, table: &mut Table, meter: &Meter) -> Result<()> {
        let Grid { rule, last_layer, .. } = *self.grid;
        let memory = meter.reservation("the supersequence");
        let mut targets = memory.room(self.positions.len() * rule.ring())?;
        let mut tally = 0;
        while self.layer < last_layer {
            let layer = self.layer;
            let costs = table.cell(&self.positions, layer)?;
            targets.clear();
            each_target(self.grid, &self.positions, costs, |target| {
                if target.cost as usize <= self.need() {
                    targets.push(target);
                }
            });
            // Until some word moves on, the targets on a shortest way to finish only get fewer.
            while self.layer == layer {
                meter.tick(&mut tally, 8 * targets.len())?;
                let mut next = Rank::MAX;
                targets.retain(|target| {
                    let (rest, first) = target.reach(rule, self.phase(), self.last());
                    if rest == self.need() {
                        next = next.min(first);
                    }
                    rest == self.need()
                });
                debug_assert!(!targets.is_empty(), "no route has the length that is left");
                self.then(next);
            }
        }
        Ok(())
    }

    /// [`follow`](Pen::follow) for one word and k = 3. Which route is taken is as good as random, so
    /// this looks all four up and chooses without a branch.
    fn repair(&mut self, table: &mut Table, meter: &Meter) -> Result<()> {
        const STATES: usize = 4;
        const FAR: Rank = 2;
        let Grid { rule, last_layer, .. } = *self.grid;
        // By state, then by gap or step, then by the state arrived in.
        let routes: [[[Route; STATES]; 2 * FAR as usize + 1]; STATES] = from_fn(|from| {
            let from = Phase::of(rule, from);
            from_fn(|gap| {
                from_fn(|to| Route::between(rule, from, gap as Rank - FAR, Phase::of(rule, to)))
            })
        });
        let moves: [[State; 3]; STATES] = from_fn(|from| {
            [Less, Equal, Greater].map(|step| rule.next(from, step).unwrap_or(from))
        });

        let word = self.grid.words[0];
        let mut letter = self.last();
        let mut state = self.state;
        let mut at = self.layer;
        while at < last_layer {
            let (held, costs) = table.line(at)?;
            meter.check()?;
            let costs = costs.as_chunks::<STATES>().0;
            while at < held.end {
                let need = self.need();
                let needed = word[at];
                let gap = (needed - letter).clamp(-FAR, FAR);
                let mut next = Rank::MAX;
                for (route, &cost) in
                    routes[state][(gap + FAR) as usize].iter().zip(&costs[at - held.start])
                {
                    let first = route.first_letter(letter, needed);
                    next = next.min(select_unpredictable(
                        route.len + cost as usize == need,
                        first,
                        Rank::MAX,
                    ));
                }
                state = moves[state][(next.cmp(&letter) as isize + 1) as usize];
                letter = next;
                at += usize::from(letter == needed);
                self.letters.push(letter);
            }
        }
        self.state = state;
        self.positions[0] = at;
        self.layer = at;
        Ok(())
    }
}
