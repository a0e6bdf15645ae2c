//! Two words: a [`dense`] table of all cells, or a [`sparse`] one of the cells whose letters match.
//! Similar words need only a [`corridor`] of the dense one.

pub(super) mod corridor;
mod dense;
mod kernel;
pub(super) mod sparse;

use std::time::Duration;

use fearless_simd::Level;

pub(super) use corridor::Corridor;
pub(super) use dense::{Cuts, Dense, Watcher};
pub(super) use sparse::Sparse;

use super::best::Goal;
use super::endings::Matches;
use super::paths::Solved;
use super::problem::Indexed;
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::Meter;
use kernel::Score;

/// Rough seconds for one state of one cell in 16 bits, and of one match at one level of halving.
const DENSE_SECONDS: f64 = 2e-11;
const SPARSE_SECONDS: f64 = 6e-9;
/// How many times as long the dense sweep takes when it keeps every cell.
const RECORDING_COST: u32 = 3;
/// The swept blocks of each size that the dense table keeps. The first answer follows one path
/// through it, and the count and the list a whole front.
const CACHED_FOR_FIRST: usize = 4;
const CACHED_FOR_ALL: usize = 64;

/// Two words, and what the counts of their letters say about the work.
pub(super) struct Pair<'a> {
    dense: Dense<'a>,
    /// The pairs of positions with equal letters.
    matches: usize,
    /// Whether every score and letter fits 16 bits.
    narrow: bool,
}

impl<'a> Pair<'a> {
    pub fn new(rule: Rule, a: &'a Indexed, b: &'a Indexed, level: Level, meter: &'a Meter) -> Self {
        let mut matches: usize = 0;
        let mut longest = 0;
        for letter in 0..a.sigma() as u32 {
            let in_a = a.places(letter).len();
            let in_b = b.places(letter).len();
            matches = matches.saturating_add(in_a.saturating_mul(in_b));
            longest += in_a.min(in_b);
        }
        let narrow = longest < u16::ZERO.into();
        Pair { dense: Dense { rule, a, b, level, meter }, matches, narrow }
    }

    fn states(&self) -> usize {
        self.dense.rule.states()
    }

    /// The bytes of one dense score.
    fn score_bytes(&self) -> usize {
        if self.narrow { size_of::<u16>() } else { size_of::<u32>() }
    }

    /// The bytes that [`matches`](Pair::matches) returns.
    pub fn table_bytes(&self) -> usize {
        self.matches.saturating_mul(size_of::<u32>() * self.states())
    }

    /// A guess at the time of the dense table on one thread.
    pub fn dense_time(&self) -> Duration {
        let cells = self.dense.a.len() as f64 * self.dense.b.len() as f64;
        let rule = self.dense.rule;
        if self.narrow { sweep_time::<u16>(rule, cells) } else { sweep_time::<u32>(rule, cells) }
    }

    /// A guess at the time of the sparse table, or `None` if it does not fit.
    pub fn sparse_time(&self) -> Option<Duration> {
        let Dense { a, meter, .. } = self.dense;
        let trees = a.sigma().saturating_mul(size_of::<u32>() * self.states());
        let lists = self.matches.saturating_mul(sparse::LIST_BYTES_PER_MATCH);
        let parts = [self.table_bytes(), trees, lists, size_of::<usize>() * a.len()];
        let bytes = parts.into_iter().fold(0, usize::saturating_add);
        // An eighth is left for reading the table.
        if self.matches > i32::MAX as usize || bytes > meter.spare() / 8 * 7 {
            return None;
        }
        let matches = self.matches as f64;
        Some(duration(matches * matches.log2() * self.states() as f64 * SPARSE_SECONDS))
    }

    /// Fails unless the dense table fits with its coarsest cuts.
    pub fn afford_dense(&self, goal: Goal) -> Result<()> {
        let Dense { a, b, meter, .. } = self.dense;
        let places = match goal {
            // Every column, and the rows of one slab.
            Goal::Length => b.len() + a.len() / 16,
            // The borders of two by two tiles, and of the tiles within one of them.
            Goal::First | Goal::All => 3 * (a.len() + b.len()),
        };
        meter.afford(dense::TABLE, places.saturating_mul(self.states() * self.score_bytes()))
    }

    pub fn solve_sparse(&self) -> Result<Solved<'a>> {
        let Dense { rule, a, b, meter, .. } = self.dense;
        Ok(Solved::Table(Box::new(Sparse::new(rule, a, b, meter)?)))
    }

    pub fn solve_dense(&self, goal: Goal, watcher: Watcher) -> Result<Solved<'a>> {
        if self.narrow {
            self.solve_dense_in::<u16>(goal, watcher)
        } else {
            self.solve_dense_in::<u32>(goal, watcher)
        }
    }

    fn solve_dense_in<T: Score>(&self, goal: Goal, watcher: Watcher) -> Result<Solved<'a>> {
        let cached = match goal {
            Goal::Length => return self.dense.length::<T>(watcher).map(Solved::Length),
            Goal::First => CACHED_FOR_FIRST,
            Goal::All => CACHED_FOR_ALL,
        };
        let cuts = Cuts::fitting::<T>(&self.dense, cached);
        Ok(Solved::Table(Box::new(self.dense.table::<T>(cuts, watcher)?)))
    }

    /// The endings from every pair of matching positions, by whichever table is quicker.
    pub fn matches(&self) -> Result<Matches> {
        let Dense { rule, a, b, meter, .. } = self.dense;
        let dense_time = self.dense_time().saturating_mul(RECORDING_COST);
        if self.sparse_time().is_some_and(|time| time < dense_time) {
            sparse::matches(rule, a, b, meter)
        } else if self.narrow {
            self.dense.matches::<u16>()
        } else {
            self.dense.matches::<u32>()
        }
    }
}

/// A guess at the time that the kernel takes for `cells`.
fn sweep_time<T: Score>(rule: Rule, cells: f64) -> Duration {
    let widths = (size_of::<T>() / size_of::<u16>()) as f64;
    duration(cells * rule.states() as f64 * widths * DENSE_SECONDS)
}

fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}
