//! What a search may spend, and how it is watched and stopped.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use crate::error::{Error, Result};

/// More threads than this are never started, whatever is asked for.
const MOST_THREADS: usize = 1024;

/// A report on work under way, for the hook given to [`Finder::progress`](crate::Finder::progress).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// One stage of the work is partly done. A call may pass through several stages.
    #[non_exhaustive]
    Work {
        /// The units done.
        done: usize,
        /// The units in this stage.
        total: usize,
    },
    /// The longest common rollercoaster is known to lie between two lengths.
    #[non_exhaustive]
    Bounds {
        /// The length of the best found.
        lower: usize,
        /// A proved upper bound.
        upper: usize,
    },
}

/// The limits and hooks of a finder. It holds no state: a [`Meter`](super::Meter) does.
#[derive(Clone)]
pub(crate) struct Budget {
    /// 0 stands for every core.
    pub threads: usize,
    pub memory: usize,
    pub cells: usize,
    pub work: u64,
    pub time: Option<Duration>,
    pub cancel: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Default for Budget {
    fn default() -> Self {
        let memory = usize::try_from(4u64 << 30).unwrap_or(1 << 30);
        Budget {
            threads: 0,
            memory,
            cells: 10_000_000,
            work: u64::MAX,
            time: None,
            cancel: None,
            progress: None,
        }
    }
}

impl std::fmt::Debug for Budget {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Budget")
            .field("threads", &self.threads)
            .field("memory", &self.memory)
            .field("cells", &self.cells)
            .field("work", &self.work)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}

impl Budget {
    /// The most threads that a call may start.
    pub fn threads(&self) -> usize {
        match self.threads {
            0 => cores().min(most_threads()),
            threads => threads.min(most_threads()),
        }
    }

    /// The most threads that can run at the same time, which is what shortens a search.
    pub fn parallelism(&self) -> usize {
        self.threads().min(cores())
    }

    /// Fails when the caller has asked to stop. Long loops call this every millisecond or so.
    pub fn proceed(&self) -> Result<()> {
        match &self.cancel {
            Some(cancel) if cancel() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    pub fn report(&self, progress: Progress) {
        if let Some(hook) = &self.progress {
            hook(progress);
        }
    }

    /// Fails when the product of `k` and the length of one word passes the limit on work.
    pub fn afford_work(&self, k: usize, len: usize) -> Result<()> {
        let work = (k as u64).saturating_mul(len as u64);
        if work > self.work {
            return Err(Error::TooMuchWork { work, limit: self.work });
        }
        Ok(())
    }

    /// Fails when `needed` bytes, all that the work will hold at once, pass the limit.
    pub fn afford(&self, what: &'static str, needed: usize) -> Result<()> {
        if needed > self.memory {
            return Err(Error::MemoryLimit { what, needed, limit: self.memory });
        }
        Ok(())
    }
}

/// Asking the system reads several files, so it is asked once.
fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

/// The most threads that fit in half of the process's limits on memory. The other half is the
/// search's. A thread that starts without room aborts the process at its first allocation.
fn most_threads() -> usize {
    static MOST: OnceLock<usize> = OnceLock::new();
    *MOST.get_or_init(|| super::memory::room_for_threads().clamp(1, MOST_THREADS))
}
