//! All that is kept of a row beside its values: its place, its label, its time and its categories.

use std::borrow::Cow;

use super::Selection;
use super::categories::Categories;
use super::filter::Filter;
use super::survey::Survey;
use super::time::builder::TimeBuilder;
use super::time::part::{Part, TimeColumns};
use super::time::times::Times;
use crate::cell::Cell;
use crate::error::Result;
use crate::job::Job;
use crate::series::labels::Labels;

/// Every field has an entry for each row that `--where` admits.
pub(crate) struct Margin<'a> {
    job: &'a Job<'a>,
    selection: &'a Selection,
    pub filters: Vec<Filter>,
    /// With `--where`, the data row of the table.
    pub table_rows: Vec<usize>,
    pub labels: Labels,
    pub time: Option<TimeBuilder<'a>>,
    /// One for each column of `--by`.
    pub categories: Vec<Categories>,
    /// Whether the label is made of the parts of the time.
    label_is_time: bool,
    rows: usize,
}

/// A finished [`Margin`]. In a grid, all but the categories have an entry for each cell.
pub(crate) struct Margins {
    /// What results call each row, unless that is its place here.
    pub indices: Option<Vec<usize>>,
    pub labels: Option<Labels>,
    pub times: Option<Times>,
    pub categories: Vec<Categories>,
}

impl<'a> Margin<'a> {
    pub(crate) fn new(selection: &'a Selection, surveys: &[Survey], job: &'a Job<'a>) -> Self {
        let Selection { labels, time, .. } = selection;
        let label_is_time = time.as_ref().is_some_and(|it| it.columns().eq(labels.iter().copied()));
        let names = Vec::from_iter(labels.iter().filter_map(|&i| surveys[i].name.as_deref()));
        let name = Some(names.join(" ").trim().to_owned()).filter(|name| !name.is_empty());
        let divides_years = matches!(&selection.grid, Some(grid) if grid.time.is_some());
        let time = time.as_ref().map(|time| match time.parts[..] {
            [(Part::Years, column)] if divides_years => {
                TimeBuilder::new(&TimeColumns::one(Part::Year, column), job)
            }
            _ => TimeBuilder::new(time, job),
        });
        Self {
            job,
            selection,
            filters: selection.filters.clone(),
            table_rows: Vec::new(),
            labels: Labels::named(name),
            time,
            categories: selection.by.iter().map(|_| Categories::default()).collect(),
            label_is_time,
            rows: 0,
        }
    }

    /// Whether the times of further rows are read.
    pub(crate) fn takes_times(&self) -> bool {
        self.time.as_ref().is_some_and(|time| !time.is_cut_short)
    }

    /// Whether `--where` admits a row of a text table.
    #[inline]
    pub(crate) fn admits(&mut self, cells: &[&str]) -> bool {
        // Every filter sees every row, so that an error can say which one matched none.
        self.filters.iter_mut().fold(true, |all, it| all & it.admits(&unquoted(cells, it.column)))
    }

    /// Adds data row number `table_row` of a text table. Cells that it lacks count as empty.
    #[inline]
    pub(crate) fn push<'c>(
        &mut self,
        table_row: usize,
        cells: &[&'c str],
        typed: impl Fn(&'c str) -> Cell<'c>,
    ) -> Result<()> {
        let (selection, job) = (self.selection, self.job);
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        if !self.filters.is_empty() {
            job.budget.push(&mut self.table_rows, table_row)?;
        }
        match selection.labels[..] {
            [] => {}
            [column] => self.labels.push(&unquoted(cells, column), &job.budget)?,
            ref parts => self.push_label(parts.iter().map(|&column| cell(column)))?,
        }
        if let (Some(builder), Some(time)) = (&mut self.time, &selection.time)
            && !builder.is_cut_short
        {
            builder.push(typed(cell(time.parts[0].1)))?;
            for &(part, column) in &time.parts[1..] {
                builder.add(self.rows, part, typed(cell(column)));
            }
        }
        for (categories, &column) in self.categories.iter_mut().zip(&selection.by) {
            categories.push(&unquoted(cells, column), job)?;
        }
        self.rows += 1;
        Ok(())
    }

    /// Adds a row of a text table whose margin is only `date`, which may also be its label.
    #[inline(always)]
    pub(crate) fn push_date(&mut self, date: &str, is_label: bool) -> Result<()> {
        if is_label {
            self.labels.push(date, &self.job.budget)?;
        }
        self.rows += 1;
        match &mut self.time {
            Some(time) => time.push_text(date),
            None => Ok(()),
        }
    }

    /// Adds a label made of several `cells`, one for each of the selection's label columns.
    pub(crate) fn push_label<'c>(&mut self, cells: impl Iterator<Item = &'c str>) -> Result<()> {
        let budget = &self.job.budget;
        let Some(time) = self.selection.time.as_ref().filter(|_| self.label_is_time) else {
            return self.labels.push_joined(cells, budget);
        };
        let mut ending = "";
        for (cell, &(part, _)) in cells.zip(&time.parts).filter(|(cell, _)| !cell.is_empty()) {
            let (joint, after) = part.joints(cell);
            self.labels.append(joint, cell, budget)?;
            ending = after;
        }
        self.labels.append("", ending, budget)?;
        self.labels.close(budget)
    }

    /// `rows` is how many were admitted.
    pub(crate) fn finish(mut self, rows: usize) -> Result<Margins> {
        let (selection, job) = (self.selection, self.job);
        if rows == 0 && !self.filters.is_empty() {
            return Err(Filter::no_rows(&self.filters));
        }
        let mut indices = (!self.filters.is_empty()).then_some(self.table_rows);
        let Some(grid) = &selection.grid else {
            self.labels.shrink();
            let is_useless = job.options.label.is_none() && self.labels.is_constant();
            let labels = (self.labels.len() > 0 && !is_useless).then_some(self.labels);
            let times = self.time.and_then(TimeBuilder::finish);
            return Ok(Margins { indices, labels, times, categories: self.categories });
        };

        let width = selection.width();
        if let Some(table_rows) = &mut indices {
            let index = |cell: usize| table_rows[cell / width] * width + cell % width;
            *table_rows = job.collect((0..rows * width).map(index))?;
        }
        let mut labels = Labels::named(self.labels.name.take());
        for row in (0..rows).take_while(|_| job.options.keep_labels) {
            for name in &grid.names {
                let parts = [self.labels.get(row).unwrap_or_default(), name];
                labels.push_joined(parts.into_iter(), &job.budget)?;
            }
        }
        let times = match (&grid.time, self.time) {
            (Some((part, names)), Some(mut builder)) => {
                builder.divide(*part, names)?;
                builder.finish()
            }
            (Some((part, names)), None) if grid.has_own_times() => {
                let mut builder = TimeBuilder::new(&TimeColumns::one(*part, 0), job);
                (0..rows * width).try_for_each(|cell| builder.push_text(&names[cell % width]))?;
                builder.finish()
            }
            (_, builder) => builder.and_then(TimeBuilder::finish).map(|it| it.for_each_of(width)),
        };
        let labels = job.options.keep_labels.then_some(labels);
        Ok(Margins { indices, labels, times, categories: self.categories })
    }
}

/// A cell of a text table as it was meant, with each doubled quote single.
#[inline(always)]
fn unquoted<'c>(cells: &[&'c str], column: usize) -> Cow<'c, str> {
    let cell = cells.get(column).copied().unwrap_or_default();
    if cell.bytes().fold(false, |found, byte| found | (byte == b'"')) {
        return cell.replace("\"\"", "\"").into();
    }
    cell.into()
}
