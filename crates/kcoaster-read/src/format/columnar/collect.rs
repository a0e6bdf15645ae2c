//! Turning the chosen columns of a columnar table into series.

use std::fmt::Write;

use super::columns::{ALL, Columns, Visitor};
use crate::cell::Cell;
use crate::error::{Error, ErrorKind, Place, Result};
use crate::job::{Job, PROGRESS_STEP};
use crate::select::arrange::arrange;
use crate::select::categories::Categories;
use crate::select::margin::Margin;
use crate::select::survey::{self, SAMPLE_ROWS, Survey};
use crate::select::{self, Selection};
use crate::series::Series;
use crate::series::builder::SeriesBuilder;
use crate::series::decimal_mark::MarkHints;
use crate::series::labels::Labels;

pub(super) fn series(table: &dyn Columns, surveys: &[Survey], job: &Job) -> Result<Vec<Series>> {
    let chosen = select::value_columns(surveys, job)?;
    if job.options.across.is_some() || chosen.iter().all(|&column| table.aligned(column, chosen[0]))
    {
        return aligned_series(table, surveys, chosen, job);
    }
    let mut series = Vec::new();
    for column in chosen {
        series.extend(aligned_series(table, surveys, vec![column], job)?);
    }
    Ok(series)
}

/// The series of `values`, which are columns with the same rows.
fn aligned_series(
    table: &dyn Columns,
    surveys: &[Survey],
    values: Vec<usize>,
    job: &Job,
) -> Result<Vec<Series>> {
    let first = values[0];
    let mut reader = Reader {
        table,
        job,
        columns: surveys.len(),
        own_labels: table.own_labels(first)?,
        admitted: None,
        allows_times: survey::allow_times(surveys),
    };
    // Labels that the values have by themselves stand in as one more column.
    let mut surveys = surveys.to_vec();
    if let Some(keys) = &reader.own_labels {
        let mut survey = Survey::new(keys.name.clone(), None);
        (0..SAMPLE_ROWS).map_while(|row| keys.get(row)).for_each(|key| survey.add(key, job));
        survey.is_key = true;
        surveys.push(survey);
    }
    let aligned = |column| column == reader.columns || table.aligned(column, first);
    let selection = Selection::around(values, &surveys, aligned, job)?;
    let mut margin = Margin::new(&selection, &surveys, job);
    reader.filter(first, &mut margin)?;
    // A column that nobody asked for never blocks a read.
    let is_optional =
        |error: &Error| error.kind() != ErrorKind::Limit && job.options.label.is_none();
    match reader
        .labels(&selection, &surveys, &mut margin)
        .and_then(|()| reader.times(&selection, &mut margin))
    {
        Err(error) if is_optional(&error) && !job.options.sort => {
            job.warn(format!("read the rows without their labels: {error}"));
            margin.labels = Labels::default();
            margin.time = None;
        }
        other => other?,
    }
    margin.categories = reader.categories(&selection.by, ALL)?;
    let columns = match selection.grid {
        Some(_) => vec![reader.grid(&selection.values, &margin.table_rows)?],
        None => selection
            .values
            .iter()
            .map(|&column| reader.values(column, &margin.table_rows))
            .collect::<Result<_>>()?,
    };
    // With `--where`, how far into the table so many rows reach is not known here.
    let probe = |rows| {
        reader.categories(&selection.suspects, if reader.admitted.is_some() { ALL } else { rows })
    };
    arrange(columns, margin, &selection, &surveys, &probe, job)
}

/// Visits the rows of a table that `--where` admits.
struct Reader<'a> {
    table: &'a dyn Columns,
    job: &'a Job<'a>,
    /// How many columns the table has. The next number stands for `own_labels`.
    columns: usize,
    own_labels: Option<Labels>,
    admitted: Option<Vec<bool>>,
    allows_times: bool,
}

impl Reader<'_> {
    /// Shows `visitor` the admitted cells among the first `rows` of `column`.
    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()> {
        let visit_all = |visitor: Visitor| match &self.own_labels {
            Some(keys) if column == self.columns => (0..rows)
                .map_while(|row| keys.get(row))
                .try_for_each(|key| visitor(Cell::Text(key))),
            _ => self.table.visit(column, rows, visitor),
        };
        let Some(admitted) = &self.admitted else { return visit_all(visitor) };
        let mut admitted = admitted.iter();
        visit_all(&mut |cell| if admitted.next() == Some(&true) { visitor(cell) } else { Ok(()) })
    }

    /// As [`visit`](Self::visit), with each cell as trimmed text.
    fn visit_text(
        &self,
        column: usize,
        rows: usize,
        visitor: &mut dyn FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let mut text = String::new();
        self.visit(column, rows, &mut |cell| {
            if let Cell::Text(text) = cell {
                return visitor(text.trim());
            }
            text.clear();
            write!(text, "{cell}").map_err(Error::invalid)?;
            visitor(&text)
        })
    }

    /// Applies `--where` to the rows of the column `values`.
    fn filter(&mut self, values: usize, margin: &mut Margin) -> Result<()> {
        if margin.filters.is_empty() {
            return Ok(());
        }
        let budget = &self.job.budget;
        let mut admitted: Vec<bool> = Vec::new();
        for filter in &mut margin.filters {
            let mut row = 0;
            self.visit_text(filter.column, ALL, &mut |text| {
                if row == admitted.len() {
                    budget.push(&mut admitted, true)?;
                }
                admitted[row] &= filter.admits(text);
                row += 1;
                Ok(())
            })?;
        }
        admitted.truncate(self.table.rows(values));
        for row in (0..admitted.len()).filter(|&row| admitted[row]) {
            budget.push(&mut margin.table_rows, row)?;
        }
        self.admitted = Some(admitted);
        Ok(())
    }

    fn labels(&self, selection: &Selection, surveys: &[Survey], margin: &mut Margin) -> Result<()> {
        let budget = &self.job.budget;
        let read = |column: usize, labels: &mut Labels| match surveys[column] {
            // A duration prints as a clock.
            Survey { unit: Some(seconds), declared: Some(_), .. } => {
                self.visit(column, ALL, &mut |cell| {
                    let cell = match cell {
                        Cell::Integer(count) => {
                            Cell::Clock(count.saturating_mul((seconds * 1e9).round() as i128))
                        }
                        other => other,
                    };
                    labels.push(&cell.to_string(), budget)
                })
            }
            _ => self.visit_text(column, ALL, &mut |text| labels.push(text, budget)),
        };
        if let [column] = selection.labels[..] {
            return read(column, &mut margin.labels);
        }
        let mut parts = Vec::new();
        for &column in &selection.labels {
            let mut part = Labels::default();
            read(column, &mut part)?;
            parts.push(part);
        }
        for row in 0..parts.first().map_or(0, Labels::len) {
            margin.push_label(parts.iter().map(|part| part.get(row).unwrap_or_default()))?;
        }
        Ok(())
    }

    fn times(&self, selection: &Selection, margin: &mut Margin) -> Result<()> {
        let (Some(builder), Some(time)) = (&mut margin.time, &selection.time) else {
            return Ok(());
        };
        // One row more tells the builder that it has not seen all.
        let rows = if self.admitted.is_some() { ALL } else { builder.most_rows.saturating_add(1) };
        self.visit(time.parts[0].1, rows, &mut |cell| builder.push(cell))?;
        for &(part, column) in &time.parts[1..] {
            let mut row = 0;
            self.visit(column, rows, &mut |cell| {
                builder.add(row, part, cell);
                row += 1;
                Ok(())
            })?;
        }
        Ok(())
    }

    fn categories(&self, columns: &[usize], rows: usize) -> Result<Vec<Categories>> {
        let read = |&column| {
            let mut categories = Categories::default();
            self.visit_text(column, rows, &mut |text| categories.push(text, self.job))?;
            Ok(categories)
        };
        columns.iter().map(read).collect()
    }

    /// The place of the admitted row number `row`.
    fn place(&self, column: usize, row: usize, table_rows: &[usize]) -> Place {
        self.table.place(column, table_rows.get(row).copied().unwrap_or(row))
    }

    fn values(&self, column: usize, table_rows: &[usize]) -> Result<Series> {
        if self.admitted.is_none()
            && let Some(series) = self.table.whole(column)
        {
            return series;
        }
        let mut values = SeriesBuilder::new(self.job).accepting_times(self.allows_times);
        let mut row = 0;
        self.visit(column, ALL, &mut |cell| {
            values.push(cell).map_err(|error| error.at(self.place(column, row, table_rows)))?;
            row += 1;
            if row % PROGRESS_STEP == 0 {
                self.job.progress(row, self.table.rows(column));
            }
            Ok(())
        })?;
        values.finish(MarkHints::default(), |row| self.place(column, row, table_rows))
    }

    /// The values of `columns`, row by row.
    fn grid(&self, columns: &[usize], table_rows: &[usize]) -> Result<Series> {
        let held: Vec<HeldColumn> =
            columns.iter().map(|&column| self.hold(column)).collect::<Result<_>>()?;
        let mut values = SeriesBuilder::new(self.job);
        for row in 0..held[0].cells.len() {
            for (held, &column) in held.iter().zip(columns) {
                values
                    .push(held.cell(row))
                    .map_err(|error| error.at(self.place(column, row, table_rows)))?;
            }
        }
        let width = columns.len();
        values.finish(MarkHints::default(), |cell| {
            self.place(columns[cell % width], cell / width, table_rows)
        })
    }

    fn hold(&self, column: usize) -> Result<HeldColumn> {
        let budget = &self.job.budget;
        let mut held = HeldColumn::default();
        self.visit(column, ALL, &mut |cell| {
            let (bare, text) = match cell {
                Cell::Text(text) => (Cell::Text(""), text),
                Cell::Decimal(x, text) => (Cell::Decimal(x, ""), text),
                Cell::Missing => (Cell::Missing, ""),
                Cell::Integer(n) => (Cell::Integer(n), ""),
                Cell::F32(x) => (Cell::F32(x), ""),
                Cell::F64(x) => (Cell::F64(x), ""),
                Cell::Boolean(flag) => (Cell::Boolean(flag), ""),
                Cell::Instant(nanos) => (Cell::Instant(nanos), ""),
                Cell::Clock(nanos) => (Cell::Clock(nanos), ""),
            };
            budget.push(&mut held.cells, bare)?;
            held.texts.push(text, budget)
        })?;
        Ok(held)
    }
}

/// The cells of a column, kept past their visit. Their texts are held apart.
#[derive(Default)]
struct HeldColumn {
    cells: Vec<Cell<'static>>,
    texts: Labels,
}

impl HeldColumn {
    fn cell(&self, row: usize) -> Cell<'_> {
        let text = self.texts.get(row).unwrap_or_default();
        match self.cells.get(row) {
            Some(Cell::Text(_)) => Cell::Text(text),
            Some(&Cell::Decimal(x, _)) => Cell::Decimal(x, text),
            other => other.copied().unwrap_or(Cell::Missing),
        }
    }
}
