//! The options that every search shares, and the way from them to a finder.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
    /// Whether `"auto"` has picked a k for a series without cycles.
    lacked_cycles: AtomicBool,
}

impl FromPyObject<'_, '_> for Search {
    type Error = PyErr;

    fn extract(options: Borrowed<'_, '_, PyAny>) -> PyResult<Search> {
        let (k, strict, threads, memory, work) = options.extract()?;
        let memory = if memory == 0 { *DEFAULT_MEMORY } else { memory };
        let work = if work == 0 { u64::MAX } else { work };
        Ok(Search {
            k,
            strict,
            threads,
            memory,
            work,
            interrupt: Interrupt::default(),
            lacked_cycles: AtomicBool::new(false),
        })
    }
}

impl Search {
    pub fn is_auto(&self) -> bool {
        self.k == 0
    }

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
        n.saturating_mul(if self.is_auto() { n.saturating_mul(n) } else { self.k.min(n) })
    }

    /// Picks k if it is `"auto"`, and returns it with the answer of `work`.
    pub fn settled<T>(
        &self,
        mut finder: Finder,
        word: &Word,
        work: impl FnOnce(&Finder, &Word) -> Result<T, Error>,
    ) -> Result<(usize, T), Failure> {
        if self.is_auto() {
            let scale = finder.auto_k(word)?.ok_or_else(Failure::no_scale)?;
            if !scale.has_cycles {
                self.lacked_cycles.store(true, Relaxed);
            }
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
        let found = watch::watched(py, &self.interrupt, steps, || {
            self.settled(self.finder(), &word, work)
        })?;
        self.warn(py)?;
        Ok(found)
    }

    /// Issues the warning that [`settled`](Search::settled) could not, without the interpreter.
    pub fn warn(&self, py: Python) -> PyResult<()> {
        if self.lacked_cycles.load(Relaxed) {
            py.import("kcoaster._checks")?.call_method0("warn_of_no_cycles")?;
        }
        Ok(())
    }
}
