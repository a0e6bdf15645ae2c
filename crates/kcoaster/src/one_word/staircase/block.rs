//! The order of the letters in one block, and their places among the steps.

use std::hint::select_unpredictable as select;

use fearless_simd::Level;

use super::layout::{GREATER, Layout, RowBuffer, SMALLER, grow, orient};
use super::rank::Repeats;
use super::sort;
use super::stairs::{Staircase, Staircases};
use super::tree::{SMALL_LEAVES, SMALL_NODES};
use crate::error::Result;
use crate::limits::Reservation;

/// Looking for repeats pays when a block has this many entries for each distinct key.
const ENTRIES_PER_LEAF: usize = 2;

/// The distinct keys of a block are its *leaves*. While it is scored, each side keeps them and their
/// latest rows past its steps, by rank.
#[derive(Default)]
pub struct Block {
    pub leaves: usize,
    /// Their keys, ascending.
    pub keys: Vec<i64>,
    /// For each entry, the index of its key.
    pub ranks: Vec<u32>,
    /// For each entry, what its letters add to a cell.
    pub gains: Vec<u32>,
    pub sides: [Places; 2],
    scratch: RowBuffer,
    repeats: Option<Box<Repeats>>,
    /// Whether the last block had many repeats, as the next will then have too.
    expects_repeats: bool,
}

/// How the leaves fall among the steps of one side.
#[derive(Default)]
pub struct Places {
    /// The first step that is not below all leaves.
    pub first: usize,
    /// For each leaf, at the index of its row.
    pub sources: Vec<Sources>,
    /// The rows of the leaves and of the steps from `first` on, by key. A leaf comes before its own old
    /// step, which then raises nothing.
    pub order: Vec<u32>,
}

/// The rows of a staircase's buffer that the next row of a leaf is made from.
#[derive(Clone, Copy, Default)]
pub struct Sources {
    /// The last step below the leaf.
    pub below: u32,
    /// Its latest row. Until it has one, the last step that is not above it.
    pub latest: u32,
}

/// The row of the least leaf on a side. Fork `b` of the [small tree](super::tree) has row `steps + b`,
/// and a leaf shares the row of the fork before it or of the one after it.
#[inline(always)]
pub fn first_leaf(steps: usize, side: usize) -> usize {
    steps + usize::from(side == SMALLER)
}

impl Block {
    /// Makes a block of the first `len` of `keys`, and returns its length. If it `may_run_on`, and
    /// the letters repeat, it takes as many as make [`SMALL_LEAVES`] leaves instead.
    pub fn rank(
        &mut self,
        simd: Level,
        memory: &Reservation,
        keys: &[i64],
        mut len: usize,
        may_run_on: bool,
    ) -> Result<usize> {
        let Block { keys: sorted, ranks, scratch, .. } = self;
        grow(memory, ranks, keys.len())?;
        grow(memory, sorted, len)?;
        if self.expects_repeats && may_run_on {
            let repeats = self.repeats.get_or_insert_with(|| Box::new(Repeats::new()));
            let listed;
            (len, listed) = repeats.list(keys, ranks);
            let mut listed_ranks = [0; SMALL_NODES];
            let listed = &repeats.listed[..listed];
            self.leaves = sort::rank(simd, (scratch, memory), listed, &mut listed_ranks, sorted)?;
            for rank in &mut ranks[..len] {
                *rank = listed_ranks[usize::from(*rank as u8)];
            }
        } else {
            self.leaves = sort::rank(simd, (scratch, memory), &keys[..len], ranks, sorted)?;
        }
        self.expects_repeats = len >= SMALL_LEAVES && len >= self.leaves * ENTRIES_PER_LEAF;
        Ok(len)
    }

    /// Works out the gains. `swept` has the letters before each entry, and then after the last.
    pub fn weigh(&mut self, memory: &Reservation, layout: Layout, swept: &[u32]) -> Result<()> {
        let entries = swept.len() - 1;
        self.gains.clear();
        memory.reserve(&mut self.gains, entries)?;
        if layout.rule.strict {
            self.gains.resize(entries, layout.unit());
        } else {
            let shift = layout.unit().ilog2();
            self.gains.extend(
                swept[1..].iter().zip(swept).map(|(after, before)| (after - before) << shift),
            );
        }
        Ok(())
    }

    /// Makes `room` for that many leaves past the steps of both sides, puts them there, and finds
    /// their places.
    pub fn place(
        &mut self,
        memory: &Reservation,
        stairs: &mut Staircases,
        room: usize,
    ) -> Result<()> {
        let keys = &self.keys[..self.leaves];
        for (side, (stair, places)) in stairs.sides.iter_mut().zip(&mut self.sides).enumerate() {
            let first = first_leaf(stair.len, side);
            stair.grow(&stairs.memory, stairs.layout, stair.len + room + 1)?;
            for (slot, &key) in stair.keys[first..].iter_mut().zip(keys) {
                *slot = orient(side, key);
            }
            let lowest = stair.keys[first].min(stair.keys[first + keys.len() - 1]);
            places.first = 1 + stair.below(lowest);
            grow(memory, &mut places.sources, stair.len + room + 1)?;
            grow(memory, &mut places.order, stair.len + keys.len() - places.first)?;
        }
        // A step of a merge waits for the one before, so two take no longer than one.
        let [greater, smaller] = &mut self.sides;
        let mut greater = Placing::new(&stairs.sides[GREATER], GREATER, keys.len(), greater);
        let mut smaller = Placing::new(&stairs.sides[SMALLER], SMALLER, keys.len(), smaller);
        while greater.advance() && smaller.advance() {}
        greater.finish();
        smaller.finish();
        Ok(())
    }
}

/// A merge of the keys of leaves and steps, with no branch on their order.
struct Placing<'a> {
    /// Those of the steps, and then those of the leaves.
    keys: &'a [i64],
    steps: usize,
    side: usize,
    /// The rows of the next step and the next leaf.
    step: usize,
    leaf: usize,
    sources: &'a mut [Sources],
    order: &'a mut [u32],
    placed: usize,
}

impl<'a> Placing<'a> {
    #[inline(always)]
    fn new(
        stair: &'a Staircase,
        side: usize,
        leaves: usize,
        places: &'a mut Places,
    ) -> Placing<'a> {
        let keys = &stair.keys[..first_leaf(stair.len, side) + leaves];
        Placing {
            keys,
            steps: stair.len.min(keys.len()),
            step: places.first,
            side,
            leaf: if side == GREATER { keys.len() - 1 } else { keys.len() - leaves },
            sources: &mut places.sources[..keys.len()],
            order: &mut places.order[..stair.len + leaves - places.first],
            placed: 0,
        }
    }

    /// Passes one leaf or step, unless the leaves or the steps have run out.
    #[inline(always)]
    fn advance(&mut self) -> bool {
        let Placing { keys, step, leaf, .. } = *self;
        if step >= self.steps || leaf >= keys.len() || (self.side == GREATER && leaf < self.steps) {
            return false;
        }
        let is_step = keys[step] < keys[leaf];
        let below = step as u32 - 1;
        self.sources[leaf] =
            Sources { below, latest: select(keys[step] == keys[leaf], step as u32, below) };
        self.order[self.placed] = select(is_step, step, leaf) as u32;
        self.placed += 1;
        self.step += usize::from(is_step);
        let passed = usize::from(!is_step);
        self.leaf = if self.side == GREATER { leaf - passed } else { leaf + passed };
        true
    }

    #[inline(always)]
    fn finish(mut self) {
        while self.advance() {}
        let below = self.step as u32 - 1;
        let leaves = if self.side == GREATER {
            self.steps..self.leaf + 1
        } else {
            self.leaf..self.keys.len()
        };
        self.sources[leaves.clone()].fill(Sources { below, latest: below });
        // What is left is all steps, or all leaves.
        let rows = if leaves.is_empty() { self.step..self.steps } else { leaves.clone() };
        let rest = &mut self.order[self.placed..];
        for (slot, row) in rest.iter_mut().zip(rows) {
            *slot = row as u32;
        }
        if self.side == GREATER && !leaves.is_empty() {
            rest.reverse();
        }
    }
}
