//! The choice between the two engines for two words.

use std::time::Duration;

use super::dense::{Cuts, Dense, Watcher};
use super::endings::Matches;
use super::kernel::Score;
use super::problem::Indexed;
use super::solve::{Goal, Solved};
use super::sparse::{self, Sparse};
use super::walk::Table;
use crate::error::Result;

/// Rough seconds for one state of one cell in 16 bits, and of one match at one level of halving.
const DENSE_SECONDS: f64 = 2e-11;
const SPARSE_SECONDS: f64 = 6e-9;

/// Two words, and what the counts of their letters say about the work.
pub(super) struct Pair<'a> {
    dense: Dense<'a>,
    matches: usize,
    /// Whether every score and letter fits 16 bits.
    narrow: bool,
}

impl<'a> Pair<'a> {
    pub fn new(dense: Dense<'a>) -> Pair<'a> {
        let (mut matches, mut longest) = (0usize, 0);
        for letter in 0..dense.a.sigma() as u32 {
            let counts = [dense.a, dense.b].map(|word: &Indexed| word.places(letter).len());
            matches = matches.saturating_add(counts[0].saturating_mul(counts[1]));
            longest += counts[0].min(counts[1]);
        }
        Pair { dense, matches, narrow: longest < u16::ZERO.into() }
    }

    fn states(&self) -> usize {
        self.dense.rule.states()
    }

    /// The bytes that [`matches`](Pair::matches) returns.
    pub fn table_bytes(&self) -> usize {
        self.matches.saturating_mul(4 * self.states())
    }

    fn dense_seconds(&self) -> f64 {
        let cells = self.dense.a.len() as f64 * self.dense.b.len() as f64;
        cells * self.states() as f64 * DENSE_SECONDS * if self.narrow { 1.0 } else { 2.0 }
    }

    /// Infinite when the sparse engine cannot run.
    fn sparse_seconds(&self) -> f64 {
        let trees = self.dense.a.sigma().saturating_mul(4 * self.states());
        let lists = self.matches.saturating_mul(16).saturating_add(8 * self.dense.a.len());
        let bytes = self.table_bytes().saturating_add(trees).saturating_add(lists);
        if self.matches > i32::MAX as usize || bytes > self.dense.meter.spare() / 8 * 7 {
            return f64::INFINITY;
        }
        let matches = self.matches as f64;
        matches * matches.log2() * self.states() as f64 * SPARSE_SECONDS
    }

    /// A guess at the time that [`solve`](Pair::solve) takes. Fails if neither engine can fit.
    pub fn duration(&self, goal: Goal) -> Result<Duration> {
        let Dense { a, b, meter, .. } = self.dense;
        let threads = meter.budget().threads() as f64;
        let sparse = self.sparse_seconds();
        if sparse.is_infinite() {
            let places = match goal {
                Goal::Length => b.len() + a.len() / 16,
                Goal::First | Goal::All => 3 * (a.len() + b.len()),
            };
            let bytes = self.states() * if self.narrow { 2 } else { 4 };
            meter.claim("the table of two words").add::<u8>(places.saturating_mul(bytes))?;
        }
        Ok(Duration::from_secs_f64(sparse.min(self.dense_seconds() / threads).min(1e9)))
    }

    pub fn solve(&self, goal: Goal, watcher: Watcher) -> Result<Solved<'a>> {
        let Dense { rule, a, b, meter, .. } = self.dense;
        // To find all the letters that can come next, the dense table must try every one.
        let handicap = if goal == Goal::All { 1.0 + a.sigma() as f64 / 64.0 } else { 1.0 };
        if self.sparse_seconds() < self.dense_seconds() * handicap.min(16.0) {
            Ok(Solved::Table(Box::new(Sparse::new(rule, a, b, meter)?)))
        } else if self.narrow {
            self.solve_dense::<u16>(goal, watcher)
        } else {
            self.solve_dense::<u32>(goal, watcher)
        }
    }

    fn solve_dense<T: Score>(&self, goal: Goal, watcher: Watcher) -> Result<Solved<'a>> {
        let cached = match goal {
            Goal::Length => return self.dense.length::<T>(watcher).map(Solved::Length),
            Goal::First => 4,
            Goal::All => 64,
        };
        let table = self.dense.table::<T>(Cuts::fitting::<T>(&self.dense, cached), watcher)?;
        Ok(Solved::Table(Box::new(table) as Box<dyn Table>))
    }

    /// The endings from every pair of matching positions.
    pub fn matches(&self) -> Result<Matches> {
        let Dense { rule, a, b, meter, .. } = self.dense;
        // Keeping every cell makes the dense sweep about three times slower.
        if self.sparse_seconds() < 3.0 * self.dense_seconds() {
            sparse::matches(rule, a, b, meter)
        } else if self.narrow {
            self.dense.matches::<u16>()
        } else {
            self.dense.matches::<u32>()
        }
    }
}
