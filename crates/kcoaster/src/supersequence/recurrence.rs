//! One entry of the table from those after it: for each phase, the least over the next letters and
//! their phases of the route's length plus the cost from there.
//!
//! [`Lookup`] reads the lengths of the routes from a small table, which suits a small k. [`Minima`]
//! shares the minima between phases, and takes time linear in k. They give the same costs.

use super::route::{Phase, Rank, Route};
use crate::automaton::Rule;

/// A number of letters, at most [`INFINITE`].
pub(super) type Cost = u32;

/// No way to finish. A route has under 3k letters and k is below this, so no sum overflows.
pub(super) const INFINITE: Cost = 1 << 30;

pub(super) trait Recurrence {
    /// The costs in an entry: one for each state on the ring, and then any padding.
    fn width(&self) -> usize;

    /// Writes the entry at `to` for `letter`. The words then need the letters `next`, whose entries
    /// begin at `from`. Both places count entries, not costs.
    fn fill(&mut self, costs: &mut [Cost], to: usize, letter: Rank, next: &[Rank], from: usize);
}

/// Writes the entry for the last letter that the words need: only its run is left to finish.
pub(super) fn finish(rule: Rule, top: Rank, letter: Rank, entry: &mut [Cost]) {
    entry.fill(INFINITE);
    for (state, cost) in entry[..rule.ring()].iter_mut().enumerate() {
        let phase = Phase::of(rule, state);
        if phase.is_viable(rule, letter, top) {
            *cost = phase.lacks(rule) as Cost;
        }
    }
}

/// The recurrence as a product of a matrix and a vector, with (min, +) for (+, *).
///
/// It serves up to `WIDTH` states. Then k - 1 is at most `WIDTH / 2`, and no gap or room beyond that
/// makes a difference.
pub(super) struct Lookup<const WIDTH: usize> {
    top: Rank,
    /// By gap and then by the state arrived in, the length of the route from each state.
    lengths: Vec<[[Cost; WIDTH]; WIDTH]>,
    /// By the room below a letter and above it, 0 for each viable state and `INFINITE` for others.
    floors: Vec<[Cost; WIDTH]>,
}

impl<const WIDTH: usize> Lookup<WIDTH> {
    const FAR: Rank = WIDTH as Rank / 2;

    pub fn new(rule: Rule, top: Rank) -> Self {
        debug_assert!(rule.ring() <= WIDTH);
        let phase = |state: usize| (state < rule.ring()).then(|| Phase::of(rule, state));
        let mut lengths = Vec::new();
        for gap in -Self::FAR..=Self::FAR {
            lengths.push(std::array::from_fn(|to| {
                std::array::from_fn(|from| match phase(from).zip(phase(to)) {
                    Some((from, to)) => Route::between(rule, from, gap, to).len(rule) as Cost,
                    None => 0,
                })
            }));
        }
        let mut floors = Vec::new();
        for below in 0..=Self::FAR {
            for above in 0..=Self::FAR {
                floors.push(std::array::from_fn(|state| match phase(state) {
                    Some(phase) if phase.is_viable(rule, below, below + above) => 0,
                    _ => INFINITE,
                }));
            }
        }
        Lookup { top, lengths, floors }
    }
}

impl<const WIDTH: usize> Recurrence for Lookup<WIDTH> {
    #[inline(always)]
    fn width(&self) -> usize {
        WIDTH
    }

    #[inline(always)]
    fn fill(&mut self, costs: &mut [Cost], to: usize, letter: Rank, next: &[Rank], from: usize) {
        let entries = costs.as_chunks_mut::<WIDTH>().0;
        let mut least = [INFINITE; WIDTH];
        for (&next, onward) in next.iter().zip(&entries[from..from + next.len()]) {
            let gap = (next - letter).clamp(-Self::FAR, Self::FAR);
            for (lengths, &onward) in self.lengths[(gap + Self::FAR) as usize].iter().zip(onward) {
                least = std::array::from_fn(|state| least[state].min(lengths[state] + onward));
            }
        }
        let room = letter.min(Self::FAR) * (Self::FAR + 1) + (self.top - letter).min(Self::FAR);
        let floors = &self.floors[room as usize];
        entries[to] = std::array::from_fn(|state| least[state].max(floors[state]));
    }
}

/// The recurrence in O(k) for each next letter.
///
/// A route with a turn costs what closes the open run plus what arrives, so one minimum over the
/// arrivals serves every phase. A straight route gains at most as many levels as the gap is wide,
/// which is a minimum over a sliding window.
pub(super) struct Minima {
    rule: Rule,
    top: Rank,
    least: Vec<Cost>,
    /// The states in the window that no nearer one beats, farthest first.
    window: Vec<usize>,
}

impl Minima {
    /// `least` and `window` are scratch space with one item for each state on the ring.
    pub fn new(rule: Rule, top: Rank, least: Vec<Cost>, window: Vec<usize>) -> Minima {
        debug_assert!(least.len() == rule.ring() && window.len() == rule.ring());
        Minima { rule, top, least, window }
    }

    /// Lowers the costs of one direction, whose first state is `side`. The next letter lies `along`
    /// ahead, which is less than k either way, and has the costs `same` in this direction and
    /// `opposite` in the other.
    ///
    /// Within a direction, state i has i + 2 levels, so arriving in it takes i + 1 letters.
    #[inline(always)]
    fn lower(&mut self, side: usize, along: Rank, same: &[Cost], opposite: &[Cost]) {
        let half = self.rule.half();
        let finished = half - 1;
        let least = &mut self.least[side..side + half];
        let arrival = |costs: &[Cost]| {
            costs.iter().zip(1..).fold(INFINITE, |least, (cost, letters)| least.min(cost + letters))
        };

        let two_turns = half as Cost + arrival(same);
        let one_turn = arrival(opposite);
        for (state, cost) in least[..finished].iter_mut().enumerate() {
            *cost = (*cost).min((finished - state) as Cost + one_turn.min(two_turns));
        }
        let on_the_spot = arrival(&opposite[..(-along).max(0) as usize]);
        least[finished] = least[finished].min(on_the_spot).min(1 + one_turn).min(two_turns);

        if along == 0 && !self.rule.strict {
            for (cost, onward) in least.iter_mut().zip(same) {
                *cost = (*cost).min(1 + onward);
            }
        }
        if along > 0 {
            least[finished] = least[finished].min(1 + same[finished]);
            let reach = along as usize;
            let total = |state: usize| state as Cost + same[state];
            let mut front = 0;
            let mut back = 0;
            for state in (0..finished).rev() {
                while back > front && total(self.window[back - 1]) >= total(state + 1) {
                    back -= 1;
                }
                self.window[back] = state + 1;
                back += 1;
                if self.window[front] > state + reach {
                    front += 1;
                }
                least[state] = least[state].min(total(self.window[front]) - state as Cost);
            }
        }
    }
}

impl Recurrence for Minima {
    #[inline(always)]
    fn width(&self) -> usize {
        self.rule.ring()
    }

    #[inline(always)]
    fn fill(&mut self, costs: &mut [Cost], to: usize, letter: Rank, next: &[Rank], from: usize) {
        let Minima { rule, top, .. } = *self;
        let width = rule.ring();
        // No gap or room beyond this makes a difference.
        let far = rule.half() as Rank;
        self.least.fill(INFINITE);
        for (&next, onward) in next.iter().zip(costs[from * width..].chunks_exact(width)) {
            let (rises, falls) = onward.split_at(rule.half());
            let gap = (next - letter).clamp(-far, far);
            self.lower(0, gap, rises, falls);
            self.lower(rule.half(), -gap, falls, rises);
        }
        let entry = &mut costs[to * width..][..width];
        entry.copy_from_slice(&self.least);
        if letter.min(top - letter) < far {
            for (state, cost) in entry.iter_mut().enumerate() {
                if !Phase::of(rule, state).is_viable(rule, letter, top) {
                    *cost = INFINITE;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_forms_give_the_same_costs() {
        const WIDTH: usize = 16;
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let rule = Rule { k: WIDTH / 2 + 1, strict: rng.bool() };
            let top = rng.i64(8..30);
            let mut lookup = Lookup::<WIDTH>::new(rule, top);
            let mut minima = Minima::new(rule, top, vec![0; WIDTH], vec![0; WIDTH]);
            for _ in 0..50 {
                let cost = |_| if rng.u8(..4) == 0 { INFINITE } else { rng.u32(..40) };
                let mut costs: Vec<Cost> = (0..4 * WIDTH).map(cost).collect();
                let [letter, next @ ..] = [(); 3].map(|()| rng.i64(0..=top));
                lookup.fill(&mut costs, 2, letter, &next, 0);
                minima.fill(&mut costs, 3, letter, &next, 0);
                assert_eq!(costs[2 * WIDTH..3 * WIDTH], costs[3 * WIDTH..]);
            }
        }
    }
}
