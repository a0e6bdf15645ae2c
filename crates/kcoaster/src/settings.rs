//! What a [`Finder`](crate::Finder) hands down to a search. Nothing below the facade knows it.

use crate::automaton::Rule;
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::tuning::Tuning;

/// The question, the limits on its cost, and the choices that change only the speed.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub rule: Rule,
    pub budget: Budget,
    pub tuning: Tuning,
}

impl Default for Settings {
    fn default() -> Settings {
        let rule = Rule { k: 3, strict: false };
        Settings { rule, budget: Budget::default(), tuning: Tuning::default() }
    }
}

impl Settings {
    /// The same settings with another `k`. Fails when `k` is below 3.
    pub fn with_k(mut self, k: usize) -> Result<Settings> {
        if k < 3 {
            return Err(Error::SmallK { k });
        }
        self.rule.k = k;
        Ok(self)
    }

    /// The same settings for a small step of a search, whose own progress would only mislead.
    pub fn without_progress(&self) -> Settings {
        let mut quiet = self.clone();
        quiet.budget.progress = None;
        quiet
    }

    /// The same for one of many such steps that run side by side, and so have one thread each.
    pub fn side_by_side(&self) -> Settings {
        let mut single = self.without_progress();
        single.budget.threads = 1;
        single
    }
}
