//! Which engine solves a problem, and whether a fallback comes first. Neither changes the answer
//! of a search that finishes, so guesses at the time are good enough.

use std::time::Duration;

use fearless_simd::Level;

use super::best::Goal;
use super::pair::{Corridor, Dense, Pair};
use super::problem::Problem;
use super::tuples;
use crate::error::Result;
use crate::limits::{Budget, Meter, unless_out_of_memory};

/// To count or list, the dense table is asked about every letter after each node. This many letters
/// cost as much as one sweep, up to the greatest factor.
const LETTERS_PER_SWEEP: usize = 64;
const MOST_SWEEPS: f64 = 16.0;

/// Roughly what the greedy pass costs for each letter.
const GREEDY_TIME_PER_LETTER: Duration = Duration::from_nanos(500);
/// A wait is long if it passes this, and also this many greedy passes.
const LONG_WAIT: Duration = Duration::from_millis(250);
const LONG_WAIT_PASSES: u32 = 8;
/// A guess at the time is trusted to within this factor.
const GUESS_FACTOR: u32 = 4;
/// A fallback that is only a precaution gets the time of the table over this.
const PRECAUTION_SHARE: u32 = 32;
/// The most time spent on improving a fallback when there is no time limit to fill.
pub(super) const DEFAULT_PATIENCE: Duration = Duration::from_secs(2);

/// An engine. A duration is a guess at the time that its table takes on one thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Engine {
    OneWord,
    Dense(Duration),
    Sparse(Duration),
    Corridor(Duration),
    /// Beam search for as long as the table of tuples would take, and then that table.
    BeamThenTuples(Duration),
    Beam,
}

/// Fails if the words are two and neither of their tables fits.
pub(super) fn choose(problem: &Problem, goal: Goal, level: Level, meter: &Meter) -> Result<Engine> {
    match &problem.words[..] {
        // The other words hold this one, so they rule nothing out.
        [_] => Ok(Engine::OneWord),
        // The counts of the letters give both costs. Few letters make many matches, and favour the
        // dense table; many letters favour the sparse one.
        [a, b] => {
            let pair = Pair::new(problem.rule, a, b, level, meter);
            let sweeps = match goal {
                Goal::Length | Goal::First => 1.0,
                Goal::All => MOST_SWEEPS.min(1.0 + problem.sigma as f64 / LETTERS_PER_SWEEP as f64),
            };
            let dense = pair.dense_time();
            match pair.sparse_time() {
                Some(sparse) if sparse.as_secs_f64() < dense.as_secs_f64() * sweeps => {
                    Ok(Engine::Sparse(sparse))
                }
                Some(_) => Ok(Engine::Dense(dense)),
                None => pair.afford_dense(goal).map(|()| Engine::Dense(dense)),
            }
        }
        // Beam search is usually far quicker than the table of tuples, but only the table's cost is
        // known beforehand. Giving the search that long wastes at most half of the time.
        _ => Ok(tuples::duration(problem, meter).map_or(Engine::Beam, Engine::BeamThenTuples)),
    }
}

/// A corridor that beats `engine`, if the words are two and similar. Only a trial can tell.
pub(super) fn corridor<'a>(
    engine: Engine,
    problem: &'a Problem,
    goal: Goal,
    level: Level,
    meter: &'a Meter,
) -> Result<Option<Corridor<'a>>> {
    let rival = match engine {
        Engine::Dense(time) => time / meter.budget().parallelism() as u32,
        Engine::Sparse(time) => time,
        _ => return Ok(None),
    };
    let [a, b] = [&problem.words[0], &problem.words[1]];
    let dense = Dense { rule: problem.rule, a, b, level, meter };
    Ok(unless_out_of_memory(Corridor::find(dense, goal, rival))?.flatten())
}

/// How long beam search should look for a fallback before `engine` starts, if at all. The longer
/// word has `len` letters.
pub(super) fn fallback_patience(engine: Engine, len: usize, budget: &Budget) -> Option<Duration> {
    let (on_one_thread, expected) = match engine {
        Engine::Dense(time) => (time, time / budget.parallelism() as u32),
        Engine::Sparse(time) | Engine::Corridor(time) => (time, time),
        // One word is solved about as quickly as a fallback is found, and beam search is its own.
        Engine::OneWord | Engine::BeamThenTuples(_) | Engine::Beam => return None,
    };
    let long_wait = LONG_WAIT.max(GREEDY_TIME_PER_LETTER * LONG_WAIT_PASSES * len as u32);
    let precaution = (expected / PRECAUTION_SHARE).min(budget.time.unwrap_or(DEFAULT_PATIENCE));
    // A table of two words has no answer until it is whole.
    match budget.time {
        // It has no hope of finishing, so the fallback is the answer and gets all the time.
        Some(limit) if expected / GUESS_FACTOR > limit => Some(Duration::MAX),
        // It may be cut short. The other cores may be busy, so they are not counted on.
        Some(limit) if on_one_thread > limit / GUESS_FACTOR => Some(precaution),
        // Nothing can stop it.
        None if budget.cancel.is_none() => None,
        // A person may give up on a long wait, beside which a fallback costs little.
        _ => (expected > long_wait).then_some(precaution),
    }
}
