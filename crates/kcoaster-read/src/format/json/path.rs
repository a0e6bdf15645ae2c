//! Following a column's path from a row to its cell.

use std::cell::RefCell;
use std::collections::HashMap;

use super::table::Column;
use super::tape::NodeType::{Array, Object};
use super::tape::Tape;
use crate::error::{Error, Result, quote};
use crate::job::Job;

/// An array or object with more nodes than this is worth an index.
const WIDE: usize = 128;
/// Wide rows are scanned this many times over before they are indexed, as an index costs more
/// than a scan and most reads take only a few columns.
const SCANS_BEFORE_INDEX: u8 = 4;

/// How many rows show what a column holds.
const PEEKED_ROWS: usize = 16;

/// One step from a row towards a cell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Key(String),
    Index(usize),
}

type Found = (Option<usize>, Option<usize>);

/// Finds cells, in time that does not grow with the width of a row that is often visited.
pub(super) struct Paths<'a> {
    tape: &'a Tape<'a>,
    job: &'a Job<'a>,
    /// For each wide node, its number of scans and then its children, an object's sorted by key.
    wide: RefCell<HashMap<usize, (u8, Vec<usize>)>>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(tape: &'a Tape<'a>, job: &'a Job<'a>) -> Self {
        Self { tape, job, wide: RefCell::default() }
    }

    /// The cells that the first few rows have in `column`.
    pub(super) fn peek<'c>(&'c self, column: &'c Column) -> impl Iterator<Item = usize> + 'c {
        let rows = column.anchors.nodes(self.tape).take(PEEKED_ROWS);
        rows.filter_map(|row| self.follow(row, &column.path).ok().flatten())
    }

    /// The node at `path` from `node`; `None` if there is none.
    #[inline]
    pub(super) fn follow(&self, mut node: usize, path: &[Step]) -> Result<Option<usize>> {
        let tape = self.tape;
        let fault = |node, cause: String| Err(Error::invalid(cause).at(tape.place(node)));
        for step in path {
            let fits = tape.is(node, if matches!(step, Step::Key(_)) { Object } else { Array });
            node = match if fits { self.children(node, step)? } else { (None, None) } {
                (_, Some(again)) => {
                    let key = quote(&tape.key(again));
                    return fault(again, format!("the key {key} occurs twice in one object"));
                }
                (Some(child), _) => child,
                _ if fits || tape.text(node) == "null" => return Ok(None),
                _ => {
                    let text = quote(&tape.text(node));
                    return fault(node, format!("{text} does not have the form of the other rows"));
                }
            };
        }
        Ok(Some(node))
    }

    /// The first two children of `node` that `step` leads to.
    fn children(&self, node: usize, step: &Step) -> Result<Found> {
        let tape = self.tape;
        if tape.span(node) > WIDE {
            let mut wide = self.wide.borrow_mut();
            let (scans, index) = wide.entry(node).or_default();
            *scans = scans.saturating_add(1);
            if *scans > SCANS_BEFORE_INDEX {
                if index.is_empty() {
                    tape.children(node).try_for_each(|child| self.job.budget.push(index, child))?;
                    if tape.is(node, Object) {
                        index.sort_unstable_by_key(|&child| (tape.key(child), child));
                    }
                }
                let first = match step {
                    Step::Index(i) => return Ok((index.get(*i).copied(), None)),
                    Step::Key(key) => index.partition_point(|&child| *tape.key(child) < **key),
                };
                return Ok(self.among(index[first..].iter().copied().take(2), step));
            }
        }
        Ok(self.among(tape.children(node), step))
    }

    fn among(&self, mut nodes: impl Iterator<Item = usize>, step: &Step) -> Found {
        match step {
            Step::Index(i) => (nodes.nth(*i), None),
            Step::Key(key) => {
                let mut found = nodes.filter(|&child| self.tape.key(child) == key.as_str());
                (found.next(), found.next())
            }
        }
    }
}
