//! Sorting the keys of a block.

use std::hint::black_box;

use fearless_simd::{Select, Simd, SimdBase};

use super::tree::{SMALL_LEAVES, SMALL_NODES};
use crate::tuning::is_avx512;

/// The vectors of keys that are ranked at a time, in registers.
const VECTORS: usize = 4;
/// The slots of [`Repeats`], as a power of two.
const SLOT_BITS: u32 = 12;
/// 2^64 over the golden ratio, which spreads keys evenly over the high bits.
const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// A number below 2^`bits` that equal keys share.
#[inline(always)]
pub fn hash(key: i64, bits: u32) -> usize {
    ((key as u64).wrapping_mul(HASH_FACTOR) >> (u64::BITS - bits)) as usize
}

/// The least and the greatest key.
#[inline(always)]
pub fn bounds(keys: impl Iterator<Item = i64>) -> (i64, i64) {
    // A plain loop is sure to be compiled for the caller's instruction set, where `fold` is not.
    let mut least = i64::MAX;
    let mut greatest = i64::MIN;
    for key in keys {
        least = least.min(key);
        greatest = greatest.max(key);
    }
    (least, greatest)
}

/// Spots repeated keys, so that a small block can be as long as its leaves allow.
///
/// It is a cache, and not a set: a key that was pushed out is listed again. That only ends the
/// block a little early, and so there is neither probing nor clearing.
pub struct Repeats {
    /// For each hash, a place in `listed` where its key may be.
    slots: [u8; 1 << SLOT_BITS],
    pub listed: [i64; SMALL_NODES],
}

impl Repeats {
    pub fn new() -> Repeats {
        Repeats { slots: [0; 1 << SLOT_BITS], listed: [0; SMALL_NODES] }
    }

    /// Lists keys until a small block is full, and notes in `places` where each stands in the list.
    /// Returns the number of keys read, and the number listed.
    pub fn list(&mut self, keys: &[i64], places: &mut [u32]) -> (usize, usize) {
        let mut listed = 0u8;
        for (read, (&key, place)) in keys.iter().zip(places).enumerate() {
            let slot = &mut self.slots[hash(key, SLOT_BITS)];
            if (*slot >= listed) | (self.listed[usize::from(*slot)] != key) {
                if usize::from(listed) == SMALL_LEAVES {
                    return (read, SMALL_LEAVES);
                }
                self.listed[usize::from(listed)] = key;
                *slot = listed;
                listed += 1;
            }
            *place = (*slot).into();
        }
        (keys.len(), listed.into())
    }
}

/// Ranks the keys of a small block by counting, for each, the keys below it. That beats any sort at
/// this size, as it is all vector comparisons.
///
/// Writes the distinct keys to `sorted` and returns their number. It compares the leading 32 bits
/// of the keys' range, and returns `None` if those fail to tell two keys apart.
#[inline(always)]
pub fn by_counting<S: Simd>(
    simd: S,
    keys: &[i64],
    ranks: &mut [u32],
    sorted: &mut [i64],
) -> Option<usize> {
    debug_assert!(keys.len() <= SMALL_LEAVES);
    let (least, greatest) = bounds(keys.iter().copied());
    let lost = u32::BITS.saturating_sub(greatest.abs_diff(least).leading_zeros());
    let mut leading = [0; SMALL_NODES];
    for (bits, key) in leading.iter_mut().zip(keys) {
        *bits = (key.wrapping_sub(least) as u64 >> lost) as i32 ^ i32::MIN;
    }

    let lanes = S::i32s::LEN;
    // A known 1 would turn each masked addition into two instructions.
    let one = S::i32s::splat(simd, if is_avx512(simd) { black_box(1) } else { 1 });
    let mut counts = [0; SMALL_NODES];
    for first in (0..keys.len()).step_by(VECTORS * lanes) {
        let mut ours = [S::i32s::splat(simd, 0); VECTORS];
        let mut below = ours;
        for (i, vector) in ours.iter_mut().enumerate() {
            *vector = S::i32s::from_slice(simd, &leading[first + i * lanes..][..lanes]);
        }
        for &other in &leading[..keys.len()] {
            for (count, vector) in below.iter_mut().zip(ours) {
                *count = vector.simd_gt(other).select(*count + one, *count);
            }
        }
        for (i, count) in below.iter().enumerate() {
            count.store_slice(&mut counts[first + i * lanes..][..lanes]);
        }
    }

    // Equal keys have equal counts, and leave a gap after them, which the ranks close.
    let counts = &counts[..keys.len()];
    let mut rank_of_count = [0u8; SMALL_NODES];
    for &count in counts {
        rank_of_count[usize::from(count as u8)] = 1;
    }
    let mut distinct = 0;
    for rank in &mut rank_of_count[..keys.len()] {
        distinct += std::mem::replace(rank, distinct);
    }
    for ((rank, &count), &key) in ranks.iter_mut().zip(counts).zip(keys) {
        *rank = rank_of_count[usize::from(count as u8)].into();
        sorted[*rank as usize] = key;
    }
    let is_exact = lost == 0
        || usize::from(distinct) == keys.len()
        || keys.iter().zip(ranks).all(|(&key, rank)| sorted[*rank as usize] == key);
    is_exact.then_some(distinct.into())
}

/// As [`by_counting`], for any keys. `pairs` has room for one for each.
pub fn by_sorting(
    keys: &[i64],
    ranks: &mut [u32],
    sorted: &mut [i64],
    pairs: &mut [[i64; 2]],
) -> usize {
    let pairs = &mut pairs[..keys.len()];
    for (entry, (pair, &key)) in pairs.iter_mut().zip(keys).enumerate() {
        *pair = [key, entry as i64];
    }
    pairs.sort_unstable_by_key(|&[key, _]| key);
    let mut distinct = 0;
    for equal in pairs.chunk_by(|a, b| a[0] == b[0]) {
        for &[key, entry] in equal {
            sorted[distinct] = key;
            ranks[entry as usize] = distinct as u32;
        }
        distinct += 1;
    }
    distinct
}
