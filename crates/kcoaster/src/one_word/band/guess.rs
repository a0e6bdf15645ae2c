//! The band's form of a claim: the scores of the letters just right of a seam, and the walker that
//! crosses it.

use crate::automaton::State;
use crate::error::Result;
use crate::limits::memory;
use crate::one_word::task::Task;
use crate::one_word::walk::{SKIPPED, Score, Walker, ZERO};

/// The guess at one seam. Its scores are right only up to one constant.
pub struct Guess {
    /// For each position right of the seam, within the margin, the score of each ring state.
    pub rows: Vec<Score>,
    /// Every true score is at most its row's, or at most this.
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
    #[inline(always)]
    pub fn new(
        task: &Task,
        keys: &[i64],
        floor: Score,
        score: impl Fn(usize, State) -> Score,
    ) -> Result<Option<Guess>> {
        let margin = keys.len() / 3;
        let ring = task.rule.ring();
        let mut first = 0;
        let mut walker = Walker::default();
        for (i, &key) in keys[..margin.div_ceil(2)].iter().enumerate() {
            for state in 0..ring {
                if score(i, state) > walker.need + 1 {
                    first = i;
                    walker = Walker { state, last: key, need: score(i, state) - 1 };
                }
            }
        }
        let moves = task.moves();
        for (i, &key) in keys[..margin].iter().enumerate().skip(first + 1) {
            walker.offer(moves, key, |state| score(i, state));
        }
        let mut ahead = walker;
        let taken = (margin..2 * margin)
            .find(|&i| ahead.offer(moves, keys[i], |state| score(i, state)) != SKIPPED);
        let Some(taken) = taken else { return Ok(None) };

        let mut rows = memory::filled(margin * ring, 0)?;
        for (i, row) in rows.chunks_exact_mut(ring).enumerate() {
            for (state, cell) in row.iter_mut().enumerate() {
                *cell = score(margin + i, state);
            }
        }
        Ok(Some(Guess { rows, floor, walker, anchor: (taken - margin, ahead.state) }))
    }

    /// The walker that enters the right piece, in that piece's own scores, if those bear the guess
    /// out. `beyond` is the piece's highest score past the margin.
    #[inline(always)]
    pub fn admit(
        &self,
        ring: usize,
        beyond: Score,
        score: impl Fn(usize, State) -> Score,
    ) -> Option<Walker> {
        let need = score(self.anchor.0, self.anchor.1);
        let shift = i64::from(need) - i64::from(self.walker.need);
        let within = |own: Score, claimed: Score| i64::from(own) <= i64::from(claimed) + shift;
        let mut holds = need > ZERO && within(beyond, self.floor);
        for (i, row) in self.rows.chunks_exact(ring).enumerate() {
            for (state, &claimed) in row.iter().enumerate() {
                holds &= within(score(i, state), claimed.max(self.floor));
            }
        }
        holds.then_some(Walker { need, ..self.walker })
    }
}
