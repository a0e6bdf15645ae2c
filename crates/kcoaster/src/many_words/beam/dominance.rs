//! Removes the nodes of a layer that another makes redundant.
//!
//! A node *dominates* one with the same last letter and direction when it has used up no more of
//! any word and its run has at least as many levels: whatever finishes the other finishes it too.
//! Missing a dominated node costs only time, so the sieve trades completeness for linear time.
//!
//! Of the points (1, 4), (2, 2) and (3, 3), the second dominates the third. To find that quickly,
//! the sieve keeps a bit set for each axis and value: the points that do not exceed it. For (3, 3)
//! the first axis gives {first, second} among the earlier points, and the second axis {second}.
//! The intersection is not empty, so the point is dropped.

use crate::error::Result;
use crate::limits::Reservation;
use crate::many_words::problem::{Node, Problem, state};

/// A group up to this size is compared pair by pair.
const FEW: usize = 12;
/// The nodes in a block, one bit each.
const BLOCK: usize = 512;
/// The most distinct values of a coordinate that a block tells apart.
const STEPS: u32 = 256;
/// Rising, falling, and before the first run.
const DIRECTIONS: u64 = 3;
/// 2^32 over the golden ratio, as in Fibonacci hashing.
const HASH_MULTIPLIER: u32 = 0x9e37_79b9;

type Bits = [u64; BLOCK / 64];

/// A node's place in the order of a layer, in which a node comes after those that dominate it: by
/// last letter, direction, position in the first word, and the sum of the rest. A hash brings
/// copies together, and the node's index comes last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u128);

impl Key {
    #[inline]
    pub fn new(problem: &Problem, node: &Node, index: u32) -> Key {
        let word = &problem.words[0];
        let at = node[0] as usize - 1;
        let rank = word.ranks[at];
        let count = word.places(word.letters[at]).len();
        // Each letter has a range of numbers: its places in the first word, once for each direction.
        let group = DIRECTIONS * (word.place(at) as u64 - rank as u64);
        let major = group + direction(problem, node) as u64 * count as u64 + rank as u64;
        let rest = node[1..node.len() - 1].iter().map(|&used| u64::from(used)).sum::<u64>();
        let sum = (rest + u64::from(shortfall(problem, node))).min(i32::MAX as u64);
        let hash = node
            .iter()
            .fold(0u32, |hash, &x| (hash.rotate_left(5) ^ x).wrapping_mul(HASH_MULTIPLIER));
        Key(u128::from(major << 31 | sum) << 64 | u128::from(hash) << 32 | u128::from(index))
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

/// 0 for rising, 1 for falling, and 2 before the first run.
#[inline]
fn direction(problem: &Problem, node: &Node) -> usize {
    let rule = problem.rule;
    let state = state(node);
    usize::from(!rule.is_rising(state)) + usize::from(state == rule.start())
}

/// Among the nodes of one direction, less for a run with more levels.
#[inline]
fn shortfall(problem: &Problem, node: &Node) -> u32 {
    (problem.rule.ring() - state(node)) as u32
}

/// Scratch space, all on one memory.
pub struct Sieve {
    /// The coordinates of a group's nodes, smaller being better: how many of the last letter each
    /// word but the first has used up, and the shortfall.
    points: Vec<u32>,
    axes: Vec<Axis>,
    /// For each recent block, axis and value, the block's nodes that do not exceed the value.
    tables: Vec<Bits>,
    pending: Vec<usize>,
    tally: usize,
    memory: Reservation,
}

#[derive(Clone, Copy)]
struct Axis {
    least: u32,
    most: u32,
    shift: u32,
    /// Where this axis begins in the table of a block.
    offset: usize,
}

impl Axis {
    /// Nodes are filed rounded up and looked up rounded down, so a hit is always true.
    #[inline]
    fn slot(&self, value: u32, round_up: bool) -> usize {
        let slack = if round_up { (1 << self.shift) - 1 } else { 0 };
        self.offset + ((u64::from(value - self.least) + slack) >> self.shift) as usize
    }
}

impl Sieve {
    pub fn new(memory: Reservation) -> Sieve {
        Sieve {
            points: Vec::new(),
            axes: Vec::new(),
            tables: Vec::new(),
            pending: Vec::new(),
            tally: 0,
            memory,
        }
    }

    /// Drops copies and dominated nodes from the sorted `keys` of `nodes`. Each node is compared
    /// with those in the `depth` blocks before it.
    pub fn run(
        &mut self,
        problem: &Problem,
        nodes: &[u32],
        keys: &mut Vec<Key>,
        depth: usize,
    ) -> Result<()> {
        let stride = problem.stride();
        let node = |key: &Key| &nodes[key.index() * stride..][..stride];
        let group = |node: &Node| (problem.last(node), direction(problem, node));
        debug_assert!(keys.is_sorted());
        let mut read = 0;
        let mut kept = 0;
        while read < keys.len() {
            let first = kept;
            let this = group(node(&keys[read]));
            self.points.clear();
            while let Some(&key) = keys.get(read).filter(|key| group(node(key)) == this) {
                self.memory.meter().tick(&mut self.tally, 4 * stride)?;
                read += 1;
                let twin = keys[first..kept].last().filter(|last| last.0 >> 32 == key.0 >> 32);
                if twin.is_some_and(|twin| node(twin).iter().eq(node(&key))) {
                    continue;
                }
                keys[kept] = key;
                kept += 1;
                for (word, &used) in problem.words.iter().zip(node(&key)).skip(1) {
                    self.memory.push(&mut self.points, word.ranks[used as usize - 1])?;
                }
                self.memory.push(&mut self.points, shortfall(problem, node(&key)))?;
            }
            let group = &mut keys[first..kept];
            let survivors = match group.len() {
                ..=FEW => self.pairwise(group),
                _ => self.blockwise(group, depth)?,
            };
            kept = first + survivors;
        }
        keys.truncate(kept);
        Ok(())
    }

    /// Moves the survivors of a group to its front, and returns their number.
    fn pairwise(&self, group: &mut [Key]) -> usize {
        let points = self.points.chunks_exact(self.points.len() / group.len());
        let mut kept = 0;
        for (at, point) in points.clone().enumerate() {
            if !points.clone().take(at).any(|other| other.iter().zip(point).all(|(a, b)| a <= b)) {
                group[kept] = group[at];
                kept += 1;
            }
        }
        kept
    }

    /// As [`pairwise`](Sieve::pairwise), against a block of nodes at a time: the nodes that dominate
    /// a point are the intersection of one set for each axis.
    fn blockwise(&mut self, group: &mut [Key], depth: usize) -> Result<usize> {
        let Sieve { points, axes, tables, pending, tally, memory } = self;
        let dimensions = points.len() / group.len();
        let point = |at: usize| &points[at * dimensions..][..dimensions];
        axes.clear();
        for &value in point(0) {
            memory.push(axes, Axis { least: value, most: value, shift: 0, offset: 0 })?;
        }
        for point in points.chunks_exact(dimensions) {
            for (axis, &value) in axes.iter_mut().zip(point) {
                axis.least = axis.least.min(value);
                axis.most = axis.most.max(value);
            }
        }
        let mut size = 0;
        for axis in axes.iter_mut() {
            axis.shift = u32::BITS - ((axis.most - axis.least) / STEPS).leading_zeros();
            axis.offset = size;
            size = axis.slot(axis.most, true) + 1;
        }
        let dominated = |table: &[Bits], at: usize, mut bits: Bits| {
            axes.iter().zip(point(at)).all(|(axis, &value)| {
                let set = &table[axis.slot(value, false)];
                bits = std::array::from_fn(|word| bits[word] & set[word]);
                bits.iter().fold(0, |any, word| any | word) != 0
            })
        };

        let mut blocks: usize = 0;
        let mut kept = 0;
        pending.clear();
        for at in 0..group.len() {
            memory.meter().tick(tally, 4 * blocks.min(depth) + dimensions)?;
            let mut recent = (blocks.saturating_sub(depth)..blocks).rev();
            if !recent.any(|block| dominated(&tables[block % depth * size..], at, [!0; BLOCK / 64]))
            {
                memory.push(pending, at)?;
            }
            if pending.len() < BLOCK && at + 1 < group.len() {
                continue;
            }
            // A block is full. File it in place of the oldest, and then sieve it against itself.
            let start = blocks % depth * size;
            while tables.len() < start + size {
                memory.push(tables, Bits::default())?;
            }
            let table = &mut tables[start..start + size];
            table.fill(Bits::default());
            for (bit, &at) in pending.iter().enumerate() {
                for (axis, &value) in axes.iter().zip(point(at)) {
                    table[axis.slot(value, true)][bit / 64] |= 1 << (bit % 64);
                }
            }
            for axis in axes.iter() {
                let mut below = Bits::default();
                for set in &mut table[axis.offset..=axis.slot(axis.most, true)] {
                    below = std::array::from_fn(|word| below[word] | set[word]);
                    *set = below;
                }
            }
            let mut earlier = Bits::default();
            for (bit, at) in pending.drain(..).enumerate() {
                if !dominated(table, at, earlier) {
                    group[kept] = group[at];
                    kept += 1;
                    earlier[bit / 64] |= 1 << (bit % 64);
                }
            }
            blocks += 1;
        }
        Ok(kept)
    }
}
