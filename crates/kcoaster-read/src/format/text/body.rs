//! Reading the data rows: a tight loop for regular ones, and a careful look at every other.

use std::ops::Range;

use super::collect::{Collector, Route};
use super::plan::{Plan, is_remark};
use super::regular::RegularRows;
use super::sample::{self, Row};
use super::split::Splitter;
use super::tally::{Tally, Why};
use crate::cell::shape::Shape;
use crate::error::{Error, Result, quote};
use crate::job::PROGRESS_STEP;
use crate::series::Series;
use crate::series::decimal_mark::MarkHints;
use crate::source::lines::line_end;

/// What the loop over regular rows needs of the plan, in a form that stays in registers.
#[derive(Clone, Copy)]
struct Gate {
    key: usize,
    /// Whether a row with a good key and value can still be suspect.
    wary: bool,
    route: Route,
}

pub(super) struct Body<'a> {
    plan: &'a Plan<'a>,
    collector: Collector<'a>,
    tally: Tally,
    /// The text from the first to the last empty line since the last data row.
    blanks: Option<Range<usize>>,
    /// What to say about the first line of a supposed footer, if data follows it.
    footer: Option<Error>,
}

impl<'a> Body<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, tally: Tally) -> Self {
        Self {
            plan,
            collector: Collector::new(&plan.surveys, &plan.selection, plan.text.job),
            tally,
            blanks: None,
            footer: None,
        }
    }

    pub(super) fn read(mut self, hints: MarkHints) -> Result<Vec<Series>> {
        let plan = self.plan;
        self.scan(usize::MAX)?;
        // Spreadsheets pad a table with empty rows, so those at its end count only on request.
        if plan.text.job.options.literal {
            self.settle_blanks()?;
        }
        self.tally.report(&plan.text);
        // Only an error needs the line of a data row, so it is found by reading again.
        let place = |row: usize| {
            plan.text.place(Body::new(plan, Tally::default()).scan(row).unwrap_or(plan.start))
        };
        // So are the columns that may name stacked series, which matter only if time is odd.
        let suspects = plan.selection.of_suspects();
        let probe = |row: usize| {
            let collector = Collector::new(&plan.surveys, &suspects, plan.text.job);
            let mut body = Body { collector, ..Body::new(plan, Tally::default()) };
            body.scan(row)?;
            Ok(body.collector.into_categories())
        };
        self.collector.finish(hints, &place, &probe)
    }

    /// Reads to the end, or through data row `last`; returns where the last line read starts.
    fn scan(&mut self, last: usize) -> Result<usize> {
        let plan = self.plan;
        let text = &self.plan.text;
        let width = plan.model.width();
        let can_be_regular =
            plan.model.used <= plan.limit && plan.selection.columns().all(|column| column < width);
        let delimiter = match text.splitter {
            _ if !can_be_regular || last != usize::MAX => None,
            Splitter::Byte(delimiter) => Some(delimiter),
            Splitter::Whole => Some(b'\n'),
            _ => None,
        };
        let mut needed: Vec<bool> = (0..width).map(|column| column >= plan.limit).collect();
        for column in plan.selection.columns().chain([plan.model.key, plan.model.lead]) {
            if column < width {
                needed[column] = true;
            }
        }

        let mut at = plan.start;
        let mut next = plan.start;
        let mut cells = Vec::new();
        let mut milestone = at + PROGRESS_STEP;
        while next < text.all.len() && self.collector.rows <= last {
            let calm = can_be_regular && self.blanks.is_none() && self.footer.is_none();
            if let Some(delimiter) = delimiter.filter(|_| calm) {
                cells.resize(width, "");
                next = self.run(
                    RegularRows::new(text.all, next, delimiter),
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
                let why = if plan.comment_has_data(at) { Why::CommentedData } else { Why::Comment };
                self.tally.add(why, at);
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
        mut rows: RegularRows<'a>,
        end: usize,
        needed: &[bool],
        cells: &mut [&'a str],
    ) -> Result<usize> {
        let text = self.plan.text;
        let gate = self.gate();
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
        let plan = self.plan;
        let model = &self.plan.model;
        Gate {
            key: model.key,
            wary: model.lead != model.key || plan.limit < model.width() || model.ruler.is_some(),
            route: self.collector.route(),
        }
    }

    /// Adds a row of the usual width if it is plainly data, and says whether it did.
    #[inline(always)]
    fn push_regular(&mut self, gate: Gate, cells: &[&str]) -> Result<bool> {
        let plan = self.plan;
        let key = cells[gate.key];
        let likely_key =
            gate.key == gate.route.value || key.as_bytes().first().is_some_and(u8::is_ascii_digit);
        if !(likely_key || plan.is_key(key)) || gate.wary && plan.is_suspect(cells) {
            return Ok(false);
        }
        self.collector.try_push(gate.route, cells, || plan.is_key(key))
    }

    #[inline(never)]
    fn irregular(&mut self, at: usize, next: usize, cells: &[&'a str]) -> Result<()> {
        let plan = self.plan;
        let text = &self.plan.text;
        if sample::is_blank(cells, text.line(at)) {
            self.blanks.get_or_insert(at..next).end = next;
            return Ok(());
        }
        let row =
            Row { after_blank: self.blanks.is_some(), ..Row::new(text, at, next, cells.to_vec()) };
        if text.job.options.literal {
            return self.push_irregular(row);
        }
        if plan.preamble.iter().any(|above| row.repeats(above)) {
            self.tally.add(Why::Repeated, at);
            self.blanks = None;
        } else if plan.is_summary(&row)? {
            self.tally.add(Why::Summary, at);
        } else if plan.is_closing_number(&row)? {
            self.tally.add(Why::Footer, at);
            self.close(at);
        } else if plan.is_data(&row, self.footer.is_some()) {
            return self.push_irregular(row);
        } else if self.footer.is_none() && !row.after_blank && !is_remark(text.line(at)) {
            return Err(Error::invalid(format!(
                "{} is not a row of data; make it a comment with #, or drop a footer with --skip-footer",
                quote(text.line(at).trim())
            )));
        } else {
            self.tally.add(Why::Footer, at);
            self.close(at);
        }
        Ok(())
    }

    /// Takes the line at `at` for the end of the table, after which data is an error.
    fn close(&mut self, at: usize) {
        let text = &self.plan.text;
        self.footer.get_or_insert_with(|| {
            let line = quote(text.line(at).trim());
            Error::invalid(format!("{line} is not a row of data, but data follows it"))
                .hint("make it a comment with #, or choose one table with --skip-rows or --skip-footer")
                .at(text.place(at))
        });
    }

    /// Deals with the empty lines since the last data row, now that they are known to be within
    /// the table. A row of empty cells is a row of missing values; a blank line is no row.
    fn settle_blanks(&mut self) -> Result<()> {
        let text = &self.plan.text;
        let Some(Range { start: mut at, end }) = self.blanks.take() else { return Ok(()) };
        while at < end {
            if !text.line(at).chars().any(char::is_alphanumeric) && !text.is_comment(at) {
                if self.plan.is_row_of_missing(text.line(at)) {
                    self.collector.push(&[])?;
                } else if self.collector.rows > 0 {
                    self.tally.add(Why::Blank, at);
                }
            }
            at = line_end(text.all, at).1;
        }
        Ok(())
    }

    fn push_irregular(&mut self, row: Row<'a>) -> Result<()> {
        let plan = self.plan;
        let model = &self.plan.model;
        let text = &self.plan.text;
        if let Some(error) = self.footer.take() {
            return Err(error);
        }
        self.settle_blanks()?;
        let row = if text.splitter == Splitter::Spaces {
            plan.align(row, &mut self.tally)?
        } else {
            plan.check_width(row, &mut self.tally)?
        };
        let unlabelled_last =
            row.cell(model.key).is_empty() && text.all[row.next..].trim_start().is_empty();
        let odd = unlabelled_last || matches!(row.shape(model.key), Shape::Text | Shape::Broken);
        if odd && model.typed > 0 && !plan.selection.values.contains(&model.key) {
            self.tally.add(Why::OddLabel, row.at);
        }
        self.collector.push(&row.cells).map_err(|error| {
            if self.collector.rows == 0 && (plan.preamble.is_empty() || model.is_single()) {
                error.hint(
                    "if the table starts lower down, pass --skip-rows, or --header yes if this is \
                     its header",
                )
            } else if text.all[row.next..].trim_start().is_empty() {
                error.hint("if this is a footer, pass --skip-footer 1")
            } else {
                error
            }
        })
    }
}
