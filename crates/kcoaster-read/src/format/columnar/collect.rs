//! Turning the chosen columns of a columnar table into series.

use std::fmt::Write;
use std::sync::Arc;

use super::columns::{ALL, Columns, Visitor};
use super::ticks::SECONDS_PER_MONTH;
use crate::cell::Cell;
use crate::error::{Error, ErrorKind, Result, row_number};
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
use crate::series::pick::Picker;

pub(super) fn series(table: &dyn Columns, surveys: &[Survey], job: &Job) -> Result<Vec<Series>> {
    let chosen = select::value_columns(surveys, job)?;
    let are_aligned = chosen.iter().all(|&column| table.aligned(column, chosen[0]));
    let together = if are_aligned || job.options.across.is_some() { chosen.len() } else { 1 };
    let mut series = Vec::new();
    for values in chosen.chunks(together) {
        series.extend(aligned_series(table, surveys, values.to_vec(), job)?);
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
    let own_labels = table.own_labels(first)?;
    let mut reader = Reader { table, job, surveys, own_labels, admitted: None };
    // Labels that the values have by themselves stand in as one more column.
    let mut surveys = surveys.to_vec();
    if let Some(keys) = &reader.own_labels {
        let mut survey = Survey::new(keys.name.clone(), None);
        (0..SAMPLE_ROWS).map_while(|row| keys.get(row)).for_each(|key| survey.add(key, job));
        survey.is_key = true;
        surveys.push(survey);
    }
    let aligned = |column| column == reader.surveys.len() || table.aligned(column, first);
    let selection = Selection::new(values, &surveys, aligned, job)?;
    let mut margin = Margin::new(&selection, &surveys, job);
    reader.filter(first, &mut margin)?;
    // A column that nobody asked for never blocks a read.
    let is_optional = job.options.label.is_none() && !job.options.sort;
    match reader.margin(&selection, &mut margin) {
        Err(error) if is_optional && error.kind() != ErrorKind::Limit => {
            job.warn(format!("read the rows without their labels: {error}"));
            margin.labels = Labels::default();
            margin.time = None;
        }
        other => other?,
    }
    margin.categories = reader.categories(&selection.by, ALL)?;
    let read = |columns: &[usize]| reader.values(columns, &margin.table_rows);
    let columns = selection.values.chunks(selection.width()).map(read).collect::<Result<_>>()?;
    let probe = |rows| reader.categories(&selection.suspects, rows);
    arrange(columns, margin, &selection, &surveys, &probe, job)
}

type Texts<'v> = &'v mut dyn FnMut(&str) -> Result<()>;

/// Visits the rows of a table that `--where` admits.
struct Reader<'a> {
    table: &'a dyn Columns,
    job: &'a Job<'a>,
    /// One for each column. The next number stands for `own_labels`.
    surveys: &'a [Survey],
    own_labels: Option<Labels>,
    admitted: Option<Vec<bool>>,
}

impl Reader<'_> {
    /// Shows `visitor` at least the first `rows` admitted cells of `column`.
    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()> {
        let rows = if self.admitted.is_some() { ALL } else { rows };
        let visit_all = |visitor: Visitor| match &self.own_labels {
            Some(keys) if column == self.surveys.len() => {
                (0..rows).map_while(|row| keys.get(row)).try_for_each(|it| visitor(Cell::Text(it)))
            }
            _ => self.table.visit(column, rows, visitor),
        };
        let Some(admitted) = &self.admitted else { return visit_all(visitor) };
        let mut admitted = admitted.iter();
        visit_all(&mut |cell| if admitted.next() == Some(&true) { visitor(cell) } else { Ok(()) })
    }

    /// As [`visit`](Self::visit), with each cell as trimmed text. With a `unit`, counts are clocks.
    fn texts(&self, column: usize, rows: usize, unit: Option<f64>, visitor: Texts) -> Result<()> {
        let nanos = unit.map(|seconds| (seconds * 1e9).round() as i128);
        let mut text = String::new();
        self.visit(column, rows, &mut |cell| {
            let cell = match (cell, nanos) {
                (Cell::Text(text), _) => return visitor(text.trim()),
                (Cell::Integer(count), Some(nanos)) => Cell::Clock(count.saturating_mul(nanos)),
                _ => cell,
            };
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
            self.texts(filter.column, ALL, None, &mut |text| {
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

    /// Reads the labels and the times.
    fn margin(&self, selection: &Selection, margin: &mut Margin) -> Result<()> {
        let read = |column: usize, labels: &mut Labels| {
            let unit = self.surveys.get(column).and_then(|it| it.declared.and(it.unit));
            let unit = unit.filter(|&seconds| seconds < SECONDS_PER_MONTH as f64);
            self.texts(column, ALL, unit, &mut |text| labels.push(text, &self.job.budget))
        };
        if let [column] = selection.labels[..] {
            read(column, &mut margin.labels)?;
        } else {
            let mut parts = Vec::from_iter(selection.labels.iter().map(|_| Labels::default()));
            selection.labels.iter().zip(&mut parts).try_for_each(|(&it, part)| read(it, part))?;
            for row in 0..parts.first().map_or(0, Labels::len) {
                margin.push_label(parts.iter().map(|part| part.get(row).unwrap_or_default()))?;
            }
        }
        let (Some(builder), Some(time)) = (&mut margin.time, &selection.time) else {
            return Ok(());
        };
        // One row more tells the builder that it has not seen all.
        let rows = builder.most_rows.saturating_add(1);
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
            self.texts(column, rows, None, &mut |text| categories.push(text, self.job))?;
            Ok(categories)
        };
        columns.iter().map(read).collect()
    }

    /// The values of one column, or of those of a grid row by row.
    fn values(&self, columns: &[usize], table_rows: &[usize]) -> Result<Series> {
        let (job, width) = (self.job, columns.len());
        let is_whole = width == 1 && self.admitted.is_none();
        if let Some(series) = is_whole.then(|| self.table.whole(columns[0])).flatten() {
            return series;
        }
        let place = |column, row: usize| {
            self.table.place(column, table_rows.get(row).copied().unwrap_or(row))
        };
        let mut values = SeriesBuilder::new(job, width == 1 && survey::allow_times(self.surveys));
        let mut rows = 0;
        for &column in columns {
            rows = 0;
            self.visit(column, ALL, &mut |cell| {
                values.push(cell).map_err(|error| error.at(place(column, rows)))?;
                rows += 1;
                if rows % PROGRESS_STEP == 0 {
                    job.progress(rows, self.table.rows(column));
                }
                Ok(())
            })?;
        }
        let place = |cell: usize| place(columns[cell / rows.max(1)], cell % rows.max(1));
        let by_column = values.finish(MarkHints::default(), place)?;
        if width == 1 {
            return Ok(by_column);
        }
        let cells = 0..row_number(rows * width)? as usize;
        let order = job.collect(cells.map(|cell| (cell % width * rows + cell / width) as u32))?;
        Ok(Series { read_rows: None, ..Picker::new(&by_column, job)?.pick(Arc::new(order), job)? })
    }
}
