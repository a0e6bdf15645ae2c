//! Running sums of a series, for the mean and the variance of any stretch in O(1).
//!
//! A long stretch is read from a coarse table. That blurs its edges by a fraction of its length,
//! and keeps the reads of one stretch after another within the cache.

use crate::error::Result;
use crate::limits::memory;

/// Each table has one entry for 2 to the power of this many of the table before it.
const TIER_BITS: u32 = 2;
/// A stretch spans at least this many cells of the table that it is read from, or of the finest.
const LEAST_CELLS: f64 = 2.0;
/// Places are counted in units of 2 to the minus this of a cell.
const FRACTION_BITS: u32 = 24;
const UNITS: f64 = (1 << FRACTION_BITS) as f64;

/// The sum of some values, and that of their squares.
pub(crate) type Sum = [f64; 2];

/// `tiers[0][i]` sums the first `i` values. The value at position `i` fills the places from
/// `i - 0.5` to `i + 0.5`.
pub(crate) struct Sums {
    tiers: Vec<Vec<Sum>>,
}

impl Sums {
    pub fn new(values: &[f64]) -> Result<Sums> {
        let (mut finest, mut sum) = (memory::with_capacity(values.len() + 1)?, [0.0; 2]);
        finest.push(sum);
        finest.extend(values.iter().map(|value| {
            sum = [sum[0] + value, sum[1] + value * value];
            sum
        }));
        let mut tiers = vec![finest];
        while let Some(last) = tiers.last().filter(|it| it.len() > 1 << TIER_BITS) {
            let mut tier = memory::with_capacity(last.len().div_ceil(1 << TIER_BITS))?;
            tier.extend(last.iter().step_by(1 << TIER_BITS));
            tiers.push(tier);
        }
        Ok(Sums { tiers })
    }

    /// The exact sums of the values before a position.
    #[inline]
    pub fn before(&self, at: usize) -> Sum {
        self.tiers[0][at]
    }

    /// The table to read stretches of this width from. There must be a value.
    #[inline(always)]
    pub fn table(&self, width: f64) -> Table<'_> {
        let bits = ((width / LEAST_CELLS) as u32).max(1).ilog2();
        let tier = (self.tiers.len() - 1).min((bits / TIER_BITS) as usize);
        let unit = UNITS / f64::from(1_u32 << (tier as u32 * TIER_BITS));
        Table { sums: &self.tiers[tier], unit, stride: (width * unit) as i64 }
    }
}

/// One of the tables, for stretches of one width.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    sums: &'a [Sum],
    /// The units in one position of the series, and in that width.
    unit: f64,
    stride: i64,
}

impl Table<'_> {
    /// The sums before `N` places that lie the width apart. Beyond an end, the level there goes on.
    #[inline(always)]
    pub fn edges<const N: usize>(self, from: f64) -> [Sum; N] {
        let (first, last_cell) = (((from + 0.5) * self.unit) as i64, self.sums.len() as i64 - 2);
        let is_inside =
            first >= 0 && (first + N as i64 * self.stride) >> FRACTION_BITS <= last_cell;
        let mut edges = [[0.0; 2]; N];
        for (i, edge) in (0..).zip(&mut edges) {
            let place = first + i * self.stride;
            let mut cell = place >> FRACTION_BITS;
            if !is_inside {
                cell = cell.min(last_cell).max(0);
            }
            let part = (place - (cell << FRACTION_BITS)) as f64 / UNITS;
            let two = &self.sums[cell as usize..][..2];
            *edge = [0, 1].map(|i| two[0][i] + part * (two[1][i] - two[0][i]));
        }
        edges
    }
}

/// The variance of the values between two sums, which lie one over `per_length` apart.
#[inline(always)]
pub(crate) fn variance(before: Sum, after: Sum, per_length: f64) -> f64 {
    let mean = (after[0] - before[0]) * per_length;
    (after[1] - before[1]) * per_length - mean * mean
}
