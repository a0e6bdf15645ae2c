//! What a search may spend, and how it is watched and stopped.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use crate::error::{Error, Result};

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
    pub fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        match self.threads {
            0 => *CORES.get_or_init(cores),
            threads => threads.min(1024),
        }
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

    /// Fails when `needed` bytes, all that the work will hold at once, pass the limit.
    pub fn afford(&self, what: &'static str, needed: usize) -> Result<()> {
        if needed > self.memory {
            return Err(Error::MemoryLimit { what, needed, limit: self.memory });
        }
        Ok(())
    }

    /// Runs `work` on each job, on up to `threads` threads that each own one `W` of scratch, and
    /// returns the results in the order of the jobs.
    ///
    /// The threads are scoped rather than pooled: nothing outlives the call, a forked child
    /// process keeps working, and the count can follow the memory that the jobs need.
    pub fn map<J: Send, W: Default, R: Send>(
        &self,
        threads: usize,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        work: impl Fn(&mut W, J) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let total = jobs.len();
        let jobs = Mutex::new(jobs.enumerate());
        let (done, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let next = || jobs.lock().ok()?.next().filter(|_| !failed.load(Relaxed));
        let worker = || {
            let mut scratch = W::default();
            let mut results = Vec::new();
            while let Some((index, job)) = next() {
                let result = self.proceed().and_then(|()| work(&mut scratch, job));
                failed.fetch_or(result.is_err(), Relaxed);
                results.push((index, result));
                self.report(Progress::Work { done: done.fetch_add(1, Relaxed) + 1, total });
            }
            results
        };
        let mut results = std::thread::scope(|scope| {
            // A thread that cannot start leaves its share to the others.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, worker).ok();
            let others: Vec<_> = (1..threads.min(total)).filter_map(spawn).collect();
            let mut results = worker();
            for other in others {
                results.extend(other.join().unwrap_or_else(|e| std::panic::resume_unwind(e)));
            }
            results
        });
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
