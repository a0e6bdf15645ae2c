//! Turning the data rows of a text table into series.

use std::sync::Arc;

use crate::cell::shape::Shape;
use crate::error::{Place, Result};
use crate::job::Job;
use crate::select::survey::Survey;
use crate::select::{self, Selection};
use crate::series::Series;
use crate::series::builder::SeriesBuilder;
use crate::series::decimal_mark::MarkHints;
use crate::series::labels::Labels;

pub(super) struct Collector<'a> {
    job: &'a Job<'a>,
    surveys: &'a [Survey],
    selection: &'a Selection,
    /// One for each of the selection's columns of values.
    builders: Vec<SeriesBuilder<'a>>,
    labels: Labels,
    /// The number of data rows so far.
    pub rows: usize,
}

/// What the loop over regular rows needs of the selection, in a form that stays in registers.
#[derive(Clone, Copy)]
pub(super) struct Route {
    /// The first column of values.
    pub value: usize,
    rest: Rest,
}

/// What a row holds beside its first value.
#[derive(Clone, Copy)]
enum Rest {
    Nothing,
    /// Only a label, in this column. It is a date and so needs no unquoting.
    Date(usize),
    More,
}

impl<'a> Collector<'a> {
    pub(super) fn new(surveys: &'a [Survey], selection: &'a Selection, job: &'a Job<'a>) -> Self {
        let builders = selection.values.iter().map(|_| SeriesBuilder::new(job)).collect();
        let labels = select::labels::empty(surveys, &selection.labels);
        Self { job, surveys, selection, builders, labels, rows: 0 }
    }

    pub(super) fn route(&self) -> Route {
        let rest = match (&self.selection.values[..], &self.selection.labels[..]) {
            ([_], []) => Rest::Nothing,
            ([_], &[label]) if self.surveys[label].shape() == Shape::Date => Rest::Date(label),
            _ => Rest::More,
        };
        Route { value: self.selection.values[0], rest }
    }

    /// Adds a row of the usual width if it is plainly data, and says whether it did. It is if its
    /// first value is a plain number, or is any good value and the row `is_data` for another reason.
    #[inline(always)]
    pub(super) fn try_push(
        &mut self,
        route: Route,
        cells: &[&str],
        is_data: impl FnOnce() -> bool,
    ) -> Result<bool> {
        let first = &mut self.builders[0];
        let value = cells[route.value];
        if !(first.push_plain(value)? || is_data() && first.push_text(value).is_ok()) {
            return Ok(false);
        }
        match route.rest {
            Rest::Nothing => {}
            Rest::Date(column) => self.labels.push(cells[column], &self.job.budget)?,
            Rest::More => self.push_from(1, cells)?,
        }
        self.rows += 1;
        Ok(true)
    }

    /// Adds any data row. Cells that it lacks count as empty.
    pub(super) fn push(&mut self, cells: &[&str]) -> Result<()> {
        self.push_from(0, cells)?;
        self.rows += 1;
        Ok(())
    }

    /// Adds the label of a row, and its values from the `first` of the chosen columns.
    fn push_from(&mut self, first: usize, cells: &[&str]) -> Result<()> {
        let budget = &self.job.budget;
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        for (builder, &column) in self.builders.iter_mut().zip(&self.selection.values).skip(first) {
            builder.push_text(cell(column))?;
        }
        match self.selection.labels[..] {
            [] => Ok(()),
            [column] if cell(column).contains('"') => {
                self.labels.push(&cell(column).replace("\"\"", "\""), budget)
            }
            [column] => self.labels.push(cell(column), budget),
            ref parts => self.labels.push_joined(parts.iter().map(|&column| cell(column)), budget),
        }
    }

    /// The finished series. `place` finds a data row in the input, for a message.
    pub(super) fn finish(
        mut self,
        hints: MarkHints,
        place: &dyn Fn(usize) -> Place,
    ) -> Result<Vec<Series>> {
        self.labels.shrink();
        let labels = (!self.selection.labels.is_empty()).then(|| Arc::new(self.labels));
        let mut series = Vec::new();
        for (builder, &column) in self.builders.into_iter().zip(&self.selection.values) {
            let name = self.surveys[column].name.as_deref();
            series.push(builder.finish(hints, place)?.complete(name, labels.clone(), self.job));
        }
        Ok(series)
    }
}
