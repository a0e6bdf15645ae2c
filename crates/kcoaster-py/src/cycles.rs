//! The search for the cycles of one series or of many.

use std::str::FromStr;

use kcoaster::{Cycles, Error, Finder, MinAmplitude, ParseHintError, Period};
use kcoaster::{Rows, Signal, Timeline, Word};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::array::Keys;
use crate::failure::Failure;
use crate::search::Search;
use crate::{findings, watch};

/// The cost of choosing k, in the steps of a search for each value.
pub const STEPS_PER_VALUE: usize = 256;

/// The keys of a series, whether each row has a value unless all do, and the times if any.
pub type Input<'py> = (Keys<'py>, Option<PyReadonlyArray1<'py, bool>>, Option<Times<'py>>);

#[derive(FromPyObject)]
pub enum Times<'py> {
    /// The time of each row, the ticks in a second, and whether the times are absolute.
    Ticks(PyReadonlyArray1<'py, i64>, u64, bool),
    /// A line for each row, which may turn out to hold no times.
    Text(Bound<'py, PyString>),
    /// A number for each row, and the name of those, which may be empty.
    Axis(PyReadonlyArray1<'py, f64>, String),
    /// The number of rows, and the rows in a second.
    Rate(usize, f64),
}

impl Times<'_> {
    pub fn timeline(&self) -> PyResult<Option<Timeline>> {
        match self {
            Times::Ticks(ticks, per_second, is_absolute) => {
                let timeline = Timeline::from_ticks(ticks.as_slice()?.to_vec(), *per_second);
                Ok(Some(timeline.absolute(*is_absolute)))
            }
            Times::Text(lines) => {
                let text = lines.to_string_lossy();
                let timeline = lines.py().detach(|| kcoaster_read::times_in_text(text.split('\n')));
                timeline.map_err(|error| PyMemoryError::new_err(error.to_string()))
            }
            Times::Axis(numbers, name) => axis(numbers.as_slice()?, name),
            Times::Rate(rows, rate) => Ok(Timeline::from_rate(*rows, *rate)),
        }
    }
}

/// The timeline of numbers. They have the unit that the reader finds in a column of that name, such
/// as `year` or `time (ms)`. Without one, steps of 1 say no more than the rows do.
fn axis(numbers: &[f64], name: &str) -> PyResult<Option<Timeline>> {
    Ok(named_times(numbers, name)?.filter(|times| times.unit().is_some()).or_else(|| {
        let counts_rows = numbers.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
        (!counts_rows).then(|| Timeline::from_numbers(numbers.to_vec()))
    }))
}

fn named_times(numbers: &[f64], name: &str) -> PyResult<Option<Timeline>> {
    let times = (!name.is_empty()).then(|| kcoaster_read::times_in_numbers(name, numbers));
    Ok(times.transpose().map_err(|error| PyMemoryError::new_err(error.to_string()))?.flatten())
}

/// Whether `name` says that `numbers` are times.
#[pyfunction]
pub fn names_times(numbers: PyReadonlyArray1<f64>, name: &str) -> PyResult<bool> {
    Ok(named_times(numbers.as_slice()?, name)?.is_some())
}

#[pyfunction]
pub fn has_time_unit(times: Times) -> PyResult<bool> {
    Ok(times.timeline()?.is_some_and(|times| times.unit().is_some()))
}

/// The tuple `(keep_wild, period, min_amplitude, invert)`, whose second and third are text or None.
#[derive(Clone, Copy)]
pub struct Hints {
    pub keep_wild: bool,
    pub period: Option<Period>,
    pub min_amplitude: Option<MinAmplitude>,
    pub invert: bool,
}

impl FromPyObject<'_, '_> for Hints {
    type Error = PyErr;

    fn extract(hints: Borrowed<'_, '_, PyAny>) -> PyResult<Hints> {
        let (keep_wild, period, min_amplitude, invert) = hints.extract()?;
        let period = parse("period", period)?;
        Ok(Hints {
            keep_wild,
            period,
            min_amplitude: parse("min_amplitude", min_amplitude)?,
            invert,
        })
    }
}

fn parse<T: FromStr<Err = ParseHintError>>(
    name: &str,
    text: Option<String>,
) -> PyResult<Option<T>> {
    let refuse = |text, why| PyValueError::new_err(format!("{name} cannot be '{text:.60}': {why}"));
    text.map(|text| text.parse().map_err(|why| refuse(text, why))).transpose()
}

/// The input's row for each row that is searched, if they were sorted.
type Order<'py> = Option<PyReadonlyArray1<'py, isize>>;

/// The function from a row that is searched to the input's.
fn input_row<'a>(order: &'a Order) -> PyResult<impl Fn(usize) -> usize + Sync + use<'a>> {
    let order = order.as_ref().map(|order| order.as_slice()).transpose()?;
    Ok(move |row: usize| order.map_or(row, |order| order[row] as usize))
}

/// An [`Input`] that needs no interpreter.
pub struct Series<'a> {
    pub word: Word<'a>,
    pub rows: Rows,
    pub times: Option<Timeline>,
}

impl<'a> Series<'a> {
    pub fn new((keys, present, times): &'a Input) -> PyResult<Series<'a>> {
        let word = keys.word()?;
        let rows: Rows = match present {
            Some(present) => present.as_slice()?.iter().copied().collect(),
            None => Rows::complete(word.len()),
        };
        let times = times.as_ref().map(Times::timeline).transpose()?.flatten();
        let times = times.map(|times| {
            let has_value = |row| rows.position_of(row).is_some();
            let times = times.review(has_value).into_timeline();
            times.spread(has_value).unwrap_or_else(|| times.into_owned())
        });
        Ok(Series { word, rows, times })
    }

    fn steps(&self) -> usize {
        self.word.len().saturating_mul(STEPS_PER_VALUE)
    }

    pub fn signal(&self, hints: Hints) -> Signal<'_> {
        Signal::new(&self.word)
            .rows(&self.rows)
            .times(self.times.as_ref())
            .keep_wild(hints.keep_wild)
            .period(hints.period)
            .min_amplitude(hints.min_amplitude)
            .invert(hints.invert)
    }
}

/// The cycles of `signal`. An error names the row that `input_row` gives.
fn find(
    finder: &Finder,
    is_auto: bool,
    signal: Signal,
    input_row: impl Fn(usize) -> usize,
) -> Result<Cycles, Failure> {
    let found = if is_auto { finder.cycles(signal) } else { finder.cycles_at(signal, finder.k()) };
    found.map_err(|mut error| {
        if let Error::ShareOfNoLevel { index, .. } = &mut error {
            *index = input_row(*index);
        }
        error.into()
    })
}

#[pyfunction]
pub fn cycles<'py>(
    py: Python<'py>,
    series: Input<'py>,
    order: Order<'py>,
    search: Search,
    hints: Hints,
) -> PyResult<Bound<'py, PyDict>> {
    let (series, input_row) = (Series::new(&series)?, input_row(&order)?);
    let found = watch::watched(py, &search.interrupt, series.steps(), || {
        find(&search.finder(), search.is_auto(), series.signal(hints), &input_row)
    })?;
    findings::of(py, &found, &series, input_row)
}

#[pyfunction]
pub fn cycles_many<'py>(
    py: Python<'py>,
    several: Vec<(Input<'py>, Order<'py>)>,
    search: Search,
    hints: Hints,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let several = several.iter().map(|(input, order)| Ok((Series::new(input)?, input_row(order)?)));
    let several = several.collect::<PyResult<Vec<_>>>()?;
    let steps = several.iter().map(|(series, _)| series.steps()).fold(0, usize::saturating_add);
    let found = watch::watched(py, &search.interrupt, steps, || {
        search.finder().map(several.iter().enumerate(), steps, |finder, (number, (series, row))| {
            let found = find(finder, search.is_auto(), series.signal(hints), row);
            found.map_err(|failure| failure.in_series(number))
        })
    })?;
    let both = several.iter().zip(&found);
    both.map(|((series, row), found)| findings::of(py, found, series, row)).collect()
}
