//! The peaks of a live feed.

use std::sync::{Mutex, PoisonError};

use kcoaster::Extreme;
use kcoaster::table::TURNS;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::columns::{Dict, table};
use crate::cycles::{Hints, STEPS_PER_VALUE};
use crate::search::Search;
use crate::watch;

#[pyclass(frozen, module = "kcoaster._native")]
pub struct CycleStream {
    search: Search,
    /// `None` once it is finished.
    stream: Mutex<Option<kcoaster::cycles::CycleStream>>,
}

#[pymethods]
impl CycleStream {
    #[new]
    fn new(search: Search, hints: Hints, rate: Option<f64>) -> CycleStream {
        let stream = (search.finder().cycle_stream().rate(rate).period(hints.period))
            .min_amplitude(hints.min_amplitude)
            .invert(hints.invert)
            .keep_wild(hints.keep_wild);
        CycleStream { search, stream: Mutex::new(Some(stream)) }
    }

    /// The table of the peaks that became settled. Without values, the feed has ended.
    fn extend<'py>(&self, py: Python<'py>, values: Option<PyReadonlyArray1<f64>>) -> Dict<'py> {
        let mut held = self.stream.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        let finished = || PyValueError::new_err("the stream is finished, and takes no more");
        let interrupt = &self.search.interrupt;
        interrupt.withdraw();
        let peaks: Vec<Extreme> = match values.as_ref().map(|it| it.as_slice()).transpose()? {
            Some(values) => {
                let stream = held.as_mut().ok_or_else(finished)?;
                let steps = values.len().saturating_mul(STEPS_PER_VALUE);
                watch::watched(py, interrupt, steps, || Ok(stream.extend(values)?))?
            }
            None => {
                let stream = held.take().ok_or_else(finished)?;
                watch::watched(py, interrupt, 0, || Ok(stream.finish()?))?
            }
        };
        let columns = table(py, TURNS, &peaks)?;
        columns.set_item("value", PyArray1::from_iter(py, peaks.iter().map(|peak| peak.value)))?;
        Ok(columns)
    }
}
