//! The tables of `kcoaster cycles` as CSV.
//!
//! The columns are the same with times and without, so that the tables of several series fit under
//! one header.

use std::io;

use kcoaster::Flag;
use kcoaster::table::mean_cycle_rows;
use kcoaster::table::{CYCLES, Column, EPISODES, MEAN_CYCLE, ROWS, SUMMARY, TURNS};

use super::cells::{self, Shown};
use super::{Answer, Table};
use crate::escape;
use crate::output::{Format, Out};

/// Returns the number of rows under the header.
pub fn write(out: &mut Out, answer: &Answer, table: Table) -> io::Result<usize> {
    let found = answer.found;
    match table {
        Table::Cycles => rows(out, answer, CYCLES, found.cycles().iter().copied()),
        Table::Turns => rows(out, answer, TURNS, found.extremes().copied()),
        Table::Episodes => {
            rows(out, answer, EPISODES, found.episodes().iter().copied().enumerate())
        }
        Table::MeanCycle => rows(out, answer, MEAN_CYCLE, mean_cycle_rows(found)),
        Table::Rows => rows(out, answer, ROWS, found.phases().enumerate()),
        Table::Summary => rows(out, answer, SUMMARY, [answer.summary()]),
    }
}

pub fn summary_of_error(out: &mut Out, error: &str) -> io::Result<()> {
    header(out, SUMMARY)?;
    line(out, SUMMARY.iter().map(|column| cells::of_error(column.name, error)))
}

fn rows<T>(
    out: &mut Out,
    answer: &Answer,
    columns: &[Column<T>],
    rows: impl IntoIterator<Item = T>,
) -> io::Result<usize> {
    header(out, columns)?;
    rows.into_iter().try_fold(0, |count, row| {
        line(out, columns.iter().map(|column| cells::shown(answer, &column.cell, &row)))?;
        Ok(count + 1)
    })
}

pub fn header<T>(out: &mut Out, columns: &[Column<T>]) -> io::Result<()> {
    line(out, columns.iter().map(|column| Some(Shown::Text(column.name))))
}

pub fn line<'a>(out: &mut Out, cells: impl Iterator<Item = Option<Shown<'a>>>) -> io::Result<()> {
    out.join(",", cells, |out, cell| match cell {
        None => Ok(()),
        Some(Shown::Whole(number)) => out.integer(number),
        Some(Shown::Value(value)) => out.value(value, Format::Csv),
        Some(Shown::Text(text)) => out.text(&escape::csv(text)),
        Some(Shown::Truth(truth)) => out.text(if truth { "true" } else { "false" }),
        Some(Shown::Flags(flags)) => out.join(" ", flags.iter().map(Flag::name), Out::text),
    })?;
    out.text("\n")
}
