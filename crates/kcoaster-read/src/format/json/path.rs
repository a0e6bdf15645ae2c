//! Following a column's path from a row to its cell.

use std::cell::RefCell;
use std::collections::HashMap;

use super::tape::{NodeType, Tape};
use crate::error::{Error, Result, quote};
use crate::job::Job;

/// An array or object with more nodes than this is worth an index.
const WIDE: usize = 128;
/// Wide rows are scanned this many times over before they are indexed, as an index costs more
/// than a scan and most reads take only a few columns.
const SCANS_BEFORE_INDEX: u8 = 4;

/// One step from a row towards a cell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Key(String),
    Index(usize),
}

/// Finds cells, in time that does not grow with the width of a row that is often visited.
pub(super) struct Paths<'a> {
    tape: &'a Tape<'a>,
    job: &'a Job<'a>,
    wide: RefCell<HashMap<usize, WideNode>>,
}

#[derive(Default)]
struct WideNode {
    scans: u8,
    /// The children, those of an object sorted by key. Empty until it is needed.
    index: Vec<usize>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(tape: &'a Tape<'a>, job: &'a Job<'a>) -> Self {
        Self { tape, job, wide: RefCell::default() }
    }

    /// The node at `path` from `node`; `None` if there is none.
    #[inline]
    pub(super) fn follow(&self, mut node: usize, path: &[Step]) -> Result<Option<usize>> {
        let tape = self.tape;
        for step in path {
            let (child, again) = match (step, tape.node_type(node)) {
                (Step::Index(_), NodeType::Array) | (Step::Key(_), NodeType::Object) => {
                    self.children(node, step)?
                }
                _ if tape.text(node) == "null" => return Ok(None),
                _ => {
                    let text = quote(&tape.text(node));
                    let error =
                        Error::invalid(format!("{text} does not have the form of the other rows"));
                    return Err(error.at(tape.place(node)));
                }
            };
            if let Some(again) = again {
                let key = quote(&tape.key(again));
                let error = Error::invalid(format!("the key {key} occurs twice in one object"));
                return Err(error.at(tape.place(again)));
            }
            let Some(child) = child else { return Ok(None) };
            node = child;
        }
        Ok(Some(node))
    }

    /// The first two children of `node` that `step` leads to.
    fn children(&self, node: usize, step: &Step) -> Result<(Option<usize>, Option<usize>)> {
        let tape = self.tape;
        if tape.span(node) > WIDE {
            let mut wide = self.wide.borrow_mut();
            let entry = wide.entry(node).or_default();
            if entry.scans == SCANS_BEFORE_INDEX {
                return self.look_up(node, step, &mut entry.index);
            }
            entry.scans += 1;
        }
        Ok(match step {
            Step::Index(i) => (tape.children(node).nth(*i), None),
            Step::Key(key) => {
                let mut found =
                    tape.children(node).filter(|&child| tape.key(child) == key.as_str());
                (found.next(), found.next())
            }
        })
    }

    fn look_up(
        &self,
        node: usize,
        step: &Step,
        index: &mut Vec<usize>,
    ) -> Result<(Option<usize>, Option<usize>)> {
        let tape = self.tape;
        if index.is_empty() {
            self.job.budget.reserve(index, tape.children(node).count())?;
            index.extend(tape.children(node));
            if tape.node_type(node) == NodeType::Object {
                index.sort_unstable_by_key(|&child| (tape.key(child), child));
            }
        }
        Ok(match step {
            Step::Index(i) => (index.get(*i).copied(), None),
            Step::Key(key) => {
                let first = index.partition_point(|&child| *tape.key(child) < *key.as_str());
                let mut found = index[first..]
                    .iter()
                    .copied()
                    .take(2)
                    .filter(|&child| tape.key(child) == key.as_str());
                (found.next(), found.next())
            }
        })
    }
}
