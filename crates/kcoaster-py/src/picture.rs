//! The SVG that a notebook shows.

use std::cell::RefCell;

use kcoaster::{TimeUnit, Turn, TurnKind, seconds_in};
use kcoaster_plot::{Plot, Rhythm};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::array::Keys;
use crate::{outline, watch};

/// The attributes of a `kcoaster._draw.Chart`.
#[derive(FromPyObject)]
pub struct Chart<'py> {
    heights: PyReadonlyArray1<'py, f64>,
    kept: PyReadonlyArray1<'py, isize>,
    kept_keys: Keys<'py>,
    /// The rows of the peaks and of the valleys, if they are not the rollercoaster's turns.
    marks: Option<(PyReadonlyArray1<'py, isize>, PyReadonlyArray1<'py, isize>)>,
    rhythm: Option<Beats<'py>>,
    /// Rows a second, if the horizontal axis is to show the times that follow from that.
    rate: Option<f64>,
    title: String,
    x_name: String,
    y_name: String,
    label: Option<Bound<'py, PyAny>>,
    level: Option<Bound<'py, PyAny>>,
}

/// The attributes of a `kcoaster._draw.Rhythm`.
#[derive(FromPyObject)]
struct Beats<'py> {
    episodes: Vec<[usize; 2]>,
    rows: PyReadonlyArray1<'py, isize>,
    paces: PyReadonlyArray1<'py, f64>,
    flagged: PyReadonlyArray1<'py, bool>,
    pace_name: String,
    mean_cycle: Vec<[f64; 2]>,
    inverted: bool,
}

impl Beats<'_> {
    fn rhythm(&self) -> PyResult<Rhythm> {
        let beats = self.rows.as_slice()?.iter().zip(self.paces.as_slice()?);
        let beats = beats.zip(self.flagged.as_slice()?);
        let mut rhythm = Rhythm::default();
        rhythm.beats = beats.map(|((&row, &pace), &flag)| (row as usize, pace, flag)).collect();
        rhythm.episodes.clone_from(&self.episodes);
        rhythm.pace_name.clone_from(&self.pace_name);
        rhythm.mean_cycle.clone_from(&self.mean_cycle);
        rhythm.inverted = self.inverted;
        Ok(rhythm)
    }
}

impl Chart<'_> {
    fn plot(&self, py: Python) -> PyResult<Plot> {
        let heights = self.heights.as_slice()?;
        let found = outline::rebuild(py, &self.kept, &self.kept_keys)?;
        let mut turns = Vec::new();
        match &self.marks {
            None => turns.extend(found.turns()),
            Some((peaks, valleys)) => {
                for (kind, rows) in [(TurnKind::Peak, peaks), (TurnKind::Valley, valleys)] {
                    turns.extend(rows.as_slice()?.iter().map(|&row| Turn::at(kind, row as usize)));
                }
                turns.sort_by_key(|turn| turn.start);
            }
        }
        let rhythm = self.rhythm.as_ref().map(Beats::rhythm).transpose()?;
        let plot = watch::detached(py, || {
            let (kept, value) = (found.indices().iter().copied(), |row: usize| heights[row]);
            Ok(match &rhythm {
                Some(rhythm) => Plot::cycles(heights.len(), value, kept, turns, rhythm),
                None => Plot::series(heights.len(), value, kept, turns),
            })
        })?;
        let mut plot = plot.title(&self.title).x_name(&self.x_name).y_name(&self.y_name);
        // The plot's callbacks cannot fail, so an exception waits here until they are done.
        let raised = RefCell::new(None);
        let ask = |function: &Bound<PyAny>, number: usize| -> Option<String> {
            let text = function.call1((number,)).and_then(|text| text.extract());
            text.unwrap_or_else(|error| raised.replace(Some(error)).and(None))
        };
        if let Some(label) = &self.label {
            plot = plot.labels(|row| ask(label, row).unwrap_or_default());
        }
        if self.rate.is_some() {
            plot = plot.recorded(0, self.rate);
        }
        if let Some(level) = &self.level {
            plot = plot.levels(|code| ask(level, code as usize));
        }
        raised.into_inner().map_or(Ok(plot), Err)
    }
}

/// [`Rhythm::paces`], from the names of the two units and three columns of the events.
#[pyfunction]
pub fn paces<'py>(
    py: Python<'py>,
    units: [Option<String>; 2],
    columns: [PyReadonlyArray1<'py, f64>; 3],
) -> PyResult<(Bound<'py, PyArray1<f64>>, String)> {
    let [unit, rate_unit] = units.map(|name| {
        let seconds = seconds_in(&name?)?;
        TimeUnit::ALL.into_iter().find(|unit| unit.seconds() == seconds)
    });
    let [intervals, indices, times] = columns.each_ref().map(|column| column.as_slice());
    let events = intervals?.iter().zip(indices?).zip(times?);
    let events = events.map(|((interval, &index), &time)| (!interval.is_nan(), index, Some(time)));
    let (paces, name) = Rhythm::paces(unit, rate_unit, events);
    Ok((PyArray1::from_vec(py, paces), name))
}

/// The charts above each other.
#[pyfunction]
pub fn svg(py: Python, charts: Vec<Chart>) -> PyResult<String> {
    let plots = charts.iter().map(|chart| chart.plot(py)).collect::<PyResult<Vec<_>>>()?;
    let stack = plots.into_iter().reduce(Plot::stack);
    watch::detached(py, || Ok(stack.map(|plot| plot.to_svg()).unwrap_or_default()))
}
