//! Finding the tables in a JSON document, whichever way it arranges them.

use super::pandas::PandasLayout;
use super::path::Paths;
use super::table::{self, Column, MAX_PATH, join};
use super::tape::NodeType::{self, Array, Bare, Object};
use super::tape::{ROOT, Tape};
use super::unnest::Unnester;
use crate::cell::shape::Shape;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::select::columns::{name_in, same_name};
use crate::select::survey::SAMPLE_ROWS;

/// Beside arrays, an object of at most this many scalars is metadata and not a series by key.
const MAX_METADATA: usize = 16;
/// How many keys show what the keys of an object are.
const PEEKED_KEYS: usize = 8;

/// What the keys of an object are. The later in this list, the likelier they label rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Keys {
    Words,
    Numbers,
    Times,
}

struct TableSearch<'a> {
    tape: &'a Tape<'a>,
    unnester: Unnester<'a>,
    job: &'a Job<'a>,
    columns: Vec<Column>,
}

pub(super) fn columns(tape: &Tape, paths: &Paths, job: &Job) -> Result<Vec<Column>> {
    let unnester = Unnester { tape, paths, job };
    let mut search = TableSearch { tape, unnester, job, columns: Vec::new() };
    search.search(ROOT, "", 0)?;
    let mut columns = search.columns;
    let is_keyed = |it: &Column| tape.is(it.table, Object) && it.path.is_empty();
    if let Some(longest) = columns.iter().filter(|it| !is_keyed(it)).map(|it| it.rows).max() {
        columns.retain(|column| !is_keyed(column) || column.rows > longest.max(MAX_METADATA));
    }
    if columns.is_empty() {
        return Err(Error::invalid("has no array or object of values"));
    }
    Ok(columns)
}

impl TableSearch<'_> {
    fn search(&mut self, node: usize, name: &str, depth: usize) -> Result<()> {
        let tape = self.tape;
        let mut children = tape.children(node);
        let Some(first) = children.next().filter(|_| depth < MAX_PATH) else {
            return Ok(());
        };
        if tape.is(node, Array) {
            if children.next().is_none() && !self.is_lone_row(first, node == ROOT) {
                return self.search(first, name, depth + 1);
            }
            return self.add_table(self.records_beside_metadata(node).unwrap_or(node), name, None);
        }
        if self.is_flat(node) || self.has_row_keys(node) {
            return self.add_table(node, name, None);
        }
        let pandas = PandasLayout::of(tape, node);
        let start = self.columns.len();
        for child in tape.children(node) {
            match pandas {
                Some(pandas) if Some(child) == pandas.names || Some(child) == pandas.schema => {}
                Some(pandas) if child == pandas.data => {
                    self.add_table(child, &pandas.data_name(name), pandas.names)?;
                }
                Some(pandas) if Some(child) == pandas.index => {
                    self.add_table(child, &join(name, "index"), None)?
                }
                _ => self.search(child, &join(name, &tape.key(child)), depth + 1)?,
            }
        }
        if let Some(pandas) = pandas {
            pandas.mark_index(tape, &mut self.columns[start..]);
        }
        Ok(())
    }

    fn add_table(&mut self, node: usize, name: &str, names: Option<usize>) -> Result<()> {
        let columns = table::columns(self.tape, node, name, names, self.job)?;
        self.columns.extend(self.unnester.unnest(columns)?);
        table::check_count(self.columns.len())
    }

    /// The records in an `array` of the form `[{"page": 1}, [{...}, {...}]]`.
    fn records_beside_metadata(&self, array: usize) -> Option<usize> {
        let tape = self.tape;
        let [metadata, records] = Vec::from_iter(tape.children(array).take(3)).try_into().ok()?;
        let types =
            [metadata, records, tape.children(records).next()?].map(|node| tape.node_type(node));
        (types == [Object, Array, Object]).then_some(records)
    }

    fn is_flat(&self, node: usize) -> bool {
        self.tape.children(node).all(|child| self.tape.is_scalar(child))
    }

    /// Whether the only `item` of an array is a row, rather than a table in a wrapper.
    fn is_lone_row(&self, item: usize, is_top: bool) -> bool {
        let tape = self.tape;
        match tape.node_type(item) {
            NodeType::String | Bare => true,
            // It is a row if it has a label.
            Array => !is_top && tape.children(item).any(|cell| tape.is(cell, NodeType::String)),
            Object => self.is_flat(item) && !(is_top && self.is_series_by_key(item)),
        }
    }

    /// Whether a document that is one flat `object` is a series, rather than one line of JSON Lines.
    fn is_series_by_key(&self, object: usize) -> bool {
        if self.keys(object) != Keys::Words {
            return !self.has_wanted_key(object);
        }
        let mut values = self.tape.children(object);
        self.job.options.columns.is_empty()
            && values.clone().nth(2).is_some()
            && values.all(|value| self.tape.is(value, Bare))
    }

    fn keys(&self, object: usize) -> Keys {
        /// pandas writes a time as the milliseconds since 1970, which have at least this many digits.
        const EPOCH_DIGITS: usize = 10;
        let of_key = |value| {
            let key = self.tape.key(value);
            match self.job.lexicon.shape(&key) {
                Shape::Date => Keys::Times,
                Shape::Number if key.len() >= EPOCH_DIGITS && !key.contains('.') => Keys::Times,
                shape if shape.is_data() => Keys::Numbers,
                _ => Keys::Words,
            }
        };
        self.tape.children(object).take(PEEKED_KEYS).map(of_key).min().unwrap_or(Keys::Words)
    }

    /// Whether `-c` names a key of `object`.
    fn has_wanted_key(&self, object: usize) -> bool {
        self.wanted_children(object).next().is_some()
    }

    fn wanted_children(&self, object: usize) -> impl Iterator<Item = usize> {
        /// A number from here on is more likely a name, such as a year, than a position.
        const LEAST_NAME: usize = 1000;
        let names = self.job.options.columns.iter().filter_map(|wanted| {
            let is_name = wanted.parse().is_ok_and(|n: usize| n >= LEAST_NAME);
            name_in(wanted).or(is_name.then_some(wanted))
        });
        let children = self.tape.children(object);
        children.filter(move |&it| names.clone().any(|name| same_name(name, &self.tape.key(it))))
    }

    /// Whether the keys of `object`, which holds other objects, label rows rather than name columns.
    ///
    /// pandas writes both, and by default the outer keys are the columns.
    fn has_row_keys(&self, object: usize) -> bool {
        let tape = self.tape;
        let values = || tape.children(object).take(SAMPLE_ROWS);
        let records = || values().filter(|&value| tape.is(value, Object));
        if tape.children(object).any(|value| tape.is(value, Array)) {
            return false;
        }
        let has_column = |value| {
            tape.is(value, Object) && self.wanted_children(value).any(|cell| tape.is_scalar(cell))
        };
        let names_inner_key = values().nth(1).is_some() && values().all(has_column);
        if names_inner_key != self.has_wanted_key(object) {
            return names_inner_key;
        }
        let outer = self.keys(object);
        let inner = records().take(PEEKED_KEYS).map(|record| self.keys(record)).min();
        let inner = inner.unwrap_or(Keys::Words);
        if outer != Keys::Numbers || inner != Keys::Numbers {
            return outer > inner;
        }
        self.has_numbered_rows(object, records().next().unwrap_or(object))
    }

    /// With numbers for keys at both levels, whether the outer ones are rows. Only their count can
    /// tell, so a choice that goes by it, or against it, is reported.
    fn has_numbered_rows(&self, object: usize, first: usize) -> bool {
        /// The outer keys are rows if there are this many times as many of them.
        const TALL: usize = 8;
        let outer = self.tape.children(object).count();
        let inner = self.tape.children(first).count();
        let are_rows = outer >= TALL * inner;
        if outer > inner {
            let role = if are_rows { "rows" } else { "columns" };
            let remedy = "if they are not, save the table with orient=\"split\"";
            self.job.warn(format!("took the {outer} outer keys for {role}; {remedy}"));
        }
        are_rows
    }
}
