//! The three things that are asked of one word: its length, its subsequence and its scores.

use super::choose::{Engine, Goal, choose, most_retried, without_seams};
use super::pieces::{self, Proof, Trace};
use super::screen::most_levels;
use super::staircase::Batch;
use super::task::Task;
use super::walk::{self, Score, ZERO};
use super::whole;
use crate::error::{Error, Result};
use crate::settings::Settings;
use crate::{Rollercoaster, Word};

/// The length, where it is plain without a search: nothing, or the whole word.
pub fn obvious_length(settings: &Settings, word: &Word) -> Result<Option<usize>> {
    let Settings { rule, budget, .. } = settings;
    if rule.k > word.len() || most_levels(word, rule.k, budget)? < rule.k {
        return Ok(Some(0));
    }
    Ok(rule.matches(word.steps()).then_some(word.len()))
}

pub(crate) fn length(settings: &Settings, word: &Word) -> Result<usize> {
    if let Some(length) = obvious_length(settings, word)? {
        return Ok(length);
    }
    run(settings, word, &|task| {
        if let Some(proof) = by_pieces(task, Goal::Length, &mut Trace::default())? {
            return Ok(proof.length());
        }
        match without_seams(task, Goal::Length) {
            Engine::BothEnds => whole::length_from_both_ends(task),
            _ => whole::length(task),
        }
    })
}

pub(crate) fn longest(settings: &Settings, word: &Word) -> Result<Rollercoaster> {
    if let Some(length) = obvious_length(settings, word)? {
        return walk::prefix(&settings.budget, word, length);
    }
    run(settings, word, &|task| match by_pieces(task, Goal::Subsequence, &mut Trace::default())? {
        Some(proof) => walk::assemble(task.budget, &proof.paths()),
        None => walk::assemble(task.budget, &[&whole::path(task)?]),
    })
}

/// The proof by pieces, if that is the way chosen and the seams hold.
fn by_pieces(task: &Task, goal: Goal, trace: &mut Trace) -> Result<Option<Proof>> {
    match choose(task, goal)? {
        Engine::Pieces(seams) => pieces::prove(task, seams, most_retried(task, goal), trace),
        Engine::BothEnds | Engine::OneSweep => Ok(None),
    }
}

/// The scores of consecutive letters. On every longest rollercoaster they are exact.
pub struct Scores<'a> {
    pub batch: Batch<'a>,
    /// The length of the longest rollercoaster in the word.
    pub length: usize,
    /// The score that stands for length 0.
    pub zero: Score,
    /// Whether a longest rollercoaster can be in the start state here.
    pub may_start: bool,
}

/// Hands `visit` the scores of the whole word from left to right, if it holds a rollercoaster.
pub fn scores(
    settings: &Settings,
    word: &Word,
    visit: &mut (dyn FnMut(Scores) -> Result<()> + Send),
) -> Result<()> {
    let mut task = Task::new(word, settings.rule, &settings.budget, settings.tuning)?;
    if let Some(proof) = by_pieces(&task, Goal::Scores, &mut Trace::default())? {
        let length = proof.length();
        return proof.replay(&task, &mut |batch, zero, may_start| {
            visit(Scores { batch, length, zero, may_start })
        });
    }
    // The visitor is the slow part, so more threads would only hold more rows.
    task.threads = 1;
    whole::scores(&task, &mut |batch, length| {
        visit(Scores { batch, length, zero: ZERO, may_start: true })
    })
}

/// Which engines proved a word's answer.
#[cfg(feature = "internals")]
pub(crate) fn trace(settings: &Settings, word: &Word) -> Result<Trace> {
    run(settings, word, &|task| {
        let mut trace = Trace::default();
        if by_pieces(task, Goal::Subsequence, &mut trace)?.is_none() {
            trace.tree_proved += task.word.len();
            trace.pieces = 1;
        }
        Ok(trace)
    })
}

/// Runs a search, and again on one thread if several need too much memory. How much a staircase
/// takes is known only as it grows, and an answer must not depend on the number of threads.
fn run<T>(settings: &Settings, word: &Word, search: &dyn Fn(&Task) -> Result<T>) -> Result<T> {
    let mut task = Task::new(word, settings.rule, &settings.budget, settings.tuning)?;
    match search(&task) {
        Err(Error::MemoryLimit { .. } | Error::OutOfMemory { .. }) if task.threads > 1 => {
            task.threads = 1;
            search(&task)
        }
        result => result,
    }
}
