//! The command's signs of a misread series, for Python's warnings.

use kcoaster::{TimeFlaw, TimeReview};
use numpy::{PyArray1, PyReadonlyArray1};

use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::array::{Keys, Positions};
use crate::cycles::Times;
use crate::watch;

/// The first position and the count of each value that probably marks missing data.
#[pyfunction]
pub fn sentinels(py: Python, keys: Keys) -> PyResult<Vec<(usize, usize)>> {
    let word = keys.word()?;
    let found = watch::detached(py, || Ok(kcoaster::sentinels(word)))?;
    Ok(found.into_iter().map(|sentinel| (sentinel.index, sentinel.count)).collect())
}

/// Whether `ticks` rise in equal steps. That usual case is spared the copy that a timeline needs.
#[pyfunction]
pub fn are_even(ticks: PyReadonlyArray1<i64>) -> PyResult<bool> {
    let ticks = ticks.as_slice()?;
    let mut steps = ticks.windows(2).map(|pair| pair[1].wrapping_sub(pair[0]));
    let first = steps.next().unwrap_or(1);
    Ok(first > 0 && steps.fold(true, |even, step| even & (step == first)))
}

/// The name of a flaw, and its sentence. There `<7>` stands for the time of row 7.
type Flaw = (&'static str, String);

/// The flaws of `times` among the rows that are `present`. With `sort`, also the rows in the order
/// of time unless they stand in it, and the holes and repeats that show only then.
#[pyfunction]
pub fn review_times(
    py: Python,
    times: Times,
    present: Option<PyReadonlyArray1<bool>>,
    sort: bool,
) -> PyResult<(Vec<Flaw>, Option<Positions>)> {
    let Some(timeline) = times.timeline()? else { return Ok((Vec::new(), None)) };
    let present = present.as_ref().map(|present| present.as_slice()).transpose()?;
    let has_value = |row: usize| present.is_none_or(|present| present.get(row) == Some(&true));
    watch::detached(py, || {
        let review = timeline.review(has_value);
        let mut flaws = in_words(&review, |row| row);
        if review.is_sorted() || !sort {
            return Ok((flaws, None));
        }
        let order = review.timeline().sorted_rows();
        let sorted = review.timeline().select(order.iter().copied());
        let review = sorted.review(|row| has_value(order[row]));
        flaws.extend(in_words(&review, |row| order[row]));
        Ok((flaws, Some(Positions(order))))
    })
}

fn in_words(review: &TimeReview, input_row: impl Fn(usize) -> usize) -> Vec<Flaw> {
    let time = |row: usize| format!("<{}>", input_row(row));
    let at = |row: usize| format!("{} at row {}", time(row), input_row(row));
    let in_words = |flaw: &TimeFlaw| {
        let name = match flaw {
            TimeFlaw::Backward => "backward",
            TimeFlaw::Unordered { .. } => "unordered",
            TimeFlaw::Stacked { .. } => "stacked",
            TimeFlaw::Repeats { .. } => "repeats",
            TimeFlaw::Holes { .. } => "holes",
            TimeFlaw::ClockChanges { .. } => "clock",
            _ => return None,
        };
        Some((name, flaw.describe(review.timeline(), &time, &at)))
    };
    review.flaws().iter().filter_map(in_words).collect()
}

/// Whether the command would read this cell as a date or a time of day.
#[pyfunction]
pub fn is_time_text(cell: &Bound<PyString>) -> bool {
    matches!(kcoaster_read::times_in_text([&*cell.to_string_lossy()]), Ok(Some(_)))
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
