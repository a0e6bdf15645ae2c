//! What two neighbouring pieces agree on, so that each can be solved without the other.
//!
//! A claim is a guess, made from a short stretch around the seam, at the scores just right of it
//! and at the walker that crosses it. The left piece builds on the scores and must deliver the
//! walker. The right piece starts from the walker and must find its own scores no higher than the
//! claimed ones. When every piece succeeds, every guess is proved; a bad guess costs only time.

use super::walk::Walker;
use super::{Score, Task, ZERO};
use crate::automaton::State;
use crate::error::Result;
use crate::limits::memory;

/// A cut between two pieces. It determines its claim, which is therefore never stored for long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seam {
    /// The first position of the right piece.
    pub at: usize,
    /// The claim is guessed from `at - margin .. at + 2 * margin`, and covers `margin` positions.
    pub margin: usize,
    /// The depth of the band that makes the guess, or `None` for the tree.
    pub band: Option<usize>,
}

impl Seam {
    /// The positions that the guess reads.
    pub fn window(self) -> std::ops::Range<usize> {
        self.at - self.margin..self.at + 2 * self.margin
    }
}

/// The guess at one seam. Its scores are right only up to one constant.
pub struct Claim {
    /// For each position right of the seam, within the margin, the score of each ring state.
    pub rows: Vec<Score>,
    /// Every true score is at most its row's, or at most this.
    pub floor: Score,
    pub walker: Walker,
    /// The first position, counted from the seam, and the state that the walker takes.
    anchor: (usize, State),
}

impl Claim {
    /// Makes the claim from the keys and scores of the seam's window.
    ///
    /// The walk starts from the best score. That is not where the true walk is, but walks that
    /// always take the first position that will do soon fall into step.
    #[inline(always)]
    pub fn guess(
        task: &Task,
        keys: &[i64],
        floor: Score,
        score: impl Fn(usize, State) -> Score,
    ) -> Result<Option<Claim>> {
        let (margin, ring) = (keys.len() / 3, task.rule.ring());
        let (mut first, mut walker) = (0, Walker::default());
        for (i, &key) in keys[..margin.div_ceil(2)].iter().enumerate() {
            for state in 0..ring {
                if score(i, state) > walker.need + 1 {
                    (first, walker) = (i, Walker { state, last: key, need: score(i, state) - 1 });
                }
            }
        }
        let moves = task.moves();
        let offer = |walker: &mut Walker, i| walker.offer(moves, keys[i], |s| score(i, s));
        for i in first + 1..margin {
            offer(&mut walker, i);
        }
        let mut scout = walker;
        let Some(taken) = (0..margin).find(|i| offer(&mut scout, margin + i) != 0) else {
            return Ok(None);
        };
        let mut rows = memory::filled(margin * ring, 0)?;
        for (i, row) in rows.chunks_exact_mut(ring).enumerate() {
            row.iter_mut().enumerate().for_each(|(state, cell)| *cell = score(margin + i, state));
        }
        Ok(Some(Claim { rows, floor, walker, anchor: (taken, scout.state) }))
    }

    /// The walker that enters the right piece, in that piece's own scores, if those bear the claim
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
