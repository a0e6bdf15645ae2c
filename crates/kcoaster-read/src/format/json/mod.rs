//! JSON and JSON Lines.

mod find;
mod pandas;
mod path;
mod table;
mod tape;
mod unnest;

use path::Paths;
use table::{Anchors, Column};
use tape::{NodeType, Tape};

use super::columnar::{self, Columns, Visitor};
use super::list;
use crate::cell::moment::is_date;
use crate::cell::number::{self, Number, Plain};
use crate::cell::words::is_one_of;
use crate::cell::{Cell, rounding};
use crate::error::{Place, Result};
use crate::job::Job;
use crate::options::Decimal;
use crate::select::survey::Survey;
use crate::series::Series;
use crate::series::labels::Labels;

/// Whether `text` starts as JSON does, and not as a header such as `[s],[mV]`.
pub(crate) fn sniff(text: &str) -> bool {
    let start = tape::skip_space(text, 0);
    let rest = match text.as_bytes().get(start) {
        Some(b'[' | b'{') => &text[tape::skip_space(text, start + 1)..],
        _ => return false,
    };
    let word = rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    text[start..].starts_with('{') || word.is_empty() || is_one_of(word, tape::LITERALS)
}

pub(crate) fn read(text: &str, job: &Job) -> Result<Vec<Series>> {
    // NumPy prints an array without commas.
    let inner = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    if inner.is_some_and(|t| !t.contains([',', '[', '{', '"']) && t.trim().contains(' '))
        && job.options.columns.is_empty()
    {
        return list::line(text, job);
    }
    let tape = Tape::parse(text, job)?;
    let paths = Paths::new(&tape, job);
    let columns = find::columns(&tape, &paths, job)?;
    columnar::read(&Document { tape: &tape, paths, columns, job }, job)
}

struct Document<'a> {
    tape: &'a Tape<'a>,
    paths: Paths<'a>,
    columns: Vec<Column>,
    job: &'a Job<'a>,
}

impl Document<'_> {
    fn row_nodes(&self, column: usize) -> impl Iterator<Item = usize> {
        self.columns[column].anchors.nodes(self.tape)
    }

    /// Whether the rows of `column` are the members of an object.
    fn is_keyed(&self, column: usize) -> bool {
        let is_object = |node| self.tape.is(node, NodeType::Object);
        matches!(self.columns[column].anchors, Anchors::Children(parent, _) if is_object(parent))
    }
}

/// A JSON number always has a decimal point, whatever `--decimal` says about strings.
fn bare_cell(text: &str) -> Cell<'_> {
    let float =
        |x| if rounding::may_lose_digits(text, x) { Cell::Decimal(x, text) } else { Cell::F64(x) };
    match number::plain(text.as_bytes(), b'.') {
        Some(Plain::Integer(n)) => Cell::Integer(n.into()),
        Some(Plain::Float(x, _)) => float(x),
        Some(Plain::Print(x)) => Cell::F64(x),
        None if text == "null" => Cell::Missing,
        None => match number::spelled(text, Some(Decimal::Point)) {
            Some(spelled) if !spelled.grouped => match spelled.number {
                Number::Integer(n) => Cell::Integer(n),
                Number::Float(x) => float(x),
            },
            _ => Cell::Text(text),
        },
    }
}

impl Columns for Document<'_> {
    fn surveys(&self) -> Vec<Survey> {
        let survey = |it: &Column| Survey::new(it.name.clone(), None).declaring(it.is_index, None);
        self.columns.iter().map(survey).collect()
    }

    fn rows(&self, column: usize) -> usize {
        self.columns[column].rows
    }

    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()> {
        // A sample passes over faults, which matter only in the columns that are read.
        let is_sample = rows != columnar::ALL;
        let path = &self.columns[column].path[..];
        self.row_nodes(column).take(rows).try_for_each(|row| match self.paths.follow(row, path) {
            Ok(Some(node)) if self.tape.is(node, NodeType::Bare) => {
                visitor(bare_cell(&self.tape.text(node)))
            }
            Ok(Some(node)) => visitor(Cell::Text(&self.tape.text(node))),
            Err(error) if !is_sample => Err(error),
            _ => visitor(Cell::Missing),
        })
    }

    fn place(&self, column: usize, row: usize) -> Place {
        let row_node = self.row_nodes(column).nth(row).unwrap_or(tape::ROOT);
        let node = self.paths.follow(row_node, &self.columns[column].path).ok().flatten();
        match self.tape.place(node.unwrap_or(row_node)) {
            Place::Line(line) => Place::LineAndItem(line, row + 1),
            other => other,
        }
    }

    fn starts_with_time(&self, column: usize) -> bool {
        /// Dates and times since 1970 have at least this many characters.
        const SHORTEST: usize = 8;
        let mut cells = self.paths.peek(&self.columns[column]).map(|node| self.tape.text(node));
        cells.any(|cell| cell.len() >= SHORTEST && (is_date(&cell) || number::is_digits(&cell)))
    }

    fn aligned(&self, a: usize, b: usize) -> bool {
        let [first, second] = [&self.columns[a], &self.columns[b]];
        if first.rows != second.rows || first.table == second.table {
            return first.rows == second.rows;
        }
        match (self.is_keyed(a), self.is_keyed(b)) {
            (true, true) => {
                let keys = |column| self.row_nodes(column).map(|row| self.tape.key(row));
                keys(a).eq(keys(b))
            }
            // Two arrays of records are two tables, though they may be equally long by chance.
            (false, false) => {
                first.path.is_empty() || second.path.is_empty() || self.job.options.label.is_some()
            }
            _ => false,
        }
    }

    fn own_labels(&self, column: usize) -> Result<Option<Labels>> {
        if !self.is_keyed(column) {
            return Ok(None);
        }
        let mut labels = Labels::default();
        for row in self.row_nodes(column) {
            labels.push(&self.tape.key(row), &self.job.budget)?;
        }
        Ok(Some(labels))
    }
}
