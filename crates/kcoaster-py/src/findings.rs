//! The cycles of a series as the fields of a `kcoaster._cycles_state.Findings`.

use crate::cycles::Series;
use kcoaster::{Cycles, OtherScale, Timeline};
use kcoaster_plot::{Dialect, Narrator};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::array::Positions;
use crate::columns::{self, Dict};

/// `input_row` gives the row that a caution names.
pub fn of<'py>(
    py: Python<'py>,
    found: &Cycles,
    series: &Series,
    input_row: impl Fn(usize) -> usize,
) -> Dict<'py> {
    let times = series.times.as_ref();
    let narrator = Narrator::new(found, times.and_then(Timeline::unit), Dialect::Python);
    let cautions = narrator.cautions(|row| format!("index {}", input_row(row)));
    let cautions = cautions.into_iter().map(|it| (it.kind, it.text));
    let evidence = found.evidence().into_iter().flat_map(|evidence| evidence.named());
    let scales = found.other_scales().iter().map(|&it| scale(py, it));
    let summary = narrator.summary(series.rows.len(), series.rows.present());

    let fields = PyDict::new(py);
    fields.set_item("k", found.k())?;
    fields.set_item("tables", columns::all(py, found, summary)?)?;
    fields.set_item("phasing", columns::phasing(py, found.phasing())?)?;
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
