//! The memory that a search for cycles holds, stage by stage.

use crate::error::Result;
use crate::limits::{Budget, memory};

/// How many bytes are held, of those that a budget allows.
#[derive(Clone, Copy)]
pub(crate) struct Ledger<'a> {
    pub budget: &'a Budget,
    pub held: usize,
}

impl Ledger<'_> {
    /// Counts `count` more items of `bytes` each, if the budget and the system have room for them.
    ///
    /// The stages allocate in many small pieces, and a piece that the system refused would abort
    /// the process. So the whole is asked for first, untouched, and given back.
    pub fn hold(&mut self, count: usize, bytes: usize) -> Result<()> {
        let bytes = count.saturating_mul(bytes);
        self.budget.afford("the search for cycles", self.held.saturating_add(bytes))?;
        std::hint::black_box(memory::with_capacity::<u8>(bytes)?);
        self.held += bytes;
        Ok(())
    }

    /// The same for items that are let go before anything else is counted.
    pub fn spare(mut self, count: usize, bytes: usize) -> Result<()> {
        self.hold(count, bytes)
    }
}
