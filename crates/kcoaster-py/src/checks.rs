//! The command's signs of a misread series, for Python's warnings.

use kcoaster::{TimeOrder, Timeline};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::array::Keys;
use crate::watch;

/// The first position and the count of each value that probably marks missing data.
#[pyfunction]
pub fn sentinels(py: Python, keys: Keys) -> PyResult<Vec<(usize, usize)>> {
    let word = keys.word()?;
    let found = watch::detached(py, || Ok(kcoaster::sentinels(word)))?;
    Ok(found.into_iter().map(|sentinel| (sentinel.index, sentinel.count)).collect())
}

/// Of time that goes back: whether it only does that, and the first row where it does.
type Disorder = (bool, usize);

fn disorder(timeline: &Timeline) -> Option<Disorder> {
    timeline.first_reversal().map(|row| (timeline.order() == TimeOrder::Backward, row))
}

#[pyfunction]
pub fn time_disorder(py: Python, ticks: PyReadonlyArray1<i64>) -> PyResult<Option<Disorder>> {
    let ticks = ticks.as_slice()?;
    watch::detached(py, || {
        // The usual case is spared the copy that a timeline needs.
        if ticks.is_sorted() {
            return Ok(None);
        }
        // The order does not depend on the length of a tick.
        Ok(disorder(&Timeline::from_ticks(ticks.to_vec(), 1)))
    })
}

/// Whether the command would read this cell as a date or a time of day.
#[pyfunction]
pub fn is_time_text(cell: &Bound<PyString>) -> bool {
    matches!(kcoaster_read::times_in_text([&*cell.to_string_lossy()]), Ok(Some(_)))
}

/// [`time_disorder`] for times that are written as text, one to a line.
#[pyfunction]
pub fn text_time_disorder(py: Python, lines: &Bound<PyString>) -> PyResult<Option<Disorder>> {
    let lines = lines.to_string_lossy();
    let timeline = py.detach(|| kcoaster_read::times_in_text(lines.split('\n')));
    let timeline = timeline.map_err(|error| PyMemoryError::new_err(error.to_string()))?;
    Ok(timeline.as_ref().and_then(disorder))
}

/// The number that the command would read in each cell of a column, or else NaN.
#[pyfunction]
pub fn numbers_in_text<'py>(
    py: Python<'py>,
    cells: Vec<Bound<'py, PyString>>,
) -> Bound<'py, PyArray1<f64>> {
    let cells: Vec<_> = cells.iter().map(|cell| cell.to_string_lossy()).collect();
    let numbers = kcoaster_read::numbers_in_text(&cells);
    PyArray1::from_iter(py, numbers.into_iter().map(|number| number.unwrap_or(f64::NAN)))
}
