//! A pass that missed nothing, read as a table.
//!
//! Its layers hold the endings of every longest, or nodes that dominate them. A beginning can be
//! finished if it meets one of them in a shared letter. With k = 4, the beginning 1 2 and the ending
//! 2 3 4 meet in the 2: they overlap nowhere else in any word, and their rise has four levels.

use super::pass::Layers;
use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::{Meter, Reservation};
use crate::many_words::paths::Table;
use crate::many_words::problem::{Node, Problem, state};

pub struct CompletePass {
    reversed: Problem,
    layers: Layers,
    length: usize,
    /// The shortlist last asked for, and the length of ending that it is for.
    list: Vec<u32>,
    listed: usize,
    tally: usize,
    memory: Reservation,
}

impl CompletePass {
    pub fn new(reversed: Problem, layers: Layers, length: usize, meter: &Meter) -> CompletePass {
        let memory = meter.reservation("the graph of all answers");
        CompletePass { reversed, layers, length, list: Vec::new(), listed: 0, tally: 0, memory }
    }
}

/// Whether a beginning that leaves the automaton in `front`, and an ending that leaves it in `back`
/// when read backwards, make a rollercoaster when they share one letter.
fn joins(rule: Rule, front: State, back: State) -> bool {
    if front == rule.start() || back == rule.start() {
        rule.accepts(front) || rule.accepts(back)
    } else if rule.is_rising(front) == rule.is_rising(back) {
        // Both climb towards the letter, or both descend: it is a turn.
        rule.accepts(front) && rule.accepts(back)
    } else {
        // One run passes through the letter, which both sides have counted.
        let levels = |state: State| state % rule.half() + 2;
        levels(front) + levels(back) > rule.k
    }
}

/// The nodes of a layer that end in `letter`.
fn ending_in<'a>(
    problem: &'a Problem,
    layer: &'a [u32],
    letter: u32,
) -> impl Iterator<Item = &'a Node> {
    let stride = problem.stride();
    let mut low = 0;
    let mut high = layer.len() / stride;
    while low < high {
        let middle = low.midpoint(high);
        if problem.last(&layer[middle * stride..]) < Some(letter) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    let nodes = layer[low * stride..].chunks_exact(stride);
    nodes.take_while(move |node| problem.last(node) == Some(letter))
}

impl Table for CompletePass {
    fn length(&self) -> usize {
        self.length
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        let problem = &self.reversed;
        let first = &problem.words[0];
        let letter = first.letters[first.len() - node[0] as usize];
        for ending in ending_in(problem, self.layers.get(need), letter) {
            self.memory.meter().tick(&mut self.tally, problem.stride())?;
            let mut words = problem.words.iter().zip(node.iter().zip(ending));
            let fits = words
                .all(|(word, (&front, &back))| front as usize - 1 + back as usize <= word.len());
            if fits && joins(problem.rule, state(node), state(ending)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn shortlist(&mut self, need: usize) -> Result<Option<&[u32]>> {
        if self.listed != need {
            self.listed = need;
            self.list.clear();
            for ending in self.layers.get(need).chunks_exact(self.reversed.stride()) {
                let at = self.reversed.words[0].len() as u32 - ending[0];
                if self.list.last() != Some(&at) {
                    self.memory.push(&mut self.list, at)?;
                }
            }
            self.list.sort_unstable();
            self.list.dedup();
        }
        Ok(Some(&self.list))
    }
}
