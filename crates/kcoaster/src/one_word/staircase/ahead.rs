//! The first sweep of a long word on several threads, each of which runs ahead on a guess.
//!
//! A sweep forgets how it began: after a *run-up*, its staircases are mostly those of a sweep from
//! the end of the word, less one constant. So each thread takes a *part* of the word, and guesses the
//! staircases on its right from a run-up. The parts are then joined from right to left:
//!
//! ```text
//! |<--------- part 2 ---------|<--------- part 1 ---------|<--------- part 0 ---------------|
//!                             |<- run-up -|               |<- run-up -|
//! ```
//!
//! If no score that arrives at a part is above its guess plus the constant, the part's scores plus
//! that constant are upper bounds, and a walk can prove them. If one is, the part is swept again.
//! A wrong guess thus takes no longer than no guess, so unlike a seam it needs no trial.

use std::ops::Range;

use super::layout::{Layout, Precision};
use super::replay::{HAS_CHECKPOINT, Recorder, Recording, Segment};
use super::scout::is_worth_scouting;
use super::stairs::Staircases;
use super::sweep::report;
use crate::error::Result;
use crate::one_word::task::Task;
use crate::one_word::walk::Score;

/// Noise needs a run-up of about this many times k^2 letters. A run of k levels takes k^2 / 4 of
/// them, so that is some 130 runs.
const RUN_UP_PER_K_SQUARED: usize = 32;
/// A part is at least this many run-ups long, or guessing would be much of its work,
const FEWEST_RUN_UPS: usize = 3;
/// and at most this many, since slow cycles need more than noise, and a short run-up saves little.
const MOST_RUN_UPS: usize = 12;
/// The fewest letters in a part.
const SHORTEST_PART: usize = 1 << 10;

/// A stretch of the word, swept from the staircases in its first checkpoint.
struct Part {
    range: Range<usize>,
    /// From right to left, and not empty.
    segments: Vec<Segment>,
    /// The staircases at its left end.
    left: Staircases,
}

/// Sweeps the whole word. Returns the recording and the best score of a start, which only a walk
/// can prove. It returns `None` at once if the word is too short to gain by threads.
pub fn record_ahead(task: &Task) -> Result<Option<(Recording, Score)>> {
    let layout = Layout::new(task.rule, Precision::Narrow);
    let len = task.word.len();
    if task.threads < 2 || len < 2 * SHORTEST_PART || !is_worth_scouting(task, layout, len) {
        return Ok(None);
    }
    let for_noise = task.rule.k.saturating_pow(2).saturating_mul(RUN_UP_PER_K_SQUARED);
    // Two parts are always worth a try, as cycles need less of a run-up than noise.
    let count = (len / FEWEST_RUN_UPS / for_noise.max(SHORTEST_PART)).clamp(2, task.threads);
    let run_up = for_noise.clamp(len / count / MOST_RUN_UPS, len / count / FEWEST_RUN_UPS);
    // The part at the right end needs no run-up, and is that much longer.
    let size = (len - run_up) / count;
    let ranges =
        (0..count).rev().map(|i| i * size..if i + 1 == count { len } else { (i + 1) * size });

    let parts = task.budget.map(count, ranges, |(), range| {
        let mut recorder = Recorder::new(task.meter(), layout);
        let stairs = match range.end == len {
            true => Staircases::at_end(task.meter(), layout)?,
            false => recorder.sweeper.guess(task, layout, range.end..range.end + run_up)?,
        };
        sweep_part(task, &mut recorder, stairs, range)
    })?;

    let mut parts = parts.into_iter();
    let Part { mut segments, mut left, .. } = parts.next().expect("there are two parts or more");
    for mut part in parts {
        if !part.follow(&left) {
            part.segments.clear();
            part = sweep_part(task, &mut Recorder::new(task.meter(), layout), left, part.range)?;
        }
        segments.append(&mut part.segments);
        left = part.left;
    }
    Ok(Some((Recording { segments, len }, left.best_start().score)))
}

fn sweep_part(
    task: &Task,
    recorder: &mut Recorder,
    mut stairs: Staircases,
    range: Range<usize>,
) -> Result<Part> {
    let len = task.word.len();
    // The parts keep pace with each other, so the last reports for all.
    let progress = |done: usize| {
        if range.end == len {
            report(task, (len as f64 * done as f64 / range.len() as f64) as usize, len);
        }
    };
    let segments = recorder.scout(task, &mut stairs, range.clone(), &progress)?;
    Ok(Part { range, segments, left: stairs })
}

impl Part {
    /// Shifts all scores so that they continue the staircases on the `right`, if the guess allows.
    fn follow(&mut self, right: &Staircases) -> bool {
        let guess = self.segments[0].checkpoint.as_ref().expect(HAS_CHECKPOINT);
        let shift = i64::from(right.top()) - i64::from(guess.top());
        if !right.is_within(guess, shift, 0) {
            return false;
        }
        let checkpoints = self.segments.iter_mut().flat_map(|segment| &mut segment.checkpoint);
        for stairs in checkpoints.chain([&mut self.left]) {
            stairs.base = stairs.base.wrapping_add(shift as Score);
        }
        for guess in self.segments.iter_mut().flat_map(|segment| &mut segment.guess) {
            for walker in [&mut guess.entry, &mut guess.exit] {
                walker.need = walker.need.wrapping_add(shift as Score);
            }
        }
        true
    }
}
