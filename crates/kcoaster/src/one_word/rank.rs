//! The ranks of the keys of one piece.

use crate::error::Result;
use crate::limits::memory;

/// Buffers for ranking, and the result.
#[derive(Default)]
pub struct Ranks {
    /// The rank of each key, from 0.
    pub of: Vec<u32>,
    /// For each rank, 0 if it occurs once; else a number of its own from `1..=repeated`.
    pub slot: Vec<u32>,
    pub repeated: usize,
    order: Vec<u64>,
}

/// The most bytes that ranking holds for each key.
pub const BYTES_PER_KEY: usize = 24;

impl Ranks {
    /// The number of distinct keys.
    pub fn sigma(&self) -> usize {
        self.slot.len()
    }

    #[inline(always)]
    pub fn assign(&mut self, keys: &[i64]) -> Result<()> {
        memory::resize(&mut self.of, keys.len(), 0)?;
        self.slot.clear();
        memory::reserve(&mut self.slot, keys.len())?;
        self.repeated = 0;
        let (low, high) = bounds(keys);
        match high.abs_diff(low) {
            span if span < 4 * keys.len() as u64 => self.by_tally(keys, low, span as usize),
            span => self.by_sort(keys, low, span),
        }
    }

    /// Gives the next rank to a key that occurs `times` times.
    fn push(slot: &mut Vec<u32>, repeated: &mut usize, times: usize) -> u32 {
        *repeated += usize::from(times > 1);
        slot.push(if times > 1 { *repeated as u32 } else { 0 });
        slot.len() as u32 - 1
    }

    fn by_tally(&mut self, keys: &[i64], low: i64, span: usize) -> Result<()> {
        self.order.clear();
        memory::resize(&mut self.order, span / 2 + 1, 0)?;
        let tallies: &mut [u32] = bytemuck::cast_slice_mut(&mut self.order);
        keys.iter().for_each(|key| tallies[key.abs_diff(low) as usize] += 1);
        for tally in tallies.iter_mut().filter(|tally| **tally > 0) {
            *tally = Self::push(&mut self.slot, &mut self.repeated, *tally as usize);
        }
        for (rank, key) in self.of.iter_mut().zip(keys) {
            *rank = tallies[key.abs_diff(low) as usize];
        }
        Ok(())
    }

    /// Sorts single words, the leading bits of a key above its position, and then settles the few
    /// keys that those bits do not tell apart.
    fn by_sort(&mut self, keys: &[i64], low: i64, span: u64) -> Result<()> {
        let bits = keys.len().ilog2() + 1;
        let lost = bits.saturating_sub(span.leading_zeros());
        memory::resize(&mut self.order, keys.len(), 0)?;
        for ((entry, key), i) in self.order.iter_mut().zip(keys).zip(0..) {
            *entry = key.abs_diff(low) >> lost << bits | i;
        }
        self.order.sort_unstable();
        let position = |entry: &u64| (entry & ((1 << bits) - 1)) as usize;
        let key = |entry: &u64| keys[position(entry)];
        for alike in self.order.chunk_by_mut(|a, b| a >> bits == b >> bits) {
            if lost > 0 && alike.len() > 1 {
                alike.sort_unstable_by_key(key);
            }
            for equal in alike.chunk_by(|a, b| lost == 0 || key(a) == key(b)) {
                let rank = Self::push(&mut self.slot, &mut self.repeated, equal.len());
                equal.iter().for_each(|entry| self.of[position(entry)] = rank);
            }
        }
        Ok(())
    }
}

/// The least and the greatest key.
#[inline(always)]
pub fn bounds(keys: &[i64]) -> (i64, i64) {
    keys.iter().fold((i64::MAX, i64::MIN), |(low, high), &key| (low.min(key), high.max(key)))
}
