//! The layered graph whose paths are the distinct longest rollercoasters.
//!
//! Layer `i` holds the positions and states that the `i`-th letter of a longest rollercoaster can
//! have, between a root in layer 0 and a sink in the last. Edges are not stored. Two nodes of one
//! layer and one rising state cannot rise from the earlier to the later, or the earlier would have
//! a longer ending; so their keys fall as their positions grow, and a node's successors among them
//! are a range. Falling states mirror that.

use std::cmp::Ordering;
use std::ops::Range;

use super::Certainty;
use crate::Rollercoaster;
use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::budget::Budget;
use crate::limits::memory;
use crate::one_word::walk::{self, STEPS};

/// The state of the root and of the sink.
pub const END: u32 = u32::MAX;
/// Where a rejected step leads. No node has this state, not even the sink.
const REJECTED: u32 = END - 1;

/// The most nodes in a layer that is searched from end to end.
const NARROW_LAYER: usize = 8;

/// For the start of a layer, a path's place in it, and the letters of two rollercoasters.
pub const BYTES_PER_LAYER: usize = 4 + 4 + 2 * (size_of::<usize>() + 1);

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub key: i64,
    /// Counted from 1, so that the root comes before every letter.
    pub position: u32,
    pub state: u32,
}

/// Within a layer the nodes are sorted by state and then by position. The exception is the start
/// state after layer 1, which only an equal letter leads to: it is sorted by key.
pub struct Graph {
    pub rule: Rule,
    pub nodes: Vec<Node>,
    /// The first node of each layer, and then the number of nodes.
    pub starts: Vec<u32>,
}

impl std::fmt::Debug for Graph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Graph of {} nodes for length {}", self.nodes.len(), self.length())
    }
}

/// The successors of a node in the next layer: three ranges, some of them empty.
///
/// In strict mode a range may repeat a key. Only its first copy in the range is a successor, which
/// keeps each word to its leftmost positions.
#[inline(always)]
pub fn successors(rule: Rule, from: Node, next: &[Node]) -> [Range<usize>; 3] {
    if from.state == END || (next[0].state == END && rule.accepts(from.state as State)) {
        return [0..next.len(), 0..0, 0..0];
    }
    if next.len() > NARROW_LAYER {
        return search_successors(rule, from, next);
    }
    // A bit for each node that follows, by each step. The bits of one step are consecutive.
    let states = next_states(rule, from.state);
    let mut follows = [0u32; 3];
    for (i, node) in next.iter().enumerate() {
        let steps = [node.key < from.key, node.key == from.key, node.key > from.key];
        for (follows, (step, state)) in follows.iter_mut().zip(steps.into_iter().zip(states)) {
            *follows |=
                u32::from(step & (node.state == state) & (node.position > from.position)) << i;
        }
    }
    follows.map(|bits| {
        let end = (u32::BITS - bits.leading_zeros()) as usize;
        end.min(bits.trailing_zeros() as usize)..end
    })
}

/// The state after each of the [`STEPS`], or [`REJECTED`] where the automaton rejects.
#[inline(always)]
pub fn next_states(rule: Rule, state: u32) -> [u32; 3] {
    STEPS.map(|step| rule.next(state as State, step).map_or(REJECTED, |next| next as u32))
}

/// [`successors`] in a wide layer, by binary search.
fn search_successors(rule: Rule, from: Node, next: &[Node]) -> [Range<usize>; 3] {
    STEPS.map(|step| {
        let Some(state) = rule.next(from.state as State, step) else { return 0..0 };
        let first = next.partition_point(|node| (node.state as State) < state);
        let group = &next[first..];
        let group = &group[..group.partition_point(|node| node.state as State == state)];
        let ahead = if rule.is_rising(state) { Ordering::Greater } else { Ordering::Less };
        let end = group.partition_point(|node| node.key.cmp(&from.key) == ahead);
        if step.is_ne() {
            first + group[..end].partition_point(|node| node.position <= from.position)..first + end
        } else {
            let equal = |node: &Node| node.key == from.key && node.position > from.position;
            first + end..first + end + usize::from(group.get(end).is_some_and(equal))
        }
    })
}

/// Whether a node repeats the key of the one before it, and so follows only as a range's first.
pub fn repeats(layer: &[Node], i: usize) -> bool {
    i > 0 && layer[i].key == layer[i - 1].key && layer[i].state == layer[i - 1].state
}

/// The nodes of `ranges` that are successors, in the order of their positions.
pub fn in_order(mut ranges: [Range<usize>; 3], next: &[Node]) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let open = ranges.iter_mut().filter(|range| range.start < range.end);
        let range = open.min_by_key(|range| next[range.start].position)?;
        let first = range.start;
        range.start += next[range.clone()].partition_point(|node| node.key == next[first].key);
        Some(first)
    })
}

impl Graph {
    pub fn length(&self) -> usize {
        self.starts.len().saturating_sub(3)
    }

    /// The bytes that the graph and one iterator over it take.
    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>() + BYTES_PER_LAYER * self.starts.len()
    }

    pub fn span(&self, layer: usize) -> Range<usize> {
        self.starts[layer] as usize..self.starts[layer + 1] as usize
    }

    pub fn layer(&self, layer: usize) -> &[Node] {
        &self.nodes[self.span(layer)]
    }

    pub fn width(&self, layer: usize) -> usize {
        self.span(layer).len()
    }

    /// The stretches where paths differ, from right to left. Each runs from a layer of one node
    /// to the next such layer, so the choices in different sections are independent.
    pub fn sections(&self) -> impl Iterator<Item = Range<usize>> {
        let mut end = self.length() + 1;
        let single = (0..end).rev().filter(|&layer| self.width(layer) == 1);
        single.map(move |start| start..std::mem::replace(&mut end, start)).filter(|b| b.len() > 1)
    }

    /// The successors of a path's node in `layer`. A path gives each node's place in its layer.
    pub fn options(&self, path: &[u32], layer: usize) -> [Range<usize>; 3] {
        successors(self.rule, self.layer(layer)[path[layer] as usize], self.layer(layer + 1))
    }

    pub fn first_path(&self) -> Vec<u32> {
        let mut path = vec![0; self.length() + 2];
        self.complete(&mut path, 0);
        path
    }

    /// Takes the first choice in every layer after `layer`.
    fn complete(&self, path: &mut [u32], layer: usize) {
        for layer in (layer + 1..=self.length()).filter(|&layer| self.width(layer) > 1) {
            let first = in_order(self.options(path, layer - 1), self.layer(layer)).next();
            path[layer] = first.expect("every node has a successor") as u32;
        }
    }

    /// Moves to the next path in canonical order, if there is one, and returns the first layer that
    /// changed.
    pub fn advance(&self, path: &mut [u32]) -> Option<usize> {
        for layer in (1..=self.length()).rev().filter(|&layer| self.width(layer) > 1) {
            let nodes = self.layer(layer);
            let current = nodes[path[layer] as usize];
            let later = self.options(path, layer - 1).map(|range| {
                let Some(options) = nodes.get(range.clone()) else { return 0..0 };
                let passed = options.partition_point(|node| node.position <= current.position);
                let copy = |node: &Node| passed > 0 && node.key == options[passed - 1].key;
                range.start + passed + options[passed..].partition_point(copy)..range.end
            });
            if let Some(sibling) = in_order(later, nodes).next() {
                path[layer] = sibling as u32;
                self.complete(path, layer);
                return Some(layer);
            }
        }
        None
    }

    pub fn rollercoaster(&self, path: &[u32], budget: &Budget) -> Result<Rollercoaster> {
        let mut answer = walk::blank(budget, self.length())?;
        self.spell(path, 1, &mut answer);
        Ok(answer)
    }

    /// Writes the letters of `path` from `layer` on into `answer`.
    pub fn spell(&self, path: &[u32], layer: usize, answer: &mut Rollercoaster) {
        let node = |layer: usize| self.nodes[(self.starts[layer] + path[layer]) as usize];
        let slots = answer.indices.iter_mut().zip(&mut answer.steps);
        for (layer, (index, step)) in (1..).zip(slots).skip(layer - 1) {
            *index = node(layer).position as usize - 1;
            *step = node(layer).key.cmp(&node(layer.max(2) - 1).key);
        }
    }

    /// A position is kept by some path if it has a node, and by all unless an edge jumps over it.
    pub fn certainty(&self, word_len: usize, budget: &Budget) -> Result<Vec<Certainty>> {
        let mut verdicts = memory::filled(word_len, Certainty::Never)?;
        if self.length() == 0 {
            return Ok(verdicts);
        }
        let mut farthest = memory::filled(word_len + 1, 0)?;
        for layer in 0..=self.length() {
            if layer % 4096 == 0 {
                budget.proceed()?;
            }
            let next = self.layer(layer + 1);
            for &node in self.layer(layer) {
                let reach: &mut u32 = &mut farthest[node.position as usize];
                for range in successors(self.rule, node, next) {
                    if let Some(options @ [.., last]) = next.get(range) {
                        let first_copy = options.partition_point(|node| node.key != last.key);
                        *reach = options[first_copy].position.max(*reach);
                    }
                }
            }
        }
        let mut reach = 0;
        for ((position, verdict), pair) in (1..).zip(&mut verdicts).zip(farthest.windows(2)) {
            reach = pair[0].max(reach);
            if pair[1] > 0 {
                *verdict = if reach > position { Certainty::Sometimes } else { Certainty::Always };
            }
        }
        Ok(verdicts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_finished_run_leads_to_the_sink() {
        let sink = [Node { key: 0, position: 9, state: END }];
        for rule in [false, true].map(|strict| Rule { k: 4, strict }) {
            for state in 0..rule.states() {
                for key in [-1, 0, 1] {
                    let from = Node { key, position: 1, state: state as u32 };
                    let leads = successors(rule, from, &sink).iter().any(|range| !range.is_empty());
                    assert_eq!(leads, rule.accepts(state), "{rule:?}, state {state}, key {key}");
                }
            }
        }
    }
}
