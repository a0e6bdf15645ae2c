//! Reading the data rows: a tight loop for regular ones, and a careful look at every other.

use std::sync::Arc;

use super::plain::PlainRows;
use super::plan::{Plan, is_remark};
use super::sample::{self, Row};
use super::skipped::{Tally, Why};
use super::split::{Splitter, line_end};
use crate::Series;
use crate::choose;
use crate::column::Column;
use crate::error::{Error, Result, quote};
use crate::job::PROGRESS_STEP;
use crate::labels::Labels;
use crate::marks::Hints;
use crate::shape::Shape;

/// What the loop over regular rows needs of the plan, in a form that stays in registers.
#[derive(Clone, Copy)]
struct Gate {
    key: usize,
    value: usize,
    /// Whether a row with a good key and value can still be suspect.
    wary: bool,
    /// The column of the labels, if they are dates and so need no unquoting.
    label: Option<usize>,
    /// Whether there are labels or further values.
    more: bool,
}

pub(super) struct Body<'a> {
    plan: &'a Plan<'a>,
    columns: Vec<Column<'a>>,
    labels: Labels,
    rows: usize,
    tally: Tally,
    /// Blank lines since the last data row: where the first starts, and how many there are.
    blanks: Option<(usize, usize)>,
    /// What to say about the first line of a supposed footer, if data follows it.
    footer: Option<Error>,
}

impl<'a> Body<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, tally: Tally) -> Self {
        Self {
            plan,
            columns: plan.values.iter().map(|_| Column::new(plan.text.job)).collect(),
            labels: choose::new_labels(&plan.profiles, &plan.labels),
            rows: 0,
            tally,
            blanks: None,
            footer: None,
        }
    }

    pub(super) fn read(mut self, hints: Hints) -> Result<Vec<Series>> {
        let (plan, job) = (self.plan, self.plan.text.job);
        self.scan(usize::MAX)?;
        self.tally.report(&plan.text);
        self.labels.shrink();
        let labels = (!plan.labels.is_empty()).then(|| Arc::new(self.labels));
        // Only an error needs the line of a data row, so it is found by reading again.
        let place = |row: usize| {
            plan.text.place(Body::new(plan, Tally::default()).scan(row).unwrap_or(plan.start))
        };
        let finish = |(column, &index): (Column, &usize)| {
            let name = plan.profiles[index].name.as_deref();
            Ok(choose::complete(column.finish(hints, place)?, name, labels.clone(), job))
        };
        self.columns.into_iter().zip(&plan.values).map(finish).collect()
    }

    /// Reads to the end, or through data row `last`; returns where the last line read starts.
    fn scan(&mut self, last: usize) -> Result<usize> {
        let (plan, text) = (self.plan, &self.plan.text);
        let width = plan.model.width();
        let can_be_regular = plan.model.used <= plan.limit
            && plan.values.iter().chain(&plan.labels).all(|&c| c < width);
        let delimiter = match text.splitter {
            _ if !can_be_regular || last != usize::MAX => None,
            Splitter::Byte(delimiter) => Some(delimiter),
            Splitter::Whole => Some(b'\n'),
            _ => None,
        };
        let mut needed: Vec<bool> = (0..width).map(|column| column >= plan.limit).collect();
        let looked_at =
            plan.values.iter().chain(&plan.labels).chain([&plan.model.key, &plan.model.lead]);
        looked_at.filter(|&&column| column < width).for_each(|&column| needed[column] = true);

        let (mut at, mut next, mut cells) = (plan.start, plan.start, Vec::new());
        let mut milestone = at + PROGRESS_STEP;
        while next < text.all.len() && self.rows <= last {
            let calm = can_be_regular && self.blanks.is_none() && self.footer.is_none();
            if let Some(delimiter) = delimiter.filter(|_| calm) {
                cells.resize(width, "");
                next = self.run(
                    PlainRows::new(text.all, next, delimiter),
                    milestone,
                    &needed,
                    &mut cells,
                )?;
            }
            at = next;
            if at >= milestone {
                text.job.progress(at, text.all.len());
                milestone = at + PROGRESS_STEP;
            } else if at == text.all.len() {
                break;
            } else if text.is_comment(at) {
                self.tally.add(Why::Comment, at);
                next = line_end(text.all, at).1;
            } else {
                next = text.split(at, &mut cells)?;
                let locate = |error: Error| error.at(text.place(at));
                if !(calm
                    && cells.len() == width
                    && self.push_regular(self.gate(), &cells).map_err(locate)?)
                {
                    self.irregular(at, next, &cells).map_err(locate)?;
                }
            }
        }
        Ok(at)
    }

    /// Reads regular rows until one is not, or starts past `end`; returns where that one starts.
    #[inline(never)]
    fn run(
        &mut self,
        mut rows: PlainRows<'a>,
        end: usize,
        needed: &[bool],
        cells: &mut [&'a str],
    ) -> Result<usize> {
        let (text, gate) = (self.plan.text, self.gate());
        let max_line = text.job.options.limits.max_line;
        loop {
            let at = rows.at;
            let pushed = at < end
                && rows.next(needed, cells).is_some()
                && (rows.at - at) as u64 <= max_line
                && !text.is_comment(at)
                && self.push_regular(gate, cells).map_err(|error| error.at(text.place(at)))?;
            if !pushed {
                return Ok(at);
            }
        }
    }

    fn gate(&self) -> Gate {
        let (plan, model) = (self.plan, &self.plan.model);
        Gate {
            key: model.key,
            value: plan.values[0],
            wary: model.lead != model.key || plan.limit < model.width() || model.ruler.is_some(),
            label: match plan.labels[..] {
                [column] if model.shapes.get(column) == Some(&Shape::Date) => Some(column),
                _ => None,
            },
            more: plan.values.len() > 1 || !plan.labels.is_empty(),
        }
    }

    /// Adds a row of the usual width if it is plainly data, and says whether it did.
    #[inline(always)]
    fn push_regular(&mut self, gate: Gate, cells: &[&str]) -> Result<bool> {
        let plan = self.plan;
        let (key, value) = (cells[gate.key], cells[gate.value]);
        let likely_key =
            gate.key == gate.value || key.as_bytes().first().is_some_and(u8::is_ascii_digit);
        if !(likely_key || plan.is_key(key)) || gate.wary && plan.is_suspect(cells) {
            return Ok(false);
        }
        let first = &mut self.columns[0];
        if !(first.push_plain(value)? || plan.is_key(key) && first.push_text(value).is_ok()) {
            return Ok(false);
        }
        match gate.label {
            Some(column) if self.columns.len() == 1 => {
                self.labels.push(cells[column], &plan.text.job.budget)?
            }
            _ if gate.more => return self.push_from(1, cells).map(|()| true),
            _ => {}
        }
        self.rows += 1;
        Ok(true)
    }

    /// Adds the label of a row, and its values from the `first` of the chosen columns.
    fn push_from(&mut self, first: usize, cells: &[&str]) -> Result<()> {
        let (plan, budget) = (self.plan, &self.plan.text.job.budget);
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        for (column, &index) in self.columns.iter_mut().zip(&plan.values).skip(first) {
            column.push_text(cell(index))?;
        }
        self.rows += 1;
        match plan.labels[..] {
            [] => Ok(()),
            [column] if cell(column).contains('"') => {
                self.labels.push(&cell(column).replace("\"\"", "\""), budget)
            }
            [column] => self.labels.push(cell(column), budget),
            _ => self.labels.push_joined(plan.labels.iter().map(|&column| cell(column)), budget),
        }
    }

    #[inline(never)]
    fn irregular(&mut self, at: usize, next: usize, cells: &[&'a str]) -> Result<()> {
        let (plan, text) = (self.plan, &self.plan.text);
        if sample::is_blank(cells, text.line(at)) {
            self.blanks.get_or_insert((at, 0)).1 += 1;
            return Ok(());
        }
        let row =
            Row { after_blank: self.blanks.is_some(), ..Row::new(text, at, next, cells.to_vec()) };
        let repeats = |above: &Row| {
            above.len() == row.len()
                && above.cells.iter().zip(cells).all(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        if plan.preamble.iter().any(repeats) {
            self.tally.add(Why::Repeated, at);
            self.blanks = None;
        } else if plan.is_summary(&row)? {
            self.tally.add(Why::Summary, at);
        } else if plan.is_data(&row, self.footer.is_some()) {
            return self.push_irregular(row);
        } else if self.footer.is_none() && !row.after_blank && !is_remark(text.line(at)) {
            return Err(Error::new(format!(
                "{} is not a row of data; make it a comment with #, or drop a footer with --skip-footer",
                quote(text.line(at).trim())
            )));
        } else {
            self.tally.add(Why::Footer, at);
            self.footer.get_or_insert_with(|| {
                let line = quote(text.line(at).trim());
                let cause = format!("{line} is not a row of data, but data follows it");
                let hint = "make it a comment with #, or choose one table with --skip-rows or --skip-footer";
                Error::new(cause).hint(hint).at(text.place(at))
            });
        }
        Ok(())
    }

    fn push_irregular(&mut self, row: Row<'a>) -> Result<()> {
        let (plan, model, text) = (self.plan, &self.plan.model, &self.plan.text);
        if let Some(error) = self.footer.take() {
            return Err(error);
        }
        if let Some((mut at, lines)) = self.blanks.take() {
            for _ in 0..lines {
                if plan.blank_is_missing && !text.line(at).contains(' ') {
                    self.push_from(0, &[])?;
                } else if self.rows > 0 {
                    self.tally.add(Why::Blank, at);
                }
                at = line_end(text.all, at).1;
            }
        }
        let row = if text.splitter == Splitter::Spaces {
            plan.align(row, &mut self.tally)?
        } else {
            plan.check_width(row, &mut self.tally)?
        };
        let unlabelled_last =
            row.cell(model.key).is_empty() && text.all[row.next..].trim_start().is_empty();
        let odd = unlabelled_last || matches!(row.shape(model.key), Shape::Text | Shape::Broken);
        if odd && model.typed > 0 && !plan.values.contains(&model.key) {
            self.tally.add(Why::OddLabel, row.at);
        }
        self.push_from(0, &row.cells).map_err(|error| match self.rows {
            0 if plan.preamble.is_empty() || model.is_single() => error.hint("if the table starts lower down, pass --skip-rows, or --header yes if this is its header"),
            _ if text.all[row.next..].trim_start().is_empty() => error.hint("if this is a footer, pass --skip-footer 1"),
            _ => error,
        })
    }
}
