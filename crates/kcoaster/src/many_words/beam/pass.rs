//! One pass of beam search: layer by layer, keeping at most `width` nodes in each.
//!
//! The pass remembers the greatest bound of the nodes that it had no room for. No rollercoaster
//! that it missed is longer, so a pass that found a longer one has missed nothing that matters.
//!
//! Say a layer has nodes with the bounds 9, 8 and 6, and the width is 2. The pass leaves out the last
//! and notes 6. If it goes on to find 7 letters, those are a longest. If it finds only 5, the answer
//! is 5 or 6, and a wider pass must decide.

use std::cmp::Reverse;

use super::bounds::Bounds;
use super::dominance::{Key, Sieve};
use crate::error::{Error, Result};
use crate::limits::{Meter, Reservation};
use crate::many_words::best::Best;
use crate::many_words::problem::{Problem, state};

/// How many of a node's earlier children each child is compared with.
const SIBLINGS: usize = 16;
/// The letters of the first word that a node always looks ahead, for each unit of width.
const HORIZON: usize = 32;
/// The blocks of nodes that the sieve compares each node with, while the pass may still prove its
/// answer. Once it cannot, a thorough sieve does not repay its cost.
const THOROUGH_SIEVE: usize = 64;
const QUICK_SIEVE: usize = 4;

/// How a node was reached.
#[derive(Clone, Copy)]
struct Link {
    /// The index of its parent in the layer before.
    parent: u32,
    letter: u32,
}

#[derive(Clone, Copy)]
struct Rated {
    key: Key,
    /// No rollercoaster through this node is longer.
    bound: u32,
    promise: f64,
}

/// The nodes that a pass kept, each layer sorted by last letter.
pub struct Layers {
    nodes: Vec<u32>,
    starts: Vec<usize>,
    stride: usize,
    memory: Reservation,
}

impl Layers {
    /// The nodes of `length` letters.
    pub fn get(&self, length: usize) -> &[u32] {
        &self.nodes[self.starts[length - 1] * self.stride..self.starts[length] * self.stride]
    }
}

pub struct Pass<'a> {
    problem: &'a Problem,
    bounds: &'a Bounds,
    meter: &'a Meter,
    width: usize,
    /// A node whose bound is below this is of no interest.
    floor: usize,
    /// The greatest bound of a node that was left out for lack of room.
    missed: usize,
    /// The length of the nodes in `layer`.
    depth: usize,
    layer: Vec<u32>,
    /// The next layer before it is thinned out.
    children: Vec<u32>,
    links: Vec<Link>,
    keys: Vec<Key>,
    rated: Vec<Rated>,
    few: Vec<u32>,
    child: Vec<u32>,
    sieve: Sieve,
    /// The links of every node kept, and where each layer's begin.
    trail: Vec<Link>,
    starts: Vec<usize>,
    /// The longest rollercoaster met: its length and its last link.
    found: Option<(usize, Link)>,
    tally: usize,
    memory: Reservation,
}

impl<'a> Pass<'a> {
    pub fn new(
        problem: &'a Problem,
        bounds: &'a Bounds,
        meter: &'a Meter,
        width: usize,
        floor: usize,
    ) -> Self {
        Pass {
            problem,
            bounds,
            meter,
            width,
            floor,
            missed: 0,
            depth: 0,
            layer: problem.root(),
            children: Vec::new(),
            links: Vec::new(),
            keys: Vec::new(),
            rated: Vec::new(),
            few: Vec::new(),
            child: problem.root(),
            sieve: Sieve::new(meter.reservation("the search")),
            trail: Vec::new(),
            starts: Vec::new(),
            found: None,
            tally: 0,
            memory: meter.reservation("the search"),
        }
    }

    /// Runs the pass, and gives `best` what it finds, backwards, and proves, even if it is stopped.
    /// With `keep`, returns its layers if every longest rollercoaster has a dominating node in each.
    /// Once `out_of_time` says so, the pass gives up on the nodes that remain.
    pub fn run(
        mut self,
        best: &mut Best,
        keep: bool,
        out_of_time: &dyn Fn() -> bool,
    ) -> Result<Option<Layers>> {
        let mut layers = keep.then(|| Layers {
            nodes: Vec::new(),
            starts: Vec::new(),
            stride: self.problem.stride(),
            memory: self.meter.reservation("the search"),
        });
        let outcome = self.descend(best, &mut layers, out_of_time);
        if let Some((length, last)) = self.found.filter(|found| found.0 > best.len()) {
            best.improve(self.letters_back_from(length, last));
        }
        outcome?;
        let complete = self.missed < best.len().max(self.problem.rule.k);
        Ok(layers.filter(|_| complete).map(|layers| Layers { starts: self.starts, ..layers }))
    }

    /// The letters of a node of `length` letters that was reached by `last`, from its last letter to
    /// its first. The words are reversed, so that is their order in the input.
    fn letters_back_from(&self, length: usize, last: Link) -> impl Iterator<Item = u32> {
        let mut link = last;
        (0..length).rev().map(move |depth| {
            let letter = link.letter;
            if depth > 0 {
                link = self.trail[self.starts[depth - 1] + link.parent as usize];
            }
            letter
        })
    }

    /// Builds one layer after another, until one is empty.
    fn descend(
        &mut self,
        best: &Best,
        layers: &mut Option<Layers>,
        out_of_time: &dyn Fn() -> bool,
    ) -> Result<()> {
        self.memory.push(&mut self.starts, 0)?;
        while !self.layer.is_empty() {
            self.expand()?;
            self.depth += 1;
            self.meter.sort(&mut self.keys, |&key| key)?;
            let blocks = if self.missed > self.floor { QUICK_SIEVE } else { THOROUGH_SIEVE };
            self.sieve.run(self.problem, &self.children, &mut self.keys, blocks)?;
            self.rate()?;
            self.select()?;

            let found = self.found.map_or(0, |found| found.0).max(best.len());
            let reach = self.rated.iter().fold(found, |reach, node| reach.max(node.bound as usize));
            best.prove(reach.max(self.missed));
            if !self.layer.is_empty() && out_of_time() {
                self.missed = self.missed.max(reach);
                self.layer.clear();
            }
            if self.missed >= reach.max(self.problem.rule.k) {
                // This pass can no longer be complete.
                *layers = None;
            }
            if let Some(Layers { nodes, memory, .. }) = layers {
                memory.extend(nodes, &self.layer)?;
            }
        }
        Ok(())
    }

    /// Makes the children of every node in the layer.
    fn expand(&mut self) -> Result<()> {
        let Pass { problem, children, links, keys, child, memory, .. } = self;
        let word = &problem.words[0];
        let stride = problem.stride();
        children.clear();
        links.clear();
        keys.clear();
        for (parent, node) in (0..).zip(self.layer.chunks_exact(stride)) {
            let eldest = links.len();
            let last = problem.last(node);
            // The fewest letters that a child of this node has used up, over all the words.
            let mut nearest = usize::MAX;
            let mut seen = node[0];
            for at in word.openings(node[0]..word.len() as u32, &mut self.few) {
                self.meter.tick(&mut self.tally, 4 * stride + (at - seen) as usize)?;
                seen = at;
                let reach = self.depth + self.bounds.ahead(problem, at as usize);
                if reach < self.floor {
                    break;
                }
                // Over a large alphabet, a narrow pass cannot afford to try every letter.
                if (at - node[0]) as usize > nearest.max(self.width.saturating_mul(HORIZON)) {
                    self.missed = self.missed.max(reach);
                    break;
                }
                if problem.step(node, at, child).is_none() {
                    continue;
                }
                // A letter that fits in before this one would make the rollercoaster longer.
                let letter = word.letters[at as usize];
                let fits = |(link, sibling): (&Link, &[u32])| {
                    last.is_some_and(|last| {
                        (last..letter).contains(&link.letter)
                            || (letter + 1..=last).contains(&link.letter)
                    }) && sibling.iter().zip(&child[..stride - 1]).all(|(a, b)| a < b)
                };
                let siblings =
                    links[eldest..].iter().zip(children[eldest * stride..].chunks_exact(stride));
                if siblings.take(SIBLINGS).any(fits) {
                    continue;
                }
                let advance =
                    child.iter().zip(&node[..stride - 1]).map(|(to, from)| (to - from) as usize);
                nearest = nearest.min(advance.sum());
                let index = u32::try_from(links.len())
                    .map_err(|_| Error::OutOfMemory { needed: usize::MAX })?;
                memory.push(keys, Key::new(problem, child, index))?;
                memory.push(links, Link { parent, letter })?;
                memory.extend(children, child)?;
            }
        }
        Ok(())
    }

    /// Bounds each child that passed the sieve, and drops those that fall below the floor.
    fn rate(&mut self) -> Result<()> {
        let problem = self.problem;
        let stride = problem.stride();
        let least = (self.floor + 1).saturating_sub(self.depth).max(1) as u32;
        self.rated.clear();
        for &key in &self.keys {
            self.meter.tick(&mut self.tally, 4 * self.bounds.cost(problem))?;
            let node = &self.children[key.index() * stride..][..stride];
            if problem.rule.accepts(state(node)) {
                self.found = Some((self.depth, self.links[key.index()]));
            }
            if let Some((ending, promise)) = self.bounds.rate(problem, node, least) {
                let bound = self.depth as u32 - 1 + ending;
                self.memory.push(&mut self.rated, Rated { key, bound, promise })?;
            }
        }
        Ok(())
    }

    /// Makes the next layer. If there is not room for all, up to half of it goes to the highest
    /// bounds, to lower what is proved, and the rest to the most promising, to raise what is found.
    fn select(&mut self) -> Result<()> {
        let Pass { rated, width, memory, .. } = self;
        if rated.len() > *width {
            let (_, middle, _) =
                rated.select_nth_unstable_by_key(*width / 2, |node| Reverse(node.bound));
            let cut = middle.bound;
            self.meter.tick(&mut self.tally, rated.len())?;
            // A promise is never negative, so its bits are in its order.
            let merit =
                |node: &Rated| Reverse(u64::from(node.bound > cut) << 63 | node.promise.to_bits());
            rated.select_nth_unstable_by_key(*width, merit);
            for left_out in rated.drain(*width..) {
                self.missed = self.missed.max(left_out.bound as usize);
            }
            self.meter.sort(rated, |node| node.key)?;
        }
        debug_assert!(rated.len() <= *width && rated.is_sorted_by_key(|node| node.key));
        let stride = self.problem.stride();
        self.layer.clear();
        for node in rated.iter() {
            self.meter.tick(&mut self.tally, stride)?;
            memory
                .extend(&mut self.layer, &self.children[node.key.index() * stride..][..stride])?;
            memory.push(&mut self.trail, self.links[node.key.index()])?;
        }
        memory.extend(&mut self.starts, &[self.trail.len()])
    }
}
