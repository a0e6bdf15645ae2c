//! The options that every search shares, and the way from them to a finder.

use std::sync::LazyLock;

use kcoaster::{Error, Finder, Word};
use pyo3::prelude::*;

use crate::array::Keys;
use crate::failure::Failure;
use crate::watch::{self, Interrupt};

/// Learning this reads several files, which would cost more than a small search.
static DEFAULT_MEMORY: LazyLock<usize> = LazyLock::new(kcoaster_cli::default_max_memory);

/// The tuple `(k, strict, threads, max_memory, max_work)`. A 0 stands for `"auto"`, or for the
/// default.
pub struct Search {
    k: usize,
    strict: bool,
    pub threads: usize,
    memory: usize,
    work: u64,
    pub interrupt: Interrupt,
}

impl FromPyObject<'_, '_> for Search {
    type Error = PyErr;

    fn extract(options: Borrowed<'_, '_, PyAny>) -> PyResult<Search> {
        let (k, strict, threads, memory, work) = options.extract()?;
        let memory = if memory == 0 { *DEFAULT_MEMORY } else { memory };
        let work = if work == 0 { u64::MAX } else { work };
        Ok(Search { k, strict, threads, memory, work, interrupt: Interrupt::default() })
    }
}

impl Search {
    /// With `"auto"`, its k is yet to be settled.
    pub fn finder(&self) -> Finder {
        let interrupt = self.interrupt.clone();
        let finder = Finder::new(self.k).unwrap_or_default();
        let finder = finder.cancel(move || interrupt.proceed().is_err());
        finder.strict(self.strict).threads(self.threads).max_memory(self.memory).max_work(self.work)
    }

    /// Roughly the steps of one search. `"auto"` may search at every k.
    pub fn steps(&self, word: &Word) -> usize {
        let n = word.len();
        n.saturating_mul(if self.k == 0 { n.saturating_mul(n) } else { self.k.min(n) })
    }

    /// Picks k if it is `"auto"`, and returns it with the answer of `work`.
    pub fn settled<T>(
        &self,
        mut finder: Finder,
        word: &Word,
        work: impl FnOnce(&Finder, &Word) -> Result<T, Error>,
    ) -> Result<(usize, T), Failure> {
        if self.k == 0 {
            let scale = finder.profile(word)?.auto().ok_or_else(Failure::no_scale)?;
            finder = finder.with_k(scale.k)?;
        }
        Ok((finder.k(), work(&finder, word)?))
    }

    /// Runs `work`, which costs about `weight` plain searches, on one word.
    pub fn run<T: Send>(
        &self,
        py: Python,
        keys: &Keys,
        weight: usize,
        work: impl FnOnce(&Finder, &Word) -> Result<T, Error> + Send,
    ) -> PyResult<(usize, T)> {
        let word = keys.word()?;
        let steps = self.steps(&word).saturating_mul(weight);
        watch::watched(py, &self.interrupt, steps, || self.settled(self.finder(), &word, work))
    }
}
