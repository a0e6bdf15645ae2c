//! Many words at once, across threads.

use kcoaster::{Error, Finder, Word};
use pyo3::prelude::*;

use crate::array::{self, Keys, Positions};
use crate::search::Search;
use crate::watch;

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

/// Searches each word, and returns the k that was used beside each answer.
pub fn each<T: Send>(
    py: Python,
    keys: &[Keys],
    search: Search,
    work: impl Fn(&Finder, &Word) -> Result<T, Error> + Sync,
) -> PyResult<Vec<(usize, T)>> {
    let words = array::words(keys)?;
    let steps = words.iter().map(|word| search.steps(word)).fold(0, usize::saturating_add);
    let found = watch::watched(py, &search.interrupt, steps, || {
        search.finder().map(words.iter().enumerate(), steps, |finder, (series, word)| {
            search.settled(finder.clone(), word, &work).map_err(|why| why.in_series(series))
        })
    })?;
    search.warn(py)?;
    Ok(found)
}
