//! The cycles of a series as the fields of a `kcoaster._cycles_state.Findings`.

use kcoaster::{Cycle, Cycles, Episode, Extreme, Flag, OtherScale, Timeline, TurnKind};
use kcoaster_plot::{Dialect, Narrator};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::array::Positions;

type Dict<'py> = PyResult<Bound<'py, PyDict>>;

/// `input_row` gives the row that a caution names.
pub fn of<'py>(
    py: Python<'py>,
    found: &Cycles,
    times: Option<&Timeline>,
    input_row: impl Fn(usize) -> usize,
) -> Dict<'py> {
    let narrator = Narrator::new(found, times.and_then(Timeline::unit), Dialect::Python);
    let cautions = narrator.cautions(|row| format!("index {}", input_row(row)));
    let cautions = cautions.into_iter().map(|it| (it.kind, it.text));
    let evidence = found.evidence().into_iter().flat_map(|evidence| evidence.named());
    let scales = found.other_scales().iter().map(|&it| scale(py, it));
    let mean_cycle = found.mean_cycle().map(|it| {
        let columns = [("mean", &it.mean), ("deviation", &it.deviation)];
        columns.map(|(name, column)| (name, PyArray1::from_slice(py, column))).into_py_dict(py)
    });

    let fields = PyDict::new(py);
    fields.set_item("k", found.k())?;
    fields.set_item("extremes", extremes(py, &Vec::from_iter(found.extremes().copied()))?)?;
    fields.set_item("cycles", cycles(py, found.cycles())?)?;
    fields.set_item("episodes", episodes(py, found.episodes())?)?;
    fields.set_item("mean_cycle", mean_cycle.transpose()?)?;
    fields.set_item("period", found.period())?;
    fields.set_item("time", times.map(|times| time(py, found, times)).transpose()?)?;
    fields.set_item("evidence", evidence.into_py_dict(py)?)?;
    fields.set_item("other_scales", scales.collect::<PyResult<Vec<_>>>()?)?;
    fields.set_item("best_scale", found.best_scale().map(|it| scale(py, it)).transpose()?)?;
    fields.set_item("cautions", cautions.into_py_dict(py)?)?;
    fields.set_item("wild", Positions(found.wild().to_vec()))?;
    fields.set_item("merged", found.merged())?;
    fields.set_item("across_holes", found.across_holes())?;
    fields.set_item("kept", Positions(found.rollercoaster().indices().to_vec()))?;
    fields.set_item("reason", narrator.why_none())?;
    Ok(fields)
}

fn time<'py>(py: Python<'py>, found: &Cycles, times: &Timeline) -> Dict<'py> {
    let time = PyDict::new(py);
    time.set_item("unit", times.unit().map(|unit| unit.name()))?;
    time.set_item("period", found.period_time())?;
    time.set_item("rate", found.rate().map(|rate| rate.cycles))?;
    time.set_item("rate_unit", found.rate().map(|rate| rate.unit_name()))?;
    Ok(time)
}

fn scale(py: Python, scale: OtherScale) -> Dict {
    let fields = PyDict::new(py);
    fields.set_item("k", scale.k)?;
    fields.set_item("period", scale.period)?;
    fields.set_item("period_time", scale.period_time)?;
    fields.set_item("peaks", scale.peaks)?;
    Ok(fields)
}

fn extremes<'py>(py: Python<'py>, rows: &[Extreme]) -> Dict<'py> {
    let table = Table { columns: PyDict::new(py), rows };
    table.truths("is_peak", |it| it.kind == TurnKind::Peak)?;
    table.counts("row", |it| it.index)?;
    table.counts("position", |it| it.position)?;
    table.counts("turn_row", |it| it.turn_index)?;
    table.truths("provisional", |it| it.provisional)?;
    table.counts("episode", |it| it.episode)?;
    table.numbers("interval", |it| it.interval.map(|rows| rows as f64))?;
    table.numbers("interval_time", |it| it.interval_time)?;
    table.numbers("fine_row", |it| Some(it.fine_index))?;
    table.numbers("fine_time", |it| it.fine_time)?;
    Ok(table.columns)
}

fn cycles<'py>(py: Python<'py>, rows: &[Cycle]) -> Dict<'py> {
    let table = Table { columns: PyDict::new(py), rows };
    table.counts("start", |it| it.start)?;
    table.counts("peak", |it| it.peak)?;
    table.counts("end", |it| it.end)?;
    table.numbers("amplitude", |it| Some(it.amplitude))?;
    table.counts("rise", |it| it.rise)?;
    table.counts("fall", |it| it.fall)?;
    table.counts("duration", |it| it.duration)?;
    table.numbers("rise_time", |it| it.rise_time)?;
    table.numbers("fall_time", |it| it.fall_time)?;
    table.numbers("duration_time", |it| it.duration_time)?;
    table.truths("provisional", |it| it.provisional)?;
    table.counts("episode", |it| it.episode)?;
    table.numbers("interval", |it| it.interval.map(|rows| rows as f64))?;
    table.numbers("interval_time", |it| it.interval_time)?;
    table.numbers("likeness", |it| it.likeness)?;
    let flags = rows.iter().map(|it| Vec::from_iter(it.flags.iter().map(Flag::name)).join(" "));
    table.columns.set_item("flags", Vec::from_iter(flags))?;
    Ok(table.columns)
}

fn episodes<'py>(py: Python<'py>, rows: &[Episode]) -> Dict<'py> {
    let table = Table { columns: PyDict::new(py), rows };
    table.counts("start", |it| it.start)?;
    table.counts("end", |it| it.end)?;
    table.counts("peaks", |it| it.peaks)?;
    table.numbers("period", |it| it.period)?;
    table.numbers("period_time", |it| it.period_time)?;
    table.numbers("amplitude", |it| it.amplitude)?;
    Ok(table.columns)
}

/// Rows on their way to a dictionary of arrays.
struct Table<'py, 'a, T> {
    columns: Bound<'py, PyDict>,
    rows: &'a [T],
}

impl<T> Table<'_, '_, T> {
    fn counts(&self, name: &str, cell: fn(&T) -> usize) -> PyResult<()> {
        self.columns.set_item(name, Positions(self.rows.iter().map(cell).collect()))
    }

    /// `None` becomes NaN.
    fn numbers(&self, name: &str, cell: fn(&T) -> Option<f64>) -> PyResult<()> {
        let cells = self.rows.iter().map(|row| cell(row).unwrap_or(f64::NAN));
        self.columns.set_item(name, PyArray1::from_iter(self.columns.py(), cells))
    }

    fn truths(&self, name: &str, cell: fn(&T) -> bool) -> PyResult<()> {
        let cells = self.rows.iter().map(cell);
        self.columns.set_item(name, PyArray1::from_iter(self.columns.py(), cells))
    }
}
