//! Reading the data rows: a tight loop for regular ones, and a careful look at every other.

use super::collect::{Collector, Route};
use super::plan::{Plan, is_remark};
use super::regular::RegularRows;
use super::sample::{self, Row};
use super::split::{Splitter, Text};
use super::tally::{Tally, Why};
use crate::cell::shape::Shape;
use crate::error::{Error, Result, quote};
use crate::job::PROGRESS_STEP;
use crate::series::Series;
use crate::series::decimal_mark::MarkHints;
use crate::source::lines::line_breaks;

/// What the loop over regular rows needs of the plan, in a form that stays in registers.
#[derive(Clone, Copy)]
struct Gate {
    key: usize,
    /// Whether a row with a good key and value can still be suspect.
    wary: bool,
    route: Route,
}

/// Lines in which no cell holds anything. Whether they count depends on what follows them.
#[derive(Default)]
struct EmptyLines {
    rows_of_missing: usize,
    /// The lines that are no rows: where in the file the first starts, and how many there are.
    blank: Option<(usize, usize)>,
}

pub(super) struct Body<'a> {
    /// The plan with the first window. The methods below take it with the current one.
    first: &'a Plan<'a>,
    collector: Collector<'a>,
    tally: Tally,
    /// Those since the last data row.
    empty_lines: Option<EmptyLines>,
    /// Where in the file the latest row starts that was not read by the tight loop.
    latest: usize,
    /// Where in the file progress is next reported.
    milestone: usize,
    /// What to say about the first line of a supposed footer, if data follows it.
    footer: Option<Error>,
}

impl<'a> Body<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, tally: Tally) -> Self {
        Self {
            first: plan,
            collector: Collector::new(plan.surveys, plan.selection, plan.text),
            tally,
            empty_lines: None,
            latest: plan.text.offset_in_file(plan.start),
            milestone: plan.start + PROGRESS_STEP,
            footer: None,
        }
    }

    pub(super) fn read(mut self, hints: MarkHints) -> Result<Vec<Series>> {
        let plan = self.first;
        self.scan(usize::MAX)?;
        // Spreadsheets pad a table with empty rows, so those at its end count only on request.
        if plan.text.job.options.literal {
            self.settle_empty_lines()?;
        }
        self.tally.report(&plan.text);
        // Only an error needs the line of a data row, so it is found by reading again.
        let place = |row: usize| {
            let mut body = Body::new(plan, Tally::default());
            // A fault can only be one of a file that has changed since.
            let _ = body.scan(row);
            plan.text.place_in_file(body.latest)
        };
        // So are the columns that may name stacked series, which matter only if time is odd.
        let suspects = plan.selection.of_suspects();
        let probe = |row: usize| {
            let collector = Collector::new(plan.surveys, &suspects, plan.text);
            let mut body = Body { collector, ..Body::new(plan, Tally::default()) };
            body.scan(row)?;
            Ok(body.collector.margin.categories)
        };
        self.collector.finish(hints, &place, &probe)
    }

    /// Reads to the end, or through data row `last`.
    fn scan(&mut self, last: usize) -> Result<()> {
        let first = self.first;
        let Some(window) = first.text.window else {
            return self.scan_text(first, &mut first.start.clone(), last);
        };
        let mut buffer = Vec::new();
        let mut offset = window.offset + first.start;
        loop {
            let (all, window) = window.file.text(offset, &mut buffer)?;
            let plan = Plan { text: Text { all, window: Some(window), ..first.text }, ..*first };
            let mut at = 0;
            match self.scan_text(&plan, &mut at, last) {
                // The next window starts with the row that this one cuts short.
                Err(_) if at > 0 && window.file.take_outgrown() => {}
                Ok(()) if !window.is_last && self.collector.rows <= last => {}
                result => return result,
            }
            debug_assert!(at > 0, "each window makes progress");
            offset += at;
        }
    }

    /// Reads the text of `plan` from `at`, which it keeps at the first row that has not been read.
    fn scan_text(&mut self, plan: &Plan, at: &mut usize, last: usize) -> Result<()> {
        let text = &plan.text;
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
        let columns = plan.selection.columns().chain([plan.model.key, plan.model.lead]);
        columns.filter(|&column| column < width).for_each(|column| needed[column] = true);

        let file_len = text.window.map_or(text.all.len(), |window| window.file.len());
        let mut cells = Vec::new();
        while *at < text.all.len() && self.collector.rows <= last {
            if text.offset_in_file(*at) >= self.milestone {
                text.job.progress(text.offset_in_file(*at), file_len);
                self.milestone = text.offset_in_file(*at) + PROGRESS_STEP;
            }
            let is_calm = can_be_regular && self.empty_lines.is_none() && self.footer.is_none();
            if let Some(delimiter) = delimiter.filter(|_| is_calm) {
                cells.resize(width, "");
                let rows = RegularRows::new(text.all, *at, delimiter);
                let end = self.milestone - text.offset_in_file(0);
                *at = self.run(plan, rows, end, &needed, &mut cells)?;
            }
            if *at < text.all.len() {
                *at = self.read_row(plan, *at, is_calm, &mut cells)?;
            }
        }
        Ok(())
    }

    /// Reads the row or the comment at `at`, and returns where the next starts. If that outgrows
    /// the window, nothing has changed.
    fn read_row<'t>(
        &mut self,
        plan: &Plan<'t>,
        at: usize,
        may_be_regular: bool,
        cells: &mut Vec<&'t str>,
    ) -> Result<usize> {
        let text = &plan.text;
        if text.is_comment(at) {
            let next = text.pass_line(at)?;
            let why = if plan.comment_has_data(at) { Why::CommentedData } else { Why::Comment };
            self.tally.add(why, text, at);
            return Ok(next);
        }
        let next = text.split(at, cells)?;
        self.latest = text.offset_in_file(at);
        // Finding the line takes a pass over the file, which the end of a window is not worth.
        let locate = |error: Error| match text.window {
            Some(window) if window.file.is_outgrown() => error,
            _ => error.at(text.place(at)),
        };
        let may_be_regular = may_be_regular && cells.len() == plan.model.width();
        if !(may_be_regular && self.push_regular(plan, self.gate(), cells).map_err(locate)?) {
            let after_blank = self.empty_lines.is_some();
            let row = Row { after_blank, ..Row::new(text, at, next, cells.clone()) };
            if let Some(header) = plan.end_of_banner(&row).map_err(locate)? {
                let lines = line_breaks(&text.all.as_bytes()[at..], header - at);
                self.tally.add_lines(Why::Banner, self.latest, lines);
                return Ok(header);
            }
            self.irregular(plan, row).map_err(locate)?;
        }
        Ok(next)
    }

    /// Reads regular rows until one is not, or starts past `end`; returns where that one starts.
    #[inline(never)]
    fn run<'t>(
        &mut self,
        plan: &Plan,
        mut rows: RegularRows<'t>,
        end: usize,
        needed: &[bool],
        cells: &mut [&'t str],
    ) -> Result<usize> {
        let (text, gate) = (plan.text, self.gate());
        let max_line = text.job.options.limits.max_line;
        loop {
            let at = rows.at;
            let pushed = at < end
                && rows.next(needed, cells).is_some()
                && (rows.at - at) as u64 <= max_line
                && !text.is_comment(at)
                && self.push_regular(plan, gate, cells).map_err(|it| it.at(text.place(at)))?;
            if !pushed {
                return Ok(at);
            }
        }
    }

    fn gate(&self) -> Gate {
        let Plan { model, limit, .. } = *self.first;
        let wary = model.lead != model.key || limit < model.width() || model.ruler.is_some();
        Gate { key: model.key, wary, route: self.collector.route() }
    }

    /// Adds a row of the usual width if it is plainly data, and says whether it did.
    #[inline(always)]
    fn push_regular(&mut self, plan: &Plan, gate: Gate, cells: &[&str]) -> Result<bool> {
        let key = cells[gate.key];
        let likely_key =
            gate.key == gate.route.value || key.as_bytes().first().is_some_and(u8::is_ascii_digit);
        if !(likely_key || plan.is_key(key)) || gate.wary && plan.is_suspect(cells) {
            return Ok(false);
        }
        self.collector.try_push(gate.route, cells, || plan.is_key(key))
    }

    #[inline(never)]
    fn irregular<'t>(&mut self, plan: &Plan<'t>, row: Row<'t>) -> Result<()> {
        let (text, at) = (&plan.text, row.at);
        let line = text.line(at);
        if sample::is_blank(&row.cells, line) {
            let empty = self.empty_lines.get_or_insert_default();
            match plan.is_row_of_missing(line) {
                true => empty.rows_of_missing += 1,
                false => empty.blank.get_or_insert((text.offset_in_file(at), 0)).1 += 1,
            }
            return Ok(());
        }
        let no_row = || format!("{} is not a row of data", quote(line.trim()));
        let why = if text.job.options.literal {
            return self.push_irregular(plan, row);
        } else if plan.preamble.iter().any(|above| row.repeats(above)) {
            self.empty_lines = None;
            Why::Repeated
        } else if plan.is_summary(&row)? {
            Why::Summary
        } else if plan.is_closing_number(&row)? {
            Why::Footer
        } else if plan.is_data(&row, self.footer.is_some()) {
            return self.push_irregular(plan, row);
        } else if self.footer.is_none() && !row.after_blank && !is_remark(line) {
            let remedy = "make it a comment with #, or drop a footer with --skip-footer";
            return Err(Error::invalid(no_row()).hint(remedy));
        } else {
            Why::Footer
        };
        self.tally.add(why, text, at);
        if matches!(why, Why::Footer) && self.footer.is_none() {
            let error = Error::invalid(no_row() + ", but data follows it").at(text.place(at));
            let remedy = "choose one table with --skip-rows or --skip-footer";
            self.footer = Some(error.hint(format!("make it a comment with #, or {remedy}")));
        }
        Ok(())
    }

    /// Deals with the empty lines since the last data row, now that they are known to be within
    /// the table. A row of empty cells is a row of missing values; a blank line is no row.
    fn settle_empty_lines(&mut self) -> Result<()> {
        let empty = self.empty_lines.take().unwrap_or_default();
        if let Some((first, lines)) = empty.blank.filter(|_| self.collector.rows > 0) {
            self.tally.add_lines(Why::Blank, first, lines);
        }
        (0..empty.rows_of_missing).try_for_each(|_| self.collector.push(&[]))
    }

    fn push_irregular<'t>(&mut self, plan: &Plan<'t>, row: Row<'t>) -> Result<()> {
        let (model, text) = (plan.model, &plan.text);
        if let Some(error) = self.footer.take() {
            return Err(error);
        }
        self.settle_empty_lines()?;
        let row = match text.splitter {
            Splitter::Spaces => plan.align(row, &mut self.tally)?,
            _ => plan.check_width(row, &mut self.tally)?,
        };
        let key_is_label = model.key == model.lead || model.shapes[model.key] == Shape::Date;
        let unlabelled_last =
            key_is_label && row.cell(model.key).is_empty() && text.ends_at(row.next);
        let odd = unlabelled_last || matches!(row.shape(model.key), Shape::Text | Shape::Broken);
        if odd && model.typed > 0 && !plan.selection.values.contains(&model.key) {
            self.tally.add(Why::OddLabel, text, row.at);
        }
        const LOWER: &str = "if the table starts lower down, pass --skip-rows";
        let is_first = self.collector.rows == 0 && (plan.preamble.is_empty() || model.is_single());
        self.collector.push(&row.cells).map_err(|error| match is_first {
            true => error.hint(format!("{LOWER}, or --header yes if this is its header")),
            _ if text.ends_at(row.next) => error.hint("if this is a footer, pass --skip-footer 1"),
            _ => error,
        })
    }
}
