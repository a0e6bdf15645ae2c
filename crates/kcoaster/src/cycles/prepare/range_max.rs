//! The first highest position of any range, in O(log n).

use std::hint::select_unpredictable as select;
use std::ops::Range;

use crate::error::Result;
use crate::limits::memory;

/// Each tier has one entry for a *block* of this many of the tier below. An offset within a block
/// then takes half a byte.
const FAN: usize = 16;
const OFFSET_BITS: u32 = FAN.ilog2();

/// A position and its height.
type Summit = (usize, i64);

/// For heights that are `keys`, each exclusive-ored with `flip`.
pub(crate) struct RangeMax {
    flip: i64,
    /// The [`offsets`] of the keys.
    offsets: Vec<u8>,
    tiers: Vec<Tier>,
}

/// The first highest of each block of the tier below, and the [`offsets`] of those.
struct Tier {
    positions: Vec<u32>,
    keys: Vec<i64>,
    offsets: Vec<u8>,
}

impl RangeMax {
    pub fn new(keys: &[i64], flip: i64) -> Result<RangeMax> {
        let mut all = RangeMax { flip, offsets: offsets(keys, flip)?, tiers: Vec::new() };
        loop {
            let below = all.tiers.last();
            let (keys, known) = below.map_or((keys, &all.offsets), |it| (&it.keys, &it.offsets));
            let blocks = keys.len() / FAN;
            if blocks == 0 {
                return Ok(all);
            }
            let (mut positions, mut highest) =
                (memory::with_capacity(blocks)?, memory::with_capacity(blocks)?);
            for at in (0..blocks).map(|block| from(known, block * FAN)) {
                positions.push(below.map_or(at as u32, |it| it.positions[at]));
                highest.push(keys[at]);
            }
            all.tiers.push(Tier { positions, offsets: offsets(&highest, flip)?, keys: highest });
        }
    }

    /// The first highest position of a range that is not empty, among the same keys.
    #[inline]
    pub fn first_highest(&self, keys: &[i64], range: Range<usize>) -> usize {
        self.search(keys, &self.offsets, &self.tiers, range, |at| at).0
    }

    /// The range has a part of a block at each end, and whole blocks between, which `above` knows.
    #[inline(always)]
    fn search(
        &self,
        keys: &[i64],
        offsets: &[u8],
        above: &[Tier],
        Range { start, end }: Range<usize>,
        position: impl Fn(usize) -> usize,
    ) -> Summit {
        let summit = |at: usize| (position(at), keys[at] ^ self.flip);
        let (first, last) = (start / FAN, (end - 1) / FAN);
        if first == last {
            let heights = (start..).zip(keys[start..end].iter().map(|key| key ^ self.flip));
            return summit(heights.fold((start, i64::MIN), higher).0);
        }
        let mut best = summit(from(offsets, start));
        if last > first + 1 {
            best = higher(best, self.in_tier(above, first + 1..last));
        }
        higher(best, summit(up_to(offsets, end - 1)))
    }

    fn in_tier(&self, tiers: &[Tier], range: Range<usize>) -> Summit {
        let Tier { positions, keys, offsets } = &tiers[0];
        self.search(keys, offsets, &tiers[1..], range, |at| positions[at] as usize)
    }
}

#[inline(always)]
fn higher(earlier: Summit, later: Summit) -> Summit {
    select(later.1 > earlier.1, later, earlier)
}

/// For each entry, where the first highest of its block lies: in the low half of a byte that of the
/// entries up to it, and in the high half that of those from it on.
fn offsets(keys: &[i64], flip: i64) -> Result<Vec<u8>> {
    let mut all = memory::filled(keys.len(), 0)?;
    for (keys, offsets) in keys.chunks(FAN).zip(all.chunks_mut(FAN)) {
        let (mut before, mut after) = ((0, i64::MIN), (0, i64::MIN));
        for (early, late) in (0..keys.len()).zip((0..keys.len()).rev()) {
            before = higher(before, (early, keys[early] ^ flip));
            after = higher((late, keys[late] ^ flip), after);
            offsets[early] |= before.0 as u8;
            offsets[late] |= (after.0 as u8) << OFFSET_BITS;
        }
    }
    Ok(all)
}

#[inline(always)]
fn up_to(offsets: &[u8], at: usize) -> usize {
    at - at % FAN + usize::from(offsets[at]) % FAN
}

#[inline(always)]
fn from(offsets: &[u8], at: usize) -> usize {
    at - at % FAN + usize::from(offsets[at] >> OFFSET_BITS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_first_of_the_highest() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (len, levels) in [(1, 1), (16, 2), (300, 3), (9000, 40), (9000, 1 << 20)] {
            let keys: Vec<i64> = (0..len).map(|_| i64::MIN + rng.i64(0..levels)).collect();
            for flip in [0, !0] {
                let ranges = RangeMax::new(&keys, flip).unwrap();
                for _ in 0..500 {
                    let start = rng.usize(..len);
                    let end = start + 1 + (rng.usize(..len - start) >> rng.u32(..10));
                    let expected = (start..end).rev().max_by_key(|&at| keys[at] ^ flip);
                    assert_eq!(Some(ranges.first_highest(&keys, start..end)), expected);
                }
            }
        }
    }
}
