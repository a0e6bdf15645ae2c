//! The plan for reading a table, and its verdict on each row that is not plainly data.

use super::model::Model;
use super::sample::Row;
use super::split::{Splitter, Text};
use super::tally::{Tally, Why};
use crate::cell::number;
use crate::cell::shape::Shape;
use crate::cell::words::{self, is_listed};
use crate::error::{Error, Result, count, quote};
use crate::select::Selection;
use crate::select::survey::Survey;

/// What is known about a table before its data is read, and the text that is being read.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub text: Text<'a>,
    pub model: &'a Model,
    pub surveys: &'a [Survey],
    pub selection: &'a Selection,
    /// The header and the other rows above the data, which may come again.
    pub preamble: &'a [Row<'a>],
    /// Which of those is the header.
    pub header: Option<usize>,
    /// How many cells a row may have: as many as the header, if there is one.
    pub limit: usize,
    /// Whether an empty line is a missing value, as it is in a named column on its own.
    pub blank_is_missing: bool,
    /// Where in the first window, or in the whole text, the data starts.
    pub start: usize,
}

impl<'a> Plan<'a> {
    /// Whether `cell` fits the key column.
    pub(super) fn is_key(&self, cell: &str) -> bool {
        let has_units = || self.surveys.get(self.model.key).is_some_and(Survey::has_units);
        self.text.job.lexicon.shape(cell) == self.model.shapes[self.model.key]
            || has_units() && number::amount(cell).is_some()
    }

    /// Whether a row of the usual width needs a closer look despite a good key and value.
    pub(super) fn is_suspect(&self, cells: &[&str]) -> bool {
        let model = self.model;
        let last = cells.len() - 1;
        let is_word = |cell: &str| cell.as_bytes().first().is_some_and(|&b| b >= b'A');
        // A remark at the end of an aligned row can make up for a blank cell.
        let remark =
            model.ruler.is_some() && model.shapes[last] == Shape::Number && is_word(cells[last]);
        remark
            || is_word(cells[model.lead]) && words::is_summary(cells[model.lead])
            || cells.iter().skip(self.limit).any(|cell| !cell.is_empty())
    }

    /// Among dates or numbers `Total` is never a label; among words it is one if data follows.
    pub(super) fn is_summary(&self, row: &Row<'a>) -> Result<bool> {
        let model = self.model;
        let says_so = |row: &Row, column: usize| {
            !self.selection.values.contains(&column) && words::is_summary(row.cell(column))
        };
        let is_among_values = words::is_summary(row.cell(model.key)) && model.matches(row) > 0;
        if says_so(row, model.key) || is_among_values {
            return Ok(true);
        } else if !says_so(row, model.lead) || model.is_dated(row) {
            return Ok(false);
        }
        let data =
            self.find_below(row, |below| model.is_clean(below) && !says_so(below, model.lead))?;
        Ok(data.is_none() && !self.preamble.iter().any(|above| says_so(above, model.lead)))
    }

    /// Whether `row` is a lone number that ends a wider table and cannot be its next key, such as
    /// the value that marks missing data.
    pub(super) fn is_closing_number(&self, row: &Row<'a>) -> Result<bool> {
        let model = self.model;
        let (Some(first_key), Some(number)) = (model.axis_start, row.number(model.key)) else {
            return Ok(false);
        };
        let is_nines = number > 99.0 && row.cell(model.key).chars().all(|c| matches!(c, '9' | '.'));
        if row.len() > 1 || model.is_single() || number >= first_key && !is_nines {
            return Ok(false);
        }
        Ok(self
            .find_below(row, |it| model.is_clean(it) && !model.is_prose(it, &self.text))?
            .is_none())
    }

    /// Where the header comes again, if `row` starts a banner above it: lines that are no data,
    /// like those above the first header or else after a blank line.
    pub(super) fn end_of_banner(&self, row: &Row<'a>) -> Result<Option<usize>> {
        let Some(header) = self.header.filter(|_| !self.text.job.options.literal) else {
            return Ok(None);
        };
        let (model, titles, header) =
            (self.model, &self.preamble[..header], &self.preamble[header]);
        let has_values = self.selection.values.iter().any(|&it| row.shape(it).is_data());
        let is_like_title =
            titles.iter().any(|it| it.cell(0) == row.cell(0) || it.shapes == row.shapes);
        let stands_out = is_like_title || row.after_blank || !titles.is_empty() && !has_values;
        let has_words = row.count(Shape::Text) > 0 && !self.is_key(row.cell(model.key));
        if !(stands_out && has_words) || row.repeats(header) {
            return Ok(None);
        }
        let next = self.find_below(row, |it| it.repeats(header) || model.is_full(it))?;
        Ok(next.filter(|it| it.repeats(header)).map(|it| it.at))
    }

    /// The first of the next few rows after `row` that passes `test`.
    fn find_below(&self, row: &Row<'a>, test: impl Fn(&Row) -> bool) -> Result<Option<Row<'a>>> {
        const LOOKAHEAD: usize = 16;
        let mut at = row.next;
        for _ in 0..LOOKAHEAD {
            if at == self.text.all.len() {
                break;
            }
            let mut cells = Vec::new();
            let next = self.text.split(at, &mut cells)?;
            let below = Row::new(&self.text, at, next, cells);
            if test(&below) {
                return Ok(Some(below));
            }
            at = next;
        }
        Ok(None)
    }

    /// Whether the comment at `at` would be a good data row, with a label such as `#python`.
    pub(super) fn comment_has_data(&self, at: usize) -> bool {
        let model = self.model;
        let line = self.text.line(at);
        let mut cells = Vec::new();
        // The line alone, so that a stray quote in it cannot reach further.
        let is_split = Text { all: line, window: None, ..self.text }.split(0, &mut cells).is_ok();
        is_split
            && cells.len() == model.width()
            && model.is_clean(&Row::new(&self.text, at, at, cells))
    }

    /// Whether `line`, in which no cell holds anything, is a row of missing values.
    pub(super) fn is_row_of_missing(&self, line: &str) -> bool {
        match self.text.splitter {
            Splitter::Sheet(_) => true,
            Splitter::Byte(delimiter) if line.contains(char::from(delimiter)) => true,
            _ => self.blank_is_missing && !line.contains(' '),
        }
    }

    /// Whether `row` is data, perhaps with a bad cell, rather than a line of a footer.
    pub(super) fn is_data(&self, row: &Row, in_footer: bool) -> bool {
        let model = self.model;
        let line = self.text.line(row.at).trim();
        let is_sentence = is_remark(line);
        let apart = row.after_blank || in_footer;
        let has_values = self.selection.values.iter().any(|&column| row.shape(column).is_data());
        let whole = row.len() >= model.used;
        let is_aside = row.cells.iter().take(model.used).all(|cell| cell.is_empty());
        if model.is_prose(row, &self.text) {
            false
        } else if model.typed == 0 || self.is_key(row.cell(model.key)) {
            true
        } else if apart && is_aside && row.filled() > 0 {
            // A jotting to the right of the table.
            false
        } else if model.is_single() {
            let is_text = row.shape(model.lead) == Shape::Text;
            !(is_text && (is_sentence || in_footer || apart && line.contains(' ')))
        } else if row.shape(model.key) == Shape::Missing {
            // Such as `Source: NOAA` in a column of names, beside cells that are empty or absent.
            let lone_text = row.filled() == 1 && row.shape(model.lead) == Shape::Text;
            !(lone_text && (apart || !whole || line.contains(": ")))
        } else if self.selection.values.contains(&model.key) {
            let leads = model.lead == model.key && model.matches(row) == 0;
            whole && !(is_sentence && (apart || leads)) || row.shape(model.key) == Shape::Broken
        } else {
            whole && !apart && has_values || row.shape(model.key) == Shape::Broken && !is_sentence
        }
    }

    /// Refuses a delimited row with cells to spare, as an unquoted `1,234` makes them, unless
    /// they are a remark.
    pub(super) fn check_width(&self, row: Row<'a>, tally: &mut Tally) -> Result<Row<'a>> {
        let model = self.model;
        let last = self.limit - 1;
        let shifted = row.len() > self.limit.max(model.width())
            && row.shape(last) == Shape::Number
            && model.shapes.get(last) != Some(&Shape::Number);
        let spare = (self.limit..row.len()).find(|&column| !row.cell(column).is_empty());
        if spare.is_some_and(|column| self.starts_remark(&row, column)) {
            tally.add(Why::Remark, &self.text, row.at);
        } else if shifted || spare.is_some() {
            return Err(Error::invalid(format!(
                "has {} where the table has {}; quote any cell that holds the delimiter, or check \
                 --delimiter and --skip-rows",
                count(row.len(), "cell"),
                self.limit
            )));
        }
        if model.typed_columns().any(|column| column >= row.len()) {
            tally.add(Why::Short, &self.text, row.at);
        }
        Ok(row)
    }

    /// Whether the spare cell in `column` is a word after cells that all fit their columns. Had a
    /// delimiter in a cell shifted them, a number would be spare, or would stand among words.
    fn starts_remark(&self, row: &Row, column: usize) -> bool {
        let fits =
            |(i, &shape): (usize, &Shape)| row.shape(i) == shape || row.shape(i) == Shape::Missing;
        let (cell, shapes) = (row.cell(column), &self.model.shapes);
        let is_set_off = cell.starts_with('#') || row.cell(column - 1).is_empty();
        let follows_value = shapes.get(column - 1).is_some_and(|shape| shape.is_data());
        (is_set_off || follows_value)
            && row.shape(column) == Shape::Text
            && !cell.starts_with(|c: char| c.is_ascii_digit())
            && shapes.iter().enumerate().take(self.limit).all(fits)
    }

    /// Puts the words of a row that is split at spaces into their columns.
    pub(super) fn align(&self, row: Row<'a>, tally: &mut Tally) -> Result<Row<'a>> {
        let (model, text, width) = (self.model, &self.text, self.model.width());
        let fits = model.mismatches(&row) == 0;
        let remarks_only = row.len() > width
            && (row.cell(width).starts_with('#')
                || row.shapes[width..].iter().all(|&s| s == Shape::Text));
        let lacks_text_only = row.len() < width && model.typed_columns().all(|it| it < row.len());
        if fits && (row.len() == width || remarks_only) {
            return Ok(row);
        }
        match model.ruler.as_ref().and_then(|ruler| ruler.cells(text, &row)) {
            Some(cells) if cells == row.cells => Ok(row),
            Some(cells) => {
                tally.add(Why::Placed, text, row.at);
                Ok(Row::new(text, row.at, row.next, cells))
            }
            None if row.len() == width || fits && lacks_text_only => Ok(row),
            None => Err(Error::invalid(format!(
                "{} has {} where the table has {width}, and they do not line up with its columns; \
                 if cells touch or are blank, give the columns' widths with --widths",
                quote(text.line(row.at).trim()),
                count(row.len(), "cell"),
            ))),
        }
    }
}

/// Whether `line` reads like part of a footer, and so is no stray word.
pub(super) fn is_remark(line: &str) -> bool {
    const OPENERS: &str = "source sources note notes copyright quelle exported generated";
    let mut words = line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    match words.next() {
        Some(first) => {
            is_listed(first, OPENERS)
                || line.split([',', ';', '\t']).any(|cell| cell.split_whitespace().count() >= 3)
                || line.contains(": ")
                || line.ends_with(" rows)")
        }
        // A rule, such as `=====`.
        None => !line.contains(|c: char| c.is_numeric()),
    }
}
