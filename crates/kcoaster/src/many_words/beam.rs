//! One pass of the search: layer by layer, keeping at most a given number of nodes in each.
//!
//! The pass remembers the greatest bound of the nodes that it had no room for. No rollercoaster
//! that it missed is longer, so a pass that found a longer one has missed nothing that matters.

use std::cmp::Reverse;

use super::best::Best;
use super::bounds::Bounds;
use super::dominance::{Key, Sieve};
use super::meter::{Claim, Meter};
use super::problem::{Problem, state};
use crate::error::{Error, Result};

/// How many of a node's earlier children each child is compared with.
const SIBLINGS: usize = 16;
/// The letters of the first word that a node always looks ahead, for each unit of width.
const HORIZON: usize = 32;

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
pub(super) struct Layers {
    nodes: Vec<u32>,
    starts: Vec<usize>,
    stride: usize,
    claim: Claim,
}

impl Layers {
    /// The nodes of `length` letters.
    pub fn get(&self, length: usize) -> &[u32] {
        &self.nodes[self.starts[length - 1] * self.stride..self.starts[length] * self.stride]
    }
}

pub(super) struct Beam<'a> {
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
    claim: Claim,
}

impl<'a> Beam<'a> {
    pub fn new(
        problem: &'a Problem,
        bounds: &'a Bounds,
        meter: &'a Meter,
        width: usize,
        floor: usize,
    ) -> Self {
        let (children, links, keys, rated, few, trail) = Default::default();
        Beam {
            problem,
            bounds,
            meter,
            width,
            floor,
            missed: 0,
            depth: 0,
            layer: problem.root(),
            children,
            links,
            keys,
            rated,
            few,
            child: problem.root(),
            sieve: Sieve::new(meter.claim("the search")),
            trail,
            starts: Vec::new(),
            found: None,
            tally: 0,
            claim: meter.claim("the search"),
        }
    }

    /// Runs the pass, and gives `best` what it finds, backwards, and proves, even if it is stopped.
    /// With `keep`, returns its layers if every longest rollercoaster has a dominating node in each.
    /// Once `weary` says so, the pass gives up on the nodes that remain.
    pub fn run(
        mut self,
        best: &mut Best,
        keep: bool,
        weary: &dyn Fn() -> bool,
    ) -> Result<Option<Layers>> {
        let (claim, stride) = (self.meter.claim("the search"), self.problem.stride());
        let mut layers = keep.then(|| Layers { nodes: vec![], starts: vec![], stride, claim });
        let outcome = self.descend(best, &mut layers, weary);
        if let Some((length, last)) = self.found.filter(|found| found.0 > best.len()) {
            let parent = |&(depth, link): &(usize, Link)| {
                let start = self.starts[depth.checked_sub(2)?];
                Some((depth - 1, self.trail[start + link.parent as usize]))
            };
            best.improve(std::iter::successors(Some((length, last)), parent).map(|s| s.1.letter));
        }
        outcome?;
        let complete = self.missed < best.len().max(self.problem.rule.k);
        Ok(layers.filter(|_| complete).map(|layers| Layers { starts: self.starts, ..layers }))
    }

    fn descend(
        &mut self,
        best: &Best,
        layers: &mut Option<Layers>,
        weary: &dyn Fn() -> bool,
    ) -> Result<()> {
        self.claim.extend(&mut self.starts, &[0])?;
        while !self.layer.is_empty() {
            self.expand()?;
            self.depth += 1;
            self.meter.sort(&mut self.keys, |&key| key)?;
            // Once the pass cannot be the last, a thorough sieve does not repay its cost.
            let blocks = if self.missed > self.floor { 4 } else { 64 };
            self.sieve.run(self.problem, &self.children, &mut self.keys, blocks)?;
            self.rate()?;
            self.select()?;

            let found = self.found.map_or(0, |found| found.0).max(best.len());
            let reach = self.rated.iter().fold(found, |reach, node| reach.max(node.bound as usize));
            best.prove(reach.max(self.missed));
            if !self.layer.is_empty() && weary() {
                self.missed = self.missed.max(reach);
                self.layer.clear();
            }
            layers.take_if(|_| self.missed >= reach.max(self.problem.rule.k));
            if let Some(Layers { nodes, claim, .. }) = layers {
                claim.extend(nodes, &self.layer)?;
            }
        }
        Ok(())
    }

    /// Makes the children of every node in the layer.
    fn expand(&mut self) -> Result<()> {
        let Beam { problem, children, links, keys, child, claim, .. } = self;
        let (word, stride) = (&problem.words[0], problem.stride());
        children.clear();
        links.clear();
        keys.clear();
        for (parent, node) in (0..).zip(self.layer.chunks_exact(stride)) {
            let (eldest, last) = (links.len(), problem.last(node));
            let (mut nearest, mut seen) = (usize::MAX, node[0]);
            for at in word.openings(node[0], &mut self.few) {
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
                claim.extend(keys, &[Key::new(problem, child, index)])?;
                claim.extend(links, &[Link { parent, letter }])?;
                claim.extend(children, child)?;
            }
        }
        Ok(())
    }

    /// Bounds each child that passed the sieve, and drops those that fall below the floor.
    fn rate(&mut self) -> Result<()> {
        let (problem, stride) = (self.problem, self.problem.stride());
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
                self.claim.extend(&mut self.rated, &[Rated { key, bound, promise }])?;
            }
        }
        Ok(())
    }

    /// Makes the next layer. If there is not room for all, up to half of it goes to the highest
    /// bounds, to lower what is proved, and the rest to the most promising, to raise what is found.
    fn select(&mut self) -> Result<()> {
        let Beam { rated, width, claim, .. } = self;
        if rated.len() > *width {
            let cut =
                rated.select_nth_unstable_by_key(*width / 2, |node| Reverse(node.bound)).1.bound;
            self.meter.tick(&mut self.tally, rated.len())?;
            // A promise is never negative, so its bits are in its order.
            let merit =
                |node: &Rated| Reverse(u64::from(node.bound > cut) << 63 | node.promise.to_bits());
            rated.select_nth_unstable_by_key(*width, merit);
            self.missed =
                rated.drain(*width..).fold(self.missed, |most, node| most.max(node.bound as usize));
            self.meter.sort(rated, |node| node.key)?;
        }
        let stride = self.problem.stride();
        self.layer.clear();
        for node in rated.iter() {
            self.meter.tick(&mut self.tally, stride)?;
            claim.extend(&mut self.layer, &self.children[node.key.index() * stride..][..stride])?;
            claim.extend(&mut self.trail, &[self.links[node.key.index()]])?;
        }
        claim.extend(&mut self.starts, &[self.trail.len()])
    }
}
