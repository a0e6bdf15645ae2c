//! What two neighbouring pieces agree on, so that each can be solved without the other.
//!
//! A claim is a guess, made from a short stretch around the seam, at the staircases just right of
//! it and at the walker that crosses it. The left piece sweeps on from those staircases and must
//! deliver that walker. The right piece starts from the walker and must find its own staircases no
//! higher than the claimed ones. When every piece succeeds, every guess is proved. A bad guess costs
//! only time.
//!
//! A guess cannot know how long the rest of the word's answer is, so its scores are right only up
//! to one constant. Say the claimed walker needs 40, and the best that the right piece offers it is
//! 1040. Then the constant is 1000, and a claimed score of 37 must be at most 1037 in that piece.
//!
//! The claimed scores cover the letters within one margin right of the seam, and a floor stands for
//! all others. Claims leave out the start state. So the first piece also checks that its best start
//! beats any rollercoaster that is still on its opening plateau at the seam.

use crate::error::Result;
use crate::one_word::band;
use crate::one_word::seam::Seam;
use crate::one_word::staircase::{Layout, Precision, Recorder, Staircases, Start};
use crate::one_word::task::Task;
use crate::one_word::walk::{Path, Walker, ZERO};

/// Claims leave out lane 0, the start state: no rollercoaster starts past a seam.
const FIRST_LANE: usize = 1;

/// The guess at one seam.
pub struct Claim {
    /// Their base is the claim's *floor*, which bounds every score that they do not.
    pub stairs: Staircases,
    pub walker: Walker,
}

impl Claim {
    /// The claim of a seam of the band, or `None` if no walk could be guessed there.
    pub fn by_band(task: &Task, band: &mut band::Workspace, seam: Seam) -> Result<Option<Claim>> {
        let Some(guess) = band.guess(task, seam)? else { return Ok(None) };
        let keys: Vec<i64> = (seam.at..seam.at + seam.margin).map(|i| task.word.key(i)).collect();
        let layout = Layout::new(task.rule, Precision::Narrow);
        let stairs = Staircases::of_scores(task.meter(), layout, guess.floor, &keys, &guess.rows)?;
        Ok(Some(Claim { stairs, walker: guess.walker }))
    }

    /// The claim of a seam of the staircase, or `None` if no walk could be guessed there.
    ///
    /// The walk starts a margin before the seam, from the best score. That is not where the true
    /// walk is, but walks that always take the first position that will do soon fall into step.
    pub fn by_staircase(task: &Task, recorder: &mut Recorder, seam: Seam) -> Result<Option<Claim>> {
        let Seam { at, margin, .. } = seam;
        let layout = Layout::new(task.rule, Precision::Narrow);
        let stairs = recorder.sweeper.guess(task, layout, at..at + 2 * margin)?;

        let mut further = stairs.copy(task.meter())?;
        let recording = recorder.record(task, &mut further, at - margin..at)?;
        let first = further.best_walker();
        let mut path = Path::new(at - margin..at)?;
        let walker = recorder.walk(task, recording, Start::With(first), &mut path)?;
        // A walker that lives on the floor has no letter to go to.
        let walker = walker
            .filter(|&walker| walker.need > stairs.base && walker.need == stairs.best_for(walker));
        Ok(walker.map(|walker| Claim { stairs, walker }))
    }

    /// The walker that enters the right piece, in that piece's scores, if its staircases at the
    /// seam bear the claim out.
    pub fn admit(&self, own: &Staircases) -> Option<Walker> {
        let need = own.best_for(self.walker);
        let shift = i64::from(need) - i64::from(self.walker.need);
        (need > ZERO && own.is_within(&self.stairs, shift, FIRST_LANE))
            .then_some(Walker { need, ..self.walker })
    }
}
