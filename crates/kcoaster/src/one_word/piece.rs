//! One piece of the word, solved with the tree.

use std::ops::Range;

use fearless_simd::dispatch;

use super::rank::{self, Ranks};
use super::seam::{Claim, Seam};
use super::tree::{self, Tree};
use super::walk::{Path, Walker};
use super::{Score, Task, ZERO, band};
use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::memory;

/// The stretch between two seams. An end of the word has no seam.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub left: Option<Seam>,
    pub right: Option<Seam>,
}

impl Span {
    pub fn range(&self, task: &Task) -> Range<usize> {
        self.left.map_or(0, |seam| seam.at)..self.right.map_or(task.word.len(), |seam| seam.at)
    }
}

/// How an attempt on a piece ended.
pub enum Outcome {
    Proved(Path),
    /// The scores do not bear out the claim on the left.
    LeftFailed,
    /// The walk did not arrive as claimed on the right.
    RightFailed,
}

/// The scores of consecutive positions.
#[derive(Clone, Copy)]
pub(crate) struct Segment<'a> {
    /// The first position.
    pub first: usize,
    pub keys: &'a [i64],
    /// The scores in the start state. Empty past the first piece, where none can matter.
    pub starts: &'a [Score],
    /// The highest score after this segment.
    pub later: Score,
    /// The score that stands for length 0.
    pub zero: Score,
    pub(super) rows: &'a [Score],
    pub(super) stride: usize,
    /// The highest score in the start state in the whole piece.
    pub(super) best_start: Score,
    /// The highest score past the margin of the left seam.
    pub(super) beyond: Score,
}

impl Segment<'_> {
    /// The scores of the ring states at a position counted from `first`, and maybe some padding.
    pub fn row(&self, i: usize) -> &[Score] {
        &self.rows[i * self.stride..][..self.stride]
    }

    #[inline(always)]
    fn score(&self, i: usize, state: State) -> Score {
        self.rows[i * self.stride + state]
    }
}

/// The most bytes that a piece of `len` letters can need.
pub fn bytes(rule: Rule, len: usize) -> usize {
    Tree::bytes(rule, len, 0).saturating_add(len.saturating_mul(row_bytes(rule) + BYTES_PER_KEY))
}

fn row_bytes(rule: Rule) -> usize {
    4 * (tree::stride(rule) + 1)
}

const BYTES_PER_KEY: usize = size_of::<i64>() + rank::BYTES_PER_KEY;
const TABLE: &str = "the table for this k";

/// One thread's buffers, kept from piece to piece.
#[derive(Default)]
pub struct Workspace {
    keys: Vec<i64>,
    table: Table,
    pub band: band::Workspace,
}

#[derive(Default)]
struct Table {
    ranks: Ranks,
    tree: Tree,
    rows: Vec<Score>,
    starts: Vec<Score>,
}

impl Table {
    /// Ranks the keys, and returns the bytes that they and their tree take.
    fn rank(&mut self, task: &Task, keys: &[i64]) -> Result<[usize; 2]> {
        dispatch!(task.simd, _simd => self.ranks.assign(keys))?;
        let tree = Tree::bytes(task.rule, self.ranks.sigma(), self.ranks.repeated);
        Ok([keys.len() * BYTES_PER_KEY, tree])
    }

    fn make_rows(&mut self, task: &Task, rows: usize, with_starts: bool) -> Result<()> {
        memory::resize(&mut self.rows, rows * tree::stride(task.rule), 0)?;
        memory::resize(&mut self.starts, if with_starts { rows } else { 0 }, 0)
    }

    /// Scores `range` into the rows from `row` on, and returns the highest score so far.
    fn fill(&mut self, task: &Task, range: Range<usize>, row: usize) -> Result<Score> {
        let rows = &mut self.rows[row * tree::stride(task.rule)..];
        let starts = self.starts.get_mut(row..).unwrap_or_default();
        self.tree.sweep(task, &self.ranks, range, rows, starts)?;
        Ok(self.tree.top)
    }

    fn best_start(&self, rows: usize) -> Score {
        self.starts.iter().take(rows).copied().max().unwrap_or(0)
    }
}

fn read<'a>(task: &'a Task, range: Range<usize>, buffer: &'a mut Vec<i64>) -> Result<&'a [i64]> {
    task.budget.afford(TABLE, range.len().saturating_mul(BYTES_PER_KEY))?;
    task.word.keys(range, buffer)
}

impl Workspace {
    /// The claim of a seam, or `None` if no walk could be guessed there.
    pub fn claim(&mut self, task: &Task, seam: Seam) -> Result<Option<Claim>> {
        if seam.band.is_some() {
            return self.band.claim(task, seam);
        }
        let (table, margin) = (&mut self.table, seam.margin);
        let keys = read(task, seam.window(), &mut self.keys)?;
        let [ranks, tree] = table.rank(task, keys)?;
        let rows = (5 * margin).saturating_mul(row_bytes(task.rule));
        task.budget.afford(TABLE, rows.saturating_add(tree).saturating_add(ranks))?;
        table.make_rows(task, 3 * margin, false)?;
        table.tree.reset(task.rule, &table.ranks, Some(ZERO))?;
        let beyond = table.fill(task, 2 * margin..3 * margin, 2 * margin)?;
        let top = table.fill(task, margin..2 * margin, margin)?;
        table.fill(task, 0..margin, 0)?;
        // The deeper a score, the less it has settled; but a high floor tempts the walk.
        let floor = beyond + (top - beyond) / 4;
        let stride = tree::stride(task.rule);
        Claim::guess(task, keys, floor, |i, state| table.rows[i * stride + state])
    }

    /// The length of the longest rollercoaster in the whole word, which needs no walk.
    pub fn whole_length(&mut self, task: &Task) -> Result<usize> {
        let (table, len) = (&mut self.table, task.word.len());
        let [ranks, tree] = table.rank(task, read(task, 0..len, &mut self.keys)?)?;
        let rows = ((1 << 16) / row_bytes(task.rule)).clamp(1, len);
        task.budget.afford(TABLE, tree.saturating_add(ranks + rows * row_bytes(task.rule)))?;
        table.make_rows(task, rows, true)?;
        table.tree.reset(task.rule, &table.ranks, None)?;
        let mut best = ZERO;
        for from in (0..len).step_by(rows).rev() {
            let range = from..len.min(from + rows);
            table.fill(task, range.clone(), 0)?;
            best = best.max(table.best_start(range.len()));
        }
        Ok((best - ZERO) as usize)
    }

    /// Scores a piece and hands the scores to `visit` from left to right.
    ///
    /// When all the rows do not fit, it keeps a checkpoint of the tree for each segment and
    /// scores the segments again as they are needed.
    pub fn sweep(
        &mut self,
        task: &Task,
        span: &Span,
        right: Option<&Claim>,
        visit: &mut dyn FnMut(Segment) -> Result<()>,
    ) -> Result<()> {
        let (table, rule, range) = (&mut self.table, task.rule, span.range(task));
        let [head, tail] = [span.left, span.right].map(|seam| seam.map_or(0, |seam| seam.margin));
        let len = range.len();
        let keys = read(task, range.start..range.end + tail, &mut self.keys)?;
        let [ranks, tree] = table.rank(task, keys)?;
        let cost = |rows: usize| {
            let scores = (rows + head + tail).saturating_mul(row_bytes(rule));
            tree.saturating_mul(len.div_ceil(rows)).saturating_add(scores).saturating_add(ranks)
        };
        let mut rows = len;
        if cost(len) > task.budget.memory.min(64 << 20) {
            let balanced = (len as f64 * tree as f64 / row_bytes(rule) as f64).sqrt() as usize;
            let balanced = balanced.clamp(head.max(1), len);
            if cost(balanced) < cost(len) / 2 || cost(len) > task.budget.memory {
                rows = std::cmp::min_by_key(len, balanced, |&rows| cost(rows));
            }
        }
        task.budget.afford(TABLE, cost(rows))?;
        table.make_rows(task, rows, span.left.is_none())?;
        table.tree.reset(rule, &table.ranks, right.map(|claim| claim.floor))?;
        if let Some(claim) = right {
            table.tree.assume(task, &table.ranks, claim);
        }

        let part = |from: usize| from..len.min(from + rows);
        let (mut checkpoints, mut best_start) = (Vec::new(), 0);
        for from in (rows..len).step_by(rows).rev() {
            checkpoints.push((from, table.tree.try_clone()?));
            table.fill(task, part(from), 0)?;
            best_start = best_start.max(table.best_start(part(from).len()));
        }
        let (mut from, mut later) = (0, table.tree.top);
        let beyond = table.fill(task, head..rows, head)?;
        table.fill(task, 0..head, 0)?;
        best_start = best_start.max(table.best_start(rows));
        loop {
            visit(Segment {
                first: range.start + from,
                keys: &keys[part(from)],
                starts: table.starts.get(..part(from).len()).unwrap_or_default(),
                later,
                zero: ZERO,
                rows: &table.rows,
                stride: tree::stride(rule),
                best_start,
                beyond,
            })?;
            let Some(checkpoint) = checkpoints.pop() else { return Ok(()) };
            (from, table.tree) = checkpoint;
            later = table.tree.top;
            table.fill(task, part(from), 0)?;
        }
    }

    /// Solves a piece, given the claims of the seams that it has.
    pub fn solve(
        &mut self,
        task: &Task,
        span: &Span,
        left: Option<&Claim>,
        right: Option<&Claim>,
    ) -> Result<Outcome> {
        if span.left.is_some() && left.is_none() {
            return Ok(Outcome::LeftFailed);
        } else if span.right.is_some() && right.is_none() {
            return Ok(Outcome::RightFailed);
        }
        let mut path = Path::new(span.range(task))?;
        let (mut walker, mut total) = (None, ZERO);
        self.sweep(task, span, right, &mut |segment| {
            let mut next = 0;
            if let Some(claim) = left.filter(|_| segment.first == path.range.start) {
                walker = claim.admit(task.rule.ring(), segment.beyond, |i, s| segment.score(i, s));
                total = walker.map_or(ZERO, |walker| walker.need);
            } else if walker.is_none() && segment.best_start > ZERO {
                total = segment.best_start;
                if let Some(i) = segment.starts.iter().position(|&score| score == total) {
                    let state = task.rule.start();
                    walker = Some(Walker { state, last: segment.keys[i], need: total - 1 });
                    path.mark_first(segment.first + i);
                    next = i + 1;
                }
            }
            walker = walker.map(|walker| walk(task, walker, &segment, next, &mut path));
            Ok(())
        })?;
        path.kept = walker.map_or(0, |walker| (total - walker.need) as usize);
        Ok(match (walker, right) {
            (None, _) if left.is_some() => Outcome::LeftFailed,
            (_, Some(claim)) if walker != Some(claim.walker) => Outcome::RightFailed,
            // The scores are exact here, so only a wrong walker from the left can get stuck.
            (Some(walker), None) if !walker.is_done() => Outcome::LeftFailed,
            _ => Outcome::Proved(path),
        })
    }
}

/// Walks through a segment from its position `next` on.
fn walk(
    task: &Task,
    mut walker: Walker,
    segment: &Segment,
    mut next: usize,
    path: &mut Path,
) -> Walker {
    let (start, moves) = (task.rule.start(), task.moves());
    while walker.state == start && next < segment.keys.len() {
        let score = |s| if s == start { segment.starts[next] } else { segment.score(next, s) };
        path.mark(segment.first + next, walker.offer(moves, segment.keys[next], score));
        next += 1;
    }
    for (i, &key) in segment.keys.iter().enumerate().skip(next) {
        path.mark(segment.first + i, walker.offer(moves, key, |s| segment.score(i, s)));
    }
    walker
}
