//! From the engine's scores to the graph.
//!
//! A node's layer is fixed by its score. One pass from the left collects the nodes that the layer
//! before may lead to. That is a few too many, since scores are upper bounds, so two more passes
//! drop those that lead nowhere and those that nothing leads to.

use std::collections::{HashSet, VecDeque};

use super::graph::{BYTES_PER_LAYER, END, Graph, Node, next_states, repeats, successors};
use crate::Word;
use crate::automaton::State;
use crate::error::Result;
use crate::limits::budget::Budget;
use crate::limits::memory;
use crate::one_word::search::{self, Scores};
use crate::one_word::walk::Score;
use crate::settings::Settings;

/// The number of entries between two looks for finished layers.
const CHUNK: usize = 256;
/// The number of layers between two looks at the cancel hook.
const LAYERS_PER_POLL: usize = 4096;

pub fn graph(settings: &Settings, word: &Word) -> Result<Graph> {
    let Settings { rule, budget, .. } = settings;
    let graph = Graph { rule: *rule, nodes: Vec::new(), starts: vec![0] };
    let mut builder =
        Builder { graph, budget, open: VecDeque::new(), spare: Vec::new(), length: 0, nodes: 0 };
    match search::obvious_length(settings, word)? {
        Some(0) => return Ok(builder.graph),
        Some(_) => builder.whole(word)?,
        None => search::scores(settings, word, &mut |scores| builder.scan(scores))?,
    }
    builder.close(usize::MAX)?;
    builder.append(&[Node { key: 0, position: word.len() as u32 + 1, state: END }])?;
    let mut graph = builder.graph;
    drop_dead_ends(&mut graph, budget)?;
    drop_unreachable(&mut graph, budget)?;
    Ok(graph)
}

/// A layer that may still gain nodes or successors.
#[derive(Default)]
struct Open {
    nodes: Vec<Node>,
    groups: Vec<Group>,
}

/// The nodes of an open layer that share a state.
struct Group {
    state: u32,
    /// Their least and greatest key.
    low: i64,
    high: i64,
    /// Their [`next_states`].
    next: [u32; 3],
}

impl Open {
    /// False only if no node here leads to `node`. A branch would be mispredicted, so it has none.
    #[inline(always)]
    fn may_precede(&self, node: Node) -> bool {
        let Node { key, state, .. } = node;
        self.groups.iter().fold(false, |found, &Group { low, high, next, .. }| {
            let [by_fall, by_plateau, by_rise] = next.map(|next| next == state);
            found
                | (by_fall & (key < high))
                | (by_plateau & (low <= key) & (key <= high))
                | (by_rise & (low < key))
        })
    }
}

struct Builder<'a> {
    graph: Graph,
    budget: &'a Budget,
    /// The layers that follow those in the graph.
    open: VecDeque<Open>,
    spare: Vec<Open>,
    length: usize,
    nodes: usize,
}

impl Builder<'_> {
    /// The number of layers in the graph.
    fn closed(&self) -> usize {
        self.graph.starts.len() - 1
    }

    fn append(&mut self, layer: &[Node]) -> Result<()> {
        memory::reserve(&mut self.graph.nodes, layer.len())?;
        self.graph.nodes.extend_from_slice(layer);
        self.graph.starts.push(self.graph.nodes.len() as u32);
        Ok(())
    }

    fn begin(&mut self, length: usize) -> Result<()> {
        self.length = length;
        self.afford(length)?;
        memory::reserve(&mut self.graph.starts, length + 2)?;
        memory::reserve(&mut self.graph.nodes, length + 2)?;
        self.append(&[Node { key: 0, position: 0, state: END }])
    }

    /// Allows for a vector of nodes that has just doubled, and for listing a path.
    fn afford(&self, nodes: usize) -> Result<()> {
        let needed = if nodes < u32::MAX as usize / 2 {
            nodes
                .saturating_mul(2 * size_of::<Node>())
                .saturating_add(BYTES_PER_LAYER * self.length)
        } else {
            usize::MAX
        };
        self.budget.proceed()?;
        self.budget.afford("the graph of all longest rollercoasters", needed)
    }

    /// The one path of a word that is a rollercoaster itself.
    fn whole(&mut self, word: &Word) -> Result<()> {
        self.begin(word.len())?;
        let rule = self.graph.rule;
        let mut steps = word.steps();
        let states = std::iter::successors(Some(rule.start()), |&at| rule.next(at, steps.next()?));
        states.enumerate().try_for_each(|(i, state)| {
            self.append(&[Node { key: word.key(i), position: i as u32 + 1, state: state as u32 }])
        })
    }

    fn scan(&mut self, scores: Scores) -> Result<()> {
        let Scores { batch, length, zero, may_start } = scores;
        if self.closed() == 0 {
            self.begin(length)?;
        }
        let rule = self.graph.rule;
        // A score too low to be a length comes out as a layer past the last.
        let layer_of = |score: Score| {
            let ahead = i64::from(score) - i64::from(zero);
            (length as i64 + 1 - ahead).clamp(0, length as i64 + 1) as usize
        };
        // For each chunk of entries, from the last to the first, the highest score after it.
        let mut tops = Vec::new();
        let mut top = batch.top_after();
        for (index, entry) in batch.entries().enumerate().rev() {
            if tops.is_empty() || index % CHUNK == CHUNK - 1 {
                tops.push(top);
            }
            top = top.max(entry.top());
        }
        let mut entries = batch.entries();
        for top in tops.into_iter().rev() {
            for entry in entries.by_ref().take(CHUNK) {
                for (passed, position) in (0..).zip(entry.positions()) {
                    let node = |state: State| Node {
                        key: entry.key(),
                        position: position as u32 + 1,
                        state: state as u32,
                    };
                    for first in [0, rule.half()] {
                        // A state with fewer levels scores no more, so it is in no earlier layer.
                        for state in (first..first + rule.half()).rev() {
                            let layer = layer_of(entry.score(state) - passed);
                            if layer > self.closed() + self.open.len() {
                                break;
                            }
                            self.offer(layer, node(state))?;
                        }
                    }
                    if may_start {
                        self.offer(layer_of(entry.start_score() - passed), node(rule.start()))?;
                    }
                }
            }
            self.close(layer_of(top).saturating_sub(1))?;
            self.afford(self.nodes)?;
        }
        Ok(())
    }

    /// Adds `node` to `layer`, if the layer before may lead to it.
    #[inline(always)]
    fn offer(&mut self, layer: usize, node: Node) -> Result<()> {
        let index = layer.wrapping_sub(self.closed());
        let reached = match self.open.get(index.wrapping_sub(1)) {
            Some(before) => layer <= self.length && before.may_precede(node),
            None => layer == 1 && node.state as State == self.graph.rule.start(),
        };
        if reached { self.add(index, node) } else { Ok(()) }
    }

    /// Adds `node` to the open layer `index`, which may be one past the last.
    #[inline(always)]
    fn add(&mut self, index: usize, node: Node) -> Result<()> {
        if index == self.open.len() {
            self.open.push_back(self.spare.pop().unwrap_or_default());
        }
        let Node { key, state, .. } = node;
        let Open { nodes, groups } = &mut self.open[index];
        match groups.iter_mut().find(|group| group.state == state) {
            Some(Group { low, high, .. }) => (*low, *high) = (key.min(*low), key.max(*high)),
            None => {
                let next = next_states(self.graph.rule, state);
                groups.push(Group { state, low: key, high: key, next });
            }
        }
        memory::reserve(nodes, 1)?;
        nodes.push(node);
        self.nodes += 1;
        Ok(())
    }

    /// Moves the layers before `end` into the graph.
    fn close(&mut self, end: usize) -> Result<()> {
        let start = self.graph.rule.start();
        while self.closed() < end
            && let Some(mut layer) = self.open.pop_front()
        {
            if self.closed() == 1 {
                let mut seen = HashSet::new();
                layer.nodes.retain(|node| seen.insert(node.key));
            } else {
                layer.nodes.sort_unstable_by_key(|node| {
                    let by_key = node.state as State == start;
                    (node.state, if by_key { node.key } else { node.position.into() })
                });
            }
            self.append(&layer.nodes)?;
            layer.nodes.clear();
            layer.groups.clear();
            self.spare.push(layer);
        }
        Ok(())
    }
}

/// Keeps the nodes that lead to the sink, packed towards the end of the vector.
fn drop_dead_ends(graph: &mut Graph, budget: &Budget) -> Result<()> {
    let mut next = graph.span(graph.length() + 1);
    let mut end = next.start;
    for layer in (0..=graph.length()).rev() {
        if layer % LAYERS_PER_POLL == 0 {
            budget.proceed()?;
        }
        let (span, mut first) = (graph.starts[layer] as usize..end, next.start);
        for i in span.clone().rev() {
            let node = graph.nodes[i];
            let ranges = || successors(graph.rule, node, &graph.nodes[next.clone()]);
            if span.len() == 1 || ranges().iter().any(|range| !range.is_empty()) {
                first -= 1;
                graph.nodes[first] = node;
            }
        }
        graph.starts[layer] = first as u32;
        (next, end) = (first..next.start, span.start);
    }
    Ok(())
}

/// Keeps the nodes that the root leads to, packed towards the start of the vector.
fn drop_unreachable(graph: &mut Graph, budget: &Budget) -> Result<()> {
    // For each node of a layer, the end of the longest range of successors that begins there.
    let mut ends = Vec::new();
    let mut before = 0..0;
    for layer in 0..=graph.length() + 1 {
        if layer % LAYERS_PER_POLL == 0 {
            budget.proceed()?;
        }
        let (nodes, mut reach) = (graph.layer(layer), 0);
        ends.clear();
        memory::resize(&mut ends, nodes.len(), usize::from(nodes.len() == 1))?;
        for &from in graph.nodes[before.clone()].iter().filter(|_| nodes.len() > 1) {
            for range in successors(graph.rule, from, nodes).into_iter().filter(|r| !r.is_empty()) {
                ends[range.start] = range.end.max(ends[range.start]);
            }
        }
        for (i, end) in ends.iter_mut().enumerate() {
            reach = reach.max(*end);
            *end = usize::from(*end > 0 || (i < reach && !repeats(nodes, i)));
        }
        before = before.end..before.end;
        for (i, _) in graph.span(layer).zip(&ends).filter(|(_, keep)| **keep > 0) {
            graph.nodes[before.end] = graph.nodes[i];
            before.end += 1;
        }
        graph.starts[layer] = before.start as u32;
    }
    let layers = graph.length() + 2;
    graph.starts[layers] = before.end as u32;
    graph.nodes.truncate(before.end);
    graph.nodes.shrink_to_fit();
    Ok(())
}
