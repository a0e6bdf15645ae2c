//! The first highest position of any range, in O(log n).

use std::ops::Range;

use crate::error::Result;
use crate::limits::memory;

/// Each tier has one position for this many of the tier below.
const FAN: usize = 16;

/// Tiers of positions. The lowest holds the first highest of each whole block of [`FAN`] values,
/// the next the first highest of each [`FAN`] of those, and so on.
#[derive(Default)]
pub(crate) struct RangeMax {
    tiers: Vec<Vec<u32>>,
}

impl RangeMax {
    /// For the positions below `len`, each of which has the height `rank`.
    pub fn new(len: usize, rank: impl Fn(usize) -> i64) -> Result<RangeMax> {
        let mut tiers: Vec<Vec<u32>> = Vec::new();
        let mut blocks = len / FAN;
        while blocks > 0 {
            let below = |i: usize| tiers.last().map_or(i, |tier| tier[i] as usize);
            let summit =
                |block: usize| first_of((block * FAN..).take(FAN).map(below), &rank) as u32;
            let mut tier = memory::with_capacity(blocks)?;
            tier.extend((0..blocks).map(summit));
            tiers.push(tier);
            blocks /= FAN;
        }
        Ok(RangeMax { tiers })
    }

    /// The first highest position of a range that is not empty.
    #[inline]
    pub fn first_highest(&self, range: Range<usize>, rank: impl Fn(usize) -> i64) -> usize {
        if range.len() < 2 * FAN {
            return first_of(range, &rank);
        }
        let (blocks, left, right) = split(range);
        first_of(left.chain([self.in_tier(0, blocks, &rank)]).chain(right), &rank)
    }

    fn in_tier(&self, tier: usize, range: Range<usize>, rank: &impl Fn(usize) -> i64) -> usize {
        let positions = |range: Range<usize>| self.tiers[tier][range].iter().map(|&it| it as usize);
        if range.len() < 2 * FAN {
            return first_of(positions(range), rank);
        }
        let (blocks, left, right) = split(range);
        let middle = self.in_tier(tier + 1, blocks, rank);
        first_of(positions(left).chain([middle]).chain(positions(right)), rank)
    }
}

/// The whole blocks within a range, and what is left before and after them.
fn split(range: Range<usize>) -> (Range<usize>, Range<usize>, Range<usize>) {
    let blocks = range.start.div_ceil(FAN)..range.end / FAN;
    (blocks.clone(), range.start..blocks.start * FAN, blocks.end * FAN..range.end)
}

#[inline]
fn first_of(mut positions: impl Iterator<Item = usize>, rank: &impl Fn(usize) -> i64) -> usize {
    let first = positions.next().expect("the range is not empty");
    let higher =
        |best: (usize, i64), at: usize| if rank(at) > best.1 { (at, rank(at)) } else { best };
    positions.fold((first, rank(first)), higher).0
}
