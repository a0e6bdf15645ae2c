//! The library's tables as dictionaries of arrays, and their description.

use kcoaster::table::{CYCLES, Cell, Clock, Column, EPISODES, MEAN_CYCLE, Phasing, ROWS};
use kcoaster::table::{SUMMARY, Summary, TURNS, mean_cycle_rows};
use kcoaster::{Cycles, Flag, Flags, TimeUnit};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::array::Positions;

pub type Dict<'py> = PyResult<Bound<'py, PyDict>>;

/// For each table its columns: the name, the type, and whether only a flat table needs it.
#[pyfunction]
pub fn table_columns(py: Python) -> Dict {
    fn describe<T>(columns: &[Column<T>]) -> Vec<(&'static str, &'static str, bool)> {
        let kind = |cell: &Cell<T>| match cell {
            Cell::Index(_) => "index",
            Cell::Label(_) => "label",
            Cell::Value(_) => "value",
            Cell::Place(_) => "place",
            Cell::Count(_) => "count",
            Cell::SomeCount(_) | Cell::Number(_) | Cell::Share(_) => "number",
            Cell::Duration(_) | Cell::Instant(_) => "time",
            Cell::TimeUnit => "time_unit",
            Cell::Truth(_) => "truth",
            Cell::Text(_) | Cell::Flags(_) => "text",
        };
        columns.iter().map(|it| (it.name, kind(&it.cell), it.is_flat_only)).collect()
    }
    let tables = [
        ("cycles", describe(CYCLES)),
        ("turns", describe(TURNS)),
        ("episodes", describe(EPISODES)),
        ("mean_cycle", describe(MEAN_CYCLE)),
        ("rows", describe(ROWS)),
        ("summary", describe(SUMMARY)),
    ];
    tables.into_py_dict(py)
}

/// The seconds in each unit of a timeline, by its name.
#[pyfunction]
pub fn time_units(py: Python) -> Dict {
    TimeUnit::ALL.map(|unit| (unit.name(), unit.seconds())).into_py_dict(py)
}

/// Every table but that of the rows, which [`phases`] gives when it is asked for.
pub fn all<'py>(py: Python<'py>, found: &Cycles, summary: Summary) -> Dict<'py> {
    let episodes = found.episodes().iter().copied().enumerate();
    let tables = [
        ("cycles", table(py, CYCLES, found.cycles())?),
        ("turns", table(py, TURNS, &Vec::from_iter(found.extremes().copied()))?),
        ("episodes", table(py, EPISODES, &Vec::from_iter(episodes))?),
        ("mean_cycle", table(py, MEAN_CYCLE, &Vec::from_iter(mean_cycle_rows(found)))?),
        ("summary", table(py, SUMMARY, &[summary])?),
    ];
    tables.into_py_dict(py)
}

/// The arguments of [`phases`] after the number of rows.
pub fn phasing<'py>(py: Python<'py>, Phasing { clock, frames, centre }: &Phasing) -> Dict<'py> {
    let fields = PyDict::new(py);
    fields.set_item("ticks", PyArray1::from_slice(py, &clock.ticks))?;
    fields.set_item("frames", PyArray1::from_slice(py, frames.as_flattened()))?;
    fields.set_item("centre", centre)?;
    Ok(fields)
}

/// The table of the rows.
#[pyfunction]
pub fn phases<'py>(
    py: Python<'py>,
    rows: usize,
    ticks: PyReadonlyArray1<f64>,
    frames: PyReadonlyArray1<f64>,
    centre: f64,
) -> Dict<'py> {
    let clock = Clock { rows, ticks: ticks.as_slice()?.to_vec() };
    let phasing = Phasing { clock, frames: frames.as_slice()?.as_chunks().0.to_vec(), centre };
    table(py, ROWS, &Vec::from_iter(phasing.rows().enumerate()))
}

/// A number that is lacking becomes NaN. Labels, values and the unit of time are left to Python.
pub fn table<'py, T>(py: Python<'py>, columns: &[Column<T>], rows: &[T]) -> Dict<'py> {
    let table = PyDict::new(py);
    let numbers = |cell: &dyn Fn(&T) -> Option<f64>| {
        PyArray1::from_iter(py, rows.iter().map(|row| cell(row).unwrap_or(f64::NAN)))
    };
    let words = |flags: Flags| Vec::from_iter(flags.iter().map(Flag::name)).join(" ");
    for Column { name, cell, .. } in columns {
        match cell {
            Cell::Label(_) | Cell::Value(_) | Cell::TimeUnit => Ok(()),
            Cell::Index(of) | Cell::Count(of) => {
                table.set_item(name, Positions(rows.iter().map(of).collect()))
            }
            Cell::Place(of) => table.set_item(name, numbers(&|row| Some(of(row).1))),
            Cell::SomeCount(of) => table.set_item(name, numbers(&|row| Some(of(row)? as f64))),
            Cell::Number(of) | Cell::Share(of) | Cell::Duration(of) | Cell::Instant(of) => {
                table.set_item(name, numbers(of))
            }
            Cell::Truth(of) => table.set_item(name, PyArray1::from_iter(py, rows.iter().map(of))),
            Cell::Text(of) => table.set_item(name, coded(rows.iter().map(of), |text| text)),
            Cell::Flags(of) => table.set_item(name, coded(rows.iter().map(of), words)),
        }?;
    }
    Ok(table)
}

/// The few distinct cells of a column as text, and the place of each cell among them.
fn coded<C: PartialEq, S>(
    cells: impl Iterator<Item = C>,
    spell: impl Fn(C) -> S,
) -> (Vec<S>, Positions) {
    let mut distinct = Vec::new();
    let code = |cell: C| {
        distinct.iter().position(|known| *known == cell).unwrap_or_else(|| {
            distinct.push(cell);
            distinct.len() - 1
        })
    };
    let codes = Positions(cells.map(code).collect());
    (distinct.into_iter().map(spell).collect(), codes)
}
