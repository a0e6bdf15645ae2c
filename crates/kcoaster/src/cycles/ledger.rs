//! The memory that a search for cycles holds, stage by stage.

use crate::error::Result;
use crate::limits::{Budget, memory};

/// The fewest links whose work repays the start of a thread.
const LINKS_PER_THREAD: usize = 512;
/// To go through this many values takes about as long as to judge a link.
pub(crate) const VALUES_PER_LINK: usize = 8;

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

    /// Runs `work` on each job, and gives the results in order. The jobs go through so many `links`
    /// in all, and each holds up to `bytes`. They run side by side if that pays and there is room.
    pub fn map<J: Send, R: Send>(
        self,
        jobs: Vec<J>,
        links: usize,
        bytes: usize,
        work: impl Fn(J) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let wanted = self.budget.parallelism().min(links / LINKS_PER_THREAD);
        let threads = (2..=wanted).rev().find(|&threads| self.spare(threads, bytes).is_ok());
        let quiet = Budget { progress: None, ..self.budget.clone() };
        quiet.map(threads.unwrap_or(1), jobs.into_iter(), |(), job| work(job))
    }

    /// The same for two jobs of different kinds, which each make light work of so many `values`.
    pub fn both<A: Send, B: Send>(
        self,
        values: usize,
        first: impl FnOnce() -> Result<A> + Send,
        second: impl FnOnce() -> Result<B> + Send,
    ) -> Result<(A, B)> {
        let (mut a, mut b) = (None, None);
        let jobs: Vec<Box<dyn FnOnce() -> Result<()> + Send>> = vec![
            Box::new(|| first().map(|it| a = Some(it))),
            Box::new(|| second().map(|it| b = Some(it))),
        ];
        self.map(jobs, values / VALUES_PER_LINK, 0, |job| job())?;
        Ok(a.zip(b).expect("both jobs ran"))
    }
}
