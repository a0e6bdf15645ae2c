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
//! letters only through their difference. `docs/supersequence.md` has the proof.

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

/// The letters of a shortest route, counted by run. The last of them is the needed letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// The same letter again.
    Plateau,
    /// Some letters in the open run.
    Straight(usize),
    /// Some letters in the open run, maybe none, and some in the next.
    OneTurn(usize, usize),
    /// The same, with a whole run of k - 1 letters between.
    TwoTurns(usize, usize),
}

impl Route {
    /// The shortest route between two viable phases, whose letters differ by `gap`.
    #[inline]
    pub fn between(rule: Rule, from: Phase, gap: Rank, to: Phase) -> Route {
        let along = if from.rising { gap } else { -gap };
        let closing = from.lacks(rule);
        let arriving = to.levels - 1;
        if from.rising != to.rising {
            // A finished run turns on the spot, unless the levels of the next do not fit from there.
            let must_go_on = closing == 0 && -along < arriving as Rank;
            return Route::OneTurn(closing + usize::from(must_go_on), arriving);
        }
        if along == 0 && from == to && !rule.strict {
            return Route::Plateau;
        }
        let both_finished = closing == 0 && to.levels == rule.k;
        let gained = if both_finished { 1 } else { to.levels.saturating_sub(from.levels) };
        if gained >= 1 && along >= gained as Rank {
            Route::Straight(gained)
        } else {
            Route::TwoTurns(closing, arriving)
        }
    }

    #[inline]
    pub fn len(self, rule: Rule) -> usize {
        match self {
            Route::Plateau => 1,
            Route::Straight(letters) => letters,
            Route::OneTurn(closing, arriving) => closing + arriving,
            Route::TwoTurns(closing, arriving) => closing + rule.k - 1 + arriving,
        }
    }

    /// The smallest letter that can begin this route, from the letter `from` to the letter `to`.
    ///
    /// A rise takes the next letter, except that its peak must leave room for the fall. A fall goes
    /// as low as it can: to just above the needed letter, or else to the bottom of the alphabet.
    #[inline]
    pub fn first_letter(self, rule: Rule, rising: bool, from: Rank, to: Rank) -> Rank {
        let above = |floor: Rank, letters: usize| floor + letters as Rank;
        match (self, rising) {
            (Route::Plateau | Route::Straight(1) | Route::OneTurn(0, 1), _) => to,
            (Route::Straight(letters), false) | (Route::OneTurn(0, letters), true) => {
                above(to, letters - 1)
            }
            (Route::OneTurn(1, arriving), true) => above(to, arriving).max(from + 1),
            (Route::TwoTurns(0, _), true) => above(0, rule.k - 2),
            (Route::OneTurn(closing @ 1.., _) | Route::TwoTurns(closing @ 1.., _), false) => {
                above(0, closing - 1)
            }
            _ => from + 1,
        }
    }
}
