//! The band's form of a claim: the scores of the letters just right of a seam, and the walker that
//! crosses it.

use super::kernel::Lane;
use crate::automaton::State;
use crate::error::Result;
use crate::limits::memory;
use crate::one_word::task::Task;
use crate::one_word::walk::{SKIPPED, Score, Walker, ZERO};

/// The scores of one lane of a sweep.
#[derive(Clone, Copy)]
pub struct LaneScores<'a, L> {
    /// From the lane's first cell on.
    pub cells: &'a [L],
    /// The lanes in a vector.
    pub width: usize,
    pub ring: usize,
}

impl<'a, L: Lane> LaneScores<'a, L> {
    #[inline(always)]
    fn at(self, position: usize, state: State) -> Score {
        self.cells[(position * self.ring + state) * self.width].low_bits()
    }

    /// The score of each state, at each position from `first` on.
    #[inline(always)]
    fn from(self, first: usize) -> impl Iterator<Item = Score> + 'a {
        self.cells[first * self.ring * self.width..]
            .iter()
            .step_by(self.width)
            .map(|cell| cell.low_bits())
    }
}

/// The guess at one seam. Its scores are right only up to one constant.
pub struct Guess {
    /// For each position right of the seam, within the margin, the score of each ring state.
    pub rows: Vec<Score>,
    /// No row is below this, and no score past the margin is above it.
    pub floor: Score,
    pub walker: Walker,
    /// The first position that the walker takes, counted from the seam, and its state there.
    anchor: (usize, State),
}

impl Guess {
    /// Makes the guess from the keys and scores of the seam's window.
    ///
    /// The walk starts from the best score. That is not where the true walk is, but walks that
    /// always take the first position that will do soon fall into step.
    pub fn new<L: Lane>(
        task: &Task,
        keys: &[i64],
        floor: Score,
        scores: LaneScores<L>,
    ) -> Result<Option<Guess>> {
        let margin = keys.len() / 3;
        let ring = scores.ring;
        // The best score lies with a finished run. Of equal ones the first is taken.
        let mut first = 0;
        let mut walker = Walker::default();
        for (i, &key) in keys[..margin.div_ceil(2)].iter().enumerate() {
            for state in [ring / 2 - 1, ring - 1] {
                if scores.at(i, state) > walker.need + 1 {
                    first = i;
                    walker = Walker { state, last: key, need: scores.at(i, state) - 1 };
                }
            }
        }
        let moves = task.moves();
        for (i, &key) in keys[..margin].iter().enumerate().skip(first + 1) {
            walker.offer(moves, key, |state| scores.at(i, state));
        }
        let mut ahead = walker;
        let taken = (margin..2 * margin)
            .find(|&i| ahead.offer(moves, keys[i], |state| scores.at(i, state)) != SKIPPED);
        let Some(taken) = taken else { return Ok(None) };

        let mut rows = memory::filled(margin * ring, 0)?;
        for (cell, score) in rows.iter_mut().zip(scores.from(margin)) {
            *cell = score.max(floor);
        }
        Ok(Some(Guess { rows, floor, walker, anchor: (taken - margin, ahead.state) }))
    }

    /// The walker that enters the right piece, in that piece's own scores, if those bear the guess
    /// out. `beyond` is the piece's highest score past the margin.
    pub fn admit<L: Lane>(&self, beyond: Score, scores: LaneScores<L>) -> Option<Walker> {
        let need = scores.at(self.anchor.0, self.anchor.1);
        let shift = i64::from(need) - i64::from(self.walker.need);
        let within = |own: Score, claimed: Score| i64::from(own) <= i64::from(claimed) + shift;
        let holds = need > ZERO
            && within(beyond, self.floor)
            && self.rows.iter().zip(scores.from(0)).all(|(&claimed, own)| within(own, claimed));
        holds.then_some(Walker { need, ..self.walker })
    }
}
