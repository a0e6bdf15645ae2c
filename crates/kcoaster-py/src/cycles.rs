//! The cycles of one series or of many, as plain columns.

use kcoaster::{Cycles, Error, Finder, Rows, Signal, Timeline, TurnKind, Word};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::array::{Keys, Positions};
use crate::failure::Failure;
use crate::search::Search;
use crate::watch;

/// The cost of choosing k, in the steps of a search for each value.
const STEPS_PER_VALUE: usize = 256;

/// The keys of a series, whether each row has a value unless all do, and the times if any.
pub type Input<'py> = (Keys<'py>, Option<PyReadonlyArray1<'py, bool>>, Option<Times<'py>>);

#[derive(FromPyObject)]
pub enum Times<'py> {
    /// The time of each row, and the ticks in a second.
    Ticks(PyReadonlyArray1<'py, i64>, u64),
    /// A line for each row, which may turn out to hold no times.
    Text(Bound<'py, PyString>),
}

impl Times<'_> {
    pub fn timeline(&self) -> PyResult<Option<Timeline>> {
        match self {
            Times::Ticks(ticks, per_second) => {
                Ok(Some(Timeline::from_ticks(ticks.as_slice()?.to_vec(), *per_second)))
            }
            Times::Text(lines) => {
                let text = lines.to_string_lossy();
                let timeline = lines.py().detach(|| kcoaster_read::times_in_text(text.split('\n')));
                timeline.map_err(|error| PyMemoryError::new_err(error.to_string()))
            }
        }
    }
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
            times.review(|row| rows.position_of(row).is_some()).into_timeline().into_owned()
        });
        Ok(Series { word, rows, times })
    }

    fn steps(&self) -> usize {
        self.word.len().saturating_mul(STEPS_PER_VALUE)
    }

    fn cycles(&self, finder: &Finder, is_auto: bool, keep_wild: bool) -> Result<Cycles, Error> {
        let signal = Signal::new(&self.word).rows(&self.rows).times(self.times.as_ref());
        match is_auto {
            true => finder.cycles(signal.keep_wild(keep_wild)),
            false => finder.cycles_at(signal.keep_wild(keep_wild), finder.k()),
        }
    }

    /// The fields of the result. Each table is flat, a row after a row.
    fn fields<'py>(&self, py: Python<'py>, found: &Cycles) -> PyResult<Bound<'py, PyDict>> {
        let extremes = found.extremes().flat_map(|it| {
            let is_peak = it.kind == TurnKind::Peak;
            [is_peak.into(), it.index, it.position, it.turn_index, it.provisional.into()]
        });
        let cycles = found.cycles().iter();
        let rows = cycles.clone().flat_map(|it| {
            [it.start, it.peak, it.end, it.rise, it.fall, it.duration, it.provisional.into()]
        });
        let sizes = cycles
            .flat_map(|it| [Some(it.amplitude), it.rise_time, it.fall_time, it.duration_time]);
        let scales =
            found.other_scales().iter().map(|it| (it.k, it.period, it.period_time, it.peaks));
        let evidence = found.evidence().into_iter().flat_map(|evidence| evidence.named());
        let unit = self.times.as_ref().and_then(Timeline::unit).map(|unit| unit.name());

        let fields = PyDict::new(py);
        fields.set_item("k", found.k())?;
        fields.set_item("extremes", Positions(extremes.collect()))?;
        fields.set_item("cycle_rows", Positions(rows.collect()))?;
        fields.set_item(
            "cycle_sizes",
            PyArray1::from_iter(py, sizes.map(|it| it.unwrap_or(f64::NAN))),
        )?;
        fields.set_item("period", found.period())?;
        fields.set_item("time", unit.map(|unit| (unit, found.period_time())))?;
        fields.set_item("evidence", evidence.collect::<Vec<_>>())?;
        fields.set_item("other_scales", scales.collect::<Vec<_>>())?;
        fields.set_item("wild", Positions(found.wild().to_vec()))?;
        fields.set_item("merged", found.merged())?;
        fields.set_item("across_holes", found.across_holes())?;
        fields.set_item("kept", Positions(found.rollercoaster().indices().to_vec()))?;
        fields.set_item("reason", found.reason().map(|reason| reason.to_string()))?;
        Ok(fields)
    }
}

#[pyfunction]
pub fn cycles<'py>(
    py: Python<'py>,
    series: Input<'py>,
    search: Search,
    keep_wild: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let series = Series::new(&series)?;
    let found = watch::watched(py, &search.interrupt, series.steps(), || {
        Ok(series.cycles(&search.finder(), search.is_auto(), keep_wild)?)
    })?;
    series.fields(py, &found)
}

#[pyfunction]
pub fn cycles_many<'py>(
    py: Python<'py>,
    several: Vec<Input<'py>>,
    search: Search,
    keep_wild: bool,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let several = several.iter().map(Series::new).collect::<PyResult<Vec<_>>>()?;
    let steps = several.iter().map(Series::steps).fold(0, usize::saturating_add);
    let found = watch::watched(py, &search.interrupt, steps, || {
        search.finder().map(several.iter().enumerate(), steps, |finder, (number, series)| {
            let found = series.cycles(finder, search.is_auto(), keep_wild);
            found.map_err(|error| Failure::from(error).in_series(number))
        })
    })?;
    several.iter().zip(&found).map(|(series, found)| series.fields(py, found)).collect()
}
