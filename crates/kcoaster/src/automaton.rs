//! The definition of a rollercoaster, as one deterministic automaton.
//!
//! Here it is for k = 3:
//!
//! ```text
//!             greater            greater
//! start ----------------> up 2 -----------> up 3 *     * A rollercoaster may end here,
//!   |                      ^                  |          and the run may also go on.
//!   |              greater |                  | smaller
//!   |                      |     smaller      v
//!   |                   down 3 * <--------- down 2
//!   |                                         ^
//!   +-----------------------------------------+
//!                     smaller
//! ```
//!
//! An equal letter keeps the state, except in strict mode, which rejects it. Any other step that is
//! not drawn rejects too.

use std::cmp::Ordering;

/// A state of the automaton, after at least one letter.
///
/// The states `up 2, ..., up k, down 2, ..., down k` are numbered from 0 and form a ring: a new
/// level moves one place on, and so does a turn out of a finished run. The start state (one level
/// so far) comes after the ring.
pub(crate) type State = usize;

/// Which words are rollercoasters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub k: usize,
    pub strict: bool,
}

impl Rule {
    /// The number of states in each direction.
    pub fn half(self) -> usize {
        // No word has this many levels, so the cap only keeps the arithmetic in range.
        (self.k - 1).min(crate::Word::MAX_LEN)
    }

    /// The number of states on the ring.
    pub fn ring(self) -> usize {
        2 * self.half()
    }

    /// The number of states: the ring and the start.
    pub fn states(self) -> usize {
        self.ring() + 1
    }

    pub fn start(self) -> State {
        self.ring()
    }

    pub fn is_rising(self, state: State) -> bool {
        state < self.half()
    }

    pub fn accepts(self, state: State) -> bool {
        state + 1 == self.half() || state + 1 == self.ring()
    }

    /// The state after a letter that compares with the last as `step`, or `None` to reject.
    #[inline]
    pub fn next(self, state: State, step: Ordering) -> Option<State> {
        if step.is_eq() {
            return (!self.strict).then_some(state);
        }
        let second_level = if step.is_gt() { 0 } else { self.half() };
        if state == self.start() {
            Some(second_level)
        } else if self.is_rising(state) == step.is_gt() {
            Some(state + usize::from(!self.accepts(state)))
        } else {
            self.accepts(state).then_some(second_level)
        }
    }

    /// Whether a word whose neighbours compare as `steps` is a rollercoaster.
    pub fn matches(self, mut steps: impl Iterator<Item = Ordering>) -> bool {
        let end = steps.try_fold(self.start(), |state, step| self.next(state, step));
        end.is_some_and(|state| self.accepts(state))
    }
}
