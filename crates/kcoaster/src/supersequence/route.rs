//! The shortest way from one letter of the answer to the next letter that a word needs.
//!
//! Let k = 3 over the letters 0 to 9. A rise has reached 5 with two levels, and 4 is needed next.
//!
//! | 4 is to be | Route | Letters |
//! |---|---|---|
//! | the second level of a fall | one turn | 6 4 |
//! | the third level of a fall | one turn | 6 5 4 |
//! | the second level of a rise | two turns | 6 1 0 4 |
//!
//! A phase is *viable* at a letter when the alphabet has room for the levels behind it and for those
//! still to come. Between viable phases a route always exists, and its length depends on the two
//! letters only through their difference.
//!
//! # The lemma
//!
//! Number the letters 0 to σ − 1. The *phase* (↑, h) means that the open run rises and has h levels,
//! counted up to k. It is viable at the letter a if h − 1 ≤ a and a + k − h ≤ σ − 1. From there, the
//! fewest letters that lead to b in a viable phase with g levels, b included, are given by the first
//! line that applies. For (↓, h), mirror the alphabet.
//!
//! | Phase at b | Condition | Route | Letters |
//! |---|---|---|---|
//! | (↑, g) | b = a, g = h, and plateaus are allowed | plateau | 1 |
//! | (↑, g) | b > a and g = h = k | straight | 1 |
//! | (↑, g) | g > h and b − a ≥ g − h | straight | g − h |
//! | (↑, g) | otherwise | two turns | (k − h) + (k − 1) + (g − 1) |
//! | (↓, g) | h = k and a − b < g − 1 | one turn | 1 + (g − 1) |
//! | (↓, g) | otherwise | one turn | (k − h) + (g − 1) |
//!
//! *No route is shorter.* One that ends rising has an even number of turns, and one that ends falling
//! an odd number. Without a turn, each new level takes one letter and one step up the alphabet, which
//! gives the first three lines. With a turn, the open run needs k − h more letters, each whole run
//! k − 1, and the last run g − 1. In the fifth line the g levels of the fall do not fit between a and
//! b, so the rise needs one more letter.
//!
//! *The routes exist.* A straight route takes a + 1, a + 2, ... and then b. With one turn, rise to
//! σ − 1 and fall through b + g − 2, ..., b. Viability at a leaves room for the rise, and at b for the
//! fall. If the rise has no letters, the peak is a, and the fifth line has excluded that it is too
//! low. With two turns, finish the rise at a + k − h, which by viability is at least k − 1. Fall
//! through k − 2, ..., 0, and rise through 1, ..., g − 2 to b, which is at least g − 1.

use crate::automaton::{Rule, State};

/// A letter, as its rank in the alphabet.
pub(super) type Rank = i64;

/// Where a letter stands in its run. The first letters of a word have one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Phase {
    pub rising: bool,
    /// Counted up to k.
    pub levels: usize,
}

impl Phase {
    /// The phase of a state on the automaton's ring.
    #[inline]
    pub fn of(rule: Rule, state: State) -> Phase {
        debug_assert!(state < rule.ring());
        let rising = rule.is_rising(state);
        Phase { rising, levels: if rising { state + 2 } else { state - rule.half() + 2 } }
    }

    /// Whether a run can pass through `letter` in this phase, when the last letter is `top`.
    #[inline]
    pub fn is_viable(self, rule: Rule, letter: Rank, top: Rank) -> bool {
        let behind = if self.rising { letter } else { top - letter };
        let ahead = top - behind;
        behind >= self.levels as Rank - 1 && ahead >= self.lacks(rule) as Rank
    }

    /// The levels that the run still needs.
    #[inline]
    pub fn lacks(self, rule: Rule) -> usize {
        rule.k - self.levels
    }

    /// The smallest next letter with which the run can be finished as shortly as possible.
    pub fn finishing_letter(self, rule: Rule, letter: Rank) -> Rank {
        if self.rising { letter + 1 } else { self.lacks(rule) as Rank - 1 }
    }
}

/// A shortest route, as far as the answer's spelling needs to know it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Route {
    /// Its letters, the needed one included.
    pub len: usize,
    /// Its smallest first letter is `offset` above `base`.
    base: Base,
    offset: Rank,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Base {
    /// The first letter of the alphabet.
    #[default]
    Bottom,
    /// The letter before the route.
    From,
    /// The needed letter.
    To,
}

impl Route {
    /// The shortest route between two viable phases, whose letters differ by `gap`.
    ///
    /// A rise takes the next letter, except that its peak must leave room for the fall. A fall goes
    /// as low as it can: to just above the needed letter, or else to the bottom of the alphabet.
    #[inline]
    pub fn between(rule: Rule, from: Phase, gap: Rank, to: Phase) -> Route {
        let route = |len, base, offset: usize| Route { len, base, offset: offset as Rank };
        // The first of some letters that end in the needed one.
        let arrive = |len, letters: usize| match (to.rising, letters) {
            (true, 2..) => route(len, Base::From, 1),
            (true, _) => route(len, Base::To, 0),
            (false, _) => route(len, Base::To, letters - 1),
        };
        // The first of some letters that end in a turn.
        let leave = |len, rising, letters: usize| match rising {
            true => route(len, Base::From, 1),
            false => route(len, Base::Bottom, letters - 1),
        };
        let along = if from.rising { gap } else { -gap };
        let closing = from.lacks(rule);
        let arriving = to.levels - 1;

        if from.rising != to.rising {
            // A finished run turns on the spot, unless the levels of the next do not fit from there.
            let is_cramped = -along < arriving as Rank;
            let closing = closing.max(usize::from(is_cramped));
            let len = closing + arriving;
            return match closing {
                0 => arrive(len, arriving),
                1 if from.rising && is_cramped => route(len, Base::To, arriving),
                _ => leave(len, from.rising, closing),
            };
        }
        if along == 0 && from == to && !rule.strict {
            return route(1, Base::To, 0);
        }
        let both_finished = closing == 0 && to.levels == rule.k;
        let gained = if both_finished { 1 } else { to.levels.saturating_sub(from.levels) };
        if gained >= 1 && along >= gained as Rank {
            return arrive(gained, gained);
        }
        let len = closing + rule.k - 1 + arriving;
        match closing {
            0 => leave(len, !from.rising, rule.k - 1),
            _ => leave(len, from.rising, closing),
        }
    }

    /// The smallest letter that can begin this route, from the letter `from` to the letter `to`.
    /// It means nothing unless both phases are viable.
    #[inline(always)]
    pub fn first_letter(self, from: Rank, to: Rank) -> Rank {
        [0, from, to][self.base as usize].wrapping_add(self.offset)
    }
}
