//! Many words at once, across threads.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use kcoaster::{Error, Finder, Word};
use pyo3::prelude::*;

use crate::array::{self, Keys, Positions};
use crate::search::Search;
use crate::watch;

/// The fewest steps that pay for starting a thread.
const STEPS_PER_THREAD: usize = 1 << 13;

#[pyfunction]
pub fn longest_many(
    py: Python,
    keys: Vec<Keys>,
    search: Search,
) -> PyResult<Vec<(usize, Positions)>> {
    each(py, &keys, search, |finder, word| Ok(finder.longest(word)?.into()))
}

#[pyfunction]
pub fn length_many(py: Python, keys: Vec<Keys>, search: Search) -> PyResult<Positions> {
    let lengths = each(py, &keys, search, |finder, word| finder.length(word))?;
    Ok(Positions(lengths.into_iter().map(|(_, length)| length).collect()))
}

/// Searches each word. The searches that run at one time share the threads and the memory.
fn each<T: Send>(
    py: Python,
    keys: &[Keys],
    search: Search,
    work: impl Fn(&Finder, &Word) -> Result<T, Error> + Sync,
) -> PyResult<Vec<(usize, T)>> {
    let words: Vec<(usize, Word)> = array::words(keys)?.into_iter().enumerate().collect();
    let steps = words.iter().map(|(_, word)| search.steps(word)).fold(0, usize::saturating_add);
    let threads = or_all_cores(search.threads);
    let workers = threads.min(words.len()).min(steps / STEPS_PER_THREAD).max(1);
    let finder = search.finder().threads(threads / workers).max_memory(search.memory / workers);
    watch::watched(py, &search.stop, steps, || {
        map(&words, workers, |(series, word)| {
            search.stop.proceed()?;
            search.settled(finder.clone(), word, &work).map_err(|why| why.in_series(*series))
        })
    })
}

fn or_all_cores(threads: usize) -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    if threads == 0 { *CORES } else { threads.min(1024) }
}

/// The results of `work` in the order of the jobs, or the error of the first job that has one.
///
/// The threads are scoped: a pool would not survive the `fork` of `multiprocessing`.
fn map<J: Sync, T: Send, E: Send>(
    jobs: &[J],
    threads: usize,
    work: impl Fn(&J) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let attempt = |index: usize| {
            let result = work(jobs.get(index)?).inspect_err(|_| next.store(jobs.len(), Relaxed));
            Some((index, result))
        };
        std::iter::from_fn(|| attempt(next.fetch_add(1, Relaxed))).collect::<Vec<_>>()
    };
    let mut done = thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let helpers: Vec<_> = (1..threads.min(jobs.len())).filter_map(start).collect();
        let joined = helpers.into_iter().map(thread::ScopedJoinHandle::join);
        let theirs = joined.flat_map(|done| done.unwrap_or_else(|e| std::panic::resume_unwind(e)));
        worker().into_iter().chain(theirs).collect::<Vec<_>>()
    });
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}
