//! The searches in several words.

use std::time::Duration;

use kcoaster::{Common, Error, Finder, Stop, Word};
use pyo3::prelude::*;

use crate::array::{self, Keys, Positions};
use crate::one::Answers;
use crate::search::Search;
use crate::watch;

/// Runs `work` for at most `seconds`, which may be infinite.
pub fn run<T: Send>(
    py: Python,
    keys: &[Keys],
    search: Search,
    seconds: f64,
    work: impl FnOnce(&Finder, &[Word]) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let words = array::words(keys)?;
    let finder = match Duration::try_from_secs_f64(seconds) {
        Ok(limit) => search.finder().time_limit(limit),
        Err(_) => search.finder(),
    };
    let steps = words.iter().map(|word| word.len() + 1).fold(finder.k(), usize::saturating_mul);
    watch::watched(py, &search.interrupt, steps, || Ok(work(&finder, &words)?))
}

fn positions(common: &Common) -> Vec<Positions> {
    common.rollercoasters().iter().map(|one| Positions(one.indices().to_vec())).collect()
}

/// The option behind a stop, or else the library's words for it.
pub fn limit_name(stop: Stop) -> String {
    stop.option().map_or_else(|| stop.to_string(), str::to_owned)
}

/// The positions in each word, the upper bound, and the option whose limit stopped the search.
#[pyfunction]
pub fn common(
    py: Python,
    keys: Vec<Keys>,
    search: Search,
    seconds: f64,
) -> PyResult<(Vec<Positions>, usize, Option<String>)> {
    let found = run(py, &keys, search, seconds, Finder::common)?;
    Ok((positions(&found), found.upper_bound(), found.stop().map(limit_name)))
}

/// The lower and the upper bound, and the option whose limit stopped the search.
#[pyfunction]
pub fn common_length(
    py: Python,
    keys: Vec<Keys>,
    search: Search,
    seconds: f64,
) -> PyResult<(usize, usize, Option<String>)> {
    let found = run(py, &keys, search, seconds, Finder::common_length)?;
    Ok((found.lower_bound(), found.upper_bound(), found.stop().map(limit_name)))
}

#[pyfunction]
pub fn common_count(
    py: Python,
    keys: Vec<Keys>,
    search: Search,
    seconds: f64,
) -> PyResult<Vec<u8>> {
    Ok(run(py, &keys, search, seconds, Finder::common_count)?.to_le_bytes())
}

#[pyfunction]
pub fn all_common(py: Python, keys: Vec<Keys>, search: Search, seconds: f64) -> PyResult<Answers> {
    let all = run(py, &keys, search, seconds, Finder::all_common)?;
    Ok(Answers::new(all.map(|one| positions(&one))))
}

/// The greatest share of any word's values that occur in all the words.
#[pyfunction]
pub fn overlap(py: Python, keys: Vec<Keys>, search: Search) -> PyResult<f64> {
    Ok(run(py, &keys, search, f64::INFINITY, Finder::overlap)?.fraction)
}
