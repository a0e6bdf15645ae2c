//! Any number of words, by iterative beam search: passes of growing width, until one of them has
//! missed nothing.
//!
//! A [`pass`] keeps the best nodes of each length, as judged by [`bounds`], after [`dominance`] has
//! removed the redundant ones. Every pass gives a common rollercoaster and an upper bound, so the
//! search can stop at any time. A complete pass is also a [`table`] of all the longest.
//!
//! The passes read the words backwards. Their nodes are then the endings of rollercoasters, which
//! is what a walk from the front needs to ask about.
//!
//! Three rules thin a layer without losing a longest:
//!
//! | Rule | A node is dropped when | Why that is safe |
//! |---|---|---|
//! | Dominance | Another has its letter and direction, as many levels, and has used no more of any word | Whatever finishes this one finishes the other |
//! | Insertion | A letter from its parent's value up to, but not including, its own fits before it in every word | Inserting that letter gives a longer rollercoaster |
//! | Bound | Its length plus the least of its endings in single words and in pairs is below the best found | A common ending is an ending of every pair |
//!
//! Of the rest, a pass keeps up to half its width with the highest bounds, and fills up with those
//! whose endings have the greatest product. The width starts at 1 and grows fourfold. For the length
//! alone, ties are dropped too, and the bounds need only meet.

mod bounds;
mod dominance;
mod pass;
mod table;

use std::time::{Duration, Instant};

use fearless_simd::Level;

#[cfg(test)]
pub(super) use dominance::{Key, Sieve};

use super::best::{Best, Goal};
use super::paths::Solved;
use super::problem::Problem;
use crate::error::Result;
use crate::limits::Meter;
use bounds::Bounds;
use pass::Pass;
use table::CompletePass;

/// How much wider each pass is than the one before.
const GROWTH: u32 = 4;

/// Finds a good rollercoaster to fall back on: one greedy pass, and wider ones within `patience`.
pub(super) fn approximate(
    problem: &Problem,
    meter: &Meter,
    best: &mut Best,
    patience: Duration,
) -> Result<()> {
    let start = Instant::now();
    let reversed = problem.reversed(meter)?;
    let bounds = Bounds::new(&reversed, meter)?;
    let mut width = 1;
    loop {
        let pass = Pass::new(&reversed, &bounds, meter, width, best.floor(Goal::Length));
        pass.run(best, false, &|| width > 1 && start.elapsed() > patience)?;
        let next_would_be_late = start.elapsed() * GROWTH >= patience;
        if best.is_tight() || next_would_be_late {
            return Ok(());
        }
        width = width.saturating_mul(GROWTH as usize);
    }
}

/// Solves the problem, unless that takes longer than `patience`.
pub(super) fn solve<'a>(
    problem: &Problem,
    goal: Goal,
    level: Level,
    meter: &Meter,
    best: &mut Best,
    patience: Duration,
) -> Result<Option<Solved<'a>>> {
    let start = Instant::now();
    let reversed = problem.reversed(meter)?;
    let mut bounds = Bounds::new(&reversed, meter)?;
    let keep_layers = goal != Goal::Length;
    let mut width = 1;
    loop {
        let pass = Pass::new(&reversed, &bounds, meter, width, best.floor(goal));
        let layers = pass.run(best, keep_layers, &|| width > 1 && start.elapsed() > patience)?;
        if best.is_tight() && (goal == Goal::Length || best.len() == 0) {
            return Ok(Some(Solved::Length(best.len())));
        }
        if let Some(layers) = layers {
            let table = CompletePass::new(reversed, layers, best.len(), meter);
            return Ok(Some(Solved::Table(Box::new(table))));
        }
        if start.elapsed() > patience {
            return Ok(None);
        }
        // The first pass gives an answer to fall back on before the tables of pairs take their time.
        if width == 1 {
            bounds.add_pairs(&reversed, level, meter)?;
        }
        width = width.saturating_mul(GROWTH as usize);
    }
}
