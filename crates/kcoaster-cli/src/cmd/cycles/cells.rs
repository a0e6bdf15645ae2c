//! The cells of the library's tables, in the terms of the input file.

use kcoaster::Flags;
use kcoaster::table::Cell;
use kcoaster_read::Value;

use super::Answer;

/// What CSV and JSON each write in their own way.
#[derive(Clone, Copy)]
pub enum Shown<'a> {
    Whole(usize),
    Value(Value<'a>),
    Text(&'a str),
    Truth(bool),
    Flags(Flags),
}

/// The cell of `row`, unless it is empty.
#[inline(always)]
pub fn shown<'a, T>(answer: &Answer<'a>, cell: &Cell<T>, row: &'a T) -> Option<Shown<'a>> {
    let series = answer.series;
    let number = |number: f64| Shown::Value(Value::F64(number));
    Some(match cell {
        Cell::Index(of) => Shown::Whole(series.index(of(row))),
        Cell::Label(of) => Shown::Text(series.label(of(row))?),
        Cell::Value(of) => Shown::Value(series.value(series.position_of(of(row))?)),
        Cell::Place(of) => {
            let (row, place) = of(row);
            let (index, offset) = (series.index(row), place - row as f64);
            let runs_back = row + 1 < series.rows() && series.index(row + 1) + 1 == index;
            number(index as f64 + if runs_back { -offset } else { offset })
        }
        // With a rate it counts from the start of the file, whatever `--from` says.
        Cell::Instant(of) => {
            number(of(row)? + answer.job.first_index as f64 * answer.sampling_step().unwrap_or(0.0))
        }
        Cell::TimeUnit => Shown::Text(answer.unit()?.name()),
        _ => of_row(cell, row)?,
    })
}

/// The same as far as the row itself tells it: with no label, value or unit.
#[inline(always)]
pub fn of_row<'a, T>(cell: &Cell<T>, row: &'a T) -> Option<Shown<'a>> {
    let number = |number: f64| Shown::Value(Value::F64(number));
    Some(match cell {
        Cell::Label(_) | Cell::Value(_) | Cell::TimeUnit => return None,
        Cell::Index(of) | Cell::Count(of) => Shown::Whole(of(row)),
        Cell::SomeCount(of) => Shown::Whole(of(row)?),
        Cell::Place(of) => number(of(row).1),
        Cell::Number(of) | Cell::Share(of) | Cell::Duration(of) | Cell::Instant(of) => {
            number(of(row)?)
        }
        Cell::Truth(of) => Shown::Truth(of(row)),
        Cell::Text(of) => Shown::Text(of(row)?),
        Cell::Flags(of) => Shown::Flags(of(row)),
    })
}

/// The cell of a summary's column for a series that has an error in place of an answer.
pub fn of_error<'a>(column: &str, error: &'a str) -> Option<Shown<'a>> {
    (column == "reason").then_some(Shown::Text(error))
}
