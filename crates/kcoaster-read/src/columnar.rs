//! Reading the formats whose columns can be visited one at a time: JSON, Parquet and `.npy`.

use std::fmt::Write;
use std::sync::Arc;

use crate::Series;
use crate::choose::{self, Profile, SAMPLE_ROWS};
use crate::column::{Cell, Column};
use crate::error::{Error, Place, Result};
use crate::job::{Job, PROGRESS_STEP};
use crate::labels::Labels;
use crate::marks::Hints;
use crate::shape::Shape;

pub(crate) type Visitor<'v> = &'v mut dyn FnMut(Cell) -> Result<()>;

/// The number of rows that stands for a whole column, as opposed to a sample.
pub(crate) const ALL: usize = usize::MAX;

pub(crate) trait Columns {
    /// One for each column, with its name and its shape as far as the format declares them.
    fn profiles(&self) -> Vec<Profile>;

    fn rows(&self, column: usize) -> usize;

    /// Shows `visitor` the first `rows` cells of `column`.
    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()>;

    fn place(&self, _column: usize, row: usize) -> Place {
        Place::Row(row + 1)
    }

    /// Whether the rows of two columns correspond.
    fn aligned(&self, a: usize, b: usize) -> bool {
        self.rows(a) == self.rows(b)
    }

    /// The series of `column`, if it can be had without visiting each cell.
    fn whole(&self, _column: usize) -> Option<Result<Series>> {
        None
    }

    /// Labels that `column` has by itself.
    fn own_labels(&self, _column: usize) -> Result<Option<Labels>> {
        Ok(None)
    }
}

pub(crate) fn read(table: &dyn Columns, job: &Job) -> Result<Vec<Series>> {
    let profiles = sample(table, job)?;
    let mut series = Vec::new();
    let chosen = choose::values(&profiles, job)?;
    let mut shared: Option<(Vec<usize>, Arc<Labels>)> = None;
    for &column in &chosen {
        let eligible = |i| !chosen.contains(&i) && table.aligned(i, column);
        let parts = choose::labels(&profiles, eligible, job)?;
        let labels = match &shared {
            _ if !job.options.keep_labels => None,
            _ if parts.is_empty() => table.own_labels(column)?.map(Arc::new),
            _ if !table.aligned(parts[0], column) => {
                return Err(Error::new(
                    "the --label column does not have the same rows as the values",
                ));
            }
            Some((same, labels)) if *same == parts => Some(labels.clone()),
            _ => {
                let labels = Arc::new(read_labels(table, &profiles, &parts, job)?);
                Some(shared.insert((parts, labels)).1.clone())
            }
        };
        let values = table.whole(column).unwrap_or_else(|| read_values(table, column, job))?;
        series.push(choose::complete(values, profiles[column].name.as_deref(), labels, job));
    }
    Ok(series)
}

fn sample(table: &dyn Columns, job: &Job) -> Result<Vec<Profile>> {
    // Labels come from the first columns; the others are sampled only if their shape is unknown.
    const LEADING: usize = 16;
    let mut profiles = table.profiles();
    let rows = SAMPLE_ROWS.min(100 * SAMPLE_ROWS / profiles.len().max(1)).max(4);
    for (column, profile) in profiles.iter_mut().enumerate() {
        let needed = match profile.declared {
            None => column < LEADING || job.options.columns.is_empty(),
            Some(Shape::Number) => column < LEADING || job.is_ordered(),
            Some(_) => false,
        };
        if needed {
            profile.declared = profile.declared.filter(|_| !job.is_ordered());
            table.visit(column, rows, &mut |cell| {
                profile.add(cell.to_string().trim(), job);
                Ok(())
            })?;
        }
    }
    Ok(profiles)
}

fn read_values(table: &dyn Columns, column: usize, job: &Job) -> Result<Series> {
    let (mut values, mut row, rows) = (Column::new(job), 0, table.rows(column));
    table.visit(column, ALL, &mut |cell| {
        values.push(cell).map_err(|error| error.at(table.place(column, row)))?;
        row += 1;
        if row % PROGRESS_STEP == 0 {
            job.progress(row, rows);
        }
        Ok(())
    })?;
    values.finish(Hints::default(), |row| table.place(column, row))
}

fn read_labels(
    table: &dyn Columns,
    profiles: &[Profile],
    parts: &[usize],
    job: &Job,
) -> Result<Labels> {
    let mut text = String::new();
    let mut read = |column: usize| -> Result<Labels> {
        let mut labels = choose::new_labels(profiles, &[column]);
        table.visit(column, ALL, &mut |cell| {
            text.clear();
            write!(text, "{cell}").map_err(Error::new)?;
            labels.push(text.trim(), &job.budget)
        })?;
        labels.shrink();
        Ok(labels)
    };
    if let [column] = *parts {
        return read(column);
    }
    let each = parts.iter().map(|&column| read(column)).collect::<Result<Vec<_>>>()?;
    let mut joined = choose::new_labels(profiles, parts);
    for row in 0..each[0].len() {
        joined.push_joined(each.iter().filter_map(|part| part.get(row)), &job.budget)?;
    }
    Ok(joined)
}
