//! The order of the letters in one block.

use fearless_simd::{Level, dispatch};

use super::layout::grow;
use super::rank::{self, Repeats};
use super::tree::{SMALL_LEAVES, SMALL_NODES};
use crate::error::Result;
use crate::limits::Reservation;

/// Looking for repeats pays when more than one entry in this many is one.
const ENTRIES_PER_REPEAT: usize = 8;

#[derive(Default)]
pub struct Block {
    /// The number of distinct keys.
    pub leaves: usize,
    /// Those keys, ascending.
    pub keys: Vec<i64>,
    /// For each entry, the index of its key.
    pub ranks: Vec<u32>,
    /// Room to sort keys with their entries.
    pairs: Vec<[i64; 2]>,
    repeats: Option<Box<Repeats>>,
    /// Whether the last small block had many repeats, as the next will then have too.
    expects_repeats: bool,
}

impl Block {
    /// Makes a small block of the first entries of `keys`, and returns how many it took.
    pub fn rank_small(&mut self, simd: Level, memory: &Reservation, keys: &[i64]) -> Result<usize> {
        let mut len = keys.len().min(SMALL_LEAVES);
        self.make_room(memory, keys.len(), len)?;
        let Block { keys: sorted, ranks, pairs, .. } = self;
        let mut sort = |keys: &[i64], ranks: &mut [u32]| {
            dispatch!(simd, simd => rank::by_counting(simd, keys, ranks, sorted))
                .unwrap_or_else(|| rank::by_sorting(keys, ranks, sorted, pairs))
        };
        if self.expects_repeats {
            let repeats = self.repeats.get_or_insert_with(|| Box::new(Repeats::new()));
            let listed;
            (len, listed) = repeats.list(keys, ranks);
            let mut listed_ranks = [0; SMALL_NODES];
            self.leaves = sort(&repeats.listed[..listed], &mut listed_ranks);
            for rank in &mut ranks[..len] {
                *rank = listed_ranks[usize::from(*rank as u8)];
            }
        } else {
            self.leaves = sort(&keys[..len], ranks);
        }
        self.expects_repeats = len - self.leaves > len / ENTRIES_PER_REPEAT;
        Ok(len)
    }

    /// Makes a block of all of `keys`.
    pub fn rank_large(&mut self, memory: &Reservation, keys: &[i64]) -> Result<()> {
        self.make_room(memory, keys.len(), keys.len())?;
        self.leaves = rank::by_sorting(keys, &mut self.ranks, &mut self.keys, &mut self.pairs);
        Ok(())
    }

    fn make_room(&mut self, memory: &Reservation, entries: usize, leaves: usize) -> Result<()> {
        grow(memory, &mut self.ranks, entries)?;
        grow(memory, &mut self.keys, leaves)?;
        grow(memory, &mut self.pairs, leaves)
    }
}
