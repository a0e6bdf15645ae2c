//! The longest rollercoaster in one word.
//!
//! Both engines sweep from right to left and give each position and state a *score*: an upper
//! bound on the length of any ending that begins there. A walk from left to right then takes the
//! first position whose score is what it still needs. A walk that gets through has met the upper
//! bound, so it is a longest rollercoaster, and it skipped only hopeless positions, so it is the
//! canonical one. `docs/algorithms.md` has the argument in full.
//!
//! - [`band`] is the tuned path: it tracks only the best few lengths, so its walk may get stuck.
//! - [`tree`] is the guarantee: O(n k log sigma) time on every input.
//! - [`plan`] cuts a long word into pieces that fit the cache and run in parallel, and joins
//!   pieces whose proof failed. [`seam`] is what neighbouring pieces agree on.

pub(crate) mod all;
mod band;
mod piece;
mod plan;
mod rank;
mod screen;
mod seam;
mod tree;
mod walk;

use std::cmp::Ordering;
use std::sync::OnceLock;

use fearless_simd::Level;

pub(crate) use piece::Segment;
#[cfg(feature = "internals")]
pub use plan::Trace;
pub(crate) use screen::most_levels;

use crate::automaton::Rule;
use crate::error::{Error, Result};
use crate::limits::budget::Budget;
use crate::limits::memory;
use crate::tuning::Tuning;
use crate::{Finder, Rollercoaster, Word};

/// A length plus [`ZERO`]. Anything smaller stands for "no ending", and stays smaller however
/// many letters are added to it.
pub(crate) type Score = u32;
const ZERO: Score = 1 << 31;

/// One problem, with everything that the engines read.
struct Task<'a> {
    word: &'a Word<'a>,
    rule: Rule,
    budget: &'a Budget,
    tuning: Tuning,
    simd: Level,
    moves: OnceLock<walk::Moves>,
}

impl<'a> Task<'a> {
    /// Only for a word that can hold k levels, which bounds what is allocated for k.
    fn new(finder: &'a Finder, word: &'a Word<'a>) -> Result<Task<'a>> {
        let Finder { rule, budget, tuning } = finder;
        let work = rule.k as u64 * word.len() as u64;
        if work > budget.work {
            return Err(Error::TooMuchWork { work, limit: budget.work });
        }
        budget.afford("the automaton", rule.ring().saturating_mul(64))?;
        Ok(Task {
            word,
            rule: *rule,
            budget,
            tuning: *tuning,
            simd: tuning.level(),
            moves: OnceLock::new(),
        })
    }

    /// Built on demand, since the length of a short word needs no walk.
    fn moves(&self) -> &walk::Moves {
        self.moves.get_or_init(|| walk::Moves::new(self.rule))
    }
}

/// The length, where it is plain without a search: nothing, or the whole word.
pub(crate) fn obvious_length(finder: &Finder, word: &Word) -> Result<Option<usize>> {
    let Finder { rule, budget, .. } = finder;
    if rule.k > word.len() || most_levels(word, rule.k, budget)? < rule.k {
        return Ok(Some(0));
    }
    Ok(rule.matches(word.steps()).then_some(word.len()))
}

pub(crate) fn length(finder: &Finder, word: &Word) -> Result<usize> {
    match obvious_length(finder, word)? {
        Some(length) => Ok(length),
        None => plan::length(&Task::new(finder, word)?),
    }
}

pub(crate) fn longest(finder: &Finder, word: &Word) -> Result<Rollercoaster> {
    let Some(length) = obvious_length(finder, word)? else {
        let task = Task::new(finder, word)?;
        return walk::assemble(task.budget, &plan::solve(&task)?.paths());
    };
    let mut whole = Rollercoaster::blank(&finder.budget, length)?;
    whole.indices.iter_mut().zip(0..).for_each(|(index, i)| *index = i);
    whole.steps.iter_mut().skip(1).zip(word.steps()).for_each(|(slot, step)| *slot = step);
    Ok(whole)
}

/// Hands `visit` the length of the longest rollercoaster and the scores of the whole word, from
/// left to right. On every longest rollercoaster the scores are exact.
pub(crate) fn scores(
    finder: &Finder,
    word: &Word,
    mut visit: impl FnMut(usize, Segment) -> Result<()>,
) -> Result<()> {
    let task = Task::new(finder, word)?;
    let solution = plan::solve(&task)?;
    let length = solution.length();
    let mut remaining = length;
    let mut workspace = piece::Workspace::default();
    for (span, path) in solution.pieces.iter().take_while(|_| length > 0) {
        remaining -= path.kept;
        let right = span.right.map(|seam| workspace.claim(&task, seam)).transpose()?;
        let right = right.map(|claim| claim.expect("a proved seam has a claim"));
        let zero = right.as_ref().map_or(ZERO, |claim| claim.walker.need - remaining as Score);
        workspace.sweep(&task, span, right.as_ref(), &mut |segment| {
            visit(length, Segment { zero, ..segment })
        })?;
        task.budget.report(crate::Progress::Work { done: path.range.end, total: word.len() });
    }
    Ok(())
}

/// Which engines proved a word's answer.
#[cfg(feature = "internals")]
pub fn trace<'a>(finder: &Finder, word: impl Into<Word<'a>>) -> Result<Trace, Error> {
    Ok(plan::solve(&Task::new(finder, &word.into().checked()?)?)?.trace)
}

impl Rollercoaster {
    /// Room for `length` letters.
    pub(crate) fn blank(budget: &Budget, length: usize) -> Result<Rollercoaster> {
        budget.afford("the subsequence", length.saturating_mul(size_of::<usize>() + 1))?;
        let steps = memory::filled(length, Ordering::Equal)?;
        Ok(Rollercoaster { indices: memory::zeroed(length)?, steps })
    }
}
