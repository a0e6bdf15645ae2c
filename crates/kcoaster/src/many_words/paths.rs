//! From a solved table to answers: the first, their number, and the graph of them all.
//!
//! A word has one leftmost embedding, so distinct words are distinct paths through [`Node`]s.
//!
//! The longest common to 1234 and 1324 has three letters. The walk starts at the root and needs 3.
//! The node of 1 can be finished with three letters, so it is taken. With 2 still needed, both 12 and
//! 13 pass. The first answer takes the earlier in the first word, and becomes 124. The count and the
//! list keep both nodes as one *layer*, whose two edges then meet in the node of the last 4.

use dashu_int::UBig;

use super::problem::{Node, Problem};
use crate::error::Result;
use crate::limits::{Meter, Reservation};

/// What every engine leaves behind: a test of whether a node lies on a longest path.
pub(super) trait Table {
    /// The length of the longest common rollercoaster.
    fn length(&self) -> usize;

    /// Whether `node` can be finished with `need` letters, its own last letter included. The caller
    /// has reached it with all the other letters of a longest, so more are never possible.
    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool>;

    /// A position of the first word from which on no node passes with `need`.
    fn horizon(&self, _need: usize) -> usize {
        usize::MAX
    }

    /// Positions of the first word, in order, such that every node which passes
    /// [`finishes`](Table::finishes) with `need` has its last letter at one of them, there or later.
    /// `None` if the table keeps no such list.
    fn shortlist(&mut self, _need: usize) -> Result<Option<&[u32]>> {
        Ok(None)
    }
}

/// What an engine returns.
pub(super) enum Solved<'a> {
    /// All that was wanted, or all that there is when it is 0.
    Length(usize),
    Table(Box<dyn Table + 'a>),
}

impl Solved<'_> {
    pub fn length(&self) -> usize {
        match self {
            Solved::Length(length) => *length,
            Solved::Table(table) => table.length(),
        }
    }
}

/// The letters of the longest whose positions in the first word come first.
pub(super) fn first(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Result<Vec<u32>> {
    let mut letters = meter.reservation("the answer").room(table.length())?;
    let mut node = problem.root();
    let mut child = problem.root();
    let mut tally = 0;
    for (at, &letter) in problem.words[0].letters.iter().enumerate() {
        let need = table.length() - letters.len();
        if need == 0 {
            break;
        }
        meter.tick(&mut tally, 8 * node.len())?;
        if problem.words[0].opens(node[0], at as u32)
            && problem.step(&node, at as u32, &mut child).is_some()
            && table.finishes(&child, need)?
        {
            std::mem::swap(&mut node, &mut child);
            letters.push(letter);
        }
    }
    debug_assert_eq!(letters.len(), table.length(), "the table promised a longer path");
    Ok(letters)
}

/// A step along a longest path, between nodes that are numbered within their layers.
#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    letter: u32,
}

/// Hands `visit` the edges out of each layer in turn, in the order of the list of all answers,
/// with the number of nodes that they lead to.
fn layers(
    problem: &Problem,
    table: &mut dyn Table,
    meter: &Meter,
    mut visit: impl FnMut(&[Edge], usize) -> Result<()>,
) -> Result<()> {
    let memory = meter.reservation("the graph of all answers");
    let word = &problem.words[0];
    let stride = problem.stride();
    let mut layer = Vec::new();
    // The edges out of the layer, the node that each leads to, and the edges sorted by that node.
    let mut edges = Vec::new();
    let mut children = Vec::new();
    let mut order = Vec::new();
    // The positions in the first word that are tried after one node.
    let mut openings = Vec::new();
    let mut few = Vec::new();
    let mut child = problem.root();
    let mut tally = 0;
    memory.extend(&mut layer, &child)?;
    for need in (1..=table.length()).rev() {
        children.clear();
        edges.clear();
        order.clear();
        let horizon = table.horizon(need).min(word.len()) as u32;
        for (from, node) in (0..).zip(layer.chunks_exact(stride)) {
            openings.clear();
            if let Some(list) = table.shortlist(need)? {
                let list = &list[list.partition_point(|&at| at < node[0])..];
                meter.tick(&mut tally, 8 * list.len())?;
                for at in
                    list.iter().filter_map(|&at| word.next(node[0], word.letters[at as usize]))
                {
                    memory.push(&mut openings, at)?;
                }
                openings.sort_unstable();
                openings.dedup();
            } else {
                for at in word.openings(node[0]..horizon, &mut few) {
                    memory.push(&mut openings, at)?;
                }
                meter.tick(&mut tally, openings.last().map_or(0, |&at| at - node[0]) as usize)?;
            }
            for &at in &openings {
                meter.tick(&mut tally, 8 * stride)?;
                if problem.step(node, at, &mut child).is_some() && table.finishes(&child, need)? {
                    let letter = word.letters[at as usize];
                    memory.push(&mut order, edges.len())?;
                    memory.push(&mut edges, Edge { from, to: 0, letter })?;
                    memory.extend(&mut children, &child)?;
                }
            }
        }
        let target = |&edge: &usize| &children[edge * stride..][..stride];
        meter.sort(&mut order, target)?;
        layer.clear();
        for (to, same) in (0..).zip(order.chunk_by(|a, b| target(a) == target(b))) {
            same.iter().for_each(|&edge| edges[edge].to = to);
            memory.extend(&mut layer, target(&same[0]))?;
        }
        debug_assert!(!layer.is_empty(), "a longest path has no dead end");
        visit(&edges, layer.len() / stride)?;
    }
    Ok(())
}

/// The number of distinct longest, which must not be empty.
pub(super) fn count(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Result<UBig> {
    // Whenever all paths meet in one node, their number is set aside as a factor. That keeps the
    // sums short, and factors of like size are multiplied as they come.
    let mut paths = vec![UBig::ONE];
    let mut factors: Vec<UBig> = Vec::new();
    let mut tally = 0;
    layers(problem, table, meter, |edges, nodes| {
        let words = paths.iter().map(|count| count.as_words().len()).max().unwrap_or(0) + 4;
        let memory = meter.reservation("the count");
        memory.add::<u64>((paths.len() + nodes).saturating_mul(2 * words))?;
        let mut next = memory.filled(nodes, UBig::ZERO)?;
        for edge in edges {
            meter.tick(&mut tally, words)?;
            next[edge.to as usize] += &paths[edge.from as usize];
        }
        paths = next;
        if let [only] = &mut paths[..] {
            let mut factor = std::mem::replace(only, UBig::ONE);
            while let Some(last) = factors.pop_if(|f| f.as_words().len() <= factor.as_words().len())
            {
                factor *= last;
            }
            factors.push(factor);
        }
        Ok(())
    })?;
    Ok(factors.iter().rev().fold(paths.iter().sum(), |product: UBig, factor| product * factor))
}

/// The letters of every longest, one after another.
pub(super) struct Paths {
    edges: Vec<Edge>,
    /// Where each layer's edges begin, and where the last one's end.
    starts: Vec<usize>,
    /// The edge taken in each layer by the path last returned.
    taken: Vec<usize>,
    started: bool,
    _memory: Reservation,
}

impl Paths {
    pub fn new(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Result<Paths> {
        let memory = meter.reservation("the graph of all answers");
        let mut edges = Vec::new();
        let mut starts = memory.room(table.length() + 1)?;
        let taken = memory.room(table.length())?;
        starts.push(0);
        layers(problem, table, meter, |layer, _| {
            memory.extend(&mut edges, layer)?;
            starts.push(edges.len());
            Ok(())
        })?;
        Ok(Paths { edges, starts, taken, started: false, _memory: memory })
    }
}

impl Iterator for Paths {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        let Paths { edges, starts, taken, .. } = self;
        if self.started {
            // Go back to the last layer that has another edge out of the same node.
            let has_sibling = |layer: usize, edge: usize| {
                edge + 1 < starts[layer + 1] && edges[edge + 1].from == edges[edge].from
            };
            let layer = (0..taken.len()).rfind(|&layer| has_sibling(layer, taken[layer]))?;
            taken.truncate(layer + 1);
            taken[layer] += 1;
        }
        self.started = true;
        for layer in starts.windows(2).skip(taken.len()) {
            let node = taken.last().map_or(0, |&edge| edges[edge].to);
            taken.push(layer[0] + edges[layer[0]..layer[1]].partition_point(|e| e.from < node));
        }
        Some(taken.iter().map(|&edge| edges[edge].letter).collect())
    }
}
