//! A long word as pieces, each proved by itself.
//!
//! Pieces fill the lanes of the band, keep rows in the cache and spread over threads. Neighbours
//! agree on a [`claim`] at their seam, and a piece whose proof fails is tried again with less help:
//!
//! ```text
//! first round    | ok | ok | band stuck | ok | failed | failed | ok |
//! second round   | ok | ok | staircase  | ok |    staircase    | ok |
//! ```
//!
//! A hard stretch thus costs time in proportion to its own length. If hard stretches are much of the
//! word, it is searched in one piece, which cannot fail.
//!
//! | Failure | Next attempt |
//! |---|---|
//! | The band, on a piece between two good ones | The staircase, between the same seams |
//! | Neighbouring pieces | One piece, which is [`cut`] again if it has too many rows to keep |
//! | The staircase, at a seam | A piece half as long again on that side |
//! | One piece, or all failed attempts together, pass half of the word | The whole word |

mod claim;
mod cut;
mod solve;

use std::mem::discriminant;

pub use cut::staircase_seams;
use solve::{Outcome, Workspace, stairs_right_of_piece};

use super::band;
use super::seam::{Seam, Span};
use super::staircase::{Batch, Layout, Precision, keeps_all_rows};
use super::task::Task;
use super::walk::{Path, Score, ZERO};
use crate::error::Result;
use crate::limits::Progress;

/// The least product of k and the letters waiting that repays the start of a thread.
const WORK_FOR_THREADS: usize = 1 << 18;
/// The most pieces in one job for the staircase. Neighbours in a job share a claim.
const PIECES_PER_JOB: usize = 8;
/// Each thread is to get about this many jobs, so that none waits long for the last.
const JOBS_PER_THREAD: usize = 8;

/// Every piece of the word with its proved path.
pub struct Proof {
    pieces: Vec<(Span, Path)>,
}

/// How many letters each engine handled, counting every attempt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trace {
    /// In pieces that the band proved.
    pub band_proved: usize,
    /// In pieces that the band handed over.
    pub band_failed: usize,
    /// In pieces that the staircase, with its trees, proved.
    pub tree_proved: usize,
    /// In pieces where the staircase found a claim wrong.
    pub tree_failed: usize,
    /// The number of pieces in the end.
    pub pieces: usize,
}

impl Proof {
    pub fn length(&self) -> usize {
        self.pieces.iter().map(|(_, path)| path.kept).sum()
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.pieces.iter().map(|(_, path)| path).collect()
    }

    /// Sweeps the pieces once more. From left to right, it hands `visit` each
    /// batch, the score that stands for length 0 there, and whether it is in the first piece.
    pub fn replay(
        &self,
        task: &Task,
        visit: &mut (dyn FnMut(Batch, Score, bool) -> Result<()> + Send),
    ) -> Result<()> {
        let mut slot = None;
        let workspace = Workspace::of(task, &mut slot);
        let mut remaining = self.length();
        for (span, path) in &self.pieces {
            remaining -= path.kept;
            let right = workspace.claim(task, span.right)?;
            debug_assert_eq!(right.is_some(), span.right.is_some(), "a proved seam has a claim");
            let zero = right.as_ref().map_or(ZERO, |claim| claim.walker.need - remaining as Score);
            let mut stairs = stairs_right_of_piece(task, right.as_ref())?;
            let recording = workspace.recorder.record(task, &mut stairs, path.range.clone())?;
            workspace
                .recorder
                .replay(task, recording, &mut |batch| visit(batch, zero, span.left.is_none()))?;
            task.budget.report(Progress::Work { done: path.range.end, total: task.word.len() });
        }
        Ok(())
    }
}

enum Status {
    ForBand,
    ForStaircase,
    BandFailed,
    Tried(Outcome),
}

struct Piece {
    span: Span,
    status: Status,
}

impl Piece {
    fn len(&self, task: &Task) -> usize {
        self.span.range(task.word.len()).len()
    }

    fn is_waiting(&self) -> bool {
        matches!(self.status, Status::ForBand | Status::ForStaircase)
    }

    fn is_proved(&self) -> bool {
        matches!(self.status, Status::Tried(Outcome::Proved(_)))
    }
}

/// Tries and regroups until every piece is proved.
///
/// It gives up and returns `None` when the word in one piece is the better bet: when more than
/// `most_waiting` letters need another attempt, when one piece is over half of the word, or when
/// failed attempts add up to that much. The total work thus stays within a few sweeps.
pub fn prove(
    task: &Task,
    seams: Vec<Seam>,
    most_waiting: usize,
    trace: &mut Trace,
) -> Result<Option<Proof>> {
    let half = task.word.len() / 2;
    let mut pieces = divide(Span::WHOLE, seams);
    loop {
        attempt(task, &mut pieces, trace)?;
        let waiting: usize =
            pieces.iter().filter(|piece| !piece.is_proved()).map(|piece| piece.len(task)).sum();
        if waiting == 0 {
            break;
        } else if waiting > most_waiting || trace.tree_failed > half {
            return Ok(None);
        }
        pieces = regroup(task, pieces)?;
        if pieces.iter().any(|piece| piece.is_waiting() && piece.len(task) > half) {
            return Ok(None);
        }
    }
    trace.pieces = pieces.len();
    let paths = pieces.into_iter().filter_map(|piece| match piece.status {
        Status::Tried(Outcome::Proved(path)) => Some((piece.span, path)),
        _ => None,
    });
    Ok(Some(Proof { pieces: paths.collect() }))
}

/// The pieces that `seams` make of `span`. The band gets those that lie between two of its seams.
fn divide(span: Span, seams: Vec<Seam>) -> Vec<Piece> {
    let for_band = seams.first().is_some_and(|seam| seam.band.is_some());
    let mut pieces = Vec::with_capacity(seams.len() + 1);
    let mut left = span.left;
    for right in seams.into_iter().map(Some).chain([span.right]) {
        let is_inner = left.is_some() && right.is_some();
        let status = if for_band && is_inner { Status::ForBand } else { Status::ForStaircase };
        pieces.push(Piece { span: Span { left, right }, status });
        left = right;
    }
    pieces
}

/// Runs every waiting piece through its engine.
fn attempt(task: &Task, pieces: &mut [Piece], trace: &mut Trace) -> Result<()> {
    let waiting = pieces.iter().filter(|piece| piece.is_waiting());
    let letters: usize = waiting.clone().map(|piece| piece.len(task)).sum();
    let threads =
        if letters.saturating_mul(task.rule.k) > WORK_FOR_THREADS { task.threads } else { 1 };
    let pieces_per_job = match threads {
        1 => PIECES_PER_JOB,
        _ => (waiting.count() / threads / JOBS_PER_THREAD).clamp(1, PIECES_PER_JOB),
    };

    let mut jobs: Vec<&mut [Piece]> = Vec::new();
    for alike in pieces.chunk_by_mut(|a, b| discriminant(&a.status) == discriminant(&b.status)) {
        match alike[0].status {
            Status::ForBand => jobs.extend(alike.chunks_mut(2 * band::MAX_LANES)),
            Status::ForStaircase => jobs.extend(alike.chunks_mut(pieces_per_job)),
            Status::BandFailed | Status::Tried(_) => {}
        }
    }
    let tallies = task.budget.map(threads, jobs.into_iter(), |slot, job| {
        run_job(task, Workspace::of(task, slot), job)
    })?;
    for tally in tallies {
        trace.band_proved += tally.band_proved;
        trace.band_failed += tally.band_failed;
        trace.tree_proved += tally.tree_proved;
        trace.tree_failed += tally.tree_failed;
    }
    Ok(())
}

/// Tries consecutive pieces that wait for the same engine.
fn run_job(task: &Task, workspace: &mut Workspace, job: &mut [Piece]) -> Result<Trace> {
    let spans: Vec<Span> = job.iter().map(|piece| piece.span).collect();
    let mut tally = Trace::default();
    if matches!(job[0].status, Status::ForBand) {
        for (piece, path) in job.iter_mut().zip(workspace.band.solve(task, &spans)?) {
            if let Some(path) = path {
                tally.band_proved += piece.len(task);
                piece.status = Status::Tried(Outcome::Proved(path));
            } else {
                tally.band_failed += piece.len(task);
                piece.status = Status::BandFailed;
            }
        }
    } else {
        for (piece, outcome) in job.iter_mut().zip(workspace.solve(task, &spans)?) {
            piece.status = Status::Tried(outcome);
            if piece.is_proved() {
                tally.tree_proved += piece.len(task);
            } else {
                tally.tree_failed += piece.len(task);
            }
        }
    }
    Ok(tally)
}

/// For each seam, whether it is in doubt.
fn doubtful_seams(task: &Task, pieces: &[Piece]) -> Vec<bool> {
    let range = |i: usize| pieces[i].span.range(task.word.len());
    let mut doubtful: Vec<bool> =
        pieces.windows(2).map(|pair| !pair[0].is_proved() && !pair[1].is_proved()).collect();
    // A piece grows by half towards its failed seam, so that repeated failures add up to little.
    for (i, piece) in pieces.iter().enumerate() {
        let own = range(i);
        let reach = own.len() / 2;
        match piece.status {
            Status::Tried(Outcome::LeftFailed) => {
                for j in (0..i).rev().take_while(|&j| own.start - range(j).end <= reach) {
                    doubtful[j] = true;
                }
            }
            Status::Tried(Outcome::RightFailed) => {
                for j in (i..doubtful.len()).take_while(|&j| range(j).end - own.end <= reach) {
                    doubtful[j] = true;
                }
            }
            _ => {}
        }
    }
    doubtful
}

/// Removes the seams in doubt, and queues the pieces that this makes for the staircase.
fn regroup(task: &Task, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    let doubtful = doubtful_seams(task, &pieces);
    let mut regrouped = Vec::with_capacity(pieces.len());
    // The left seam of the group so far, and the widest margin removed from it.
    let mut group: Option<(Option<Seam>, usize)> = None;
    for (piece, joins_next) in pieces.into_iter().zip(doubtful.into_iter().chain([false])) {
        if let Some(removed) = piece.span.right.filter(|_| joins_next) {
            let (_, widest) = group.get_or_insert((piece.span.left, 0));
            *widest = removed.margin.max(*widest);
        } else if let Some((left, widest)) = group.take() {
            let span = Span { left, right: piece.span.right };
            // Seams have failed here once, so new ones are risked only to save a second sweep.
            let layout = Layout::new(task.rule, Precision::Narrow);
            let is_long = !keeps_all_rows(task, layout, span.range(task.word.len()).len());
            let cuts = is_long || task.tuning.margin.is_some();
            let seams = if cuts { staircase_seams(task, span, widest)? } else { Vec::new() };
            regrouped.extend(divide(span, seams));
        } else if piece.is_proved() {
            regrouped.push(piece);
        } else {
            regrouped.push(Piece { status: Status::ForStaircase, ..piece });
        }
    }
    Ok(regrouped)
}
