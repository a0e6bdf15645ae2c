//! Finding the columns in a JSON document, whichever way it arranges them.

use std::collections::HashSet;

use super::tape::{NodeType, ROOT, Tape};
use crate::cell::shape::Shape;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::select::columns::same_name;
use crate::select::survey::SAMPLE_ROWS;

/// Columns are looked for this deep; whatever lies deeper is parsed but not offered.
const MAX_PATH: usize = 16;
const MAX_COLUMNS: usize = 1 << 14;

/// One step from a row towards a cell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Key(String),
    Index(usize),
}

pub(super) struct Column {
    pub name: Option<String>,
    /// The array or object whose children are the rows.
    pub table: usize,
    /// Whether the first child is a header.
    pub headed: bool,
    pub rows: usize,
    pub path: Vec<Step>,
}

struct ColumnSearch<'f> {
    tape: &'f Tape<'f>,
    job: &'f Job<'f>,
    columns: Vec<Column>,
}

pub(super) fn columns(tape: &Tape, job: &Job) -> Result<Vec<Column>> {
    let mut search = ColumnSearch { tape, job, columns: Vec::new() };
    search.search(ROOT, "", 0)?;
    let mut columns = search.columns;
    // Beside arrays, an object of scalars is metadata and not a series by key.
    let is_keyed = |column: &Column| {
        tape.node_type(column.table) == NodeType::Object && column.path.is_empty()
    };
    if !columns.iter().all(is_keyed) {
        let longest = columns.iter().filter(|c| !is_keyed(c)).map(|c| c.rows).max().unwrap_or(0);
        columns.retain(|column| !is_keyed(column) || column.rows > longest.max(16));
    }
    if columns.is_empty() {
        return Err(Error::invalid("has no array or object of values"));
    }
    Ok(columns)
}

fn join(prefix: &str, name: &str) -> String {
    let short: String = name.trim().chars().take(200).collect();
    if prefix.is_empty() { short } else { format!("{prefix}.{short}") }
}

impl ColumnSearch<'_> {
    fn search(&mut self, node: usize, name: &str, depth: usize) -> Result<()> {
        let tape = self.tape;
        let mut children = tape.children(node);
        let Some(first) = children.next().filter(|_| depth < MAX_PATH) else {
            return Ok(());
        };
        let is_flat = |node| tape.children(node).all(|child| tape.is_scalar(child));
        if tape.node_type(node) == NodeType::Array {
            // A lone item is a wrapper, unless it is a record.
            let is_record = tape.node_type(first) == NodeType::Object
                && is_flat(first)
                && (node != ROOT
                    || !self.job.options.columns.is_empty()
                    || !self.has_row_keys(first));
            let has_label = tape.node_type(first) == NodeType::Array
                && node != ROOT
                && tape.children(first).any(|c| tape.node_type(c) == NodeType::String);
            if children.next().is_none() && !tape.is_scalar(first) && !is_record && !has_label {
                return self.search(first, name, depth + 1);
            }
            return self.table(node, name, None);
        }
        if is_flat(node)
            || self.has_row_keys(node)
                && tape.children(node).all(|c| tape.node_type(c) != NodeType::Array)
        {
            return self.table(node, name, None);
        }
        // The `split` layout of pandas keeps the names beside the rows.
        let member = |key| tape.children(node).find(|&child| tape.key(child) == key);
        let split = member("columns").zip(member("data")).filter(|&(names, _)| is_flat(names));
        for child in tape.children(node) {
            match split {
                Some((names, _)) if child == names => {}
                Some((names, data)) if child == data => self.table(data, name, Some(names))?,
                _ => self.search(child, &join(name, &tape.key(child)), depth + 1)?,
            }
        }
        Ok(())
    }

    /// Whether the keys of `object` label rows, as dates and numbers do, rather than name columns.
    fn has_row_keys(&self, object: usize) -> bool {
        let tape = self.tape;
        let is_label = |node| self.job.lexicon.shape(&tape.key(node)).is_data();
        let all_labels = |node| {
            tape.node_type(node) == NodeType::Object && tape.children(node).take(8).all(is_label)
        };
        let values = || tape.children(object).take(SAMPLE_ROWS);
        let all_numbers =
            values().count() > 2 && values().all(|value| tape.node_type(value) == NodeType::Bare);
        // With words for keys at both levels, only `-c` tells rows from columns.
        let has_column = |node| {
            let is_wanted =
                |child| self.job.options.columns.iter().any(|c| same_name(c, &tape.key(child)));
            tape.node_type(node) == NodeType::Object
                && tape.children(node).any(|c| tape.is_scalar(c) && is_wanted(c))
        };
        let all_records = values().count() > 1 && values().all(has_column);
        all_numbers || all_records || all_labels(object) && !values().all(all_labels)
    }

    /// Adds the columns of `table`, whose children are the rows.
    fn table(&mut self, table: usize, name: &str, names: Option<usize>) -> Result<()> {
        let tape = self.tape;
        let is_word = |node| {
            tape.node_type(node) == NodeType::String
                && self.job.lexicon.shape(&tape.text(node)) == Shape::Text
        };
        let first =
            tape.children(table).next().filter(|&row| tape.node_type(row) == NodeType::Array);
        let header = first.filter(|&row| {
            names.is_none()
                && self.job.options.header.unwrap_or_else(|| tape.children(row).all(is_word))
        });
        let names: Vec<usize> =
            names.or(header).into_iter().flat_map(|row| tape.children(row)).collect();
        let rows = || tape.children(table).skip(usize::from(header.is_some()));

        let (mut paths, mut seen) = (Vec::new(), HashSet::new());
        let (mut last, mut path) = (None, Vec::new());
        for row in rows() {
            // Rows mostly repeat the keys of the row before, which is quick to check.
            if !last.is_some_and(|last| self.same_keys(last, row)) {
                self.leaves(row, &mut path, &mut |path| {
                    if seen.len() <= MAX_COLUMNS && !seen.contains(path) {
                        seen.insert(path.to_vec());
                        paths.push(path.to_vec());
                    }
                });
            }
            last = Some(row);
        }
        // A scalar among records is a null or a fault, not a column.
        let scalars = rows().filter(|&row| tape.is_scalar(row) && tape.text(row) != "null").count();
        let count = rows().count();
        if paths.len() > 1 {
            paths.retain(|path| path.is_empty() == (2 * scalars > count));
        }
        if self.columns.len() + paths.len() > MAX_COLUMNS {
            return Err(Error::limit(format!("has more than {MAX_COLUMNS} columns")));
        }
        for path in paths {
            let full =
                path.iter().enumerate().fold(name.to_owned(), |prefix, (depth, step)| match step {
                    Step::Key(key) => join(&prefix, key),
                    Step::Index(i) if depth == 0 && *i < names.len() => {
                        join(&prefix, &tape.text(names[*i]))
                    }
                    Step::Index(_) if prefix.is_empty() => prefix,
                    Step::Index(i) => format!("{prefix}.{}", i + 1),
                });
            let name = Some(full).filter(|name| !name.is_empty());
            self.columns.push(Column { name, table, headed: header.is_some(), rows: count, path });
        }
        Ok(())
    }

    /// Whether two rows hold only scalars, under the same keys.
    fn same_keys(&self, a: usize, b: usize) -> bool {
        let tape = self.tape;
        let key = |row| {
            move |child| {
                (
                    tape.is_scalar(child),
                    (tape.node_type(row) == NodeType::Object).then(|| tape.key(child)),
                )
            }
        };
        (tape.node_type(a) == tape.node_type(b) || tape.is_scalar(a) && tape.is_scalar(b))
            && tape.children(b).all(|child| tape.is_scalar(child))
            && tape.children(a).map(key(a)).eq(tape.children(b).map(key(b)))
    }

    /// Calls `found` with the path to each cell of a row. An array inside a row is one cell.
    fn leaves(&self, node: usize, path: &mut Vec<Step>, found: &mut dyn FnMut(&[Step])) {
        let tape = self.tape;
        let kind = tape.node_type(node);
        if tape.is_scalar(node)
            || path.len() >= MAX_PATH
            || kind == NodeType::Array && !path.is_empty()
        {
            return found(path);
        }
        for (i, child) in tape.children(node).enumerate() {
            path.push(if kind == NodeType::Object {
                Step::Key(tape.key(child).into_owned())
            } else {
                Step::Index(i)
            });
            self.leaves(child, path, found);
            path.pop();
        }
    }
}
