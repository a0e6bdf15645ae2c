//! The map over threads.
//!
//! The threads are scoped rather than pooled: nothing outlives the call, a forked child process
//! keeps working, and their number can follow the memory that the jobs need.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::budget::{Budget, Progress};
use crate::error::Error;

/// The fewest steps of a search that pay for starting a thread.
const STEPS_PER_THREAD: usize = 1 << 13;

impl Budget {
    /// Runs `work` on each job, on up to `threads` threads that each own one `W` of scratch.
    ///
    /// Jobs start in order, so one may wait for an earlier one. The results are in that order too.
    /// No job starts after one has failed, and the error is that of the first job that has one.
    pub fn map<J: Send, W: Default, R: Send>(
        &self,
        threads: usize,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        work: impl Fn(&mut W, J) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        self.try_map(threads, jobs, work)
    }

    /// [`map`](Budget::map), for any type of error.
    pub fn try_map<J: Send, W: Default, R: Send, E: Send + From<Error>>(
        &self,
        threads: usize,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        work: impl Fn(&mut W, J) -> Result<R, E> + Sync,
    ) -> Result<Vec<R>, E> {
        let total = jobs.len();
        let mut slots: Vec<Option<Result<R, E>>> = (0..total).map(|_| None).collect();
        let queue = Mutex::new(jobs.zip(&mut slots));
        let failed = AtomicBool::new(false);
        let done = AtomicUsize::new(0);
        run_on(threads.min(total), &|| {
            let mut scratch = W::default();
            while !failed.load(Relaxed) {
                let next = queue.lock().unwrap_or_else(PoisonError::into_inner).next();
                let Some((job, slot)) = next else { break };
                let result = match self.proceed() {
                    Ok(()) => work(&mut scratch, job),
                    Err(error) => Err(error.into()),
                };
                if result.is_err() {
                    failed.store(true, Relaxed);
                }
                *slot = Some(result);
                self.report(Progress::Work { done: done.fetch_add(1, Relaxed) + 1, total });
            }
        });
        drop(queue);
        // Only slots after an error are empty.
        slots.into_iter().flatten().collect()
    }

    /// Divides the threads and the memory among `jobs` searches that take `steps` in all. Returns
    /// how many run at a time, and the budget of each.
    pub fn divide(&self, jobs: usize, steps: usize) -> (usize, Budget) {
        let workers = self.threads().min(jobs).min(steps / STEPS_PER_THREAD).max(1);
        let share = Budget {
            threads: self.threads() / workers,
            memory: self.memory / workers,
            progress: None,
            ..self.clone()
        };
        (workers, share)
    }
}

/// Runs `worker` on this thread and on `threads - 1` others, and passes on any panic.
fn run_on(threads: usize, worker: &(dyn Fn() + Sync)) {
    if threads <= 1 {
        return worker();
    }
    std::thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        let others: Vec<_> = (1..threads)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, worker).ok())
            .collect();
        worker();
        for other in others {
            if let Err(panic) = other.join() {
                std::panic::resume_unwind(panic);
            }
        }
    });
}
