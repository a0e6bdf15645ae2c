//! The shortest common supersequence.

use kcoaster::{AlphabetSpec, Error, Finder, Origin, Word};
use numpy::PyArray1;
use pyo3::exceptions::PyLookupError;
use pyo3::prelude::*;

use crate::array::{Keys, Positions};
use crate::common;
use crate::search::Search;

/// The options after the keys: the search, its seconds, whether the last keys are the alphabet, and
/// else any first and last integer of the alphabet.
type Options = (Search, f64, bool, Option<(i64, i64)>);

/// Runs `work`. A letter that the alphabet lacks raises `LookupError(word, position)`, for the
/// package to put in the user's terms.
fn run<T: Send>(
    py: Python,
    keys: &[Keys],
    (search, seconds, listed, range): Options,
    work: fn(&Finder, &[Word], &AlphabetSpec) -> Result<T, Error>,
) -> PyResult<T> {
    common::run(py, keys, search, seconds, |finder, words| {
        let (words, alphabet) = match (words.split_last().filter(|_| listed), range) {
            (Some((list, words)), _) => (words, AlphabetSpec::Listed(list.clone())),
            (None, Some((low, high))) => (words, AlphabetSpec::Integers(low..=high)),
            (None, None) => (words, AlphabetSpec::Occurring),
        };
        match work(finder, words, &alphabet) {
            Err(Error::NotInAlphabet { word, index, .. }) => Ok(Err((word, index))),
            other => other.map(Ok),
        }
    })?
    .map_err(PyLookupError::new_err)
}

/// The letters, and the positions of each word among them. A letter is itself over a range, and
/// otherwise a position: in the listed alphabet, or else in the words laid end to end.
#[pyfunction]
pub fn supersequence<'py>(
    py: Python<'py>,
    keys: Vec<Keys>,
    options: Options,
) -> PyResult<(Bound<'py, PyArray1<i64>>, Vec<Positions>)> {
    let found =
        run(py, &keys, options, |finder, words, alphabet| finder.supersequence(words, alphabet))?;
    let mut starts = vec![0];
    for indices in found.indices() {
        starts.push(starts[starts.len() - 1] + indices.len());
    }
    let letters = found.origins().map(|origin| match origin {
        Origin::Word { word, index } => (starts[word] + index) as i64,
        Origin::Listed(index) => index as i64,
        Origin::Integer(integer) => integer,
    });
    let indices = found.indices().iter().cloned().map(Positions).collect();
    Ok((PyArray1::from_iter(py, letters), indices))
}

#[pyfunction]
pub fn supersequence_length(py: Python, keys: Vec<Keys>, options: Options) -> PyResult<usize> {
    run(py, &keys, options, |finder, words, alphabet| finder.supersequence_length(words, alphabet))
}
