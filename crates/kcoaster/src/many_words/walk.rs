//! From a solved table to answers: the first, their number, and the graph of them all.
//!
//! A word has one leftmost embedding, so distinct words are distinct paths through [`Node`]s.

use dashu_int::UBig;

use super::meter::{Claim, Meter};
use super::problem::{Node, Problem};
use crate::error::Result;

/// What every engine leaves behind: a test of whether a node lies on a longest path.
pub(super) trait Table {
    /// The length of the longest common rollercoaster.
    fn length(&self) -> usize;

    /// Whether `node` can be finished with `need` letters, its own last letter included. The caller
    /// has reached it with all the other letters of a longest, so more are never possible.
    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool>;

    /// Positions of the first word, in order, such that every node which passes
    /// [`finishes`](Table::finishes) with `need` has its last letter at one of them, there or later.
    /// `None` if the table keeps no such list.
    fn shortlist(&mut self, _need: usize) -> Result<Option<&[u32]>> {
        Ok(None)
    }
}

/// The letters of the longest whose positions in the first word come first.
pub(super) fn first(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Result<Vec<u32>> {
    let mut letters = meter.claim("the answer").room(table.length())?;
    let (mut node, mut child) = (problem.root(), problem.root());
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
    let mut claim = meter.claim("the graph of all answers");
    let (word, stride) = (&problem.words[0], problem.stride());
    let (mut layer, mut children, mut edges, mut order) = (vec![], vec![], vec![], vec![]);
    let (mut child, mut few, mut openings, mut tally) = (problem.root(), vec![], vec![], 0);
    claim.extend(&mut layer, &child)?;
    for need in (1..=table.length()).rev() {
        children.clear();
        edges.clear();
        order.clear();
        for (from, node) in (0..).zip(layer.chunks_exact(stride)) {
            openings.clear();
            if let Some(list) = table.shortlist(need)? {
                let list = &list[list.partition_point(|&at| at < node[0])..];
                meter.tick(&mut tally, 8 * list.len())?;
                for at in
                    list.iter().filter_map(|&at| word.next(node[0], word.letters[at as usize]))
                {
                    claim.extend(&mut openings, &[at])?;
                }
                openings.sort_unstable();
                openings.dedup();
            } else {
                for at in word.openings(node[0], &mut few) {
                    claim.extend(&mut openings, &[at])?;
                }
                meter.tick(&mut tally, openings.last().map_or(0, |&at| at - node[0]) as usize)?;
            }
            for &at in &openings {
                meter.tick(&mut tally, 8 * stride)?;
                if problem.step(node, at, &mut child).is_some() && table.finishes(&child, need)? {
                    let letter = word.letters[at as usize];
                    claim.extend(&mut order, &[edges.len()])?;
                    claim.extend(&mut edges, &[Edge { from, to: 0, letter }])?;
                    claim.extend(&mut children, &child)?;
                }
            }
        }
        let target = |&edge: &usize| &children[edge * stride..][..stride];
        meter.sort(&mut order, target)?;
        layer.clear();
        for (to, same) in (0..).zip(order.chunk_by(|a, b| target(a) == target(b))) {
            same.iter().for_each(|&edge| edges[edge].to = to);
            claim.extend(&mut layer, target(&same[0]))?;
        }
        visit(&edges, layer.len() / stride)?;
    }
    Ok(())
}

/// The number of distinct longest, which must not be empty.
pub(super) fn count(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Result<UBig> {
    // Whenever all paths meet in one node, their number is set aside as a factor. That keeps the
    // sums short, and factors of like size are multiplied as they come.
    let (mut paths, mut factors, mut tally) = (vec![UBig::ONE], Vec::<UBig>::new(), 0);
    layers(problem, table, meter, |edges, nodes| {
        let words = paths.iter().map(|count| count.as_words().len()).max().unwrap_or(0) + 4;
        let mut claim = meter.claim("the count");
        claim.add::<u64>((paths.len() + nodes).saturating_mul(2 * words))?;
        let mut next = claim.filled(nodes, UBig::ZERO)?;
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
    _claim: Claim,
}

impl Paths {
    pub fn new(problem: &Problem, table: &mut dyn Table, meter: &Meter) -> Result<Paths> {
        let mut claim = meter.claim("the graph of all answers");
        let (mut edges, mut starts) = (Vec::new(), claim.room(table.length() + 1)?);
        let taken = claim.room(table.length())?;
        starts.push(0);
        layers(problem, table, meter, |layer, _| {
            claim.extend(&mut edges, layer)?;
            starts.push(edges.len());
            Ok(())
        })?;
        Ok(Paths { edges, starts, taken, started: false, _claim: claim })
    }
}

impl Iterator for Paths {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        let Paths { edges, starts, taken, .. } = self;
        if std::mem::replace(&mut self.started, true) {
            let has_sibling = |layer: usize, edge: usize| {
                edge + 1 < starts[layer + 1] && edges[edge + 1].from == edges[edge].from
            };
            let layer = (0..taken.len()).rfind(|&layer| has_sibling(layer, taken[layer]))?;
            taken.truncate(layer + 1);
            taken[layer] += 1;
        }
        for layer in starts.windows(2).skip(taken.len()) {
            let node = taken.last().map_or(0, |&edge| edges[edge].to);
            taken.push(layer[0] + edges[layer[0]..layer[1]].partition_point(|e| e.from < node));
        }
        Some(taken.iter().map(|&edge| edges[edge].letter).collect())
    }
}
