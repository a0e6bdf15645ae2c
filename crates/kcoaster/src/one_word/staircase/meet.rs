//! The length on two threads: one sweeps from each end until they meet.
//!
//! A rollercoaster lies on one side of the meeting point, or has a run that crosses it. Each sweep
//! knows the best part of such a run for every letter and number of levels, so joining the two
//! pairs of staircases is exact and needs no guess.

use std::sync::{Mutex, PoisonError};

use super::batch::Heading;
use super::layout::{Bound, Layout, SIDES};
use super::stairs::Staircases;
use super::sweep::{Sweeper, next_batch, report};
use crate::error::Result;
use crate::one_word::task::Task;
use crate::one_word::walk::ZERO;

/// The score of the longest rollercoaster. Where the sweeps meet does not change an exact one.
pub fn best_from_both_ends(task: &Task, layout: Layout) -> Result<Bound> {
    let total = task.word.len();
    let unswept = Mutex::new(0..total);
    let headings = [Heading::Rightwards, Heading::Leftwards];
    let ends = task.budget.map(headings.len(), headings.into_iter(), |(), heading| {
        let mut stairs = Staircases::at_end(task.meter(), layout)?;
        let mut sweeper = Sweeper::new(task.meter(), layout);
        loop {
            let mut range = unswept.lock().unwrap_or_else(PoisonError::into_inner);
            let letters = next_batch(&stairs, &mut range, heading);
            let done = total - range.len();
            drop(range);
            if letters.is_empty() {
                return Ok(stairs);
            }
            let swept = sweeper.take_batch(task, &mut stairs, letters, heading, None);
            if let Err(error) = swept {
                // Leave the other thread nothing more to do.
                *unswept.lock().unwrap_or_else(PoisonError::into_inner) = 0..0;
                return Err(error);
            }
            report(task, done, total);
        }
    })?;
    Ok(join(&ends[0], &ends[1]))
}

/// The best rollercoaster of two adjacent stretches, each swept towards the other.
///
/// Lane `b` has k - b levels of the open run. Two different letters thus finish a run if their
/// lanes add up to k. Two equal letters share a level, so their lanes must add up to k - 1.
fn join(left: &Staircases, right: &Staircases) -> Bound {
    let last_lane = left.layout.last_lane();
    let mut best = left.best_start().max(right.best_start());
    for side in SIDES {
        // A run that leads to smaller letters on one side leads to greater ones on the other.
        let opposite = 1 - side;
        for step in 1..left.sides[side].len {
            let key = !left.sides[side].keys[step];
            let different = right.sides[opposite].below(key);
            for lane in 1..=last_lane {
                let ending = right.bound(opposite, different, last_lane + 1 - lane);
                best = best.max(sum(left.bound(side, step, lane), ending));
            }
            let equal = right.sides[opposite].up_to(key);
            if equal != different && !left.layout.rule.strict {
                for lane in 0..=last_lane {
                    let ending = right.bound(opposite, equal, last_lane - lane);
                    best = best.max(sum(left.bound(side, step, lane), ending));
                }
            }
        }
        // What the left sweep has rounded up to its base may end in any letter and state.
        best = best.max(sum(left.bound(side, 0, 0), Bound { score: right.top(), exact: false }));
    }
    best
}

/// Two lengths together. A part that does not exist must not be outweighed by a long other part.
fn sum(first: Bound, second: Bound) -> Bound {
    if first.score <= ZERO || second.score <= ZERO {
        return Bound { score: 0, exact: false };
    }
    Bound { score: first.score - ZERO + second.score, exact: first.exact && second.exact }
}
