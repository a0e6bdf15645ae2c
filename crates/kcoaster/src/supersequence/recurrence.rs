//! One entry of the table from those after it: for each phase, the least over the next letters and
//! their phases of the route's length plus the cost from there.
//!
//! This is [`Route::between`](super::route::Route::between) for all pairs of phases at once. A route
//! with a turn costs what closes the open run plus what arrives, so one minimum over the arrivals
//! serves every phase. A straight route gains at most as many levels as the gap is wide, which is a
//! minimum over a window.
//!
//! Within a direction, state i has i + 2 levels. Arriving in it from a turn takes i + 1 letters, and
//! closing its run takes `finished - i`, where `finished` is the state with k levels.
//!
//! A monotone queue would find the minima over the window in O(k). Doubling the window costs a factor
//! of log k instead, but has no branch, so a vector can take many cells at once.
//!
//! # Why it is right
//!
//! A *cell* x counts the letters of each word that have been placed. Word w then needs its letter
//! a = a(w, x), and placing that leads to the cell y. Words that take the same letter of the answer do
//! so in the order of their numbers. Let C(x, w, p) be the fewest letters that must follow when w takes
//! a in the phase p. It is infinite if w is finished or p is not viable at a. If every word is finished
//! in y, it is the k − h letters that close the run. Otherwise it is the least of these:
//!
//! ```text
//! C(y, v, p)                                for each word v > w that needs a in y
//! route(p, a(v, y) − a, q) + C(y, v, q)     for each word v and each phase q
//! ```
//!
//! Take a shortest continuation. If a later word takes a too, the first line has its length, with v
//! the first such word. If not, cut it after its first letter that some word takes, and let v be the
//! first to take it. That letter has a viable phase q. The part up to the cut is no shorter than the
//! route, and by induction the rest is no shorter than C(y, v, q). Conversely each term is the length
//! of a real continuation, since no word takes one letter twice.
//!
//! # An example
//!
//! Take the word 1 2 1 2, the alphabet 1 to 3, and k = 3. The viable phases are (↓, 3) at 1, (↑, 2)
//! and (↓, 2) at 2, and (↑, 3) at 3.
//!
//! | Letter | Phase | Best route to the next letter | Its letters | C |
//! |---|---|---|---|---|
//! | fourth, 2 | (↑, 2) or (↓, 2) | none; one letter closes the run | | 1 |
//! | third, 1 | (↓, 3) | one turn, to (↑, 2) | 2 | 1 + 1 = 2 |
//! | second, 2 | (↓, 2) | straight, to (↓, 3) | 1 | 1 + 2 = 3 |
//! | second, 2 | (↑, 2) | one turn, to (↓, 3) | 3 2 1 | 3 + 2 = 5 |
//! | first, 1 | (↓, 3) | to (↑, 2) or to (↓, 2) | 2, or 2 3 2 | 1 + 5 = 3 + 3 = 6 |
//!
//! An opening that falls to the first 1 costs 3 + 6. One that starts with it costs 1 + 6, and spells
//! 1 2 3 2 1 2 3.

use super::lanes::{Cost, INFINITE, Lanes};
use super::route::Rank;

/// The costs of one entry in each lane, while they are being lowered.
pub(super) struct Entry<'a, L: Lanes> {
    lanes: L,
    /// The states of a direction.
    half: usize,
    /// For each state on the ring, the least cost so far.
    least: &'a mut [L::Value],
    /// For each state on the ring, the cost from the next letter.
    onward: &'a mut [L::Value],
}

impl<'a, L: Lanes> Entry<'a, L> {
    /// An entry with no way to finish. `scratch` has two values for each state on the ring.
    #[inline(always)]
    pub fn new(lanes: L, scratch: &'a mut [L::Value]) -> Self {
        let (least, onward) = scratch.split_at_mut(scratch.len() / 2);
        least.fill(lanes.splat(INFINITE.into()));
        Entry { lanes, half: least.len() / 2, least, onward }
    }

    #[inline(always)]
    fn count(&self, count: usize) -> L::Value {
        self.lanes.splat(count as Rank)
    }

    /// No word needs another letter, so only the run is left to finish.
    #[inline(always)]
    pub fn finish(&mut self) {
        for state in 0..self.half {
            let closing = self.count(self.half - 1 - state);
            self.least[state] = closing;
            self.least[self.half + state] = closing;
        }
    }

    /// Takes the routes to a letter that is `gap` higher, whose costs are `pitch` apart in `costs`.
    /// If it is the same letter, `repeat` is what that costs, if it is allowed.
    #[inline(always)]
    pub fn offer(&mut self, gap: L::Value, costs: &[Cost], pitch: usize, repeat: Option<usize>) {
        let half = self.half;
        let zero = self.count(0);
        let infinite = self.count(INFINITE as usize);
        for (state, onward) in self.onward.iter_mut().enumerate() {
            *onward = self.lanes.load(&costs[state * pitch..]);
        }
        let fall = L::sub(zero, gap);
        if let Some(repeat) = repeat {
            let repeat = L::if_at_least(L::min(gap, fall), zero, self.count(repeat), infinite);
            for state in 0..2 * half {
                self.lower(state, L::add(self.onward[state], repeat));
            }
        }
        let [rising, falling] = [self.arrival(0, gap), self.arrival(half, fall)];
        self.turn(0, rising.0, falling);
        self.turn(half, falling.0, rising);
        self.go_straight(0, gap);
        self.go_straight(half, fall);
    }

    #[inline(always)]
    fn lower(&mut self, state: usize, cost: L::Value) {
        self.least[state] = L::min(self.least[state], cost);
    }

    /// The least cost from a turn on, in the direction whose first state is `side`: from a turn that
    /// is far enough away, and from one on the spot, which is `along` behind the next letter.
    #[inline(always)]
    fn arrival(&self, side: usize, along: L::Value) -> (L::Value, L::Value) {
        let mut from_afar = self.count(INFINITE as usize);
        let mut on_the_spot = from_afar;
        for state in 0..self.half {
            let letters = self.count(state + 1);
            from_afar = L::min(from_afar, L::add(self.onward[side + state], letters));
            on_the_spot = L::if_at_least(along, letters, from_afar, on_the_spot);
        }
        (from_afar, on_the_spot)
    }

    /// The routes with two turns, which arrive in the `same` direction, and those with one.
    #[inline(always)]
    fn turn(
        &mut self,
        side: usize,
        same: L::Value,
        (from_afar, on_the_spot): (L::Value, L::Value),
    ) {
        let finished = self.half - 1;
        let two_turns = L::add(same, self.count(self.half));
        for state in 0..finished {
            let closing = self.count(finished - state);
            self.lower(side + state, L::add(closing, L::min(from_afar, two_turns)));
        }
        let one_turn = L::min(on_the_spot, L::add(from_afar, self.count(1)));
        self.lower(side + finished, L::min(one_turn, two_turns));
    }

    /// The routes without a turn, to a letter that is `along` ahead. Overwrites `onward` on this side.
    #[inline(always)]
    fn go_straight(&mut self, side: usize, along: L::Value) {
        let finished = self.half - 1;
        let one = self.count(1);
        // Up to `along - 1` letters fit between, and each is one more level. A pass allows `step` more
        // of them in the lanes that have room. Steps of 1, 2, 4, ..., 4, 2, 1 add up to any number, and
        // none is more than one above the sum before it, so no count in between is missed.
        let mut room = L::min(L::sub(along, one), self.count(finished - 1));
        let passes = usize::BITS - (finished - 1).leading_zeros();
        for pass in 0..2 * passes {
            let step = 1 << pass.min(2 * passes - 1 - pass);
            let letters = self.count(step);
            if L::may_be_at_least(room, letters) {
                let added = L::if_at_least(room, letters, letters, self.count(INFINITE as usize));
                for state in side + 1..side + self.half - step {
                    self.onward[state] =
                        L::min(self.onward[state], L::add(self.onward[state + step], added));
                }
                room = L::if_at_least(room, letters, L::sub(room, letters), room);
            }
        }
        let last = L::if_at_least(along, one, one, self.count(INFINITE as usize));
        for state in 0..self.half {
            self.lower(side + state, L::add(self.onward[side + finished.min(state + 1)], last));
        }
    }

    /// Stores the costs `pitch` apart, for a letter with this much room `below` and `above` it. Those
    /// of phases that are not viable are infinite.
    #[inline(always)]
    pub fn store(self, below: L::Value, above: L::Value, costs: &mut [Cost], pitch: usize) {
        let infinite = self.count(INFINITE as usize);
        for (side, behind, ahead) in [(0, below, above), (self.half, above, below)] {
            for state in 0..self.half {
                let mut cost = self.least[side + state];
                cost = L::if_at_least(behind, self.count(state + 1), cost, infinite);
                cost = L::if_at_least(ahead, self.count(self.half - 1 - state), cost, infinite);
                L::store(cost, &mut costs[(side + state) * pitch..]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::Rule;
    use crate::supersequence::lanes::Scalar;
    use crate::supersequence::route::{Phase, Route};

    #[test]
    fn the_shared_minima_are_those_over_all_routes() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let rule = Rule { k: rng.usize(3..40), strict: rng.bool() };
            let gap = rng.i64(-45..=45) / rng.i64(1..5);
            let cost = |_| if rng.u8(..4) == 0 { INFINITE } else { rng.i32(0..100) };
            let onward: Vec<Cost> = (0..rule.ring()).map(cost).collect();
            let mut scratch = vec![0; 2 * rule.ring()];
            let mut entry = Entry::new(Scalar, &mut scratch);
            entry.offer(gap, &onward, 1, (!rule.strict).then_some(1));
            for from in 0..rule.ring() {
                let total = |to: usize| {
                    let route =
                        Route::between(rule, Phase::of(rule, from), gap, Phase::of(rule, to));
                    route.len as Rank + Rank::from(onward[to])
                };
                let least = (0..rule.ring()).map(total).fold(INFINITE.into(), Rank::min);
                assert_eq!(entry.least[from], least, "{rule:?}, gap {gap}, state {from}");
            }
        }
    }
}
