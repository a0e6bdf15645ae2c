//! The searches in one word. Most return the k that they used beside their answer.

use std::sync::{Mutex, PoisonError};
use std::thread;

use kcoaster::{Certainty, Count, Flaw};
use kcoaster_plot::Plot;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::array::{Keys, Positions, hash};
use crate::search::Search;
use crate::watch;

/// The cost of the graph of all longest rollercoasters and its arithmetic, in plain searches.
const GRAPH: usize = 16;

/// Also returns the checksum of `borrowed`. This search is so fast that one more pass over the
/// array would show, so that pass runs beside it, on a core that its serial steps leave idle.
#[pyfunction]
pub fn longest(
    py: Python,
    keys: Keys,
    search: Search,
    borrowed: Option<PyReadonlyArray1<u8>>,
) -> PyResult<(usize, Positions, Option<u64>)> {
    let bytes = borrowed.as_ref().map(|array| array.as_slice()).transpose()?;
    let (k, (found, checksum)) = search.run(py, &keys, 1, |finder, word| {
        thread::scope(|scope| {
            let start = |bytes| thread::Builder::new().spawn_scoped(scope, move || hash(bytes));
            let beside = bytes.filter(|_| search.threads != 1).and_then(|bytes| start(bytes).ok());
            let found = finder.longest(word)?;
            Ok((found, beside.and_then(|thread| thread.join().ok()).or_else(|| bytes.map(hash))))
        })
    })?;
    Ok((k, found.into(), checksum))
}

#[pyfunction]
pub fn length(py: Python, keys: Keys, search: Search) -> PyResult<usize> {
    Ok(search.run(py, &keys, 1, |finder, word| finder.length(word))?.1)
}

#[pyfunction]
pub fn is_rollercoaster(py: Python, keys: Keys, search: Search) -> PyResult<bool> {
    Ok(search.run(py, &keys, 1, |finder, word| finder.is_rollercoaster(word))?.1)
}

/// The name of a flaw, its first and last position, and the direction and levels of its run.
type FlawFields = (&'static str, Option<(usize, usize)>, Option<(&'static str, usize)>);

#[pyfunction]
pub fn first_flaw(py: Python, keys: Keys, search: Search) -> PyResult<Option<FlawFields>> {
    let (_, flaw) = search.run(py, &keys, 1, |finder, word| finder.first_flaw(word))?;
    Ok(flaw.map(|flaw| {
        let run = match flaw {
            Flaw::ShortRun(run) => Some((run.direction.name(), run.levels)),
            _ => None,
        };
        (flaw.name(), flaw.span(), run)
    }))
}

/// The count in little-endian bytes, which Python converts in linear time and at any size.
#[pyfunction]
pub fn count(py: Python, keys: Keys, search: Search) -> PyResult<Vec<u8>> {
    Ok(search.run(py, &keys, GRAPH, |finder, word| finder.count(word))?.1.to_le_bytes())
}

/// The canonical answer, and for each position 0, 1 or 2: never, sometimes or always kept.
#[pyfunction]
pub fn certainty<'py>(
    py: Python<'py>,
    keys: Keys,
    search: Search,
) -> PyResult<(usize, Positions, Bound<'py, PyArray1<i8>>)> {
    let code = |certainty| match certainty {
        Certainty::Never => 0,
        Certainty::Sometimes => 1,
        Certainty::Always => 2,
    };
    let (k, (first, codes)) = search.run(py, &keys, GRAPH, |finder, word| {
        let all = finder.all_longest(word)?;
        let codes = all.certainty()?.into_iter().map(code).collect();
        Ok((all.iter().next().unwrap_or_default(), codes))
    })?;
    Ok((k, first.into(), PyArray1::from_vec(py, codes)))
}

/// Answers that are made one at a time, each as its positions in every word.
#[pyclass(frozen, module = "kcoaster._native")]
pub struct Answers(Mutex<Box<dyn Iterator<Item = Vec<Positions>> + Send>>);

impl Answers {
    pub fn new(answers: impl Iterator<Item = Vec<Positions>> + Send + 'static) -> Answers {
        Answers(Mutex::new(Box::new(answers)))
    }
}

#[pymethods]
impl Answers {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__(&self, py: Python) -> PyResult<Option<Vec<Positions>>> {
        watch::detached(py, || Ok(self.0.lock().unwrap_or_else(PoisonError::into_inner).next()))
    }
}

#[pyfunction]
pub fn all_longest(
    py: Python,
    keys: Keys,
    search: Search,
    skip: &[u8],
) -> PyResult<(usize, Answers)> {
    search.run(py, &keys, GRAPH, |finder, word| {
        let rest = finder.all_longest(word)?.iter_from(&Count::from_le_bytes(skip))?;
        Ok(Answers::new(rest.map(|one| vec![one.into()])))
    })
}

#[pyfunction]
pub fn sample(
    py: Python,
    keys: Keys,
    search: Search,
    n: usize,
    seed: u64,
) -> PyResult<(usize, Vec<Positions>)> {
    search.run(py, &keys, GRAPH.saturating_mul(n.max(1)), |finder, word| {
        let draws = finder.all_longest(word)?.samples(seed).take(n);
        draws.map(|draw| search.interrupt.proceed().and(draw).map(Positions::from)).collect()
    })
}

/// The stretches, `max_k`, `complete`, the scale of `auto`, whether that has cycles, and a picture.
type Profile = (Vec<(usize, usize, usize, usize)>, usize, bool, Option<[usize; 3]>, bool, String);

#[pyfunction]
pub fn profile(
    py: Python,
    keys: Keys,
    search: Search,
    max_k: Option<usize>,
    title: &str,
) -> PyResult<Profile> {
    let weight = keys.word()?.len().saturating_pow(2);
    let (_, found) = search.run(py, &keys, weight, |finder, word| match max_k {
        Some(max_k) => finder.profile_up_to(word, max_k),
        None => finder.profile(word),
    })?;
    let stretches = found.stretches().iter().map(|s| (s.k_low, s.k_high, s.length, s.runs));
    let auto = found.auto().map(|scale| [scale.k, scale.k_low, scale.k_high]);
    let svg = watch::detached(py, || Ok(Plot::profile(&found, title).to_svg()))?;
    let has_cycles = found.auto().is_some_and(|scale| scale.has_cycles);
    Ok((stretches.collect(), found.max_k(), found.is_complete(), auto, has_cycles, svg))
}
