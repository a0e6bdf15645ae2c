//! One piece between its claims, solved with the staircase.

use std::ops::Range;

use super::claim::Claim;
use crate::error::Result;
use crate::one_word::band;
use crate::one_word::seam::{Seam, Span};
use crate::one_word::staircase::{Layout, Precision, Recorder, Staircases, Start, hash};
use crate::one_word::task::Task;
use crate::one_word::walk::{Path, Score};

/// The buckets that letters are hashed into, as a power of two, to bound how often any one occurs.
const BUCKET_BITS: u32 = 10;

/// How an attempt on a piece ended.
pub enum Outcome {
    Proved(Path),
    /// The scores do not bear out the claim on the left.
    LeftFailed,
    /// The walk did not arrive as claimed on the right.
    RightFailed,
}

/// One thread's buffers, kept from piece to piece.
pub struct Workspace {
    pub recorder: Recorder,
    pub band: band::Workspace,
}

impl Workspace {
    /// The workspace in a thread's slot, which is made on first use.
    pub fn of<'a>(task: &Task, slot: &'a mut Option<Workspace>) -> &'a mut Workspace {
        slot.get_or_insert_with(|| Workspace {
            recorder: Recorder::new(task.meter(), Layout::new(task.rule, Precision::Narrow)),
            band: band::Workspace::default(),
        })
    }

    /// The claim of a seam, if there is a seam and a walk could be guessed there.
    pub fn claim(&mut self, task: &Task, seam: Option<Seam>) -> Result<Option<Claim>> {
        match seam {
            None => Ok(None),
            Some(seam) if seam.band.is_some() => Claim::by_band(task, &mut self.band, seam),
            Some(seam) => Claim::by_staircase(task, &mut self.recorder, seam),
        }
    }

    /// Solves consecutive pieces. Neighbours share the work on their claim.
    pub fn solve(&mut self, task: &Task, spans: &[Span]) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::with_capacity(spans.len());
        let mut left = self.claim(task, spans[0].left)?;
        for &span in spans {
            let range = span.range(task.word.len());
            let right = self.claim(task, span.right)?;
            outcomes.push(if span.left.is_some() && left.is_none() {
                Outcome::LeftFailed
            } else if span.right.is_some() && right.is_none() {
                Outcome::RightFailed
            } else {
                self.solve_between(task, range, left.as_ref(), right.as_ref())?
            });
            left = right;
        }
        Ok(outcomes)
    }

    /// Solves a piece that has a claim on one side at least, and an end of the word on any other.
    fn solve_between(
        &mut self,
        task: &Task,
        range: Range<usize>,
        left: Option<&Claim>,
        right: Option<&Claim>,
    ) -> Result<Outcome> {
        let mut stairs = stairs_right_of_piece(task, right)?;
        let top_past_seam = stairs.top();
        let recording = self.recorder.record(task, &mut stairs, range.clone())?;
        let start = match left {
            Some(claim) => match claim.admit(&stairs) {
                Some(walker) => Start::With(walker),
                None => return Ok(Outcome::LeftFailed),
            },
            None => {
                // Claims leave out the start state. A rollercoaster that is still in it at the seam
                // has only one letter in this piece, and must be known to be shorter than the best.
                let best = stairs.best_start().score;
                if best <= top_past_seam + longest_plateau(task, range.clone()) {
                    return Ok(Outcome::RightFailed);
                }
                Start::At(best)
            }
        };
        let mut path = Path::new(range)?;
        let walker = self.recorder.walk(task, recording, start, &mut path)?;
        Ok(match right {
            Some(claim) if walker != Some(claim.walker) => Outcome::RightFailed,
            None if !walker.is_some_and(|walker| walker.is_done(task.rule)) => Outcome::LeftFailed,
            _ => Outcome::Proved(path),
        })
    }
}

/// What the sweep of a piece starts from. Pieces have narrow cells: where rounding matters the
/// proof fails, and the piece grows until it is the whole word, which can have wide ones.
pub fn stairs_right_of_piece(task: &Task, right: Option<&Claim>) -> Result<Staircases> {
    match right {
        Some(claim) => claim.stairs.copy(task.meter()),
        None => Staircases::at_end(task.meter(), Layout::new(task.rule, Precision::Narrow)),
    }
}

/// An upper bound on the length of a subsequence of `range` that has only one level.
fn longest_plateau(task: &Task, range: Range<usize>) -> Score {
    if task.rule.strict {
        return 1;
    }
    let mut buckets = [0; 1 << BUCKET_BITS];
    for position in range {
        buckets[hash(task.word.key(position), BUCKET_BITS)] += 1;
    }
    buckets.into_iter().max().unwrap_or(0)
}
