//! JSON and JSON Lines.

mod find;
mod tape;

use find::{Column, Step};
use tape::{NodeType, Tape};

use super::columnar::{self, Columns, Visitor};
use super::list;
use crate::cell::Cell;
use crate::cell::number::{self, Number, Plain};
use crate::cell::words::is_one_of;
use crate::error::{Error, Place, Result, quote};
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
    let literals = ["", "null", "true", "false", "nan", "inf", "infinity", "none"];
    text[start..].starts_with('{') || is_one_of(word, &literals)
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
    let columns = find::columns(&tape, job)?;
    columnar::read(&Document { tape, columns, job }, job)
}

struct Document<'a> {
    tape: Tape<'a>,
    columns: Vec<Column>,
    job: &'a Job<'a>,
}

impl Document<'_> {
    fn row_nodes(&self, column: usize) -> impl Iterator<Item = usize> {
        let column = &self.columns[column];
        self.tape.children(column.table).skip(usize::from(column.headed))
    }

    /// The node at `path` from the row `node`; `None` if the row lacks it.
    fn follow(&self, mut node: usize, path: &[Step]) -> Result<Option<usize>> {
        let tape = &self.tape;
        for step in path {
            let next = match (step, tape.node_type(node)) {
                (Step::Index(i), NodeType::Array) => tape.children(node).nth(*i),
                (Step::Key(key), NodeType::Object) => {
                    let mut found =
                        tape.children(node).filter(|&child| tape.key(child) == key.as_str());
                    let first = found.next();
                    if let Some(again) = found.next() {
                        let cause = format!("the key {} occurs twice in one object", quote(key));
                        return Err(Error::invalid(cause).at(tape.place(again)));
                    }
                    first
                }
                _ if tape.text(node) == "null" => None,
                _ => {
                    let cause = format!(
                        "{} does not have the form of the other rows",
                        quote(&tape.text(node))
                    );
                    return Err(Error::invalid(cause).at(tape.place(node)));
                }
            };
            let Some(next) = next else { return Ok(None) };
            node = next;
        }
        Ok(Some(node))
    }

    fn is_keyed(&self, column: usize) -> bool {
        self.tape.node_type(self.columns[column].table) == NodeType::Object
    }
}

/// A JSON number always has a decimal point, whatever `--decimal` says about strings.
fn bare_cell(text: &str) -> Cell<'_> {
    match number::plain(text.as_bytes(), b'.') {
        Some(Plain::Integer(n)) => Cell::Integer(n.into()),
        Some(Plain::Float(x, _)) => Cell::F64(x),
        None if text == "null" => Cell::Missing,
        None => match number::spelled(text, Some(Decimal::Point)) {
            Some(spelled) if !spelled.grouped => match spelled.number {
                Number::Integer(n) => Cell::Integer(n),
                Number::Float(x) => Cell::F64(x),
            },
            _ => Cell::Text(text),
        },
    }
}

impl Columns for Document<'_> {
    fn surveys(&self) -> Vec<Survey> {
        self.columns.iter().map(|column| Survey::new(column.name.clone(), None)).collect()
    }

    fn rows(&self, column: usize) -> usize {
        self.columns[column].rows
    }

    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()> {
        // A sample passes over faults, which matter only in the columns that are read.
        let is_sample = rows != columnar::ALL;
        for row in self.row_nodes(column).take(rows) {
            match self.follow(row, &self.columns[column].path) {
                Ok(Some(node)) if self.tape.node_type(node) == NodeType::Bare => {
                    visitor(bare_cell(&self.tape.text(node)))?
                }
                Ok(Some(node)) => visitor(Cell::Text(&self.tape.text(node)))?,
                Err(error) if !is_sample => return Err(error),
                _ => visitor(Cell::Missing)?,
            }
        }
        Ok(())
    }

    fn place(&self, column: usize, row: usize) -> Place {
        let row_node = self.row_nodes(column).nth(row).unwrap_or(tape::ROOT);
        let node = self.follow(row_node, &self.columns[column].path).ok().flatten();
        match self.tape.place(node.unwrap_or(row_node)) {
            Place::Line(line) => Place::LineAndItem(line, row + 1),
            other => other,
        }
    }

    fn aligned(&self, a: usize, b: usize) -> bool {
        let keys = |column| self.row_nodes(column).map(|row| self.tape.key(row));
        self.columns[a].table == self.columns[b].table
            || self.rows(a) == self.rows(b)
                && self.is_keyed(a) == self.is_keyed(b)
                && (!self.is_keyed(a) || keys(a).eq(keys(b)))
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
