//! One search in one word, with everything that its engines read.

use std::sync::OnceLock;

use fearless_simd::Level;

use super::walk::Moves;
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::{Budget, Meter};
use crate::series::word::Word;
use crate::tuning::Tuning;

/// The bytes that [`Moves`] takes for each state, with room to spare.
const BYTES_PER_STATE: usize = 64;

pub struct Task<'a> {
    pub word: &'a Word<'a>,
    pub rule: Rule,
    pub budget: &'a Budget,
    pub threads: usize,
    pub tuning: Tuning,
    pub simd: Level,
    meter: OnceLock<Meter>,
    moves: OnceLock<Moves>,
}

impl<'a> Task<'a> {
    pub fn new(word: &'a Word<'a>, rule: Rule, budget: &'a Budget, tuning: Tuning) -> Result<Self> {
        budget.afford_work(rule.k, word.len())?;
        budget.afford("the automaton", rule.ring().saturating_mul(BYTES_PER_STATE))?;
        Ok(Task {
            word,
            rule,
            budget,
            meter: OnceLock::new(),
            threads: budget.threads(),
            tuning,
            simd: tuning.level(),
            moves: OnceLock::new(),
        })
    }

    /// The same search, on a meter that already holds memory.
    pub fn on_meter(self, meter: &Meter) -> Self {
        Task { meter: OnceLock::from(meter.clone()), ..self }
    }

    /// The memory that all threads of the search hold together. A short word never asks.
    pub fn meter(&self) -> &Meter {
        self.meter.get_or_init(|| Meter::new(self.budget))
    }

    /// Built on demand, since a length often needs no walk.
    pub fn moves(&self) -> &Moves {
        self.moves.get_or_init(|| Moves::new(self.rule))
    }
}
