//! Turning the chosen columns of a columnar table into series.

use std::fmt::Write;
use std::sync::Arc;

use super::columns::{ALL, Columns};
use crate::error::{Error, Result};
use crate::job::{Job, PROGRESS_STEP};
use crate::select::{self, survey::Survey};
use crate::series::Series;
use crate::series::builder::SeriesBuilder;
use crate::series::decimal_mark::MarkHints;
use crate::series::labels::Labels;

pub(super) fn series(table: &dyn Columns, surveys: &[Survey], job: &Job) -> Result<Vec<Series>> {
    let mut series = Vec::new();
    let chosen = select::columns::values(surveys, job)?;
    let mut shared: Option<(Vec<usize>, Arc<Labels>)> = None;
    for &column in &chosen {
        let eligible = |i| !chosen.contains(&i) && table.aligned(i, column);
        let parts = select::labels::choose(surveys, eligible, job)?;
        let labels = match &shared {
            _ if !job.options.keep_labels => None,
            _ if parts.is_empty() => table.own_labels(column)?.map(Arc::new),
            _ if !table.aligned(parts[0], column) => {
                return Err(Error::options(
                    "the --label column does not have the same rows as the values",
                ));
            }
            Some((same, labels)) if *same == parts => Some(labels.clone()),
            _ => {
                let labels = Arc::new(read_labels(table, surveys, &parts, job)?);
                Some(shared.insert((parts, labels)).1.clone())
            }
        };
        let values = table.whole(column).unwrap_or_else(|| read_values(table, column, job))?;
        series.push(values.complete(surveys[column].name.as_deref(), labels, job));
    }
    Ok(series)
}

fn read_values(table: &dyn Columns, column: usize, job: &Job) -> Result<Series> {
    let (mut values, mut row, rows) = (SeriesBuilder::new(job), 0, table.rows(column));
    table.visit(column, ALL, &mut |cell| {
        values.push(cell).map_err(|error| error.at(table.place(column, row)))?;
        row += 1;
        if row % PROGRESS_STEP == 0 {
            job.progress(row, rows);
        }
        Ok(())
    })?;
    values.finish(MarkHints::default(), |row| table.place(column, row))
}

fn read_labels(
    table: &dyn Columns,
    surveys: &[Survey],
    parts: &[usize],
    job: &Job,
) -> Result<Labels> {
    let mut text = String::new();
    let mut read = |column: usize| -> Result<Labels> {
        let mut labels = select::labels::empty(surveys, &[column]);
        table.visit(column, ALL, &mut |cell| {
            text.clear();
            write!(text, "{cell}").map_err(Error::invalid)?;
            labels.push(text.trim(), &job.budget)
        })?;
        labels.shrink();
        Ok(labels)
    };
    if let [column] = *parts {
        return read(column);
    }
    let each = parts.iter().map(|&column| read(column)).collect::<Result<Vec<_>>>()?;
    let mut joined = select::labels::empty(surveys, parts);
    for row in 0..each[0].len() {
        joined.push_joined(each.iter().filter_map(|part| part.get(row)), &job.budget)?;
    }
    Ok(joined)
}
