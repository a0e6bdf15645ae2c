//! Where to cut a stretch for the staircase.
//!
//! How far a word's answer depends on other letters is not known beforehand. So a margin is tried
//! out on a few tiny pieces, and doubled until it holds.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::solve::{Outcome, Workspace};
use crate::error::Result;
use crate::one_word::seam::{Seam, Span};
use crate::one_word::task::Task;

/// The shortest piece worth cutting.
const SHORTEST_PIECE: usize = 8192;
/// A piece is this many margins long, so that guessing its claim costs a fifth more.
const MARGINS_PER_PIECE: usize = 16;
/// With fewer pieces than this, the trials cost more than the pieces save.
const FEWEST_PIECES: usize = 4;
/// The first margin to be tried, in multiples of k.
const FIRST_MARGIN: usize = 8;
/// The number of places where a margin is tried out.
const TRIALS: usize = 8;
/// The narrowest margin whose trials repay the start of a thread.
const MARGIN_FOR_THREADS: usize = 1024;

/// Seams inside `span`, with a margin above `failed`. There are none if the stretch is short, or if
/// its answer hangs on far-off letters.
pub fn staircase_seams(task: &Task, span: Span, failed: usize) -> Result<Vec<Seam>> {
    let range = span.range(task.word.len());
    let shortest = if task.tuning.margin.is_some() { 0 } else { SHORTEST_PIECE };
    // The claims at the two ends are guessed from within the first and last piece.
    let outer = [span.left, span.right].iter().flatten().map(|seam| seam.margin).max().unwrap_or(0);
    let mut trial = task.tuning.margin.unwrap_or(FIRST_MARGIN * task.rule.k).max(failed);
    loop {
        // A margin that holds in a few places fails far less often when doubled.
        let margin = trial.saturating_mul(2);
        let pieces =
            range.len() / margin.saturating_mul(MARGINS_PER_PIECE).max(shortest).max(outer);
        if pieces < FEWEST_PIECES {
            return Ok(Vec::new());
        }
        let evenly = |parts: usize| {
            (1..parts).map(move |i| range.start + (range.end - range.start) / parts * i)
        };
        if holds(task, trial, evenly(TRIALS + 1).collect())? {
            // In a whole word, a few more pieces leave no thread idle at the end.
            let evens_out = outer == 0 && pieces > task.threads;
            let pieces = if evens_out { pieces.next_multiple_of(task.threads) } else { pieces };
            return Ok(evenly(pieces).map(|at| Seam { at, margin, band: None }).collect());
        }
        trial = margin;
    }
}

/// Whether a piece one margin long is proved at each of `places`.
fn holds(task: &Task, margin: usize, places: Vec<usize>) -> Result<bool> {
    let threads = if margin < MARGIN_FOR_THREADS { 1 } else { task.threads };
    let failed = AtomicBool::new(false);
    task.budget.map(threads, places.into_iter(), |slot, at| {
        // Once one trial has failed the others need not run.
        if !failed.load(Relaxed) {
            let seam = |at| Some(Seam { at, margin, band: None });
            let span = Span { left: seam(at), right: seam(at + margin) };
            let outcomes = Workspace::of(task, slot).solve(task, &[span])?;
            if !matches!(outcomes[0], Outcome::Proved(_)) {
                failed.store(true, Relaxed);
            }
        }
        Ok(())
    })?;
    Ok(!failed.into_inner())
}
