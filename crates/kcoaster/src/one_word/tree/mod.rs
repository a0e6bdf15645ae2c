//! The tree engine: exact scores in O(k log sigma) time a letter, with vectors across the states.
//!
//! The letters are the leaves of a tree with four children to a node. Each node holds one score
//! for each state: for a rising state the best among the letters under its greater siblings, for a
//! falling state the best under its smaller ones. A query is then the maximum over a leaf's
//! ancestors, in both directions at once, and an update raises their siblings. Neither takes a
//! branch that depends on the data. The weak case is many distinct letters in one piece, where the
//! tree outgrows the cache.

mod nodes;

use std::ops::Range;

use fearless_simd::{Simd, SimdInt, dispatch, u32x4, u32x8, u32x16};

use super::rank::Ranks;
use super::seam::Claim;
use super::{Score, Task, ZERO};
use crate::Progress;
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::memory;
use nodes::Nodes;

/// Scores in a cache line.
const LINE: usize = 16;

/// The rows at the head of the tree's cells.
#[derive(Clone, Copy)]
enum Fixed {
    /// All ones in the rising states.
    Rising,
    /// All ones in the falling states.
    Falling,
    /// All ones in the accepting states.
    Accepting,
    /// All ones in the last state, whose successor on the ring is the first.
    Last,
    /// What any ending may count on after its last letter in the piece.
    Floor,
    /// Room for the result of a query, and after it for the two parts of an update.
    Query,
}
const FIXED: usize = Fixed::Query as usize + 3;

/// The number of scores in a row: the ring, rounded up to whole vectors.
pub fn stride(rule: Rule) -> usize {
    match rule.ring() {
        ring @ ..=8 => ring.next_power_of_two(),
        ring => ring.next_multiple_of(LINE),
    }
}

/// The state of a sweep, and all that a checkpoint has to save.
#[derive(Default)]
pub struct Tree {
    /// From `first` on: the fixed rows, a row for each node, the latest row of each repeated
    /// letter, and the latest score of each letter in the start state.
    cells: Vec<Score>,
    first: usize,
    /// The first node of each height, from the leaves up.
    firsts: [usize; 16],
    height: usize,
    nodes: usize,
    slots: usize,
    /// The highest score so far.
    pub top: Score,
}

impl Tree {
    /// The most bytes that a tree over `sigma` letters takes.
    pub fn bytes(rule: Rule, sigma: usize, repeated: usize) -> usize {
        let padding = 2 * sigma.max(1).ilog2() as usize + 4;
        let rows = sigma.saturating_add(sigma / 3 + padding + FIXED + repeated + 2);
        rows.saturating_mul(4 * (stride(rule) + 1)).saturating_add(4 * LINE)
    }

    /// Starts a sweep. With a floor any ending goes on for that much more; without one the word
    /// ends here.
    pub fn reset(&mut self, rule: Rule, ranks: &Ranks, floor: Option<Score>) -> Result<()> {
        (self.height, self.nodes) = (0, 0);
        let mut width = ranks.sigma();
        while width > 1 {
            width = width.div_ceil(4);
            self.firsts[self.height] = self.nodes;
            self.height += 1;
            self.nodes += 4 * width;
        }
        self.slots = if rule.strict { 0 } else { ranks.repeated + 2 };
        self.top = floor.unwrap_or(ZERO);
        let stride = stride(rule);
        let rows = (FIXED + self.nodes + self.slots) * stride;
        self.cells.clear();
        memory::resize(&mut self.cells, LINE + rows + ranks.sigma(), 0)?;
        self.first = self.cells.as_ptr().align_offset(4 * LINE).min(LINE);
        let cells = &mut self.cells[self.first..];
        let mask = |set: bool| if set { Score::MAX } else { 0 };
        for state in 0..rule.ring() {
            let mut set = |row: Fixed, value| cells[row as usize * stride + state] = value;
            set(Fixed::Rising, mask(rule.is_rising(state)));
            set(Fixed::Falling, mask(!rule.is_rising(state)));
            set(Fixed::Accepting, mask(rule.accepts(state)));
            set(Fixed::Last, mask(state + 1 == rule.ring()));
            set(Fixed::Floor, floor.unwrap_or(ZERO & mask(rule.accepts(state))));
        }
        Ok(())
    }

    pub fn try_clone(&self) -> Result<Tree> {
        let mut cells = memory::filled(self.cells.len(), 0)?;
        cells.copy_from_slice(&self.cells);
        Ok(Tree { cells, ..*self })
    }

    /// Enters the rows of a claim as the scores of the last positions of `ranks`.
    pub fn assume(&mut self, task: &Task, ranks: &Ranks, claim: &Claim) {
        let (ring, stride) = (task.rule.ring(), stride(task.rule));
        let covered = ranks.of.len() - claim.rows.len() / ring..ranks.of.len();
        let mut row = vec![0; stride];
        for (i, claimed) in covered.zip(claim.rows.chunks_exact(ring)).rev() {
            if claimed.iter().any(|&score| score > claim.floor) {
                row[..ring].copy_from_slice(claimed);
                self.run(task, Pass { ranks, range: i..i + 1, rows: &mut row, mode: Mode::Given });
            }
        }
        // An opening plateau that reaches the seam is given more than it can truly earn. It then
        // looks best, and the walk fails, unless every longest rollercoaster moves on earlier.
        let starts = self.first + (FIXED + self.nodes + self.slots) * stride;
        self.cells[starts..].fill(self.top + 1);
    }

    /// Scores the positions of `range`, from right to left, into one row each; and into `starts`,
    /// unless that is empty, in the start state.
    pub fn sweep(
        &mut self,
        task: &Task,
        ranks: &Ranks,
        range: Range<usize>,
        rows: &mut [Score],
        starts: &mut [Score],
    ) -> Result<()> {
        let stride = stride(task.rule);
        let chunk = ((1 << 20) / stride).max(1);
        for from in (0..range.len()).step_by(chunk).rev() {
            task.budget.proceed()?;
            let to = range.len().min(from + chunk);
            let rows = &mut rows[from * stride..to * stride];
            let mode = starts.get_mut(from..to).map_or(Mode::Ring, Mode::WithStart);
            let range = range.start + from..range.start + to;
            let total = task.word.len();
            if ranks.of.len() == total {
                // A word in one piece has no finished pieces to report.
                task.budget.report(Progress::Work { done: total - range.end, total });
            }
            self.run(task, Pass { ranks, range, rows, mode });
        }
        Ok(())
    }

    fn run(&mut self, task: &Task, pass: Pass) {
        dispatch!(task.simd, simd => match stride(task.rule) {
            4 => self.kernel::<_, u32x4<_>, 4, 1>(simd, task.rule, pass),
            8 => self.kernel::<_, u32x8<_>, 8, 1>(simd, task.rule, pass),
            16 => self.kernel::<_, u32x16<_>, 16, 1>(simd, task.rule, pass),
            32 => self.kernel::<_, u32x16<_>, 16, 2>(simd, task.rule, pass),
            _ => self.kernel::<_, u32x16<_>, 16, 0>(simd, task.rule, pass),
        })
    }

    /// A row is `W` vectors of `N` lanes and stays in registers; or any number if `W` is 0.
    #[inline(always)]
    fn kernel<S, V, const N: usize, const W: usize>(&mut self, simd: S, rule: Rule, mut pass: Pass)
    where
        S: Simd,
        V: SimdInt<S, Element = Score, Array = [Score; N]>,
    {
        let width = if W > 0 { W } else { stride(rule) / N };
        let cells = &mut self.cells[self.first..];
        let (cells, starts) = cells.split_at_mut((FIXED + self.nodes + self.slots) * width * N);
        let (fixed, cells) = cells.as_chunks_mut::<N>().0.split_at_mut(FIXED * width);
        let (fixed, query) = fixed.split_at_mut(Fixed::Query as usize * width);
        let (query, parts) = query.split_at_mut(width);
        let (nodes, latest) = cells.split_at_mut(self.nodes * width);
        let rows = pass.rows.as_chunks_mut::<N>().0.chunks_exact_mut(width);
        let half = (width - rule.half() / N).max(rule.half().div_ceil(N));
        let mut nodes =
            Nodes::<N, W> { rows: nodes, firsts: &self.firsts[..self.height], width, half };
        let load = |array| V::load_array(simd, array);
        let zero = V::splat(simd, 0);
        let mut top = V::splat(simd, self.top);

        for (i, (row, &rank)) in rows.zip(&pass.ranks.of[pass.range]).enumerate().rev() {
            let rank = rank as usize;
            let slot = pass.ranks.slot[rank] as usize;
            if !matches!(pass.mode, Mode::Given) {
                nodes.query::<S, V>(simd, rank, query);
                let wrapped = V::splat(simd, query[0][0]);
                for lane in 0..width {
                    let of = |row: Fixed| load(fixed[row as usize * width + lane]);
                    let same = load(query[lane]);
                    let following = if lane + 1 < width { load(query[lane + 1]) } else { zero };
                    let next = same.slide::<1>(following) | wrapped & of(Fixed::Last);
                    let mut best = of(Fixed::Floor).max(same & of(Fixed::Accepting));
                    if !rule.strict {
                        best = best.max(load(latest[slot * width + lane]));
                    }
                    row[lane] = (best.max(next) + 1).to_array();
                }
                if let Mode::WithStart(out) = &mut pass.mode {
                    let second_level = query[0][0].max(query.as_flattened()[rule.half()]);
                    out[i] = 1 + second_level.max(starts[rank]);
                    if !rule.strict {
                        starts[rank] = out[i];
                    }
                }
            }
            // Slot 0 must stay empty, so letters that occur once write to a spare one.
            let slot = if slot == 0 { self.slots.wrapping_sub(1) } else { slot };
            for lane in 0..width {
                let scores = load(row[lane]);
                top = top.max(scores);
                for side in [Fixed::Rising as usize, Fixed::Falling as usize] {
                    parts[side * width + lane] =
                        (scores & load(fixed[side * width + lane])).to_array();
                }
                if !rule.strict {
                    latest[slot * width + lane] = row[lane];
                }
            }
            nodes.update::<S, V>(simd, rank, parts);
        }
        self.top = top.reduce_max();
    }
}

struct Pass<'a> {
    ranks: &'a Ranks,
    range: Range<usize>,
    rows: &'a mut [Score],
    mode: Mode<'a>,
}

enum Mode<'a> {
    /// The rows are input.
    Given,
    /// Compute the rows.
    Ring,
    /// Compute the rows, and these scores in the start state.
    WithStart(&'a mut [Score]),
}
