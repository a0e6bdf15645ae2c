//! The columns of one array or object whose children are rows.

use std::collections::HashSet;
use std::rc::Rc;

use super::path::Step;
use super::tape::NodeType::{self, Array, Bare, Object};
use super::tape::Tape;
use crate::cell::shape::Shape;
use crate::error::{Error, Result};
use crate::job::Job;

/// Columns are looked for this deep; whatever lies deeper is parsed but not offered.
pub(super) const MAX_PATH: usize = 16;
pub(super) const MAX_COLUMNS: usize = 1 << 18;
/// The characters of a key that go into a column's name.
const MAX_NAME: usize = 200;

/// For each row, the node from which a column's path starts.
#[derive(Clone)]
pub(super) enum Anchors {
    /// The children of a node, without so many of them as make a header.
    Children(usize, usize),
    Listed(Rc<Vec<usize>>),
}

impl Anchors {
    /// What only the very same anchors have.
    pub(super) fn identity(&self) -> (bool, usize) {
        match self {
            Self::Children(parent, _) => (false, *parent),
            Self::Listed(nodes) => (true, Rc::as_ptr(nodes).addr()),
        }
    }

    pub(super) fn nodes<'t>(&'t self, tape: &'t Tape) -> impl Iterator<Item = usize> + Clone + 't {
        let (children, listed) = match self {
            Self::Children(parent, skip) => (Some(tape.children(*parent).skip(*skip)), &[][..]),
            Self::Listed(nodes) => (None, &nodes[..]),
        };
        children.into_iter().flatten().chain(listed.iter().copied())
    }
}

#[derive(Clone)]
pub(super) struct Column {
    pub name: Option<String>,
    /// The array or object that holds the table.
    pub table: usize,
    pub anchors: Anchors,
    pub rows: usize,
    pub path: Vec<Step>,
    /// Whether pandas wrote this as the index of its table.
    pub is_index: bool,
}

pub(super) fn join(prefix: &str, name: &str) -> String {
    let short: String = name.trim().chars().take(MAX_NAME).collect();
    if prefix.is_empty() { short } else { format!("{prefix}.{short}") }
}

pub(super) fn check_count(columns: usize) -> Result<()> {
    if columns > MAX_COLUMNS {
        return Err(Error::limit(format!("has more than {MAX_COLUMNS} columns")));
    }
    Ok(())
}

/// The columns of `table`, whose own name is `name`. `names` is an array that names them.
pub(super) fn columns(
    tape: &Tape,
    table: usize,
    name: &str,
    names: Option<usize>,
    job: &Job,
) -> Result<Vec<Column>> {
    let header = if names.is_none() { header(tape, table, job) } else { None };
    let names = names.or(header).into_iter().flat_map(|row| tape.children(row));
    let names = Vec::from_iter(names.map(|node| heading(tape, node)));
    let anchors = Anchors::Children(table, usize::from(header.is_some()));
    columns_at(tape, table, &anchors, name, &names)
}

/// The first row of `table`, if it is an array of names.
fn header(tape: &Tape, table: usize, job: &Job) -> Option<usize> {
    let mut rows = tape.children(table);
    let first = rows.next().filter(|&row| tape.is(row, Array))?;
    let shape = |node| job.lexicon.shape(&tape.text(node));
    let names = || tape.children(first);
    // A name may be a number, as a year is, if it is a string where the next row has none.
    let is_over_bare = |(name, cell)| {
        shape(name) != Shape::Missing && shape(cell) == Shape::Number && tape.is(cell, Bare)
    };
    let second = rows.next().into_iter().flat_map(|row| tape.children(row));
    let is_likely = || {
        names().all(|name| tape.is(name, NodeType::String))
            && (names().all(|it| shape(it) == Shape::Text) || names().zip(second).any(is_over_bare))
    };
    job.options.header.unwrap_or_else(is_likely).then_some(first)
}

/// The name in `node`. pandas writes one with several levels as an array.
fn heading(tape: &Tape, node: usize) -> String {
    if tape.is_scalar(node) {
        return tape.text(node).into_owned();
    }
    tape.children(node).take(MAX_PATH).fold(String::new(), |name, it| join(&name, &tape.text(it)))
}

/// A column for each path that leads to a cell in any of the rows.
pub(super) fn columns_at(
    tape: &Tape,
    table: usize,
    anchors: &Anchors,
    name: &str,
    names: &[String],
) -> Result<Vec<Column>> {
    let (mut paths, mut seen) = (Vec::new(), HashSet::new());
    let (mut rows, mut scalars, mut previous) = (0, 0, None);
    for row in anchors.nodes(tape) {
        rows += 1;
        scalars += usize::from(tape.is_scalar(row) && tape.text(row) != "null");
        // Rows mostly repeat the keys of the row before, which is quick to check.
        if !previous.is_some_and(|previous| same_keys(tape, previous, row)) {
            leaves(tape, row, &mut Vec::new(), &mut |path| {
                if seen.len() <= MAX_COLUMNS && !seen.contains(path) {
                    seen.insert(path.to_vec());
                    paths.push(path.to_vec());
                }
            });
        }
        previous = Some(row);
    }
    check_count(paths.len())?;
    // A scalar among records is a null or a fault, not a column.
    if paths.len() > 1 {
        paths.retain(|path| path.is_empty() == (2 * scalars > rows));
    }
    let column = |path: Vec<Step>| {
        let name = Some(name_of(&path, name, names)).filter(|name| !name.is_empty());
        Column { name, table, anchors: anchors.clone(), rows, path, is_index: false }
    };
    Ok(paths.into_iter().map(column).collect())
}

fn name_of(path: &[Step], table: &str, names: &[String]) -> String {
    let mut name = table.to_owned();
    for (depth, step) in path.iter().enumerate() {
        name = match *step {
            Step::Key(ref key) => join(&name, key),
            Step::Index(i) if depth == 0 && i < names.len() => join(&name, &names[i]),
            Step::Index(_) if name.is_empty() => name,
            Step::Index(i) => format!("{name}.{}", i + 1),
        };
    }
    name
}

/// Whether two rows hold only scalars, under the same keys.
fn same_keys(tape: &Tape, a: usize, b: usize) -> bool {
    if tape.is_scalar(a) || tape.is_scalar(b) {
        return tape.is_scalar(a) && tape.is_scalar(b);
    }
    let keys = |row| {
        let is_object = tape.is(row, Object);
        tape.children(row)
            .map(move |child| (tape.is_scalar(child), is_object.then(|| tape.key(child))))
    };
    tape.node_type(a) == tape.node_type(b)
        && tape.children(b).all(|child| tape.is_scalar(child))
        && keys(a).eq(keys(b))
}

/// Calls `found` with the path to each cell of a row. An array inside a row is one cell.
fn leaves(tape: &Tape, node: usize, path: &mut Vec<Step>, found: &mut dyn FnMut(&[Step])) {
    let is_object = tape.is(node, Object);
    if tape.is_scalar(node) || path.len() >= MAX_PATH || !is_object && !path.is_empty() {
        return found(path);
    }
    for (i, child) in tape.children(node).enumerate() {
        path.push(if is_object { Step::Key(tape.key(child).into_owned()) } else { Step::Index(i) });
        leaves(tape, child, path, found);
        path.pop();
    }
}
