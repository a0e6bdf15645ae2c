//! Finding the header and the first data row among titles, metadata and units.
//!
//! A row with any claim to be data is read as data, where a bad cell is an error. Every row that
//! is passed over is reported.

use super::model::Model;
use super::sample::Row;
use super::split::{Splitter, Text};
use crate::cell::shape::Shape;
use crate::cell::words::{self, is_one_of};
use crate::error::{Error, Result, quote};
use crate::select::columns::{name_in, same_name};

pub(super) struct Head {
    /// The index of the header in the sample, unless there is none or it is a comment.
    pub header: Option<usize>,
    pub names: Vec<String>,
    /// The index of the first data row in the sample; its length if there is none.
    pub start: usize,
}

struct HeaderSearch<'f, 'a> {
    text: &'f Text<'a>,
    model: &'f Model,
    rows: &'f [Row<'a>],
}

pub(super) fn find(text: &Text, model: &Model, rows: &[Row]) -> Result<Head> {
    let search = HeaderSearch { text, model, rows };
    let header = match text.job.options.header {
        Some(false) => {
            return Ok(Head { header: None, names: Vec::new(), start: 0 });
        }
        Some(true) => Some(0),
        None => match search.named_header() {
            Some(header) => Some(header),
            None => search.likely_header()?,
        },
    };
    let (names, start) = match header {
        Some(header) => {
            let row = &rows[header];
            (search.names(row).unwrap_or_else(|| row.cells.clone()), search.start_under(header))
        }
        None => {
            let start = search.first_data(0);
            (search.commented_names(start)?, start)
        }
    };
    let tidy =
        |name: &&str| name.replace("\"\"", "\"").split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(Head { header, names: names.iter().map(tidy).collect(), start })
}

impl<'a> HeaderSearch<'_, 'a> {
    /// The first clean data row from `from`, or the first of the faulty ones just above it.
    fn first_data(&self, from: usize) -> usize {
        let (model, rows) = (self.model, self.rows);
        let first = |test: &dyn Fn(&Row) -> bool| (from..rows.len()).find(|&i| test(&rows[i]));
        let mut start = first(&|row| model.is_clean(row))
            .or_else(|| first(&|row| model.matches(row) > 0))
            .or_else(|| first(&|row| row.count(Shape::Text) == 0))
            .unwrap_or(rows.len().min(from.max(1)));
        while start > from
            && start < rows.len()
            && self.is_faulty_data(&rows[start - 1], &rows[start])
        {
            start -= 1;
        }
        start
    }

    /// Whether `row`, just above the data row `below`, is data with bad or missing cells.
    fn is_faulty_data(&self, row: &Row, below: &Row) -> bool {
        let model = self.model;
        if below.after_blank && row.len() != below.len() || model.is_prose(row, self.text) {
            return false;
        }
        let is_rule = |cell: &&str| cell.chars().all(|c| matches!(c, '-' | '=' | ':' | '+'));
        let ruled = row.cells.iter().all(is_rule)
            && (row.filled() > 1 || row.cells.iter().any(|cell| cell.len() > 3));
        let no_words = model.typed_columns().all(|i| row.shape(i) != Shape::Text);
        let labelled = !row.cell(model.lead).is_empty()
            || model.shapes[model.lead] == self.text.job.lexicon.wanted_shape();
        model.key_matches(row) || row.len() >= model.used && no_words && labelled && !ruled
    }

    /// The names that `row` would give the columns, if it has the right number of cells.
    fn names(&self, row: &Row<'a>) -> Option<Vec<&'a str>> {
        let (text, model) = (self.text, self.model);
        let mut names = row.cells.clone();
        let is_quoted = |row: &Row| text.line(row.at).starts_with('"');
        if names.len() + 1 == model.width()
            && is_quoted(row)
            && self.rows.last().is_some_and(is_quoted)
        {
            // R's write.table gives its row names no heading.
            names.insert(0, "");
        } else if text.splitter != Splitter::Spaces {
            let enough = row.filled() > 1
                || row.len() > 1 && row.cell(model.lead).is_empty()
                || model.typed_columns().all(|i| !row.cell(i).is_empty());
            return enough.then_some(names);
        } else if names.len() + 1 == model.width() && model.shapes.starts_with(&[Shape::Date; 2]) {
            names.insert(1, "");
        } else if names.len() != model.width() {
            return model.ruler.as_ref()?.names(text, row);
        }
        Some(names)
    }

    /// The row that has a column's name as `-c` gives it, preferably the last above the data.
    fn named_header(&self) -> Option<usize> {
        let wanted = self.text.job.options.columns.iter().find_map(|column| name_in(column))?;
        let column =
            |i: usize| self.names(&self.rows[i])?.iter().position(|name| same_name(name, wanted));
        let start = self.first_data(0);
        let heads_values = |c: usize| self.model.shapes.get(c).is_some_and(|shape| shape.is_data());
        (0..start).rfind(|&i| column(i).is_some()).or_else(|| {
            (start..self.rows.len().min(100)).find(|&i| column(i).is_some_and(heads_values))
        })
    }

    fn likely_header(&self) -> Result<Option<usize>> {
        let (model, rows) = (self.model, self.rows);
        let start = self.first_data(0);
        if rows.get(start).is_some_and(|row| self.has_numbered_columns(row, start)) {
            self.text.job.note(format!(
                "took the numbers in {} as column names; if they are data, pass --header no",
                self.text.place(rows[start].at)
            ));
            return Ok(Some(start));
        }
        // The block of rows that could be headers, nearest first; units may be narrower.
        let mut block = Vec::new();
        for i in (0..start).rev() {
            match self.names(&rows[i]) {
                Some(_) if model.key_matches(&rows[i]) => {}
                Some(_) => block.push(i),
                None if block.is_empty() && start - i <= 2 && !rows[i + 1].after_blank => {}
                None => break,
            }
            if rows[i].after_blank && !block.is_empty() {
                break;
            }
        }
        let header =
            if model.is_single() { self.single_header(&block) } else { self.best_header(&block) };
        let Some(header) = header else {
            return Ok(None);
        };

        let row = &rows[header];
        let place = self.text.place(row.at);
        if header + 1 == start && model.matches(row) > 0 {
            return Err(Error::ambiguous(
                "has both words and numbers, so it may be the header or data; say which with \
                 --header yes or --header no",
            )
            .at(place));
        }
        const USUAL: [&str; 8] = ["value", "values", "x", "y", "data", "count", "signal", "price"];
        if model.typed == 1
            && model.shapes[model.key] != Shape::Date
            && !is_one_of(row.cell(model.key), &USUAL)
        {
            // With no other column to go by, a header cannot be told from a stray word.
            self.text.job.note(format!(
                "took {place}, {}, as the header",
                quote(self.text.line(row.at).trim())
            ));
        }
        Ok(Some(header))
    }

    /// Whether the names in `row` are the numbers from 0 that pandas writes, or a run of years.
    fn has_numbered_columns(&self, row: &Row, index: usize) -> bool {
        let run = |row: &Row| {
            let numbers = row.cells.iter().skip_while(|cell| cell.parse::<u32>().is_err());
            let numbers: Vec<u32> =
                numbers.filter(|c| !c.is_empty()).map(|c| c.parse().ok()).collect::<Option<_>>()?;
            let consecutive =
                numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
            consecutive.then_some((*numbers.first()?, numbers.len()))
        };
        let Some(below) = self.rows.get(index + 1) else {
            return false;
        };
        let is_first = index == 0 || row.after_blank;
        is_first
            && match run(row) {
                Some((0, _)) => index == 0 && row.cell(0).is_empty() && !below.cell(0).is_empty(),
                Some((1000..=2999, years @ 3..)) => {
                    row.shape(0) == Shape::Text && run(below).is_none_or(|(_, len)| len < years)
                }
                _ => false,
            }
    }

    /// In one column the last word above the data is the header, unless it is a unit or a rule.
    /// After a one-word line it is not: that line is the header, and this is a stray word.
    fn single_header(&self, block: &[usize]) -> Option<usize> {
        let cell = |i: usize| self.rows[i].cell(self.model.lead);
        let mut words = block
            .iter()
            .copied()
            .filter(|&i| self.rows[i].shape(self.model.lead) != Shape::Missing);
        let mut header = words.next()?;
        for above in words {
            if words::is_unit(cell(header)) || !cell(above).contains([' ', ':']) {
                header = above;
            } else {
                break;
            }
        }
        let stands_apart = self.rows.get(header + 1).is_some_and(|below| below.after_blank);
        let is_title = stands_apart && cell(header).contains(' ');
        (!is_title).then_some(header)
    }

    /// The row with the most words, unless they are all units; on a tie, one that starts as
    /// headers do, or else the first.
    fn best_header(&self, block: &[usize]) -> Option<usize> {
        const STARTS: [&str; 8] =
            ["date", "time", "timestamp", "datetime", "year", "datum", "id", "name"];
        block.iter().copied().max_by_key(|&i| {
            let (row, lead) = (&self.rows[i], self.rows[i].cell(self.model.lead));
            let words = || (0..self.model.width()).filter(|&c| row.shape(c) == Shape::Text);
            let names = words().any(|c| !words::is_unit(row.cell(c)));
            // The heading of the labels is often left empty.
            (names, words().count() + usize::from(lead.is_empty()), is_one_of(lead, &STARTS))
        })
    }

    /// The first data row under the header. The rows between are units or metadata.
    fn start_under(&self, header: usize) -> usize {
        let (model, rows) = (self.model, self.rows);
        let start = self.first_data(header + 1);
        let is_data = |i: usize| {
            let row = &rows[i];
            let has_unit = |c| words::is_unit(row.cell(c)) || row.shape(c) == Shape::Missing;
            let is_units = row.cell(model.lead).is_empty() || model.typed_columns().all(has_unit);
            let lone_witness = model.typed <= 1 && model.shapes[model.key] != Shape::Date;
            // A value with an odd label is data, but not one among other rows of metadata.
            let all_have_values =
                || rows[header + 1..start].iter().all(|row| model.matches(row) > 0);
            let stray =
                row.len() == 1 && !has_unit(0) && row.cell(0).chars().all(char::is_alphanumeric);
            stray
                || model.key_matches(row) && !model.is_prose(row, self.text)
                || lone_witness && !is_units && row.len() >= model.used
                || model.matches(row) > 0
                    && (model.used..=model.width()).contains(&row.len())
                    && all_have_values()
        };
        (header + 1..start).find(|&i| is_data(i)).unwrap_or(start)
    }

    /// The names in a comment just above the data, as NumPy's `savetxt` writes them.
    fn commented_names(&self, start: usize) -> Result<Vec<&'a str>> {
        let text = self.text;
        let Some(first) = self.rows.get(start) else {
            return Ok(Vec::new());
        };
        let above = text.all[..first.at].trim_end_matches(['\n', '\r']);
        let at = above.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let content = above[at..].trim_start_matches(['#', '%', '/', ' ']);
        if at < text.start || content.is_empty() || content.starts_with('`') || !text.is_comment(at)
        {
            return Ok(Vec::new());
        }
        let mut names = Vec::new();
        Text { all: above, ..*text }.split(above.len() - content.len(), &mut names)?;
        let is_name = |name: &&str| !text.job.lexicon.shape(name).is_data();
        let is_remark = self.model.is_single() && content.contains(' ') || content.contains(": ");
        let fits = names.len() == self.model.width() && names.iter().all(is_name) && !is_remark;
        Ok(if fits { names } else { Vec::new() })
    }
}
