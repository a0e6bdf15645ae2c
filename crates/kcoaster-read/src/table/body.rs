//! Reading the data rows: a tight loop for regular ones, and a careful look at every other.

use std::sync::Arc;

use super::model::Model;
use super::sample::{self, Row};
use super::skipped::{Tally, Why};
use super::split::{Splitter, Text, line_end};
use crate::Series;
use crate::choose::{self, Profile};
use crate::column::Column;
use crate::error::{Error, Result, count, quote};
use crate::job::PROGRESS_STEP;
use crate::labels::Labels;
use crate::marks::Hints;
use crate::shape::{self, Shape};

/// What is known about a table before its data is read.
pub(super) struct Plan<'a> {
    pub text: Text<'a>,
    pub model: Model,
    pub profiles: Vec<Profile>,
    /// The columns of the values, and of the label.
    pub values: Vec<usize>,
    pub labels: Vec<usize>,
    /// The header and the other rows above the data, which may come again.
    pub preamble: &'a [Row<'a>],
    /// How many cells a row may have: as many as the header, if there is one.
    pub limit: usize,
    /// Whether an empty line is a missing value, as it is in a named column on its own.
    pub blank_is_missing: bool,
    pub start: usize,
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
        let regular = Some(plan.model.width()).filter(|&width| {
            plan.values.iter().chain(&plan.labels).all(|&column| column < width)
                && plan.model.used <= plan.limit
        });
        let (mut at, mut next, mut cells) = (plan.start, plan.start, Vec::new());
        let mut milestone = at + PROGRESS_STEP;
        while next < text.all.len() && self.rows <= last {
            at = next;
            if at >= milestone {
                text.job.progress(at, text.all.len());
                milestone = at + PROGRESS_STEP;
            }
            if text.is_comment(at) {
                self.tally.add(Why::Comment, at);
                next = line_end(text.all, at).1;
                continue;
            }
            next = text.split(at, &mut cells)?;
            let calm =
                Some(cells.len()) == regular && self.blanks.is_none() && self.footer.is_none();
            if !(calm && self.push_regular(&cells).map_err(|error| error.at(text.place(at)))?) {
                self.irregular(at, next, &cells).map_err(|error| error.at(text.place(at)))?;
            }
        }
        Ok(at)
    }

    /// Adds a row of the usual width if it is plainly data, and says whether it did.
    #[inline(always)]
    fn push_regular(&mut self, cells: &[&str]) -> Result<bool> {
        let (plan, model) = (self.plan, &self.plan.model);
        let (key, value) = (cells[model.key], cells[plan.values[0]]);
        let is_keyed = || Shape::of(key, plan.text.job) == model.shapes[model.key];
        let starts_with_letter = |cell: &str| cell.as_bytes().first().is_some_and(|&b| b >= b'A');
        let last = cells.len() - 1;
        let suspect = !key.as_bytes().first().is_some_and(u8::is_ascii_digit) && model.key != plan.values[0] && !is_keyed()
            || starts_with_letter(cells[model.lead]) && shape::is_summary(cells[model.lead])
            || plan.limit <= last && cells[plan.limit..].iter().any(|cell| !cell.is_empty())
            // A remark at the end of a row can make up for a blank cell.
            || model.ruler.is_some() && model.shapes[last] == Shape::Number && starts_with_letter(cells[last]);
        if suspect {
            return Ok(false);
        }
        let first = &mut self.columns[0];
        if !(first.push_plain(value)? || is_keyed() && first.push_text(value).is_ok()) {
            return Ok(false);
        }
        self.push_from(1, cells)?;
        Ok(true)
    }

    /// Adds the label of a row, and its values from the `first` of the chosen columns.
    #[inline(always)]
    fn push_from(&mut self, first: usize, cells: &[&str]) -> Result<()> {
        let (plan, budget) = (self.plan, &self.plan.text.job.budget);
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        for (column, &index) in self.columns.iter_mut().zip(&plan.values).skip(first) {
            column.push_text(cell(index))?;
        }
        self.rows += 1;
        match plan.labels[..] {
            [] => Ok(()),
            [column] if plan.model.shapes.get(column) == Some(&Shape::Date) => {
                self.labels.push(cell(column), budget)
            }
            [column] if cell(column).contains('"') => {
                self.labels.push(&cell(column).replace("\"\"", "\""), budget)
            }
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
        } else if self.is_summary(&row)? {
            self.tally.add(Why::Summary, at);
        } else if self.is_data(&row) {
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

    /// Among dates or numbers `Total` is never a label; among words it is one if data follows.
    fn is_summary(&self, row: &Row<'a>) -> Result<bool> {
        let (plan, model, text) = (self.plan, &self.plan.model, &self.plan.text);
        let says_so = |row: &Row, column: usize| {
            !plan.values.contains(&column) && shape::is_summary(row.cell(column))
        };
        if says_so(row, model.key)
            || shape::is_summary(row.cell(model.key)) && model.matches(row) > 0
        {
            return Ok(true);
        }
        if !says_so(row, model.lead)
            || model.key_matches(row) && model.shapes[model.key] == Shape::Date
        {
            return Ok(false);
        }
        let (mut at, mut cells) = (row.next, Vec::new());
        for _ in 0..16 {
            if at == text.all.len() {
                break;
            }
            let next = text.split(at, &mut cells)?;
            let below = Row::new(text, at, next, cells.clone());
            if model.is_clean(&below) && !says_so(&below, model.lead) {
                return Ok(false);
            }
            at = next;
        }
        Ok(!plan.preamble.iter().any(|above| says_so(above, model.lead)))
    }

    /// Whether `row` is data, perhaps with a bad cell, rather than a line of a footer.
    fn is_data(&self, row: &Row) -> bool {
        let (plan, model) = (self.plan, &self.plan.model);
        let line = plan.text.line(row.at).trim();
        let is_sentence = is_remark(line);
        let apart = row.after_blank || self.footer.is_some();
        let has_values = plan.values.iter().any(|&column| row.shape(column).is_data());
        let whole = row.len() >= model.used;
        if model.is_prose(row, &plan.text) {
            false
        } else if model.key_matches(row) || model.typed == 0 {
            true
        } else if model.is_single() {
            let is_text = row.shape(model.lead) == Shape::Text;
            !(is_text && (is_sentence || self.footer.is_some() || apart && line.contains(' ')))
        } else if row.shape(model.key) == Shape::Missing {
            // Such as `Source: NOAA` in a column of names, beside cells that are empty or absent.
            let lone_text = row.filled() == 1 && row.shape(model.lead) == Shape::Text;
            !(lone_text && (apart || !whole || line.contains(": ")))
        } else if plan.values.contains(&model.key)
            && (model.lead != model.key || model.matches(row) > 0)
        {
            whole && !(apart && is_sentence) || row.shape(model.key) == Shape::Broken
        } else {
            whole && !apart && has_values || row.shape(model.key) == Shape::Broken && !is_sentence
        }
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
            self.align(row)?
        } else {
            self.check_width(row)?
        };
        let unlabelled_last =
            row.cell(model.key).is_empty() && text.all[row.next..].trim_start().is_empty();
        let odd = unlabelled_last || matches!(row.shape(model.key), Shape::Text | Shape::Broken);
        if odd && model.typed > 0 && !plan.values.contains(&model.key) {
            self.tally.add(Why::OddLabel, row.at);
        }
        self.push_from(0, &row.cells).map_err(|error| match self.rows {
            0 => error.hint("if the table starts lower down, pass --skip-rows, or --header yes if this is its header"),
            _ if text.all[row.next..].trim_start().is_empty() => error.hint("if this is a footer, pass --skip-footer 1"),
            _ => error,
        })
    }

    /// Refuses a delimited row with cells to spare, as an unquoted `1,234` makes them.
    fn check_width(&mut self, row: Row<'a>) -> Result<Row<'a>> {
        let (plan, model) = (self.plan, &self.plan.model);
        let last = plan.limit - 1;
        let shifted = row.len() > plan.limit.max(model.width())
            && row.shape(last) == Shape::Number
            && model.shapes.get(last) != Some(&Shape::Number);
        if shifted || row.cells.iter().skip(plan.limit).any(|cell| !cell.is_empty()) {
            return Err(Error::new(format!(
                "has {} where the table has {}; quote any cell that holds the delimiter, or check \
                 --delimiter and --skip-rows",
                count(row.len(), "cell"),
                plan.limit
            )));
        }
        if model.typed_columns().any(|column| column >= row.len()) {
            self.tally.add(Why::Short, row.at);
        }
        Ok(row)
    }

    /// Puts the words of a row that is split at spaces into their columns.
    fn align(&mut self, row: Row<'a>) -> Result<Row<'a>> {
        let (model, text) = (&self.plan.model, &self.plan.text);
        let width = model.width();
        let spare = row.len().saturating_sub(width);
        let fits = model.mismatches(&row) == 0;
        let remarks_only = spare > 0
            && (row.cell(width).starts_with('#')
                || row.shapes[width..].iter().all(|&s| s == Shape::Text));
        let lacks_text_only =
            row.len() < width && model.typed_columns().all(|column| column < row.len());
        if fits && (row.len() == width || remarks_only) {
            return Ok(row);
        }
        match model.ruler.as_ref().and_then(|ruler| ruler.cells(text, &row)) {
            Some(cells) if cells == row.cells => Ok(row),
            Some(cells) => {
                self.tally.add(Why::Placed, row.at);
                Ok(Row::new(text, row.at, row.next, cells))
            }
            None if row.len() == width || fits && lacks_text_only => Ok(row),
            None => Err(Error::new(format!(
                "{} has {} where the table has {width}, and they do not line up with its columns; \
                 if cells touch or are blank, give the columns' widths with --widths",
                quote(text.line(row.at).trim()),
                count(row.len(), "cell"),
            ))),
        }
    }
}

/// Whether `line` reads like part of a footer, and so is no stray word.
fn is_remark(line: &str) -> bool {
    const OPENERS: [&str; 8] =
        ["source", "sources", "note", "notes", "copyright", "quelle", "exported", "generated"];
    let mut words = line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    match words.next() {
        Some(first) => {
            shape::is_one_of(first, &OPENERS)
                || line.split([',', ';', '\t']).any(|cell| cell.split_whitespace().count() >= 3)
                || line.contains(": ")
                || line.ends_with(" rows)")
        }
        // A rule, such as `=====`.
        None => !line.contains(|c: char| c.is_numeric()),
    }
}
