//! A table of the longest ending from every node that the root leads to.

use std::collections::BTreeMap;

use super::Best;
use super::meter::Meter;
use super::problem::{Node, Problem, state};
use super::walk::Table;
use crate::error::Result;

struct Endings(BTreeMap<Vec<u32>, usize>, usize);

impl Table for Endings {
    fn length(&self) -> usize {
        self.1
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        Ok(self.0.get(node) == Some(&need))
    }
}

pub(super) fn solve(problem: &Problem, meter: &Meter, best: &mut Best) -> Result<Box<dyn Table>> {
    let mut claim = meter.claim("the search");
    let children = |node: &Node| -> Vec<Vec<u32>> {
        let step = |at| {
            let mut child = problem.root();
            problem.step(node, at, &mut child).map(|()| child)
        };
        problem.words[0].openings(node[0], &mut Vec::new()).filter_map(step).collect()
    };
    let (mut open, mut nodes) = (std::collections::BTreeSet::from([problem.root()]), Vec::new());
    while let Some(node) = open.pop_first() {
        meter.check()?;
        claim.add::<u32>(4 * node.len() + 64)?;
        open.extend(children(&node));
        nodes.push(node);
    }
    let mut endings = BTreeMap::new();
    for node in nodes.into_iter().rev() {
        meter.check()?;
        let onward = children(&node).iter().filter_map(|child| endings.get(child).copied()).max();
        if let Some(rest) = onward.or(problem.rule.accepts(state(&node)).then_some(0)) {
            endings.insert(node, rest + 1);
        }
    }
    let length = endings.get(&problem.root()).map_or(0, |length| length - 1);
    best.prove(length);
    Ok(Box::new(Endings(endings, length)))
}
