//! Turning the data rows of a text table into series.

use super::split::Text;
use crate::cell::{Cell, number};
use crate::error::{Place, Result, count};
use crate::format::sheet::Sheet;
use crate::job::Job;
use crate::select::Selection;
use crate::select::arrange::arrange;
use crate::select::margin::Margin;
use crate::select::survey::{self, Survey};
use crate::select::time::review::Probe;
use crate::series::Series;
use crate::series::builder::SeriesBuilder;
use crate::series::decimal_mark::MarkHints;
use crate::series::screen::leading_outliers;

pub(super) struct Collector<'a> {
    job: &'a Job<'a>,
    sheet: Option<&'a Sheet>,
    surveys: &'a [Survey],
    selection: &'a Selection,
    /// One for each of the selection's columns of values, or one for its grid.
    builders: Vec<SeriesBuilder<'a>>,
    pub margin: Margin<'a>,
    /// The number of data rows so far, those that `--where` leaves out included.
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
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    Nothing,
    /// Only a time in this column, which needs no unquoting; and whether it is kept as the label.
    Date(usize, bool),
    More,
    /// As `More`, and `--where` may leave the row out.
    Filtered,
    /// The row is a sheet's, whose cells have types.
    Typed,
}

impl<'a> Collector<'a> {
    pub(super) fn new(surveys: &'a [Survey], selection: &'a Selection, text: Text<'a>) -> Self {
        let Text { job, sheet, .. } = text;
        let series = selection.values.len() / selection.width();
        let accepts_times = survey::allow_times(surveys);
        let builders = (0..series).map(|_| SeriesBuilder::new(job, accepts_times)).collect();
        let margin = Margin::new(selection, surveys, job);
        Self { job, sheet, surveys, selection, builders, margin, rows: 0 }
    }

    pub(super) fn route(&self) -> Route {
        let selection = self.selection;
        let parts = selection.time.as_ref().map_or(&[][..], |time| &time.parts);
        let rest = match (parts, &selection.labels[..]) {
            _ if self.sheet.is_some() => Rest::Typed,
            _ if !selection.filters.is_empty() => Rest::Filtered,
            _ if selection.values.len() > 1 || !selection.by.is_empty() => Rest::More,
            (_, []) if !self.margin.takes_times() => Rest::Nothing,
            (&[(_, column)], []) => Rest::Date(column, false),
            (&[(_, column)], &[label]) if label == column => Rest::Date(column, true),
            _ => Rest::More,
        };
        Route { value: selection.values[0], rest }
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
        let value = cells[route.value];
        if route.rest == Rest::Typed {
            let is_plain = number::plain(value.as_bytes(), b'.').is_some();
            return if is_plain { self.push(cells).map(|()| true) } else { Ok(false) };
        }
        if route.rest == Rest::Filtered && !self.margin.admits(cells) {
            let counts = value.ends_with(|c: char| c.is_ascii_digit())
                && value.starts_with(|c: char| c.is_ascii_digit() || c == '-')
                || is_data();
            self.rows += usize::from(counts);
            return Ok(counts);
        }
        let first = &mut self.builders[0];
        if !(first.push_plain(value)? || is_data() && first.push_text(value).is_ok()) {
            return Ok(false);
        }
        match route.rest {
            Rest::Nothing => {}
            Rest::Date(column, is_label) => self.margin.push_date(cells[column], is_label)?,
            _ => self.push_from(1, cells, Cell::Text)?,
        }
        self.rows += 1;
        Ok(true)
    }

    /// Adds any data row. Cells that it lacks count as empty.
    pub(super) fn push(&mut self, cells: &[&str]) -> Result<()> {
        if self.margin.admits(cells) {
            let sheet = self.sheet;
            self.push_from(0, cells, |text| sheet.map_or(Cell::Text(text), |it| it.cell(text)))?;
        }
        self.rows += 1;
        Ok(())
    }

    /// Adds the margin of a row, and its values from the `first` of the chosen columns.
    fn push_from<'c>(
        &mut self,
        first: usize,
        cells: &[&'c str],
        typed: impl Fn(&'c str) -> Cell<'c>,
    ) -> Result<()> {
        let last_builder = self.builders.len() - 1;
        for (i, &column) in self.selection.values.iter().enumerate().skip(first) {
            let builder = &mut self.builders[i.min(last_builder)];
            match typed(cells.get(column).copied().unwrap_or_default()) {
                Cell::Text(text) => builder.push_text(text)?,
                cell => builder.push(cell)?,
            }
        }
        self.margin.push(self.rows, cells, typed)
    }

    /// The finished series. `place` finds a data row in the input, for a message, and `probe` reads
    /// the selection's suspects through a data row.
    pub(super) fn finish(
        self,
        hints: MarkHints,
        place: &dyn Fn(usize) -> Place,
        probe: Probe,
    ) -> Result<Vec<Series>> {
        let Self { job, surveys, selection, builders, margin, .. } = self;
        let table_rows = margin.table_rows.clone();
        let table_row = |row: usize| table_rows.get(row).copied().unwrap_or(row);
        let place = |value: usize| place(table_row(value / selection.width()));
        let columns = builders.into_iter().map(|builder| builder.finish(hints, place));
        let columns = columns.collect::<Result<Vec<Series>>>()?;
        if let Some(far) = leading_outliers(&columns[0]).filter(|_| selection.time.is_none()) {
            let (values, lines) = (count(far, "value"), place(columns[0].row_of(far)).above());
            let remedy = format!("if that is a start time or a rate, pass --skip-rows {lines}");
            job.note(format!("starts with {values} far from all the rest; {remedy}"));
        }
        arrange(columns, margin, selection, surveys, &|rows| probe(table_row(rows - 1)), job)
    }
}
