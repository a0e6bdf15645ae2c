//! What is known of keys before they are sorted.

use super::tree::{SMALL_LEAVES, SMALL_NODES};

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
