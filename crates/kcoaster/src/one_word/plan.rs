//! Where to cut the word, which engine tries each piece, and what to do when a proof fails.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::piece::{self, Outcome, Span, Workspace};
use super::seam::Seam;
use super::walk::{MARKS_PER_WORD, Path};
use super::{Task, band};
use crate::error::Result;

/// The longest piece that the band takes: the rows of one batch then stay in the L2 cache.
const BAND_PIECE: usize = 2048;
/// The shortest piece worth cutting for the tree.
const TREE_PIECE: usize = 4096;
/// A tree's piece is this many margins long, so that guessing the claims costs a quarter more.
const MARGINS_PER_PIECE: usize = 16;
/// The number of places where a margin is tried out before a stretch is cut with it.
const TRIALS: usize = 8;

/// Every piece of the word with its proved path.
pub struct Solution {
    pub pieces: Vec<(Span, Path)>,
    #[cfg_attr(not(feature = "internals"), expect(dead_code))]
    pub trace: Trace,
}

/// How many letters each engine handled, counting every attempt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trace {
    /// In pieces that the band proved.
    pub band_proved: usize,
    /// In pieces that the band handed over.
    pub band_failed: usize,
    /// In pieces that the tree proved.
    pub tree_proved: usize,
    /// In pieces where the tree found a claim wrong.
    pub tree_failed: usize,
    /// The number of pieces in the end.
    pub pieces: usize,
}

impl Solution {
    pub fn length(&self) -> usize {
        self.pieces.iter().map(|(_, path)| path.kept).sum()
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.pieces.iter().map(|(_, path)| path).collect()
    }
}

enum Status {
    ForBand,
    ForTree,
    BandFailed,
    Tried(Outcome),
}

struct Piece {
    span: Span,
    status: Status,
}

impl Piece {
    fn is_proved(&self) -> bool {
        matches!(self.status, Status::Tried(Outcome::Proved(_)))
    }
}

pub fn length(task: &Task) -> Result<usize> {
    let seams = first_seams(task)?;
    if seams.is_empty() {
        return Workspace::default().whole_length(task);
    }
    Ok(prove(task, seams)?.length())
}

pub fn solve(task: &Task) -> Result<Solution> {
    prove(task, first_seams(task)?)
}

/// Chooses the engine: the band for a small k and a word long enough to fill its lanes, else the
/// tree, on pieces if the word is long and they look provable.
fn first_seams(task: &Task) -> Result<Vec<Seam>> {
    let (k, n) = (task.rule.k, task.word.len());
    let depth = task.tuning.band.unwrap_or(3 * k.min(band::MAX_K) - 2);
    let margin = task.tuning.margin.unwrap_or(depth * depth * 2 / 3);
    if n / 32 < task.tuning.margin.unwrap_or(TREE_PIECE / 128) {
        return Ok(Vec::new());
    }
    let inside = n.saturating_sub(margin.saturating_mul(4));
    let len = inside / inside.div_ceil(band::MAX_LANES * BAND_PIECE).max(1) / band::MAX_LANES;
    let len = len.max(margin.saturating_mul(4)).min(n) / MARKS_PER_WORD * MARKS_PER_WORD;
    if k > band::MAX_K || depth == 0 || len == 0 || inside / len < band::MAX_LANES / 2 {
        return tree_seams(task, Span::default(), 0);
    }
    let seam = |i| Seam { at: 2 * margin + i * len, margin, band: Some(depth) };
    Ok((0..=inside / len).map(seam).collect())
}

/// Seams for the tree inside `span`, with a margin above `failed` that holds where it is tried
/// out. There are none if the stretch is short, or if its answer hangs on far-off letters.
fn tree_seams(task: &Task, span: Span, failed: usize) -> Result<Vec<Seam>> {
    let range = span.range(task);
    let shortest = if task.tuning.margin.is_some() { 0 } else { TREE_PIECE };
    let mut trial = task.tuning.margin.unwrap_or(8 * task.rule.k).max(failed);
    // The outer claims must be checked, and guessed from, within the first and last piece.
    let outer = [span.left, span.right].iter().flatten().map(|seam| seam.margin).max();
    loop {
        // A margin that holds in a few places fails far less often when doubled.
        let margin = trial.saturating_mul(2);
        let roomy = margin.saturating_mul(MARGINS_PER_PIECE);
        let fits = piece::bytes(task.rule, roomy) < (task.budget.memory / 2).min(512 << 20);
        let len = if fits { roomy } else { roomy / 4 }.max(shortest).max(outer.unwrap_or(0));
        let pieces = range.len() / len;
        if pieces < 4 {
            return Ok(Vec::new());
        }
        let along = |i: usize, of: usize| range.start + (range.len() / of) * i;
        let holds = |workspace: &mut Workspace, i: usize| -> Result<bool> {
            let seam = |at| Some(Seam { at, margin: trial, band: None });
            let at = along(i + 1, TRIALS + 1);
            let span = Span { left: seam(at), right: seam(at + trial) };
            Ok(matches!(by_tree(task, workspace, &[span])?[..], [Outcome::Proved(_)]))
        };
        let threads = if trial < 256 { 1 } else { threads(task, 3 * trial) };
        // Once one trial has failed the others need not run.
        let failed = AtomicBool::new(false);
        task.budget.map(threads, 0..TRIALS, |workspace, i| {
            Ok(failed.fetch_or(!failed.load(Relaxed) && !holds(workspace, i)?, Relaxed))
        })?;
        if !failed.into_inner() {
            let seam = |i| Seam { at: along(i, pieces), margin, band: None };
            return Ok((1..pieces).map(seam).collect());
        }
        trial = margin;
    }
}

/// As many threads as there is memory for, when each has a piece of `len` letters.
fn threads(task: &Task, len: usize) -> usize {
    task.budget.threads().min(task.budget.memory / piece::bytes(task.rule, len)).max(1)
}

fn cut(span: Span, seams: Vec<Seam>) -> impl Iterator<Item = Piece> {
    let mut left = span.left;
    let fresh = seams.first().is_some_and(|seam| seam.band.is_some());
    seams.into_iter().map(Some).chain([span.right]).map(move |right| {
        let span = Span { left: std::mem::replace(&mut left, right), right };
        let inner = fresh && span.left.is_some() && span.right.is_some();
        Piece { span, status: if inner { Status::ForBand } else { Status::ForTree } }
    })
}

/// Tries and regroups until every piece is proved. That ends, because each regrouping removes
/// seams or widens their margins, and a word without seams cannot fail.
fn prove(task: &Task, seams: Vec<Seam>) -> Result<Solution> {
    let mut pieces: Vec<Piece> = cut(Span::default(), seams).collect();
    let mut trace = Trace::default();
    loop {
        attempt(task, &mut pieces, &mut trace)?;
        if pieces.iter().all(Piece::is_proved) {
            break;
        }
        // Giving up on new seams keeps the total work within a constant factor of one sweep.
        let may_cut = trace.tree_failed < task.word.len() / 2;
        pieces = regroup(task, pieces, may_cut)?;
    }
    trace.pieces = pieces.len();
    let proved = |piece: Piece| match piece.status {
        Status::Tried(Outcome::Proved(path)) => Some((piece.span, path)),
        _ => None,
    };
    Ok(Solution { pieces: pieces.into_iter().filter_map(proved).collect(), trace })
}

/// Runs every waiting piece through its engine.
fn attempt(task: &Task, pieces: &mut [Piece], trace: &mut Trace) -> Result<()> {
    let len = |piece: &Piece| piece.span.range(task).len();
    let waiting = |piece: &&Piece| matches!(piece.status, Status::ForBand | Status::ForTree);
    let total: usize = pieces.iter().filter(waiting).map(len).sum();
    let longest = pieces.iter().filter(waiting).map(len).max().unwrap_or(0);
    let worthwhile = pieces.len() > 1 && total.saturating_mul(task.rule.k) > 1 << 18;
    let threads = if worthwhile { threads(task, longest + longest / 2) } else { 1 };

    let mut jobs: Vec<&mut [Piece]> = Vec::new();
    let same = |a: &Piece, b: &Piece| {
        std::mem::discriminant(&a.status) == std::mem::discriminant(&b.status)
    };
    for alike in pieces.chunk_by_mut(same) {
        match alike[0].status {
            Status::ForBand => jobs.extend(alike.chunks_mut(2 * band::MAX_LANES)),
            // Neighbours in one job share a claim.
            Status::ForTree if threads == 1 => jobs.extend(alike.chunks_mut(8)),
            Status::ForTree => {
                jobs.extend(alike.chunks_mut((total / longest / threads / 8).clamp(1, 8)));
            }
            _ => {}
        }
    }
    let tallies =
        task.budget.map(threads, jobs.into_iter(), |workspace: &mut Workspace, job| {
            let spans: Vec<Span> = job.iter().map(|piece| piece.span).collect();
            let banded = matches!(job[0].status, Status::ForBand);
            if banded {
                for (piece, path) in job.iter_mut().zip(workspace.band.solve(task, &spans)?) {
                    piece.status =
                        path.map_or(Status::BandFailed, |p| Status::Tried(Outcome::Proved(p)));
                }
            } else {
                for (piece, outcome) in job.iter_mut().zip(by_tree(task, workspace, &spans)?) {
                    piece.status = Status::Tried(outcome);
                }
            }
            let letters = |proved| job.iter().filter(|p| p.is_proved() == proved).map(len).sum();
            Ok((banded, [true, false].map::<_, usize>(letters)))
        })?;
    for (banded, [proved, failed]) in tallies {
        *if banded { &mut trace.band_proved } else { &mut trace.tree_proved } += proved;
        *if banded { &mut trace.band_failed } else { &mut trace.tree_failed } += failed;
    }
    Ok(())
}

/// Solves consecutive pieces with the tree.
fn by_tree(task: &Task, workspace: &mut Workspace, spans: &[Span]) -> Result<Vec<Outcome>> {
    let claim = |workspace: &mut Workspace, seam: Option<Seam>| {
        seam.map_or(Ok(None), |seam| workspace.claim(task, seam))
    };
    let mut left = claim(workspace, spans[0].left)?;
    let solve = |span: &Span| {
        let right = claim(workspace, span.right)?;
        let outcome = workspace.solve(task, span, left.as_ref(), right.as_ref());
        left = right;
        outcome
    };
    spans.iter().map(solve).collect()
}

/// Removes the seams in doubt, and queues the pieces that this makes for the tree.
fn regroup(task: &Task, pieces: Vec<Piece>, may_cut: bool) -> Result<Vec<Piece>> {
    let range = |i: usize| pieces[i].span.range(task);
    // Whether each piece is to join the next.
    let mut joins: Vec<bool> =
        pieces.windows(2).map(|pair| !pair[0].is_proved() && !pair[1].is_proved()).collect();
    // A piece grows by half towards its failed seam, so that repeated failures add up to little.
    for (i, piece) in pieces.iter().enumerate() {
        let (own, reach) = (range(i), range(i).len() / 2);
        match piece.status {
            Status::Tried(Outcome::LeftFailed) => {
                assert!(i > 0, "the walk over a whole word cannot fail");
                let near = (0..i).rev().take_while(|&j| own.start - range(j).end <= reach);
                near.for_each(|j| joins[j] = true);
            }
            Status::Tried(Outcome::RightFailed) => {
                let near = (i..joins.len()).take_while(|&j| range(j).end - own.end <= reach);
                near.for_each(|j| joins[j] = true);
            }
            _ => {}
        }
    }
    let mut regrouped = Vec::with_capacity(pieces.len());
    // The left seam of the group so far, and the widest margin removed from it.
    let mut group: Option<(Option<Seam>, usize)> = None;
    for (piece, joins) in pieces.into_iter().zip(joins.into_iter().chain([false])) {
        if let Some(removed) = piece.span.right.filter(|_| joins) {
            let (_, widest) = group.get_or_insert((piece.span.left, 0));
            *widest = removed.margin.max(*widest);
        } else if let Some((left, widest)) = group.take() {
            let span = Span { left, right: piece.span.right };
            let seams = if may_cut { tree_seams(task, span, widest)? } else { Vec::new() };
            regrouped.extend(cut(span, seams));
        } else if piece.is_proved() {
            regrouped.push(piece);
        } else {
            regrouped.push(Piece { status: Status::ForTree, ..piece });
        }
    }
    Ok(regrouped)
}
