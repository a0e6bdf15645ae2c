//! After a block is scored: one running maximum over its letters and the old steps.

use fearless_simd::{Simd, SimdInt, SimdMask};

use super::vectors::{Job, Kernel, Lane, Vectors};
use crate::one_word::staircase::layout::{Rows, orient, rank_on_side};
use crate::one_word::staircase::stairs::Staircase;

/// What merging a block into one side reads and writes.
pub struct Merging<'a> {
    pub side: usize,
    /// The block's distinct keys, ascending.
    pub keys: &'a [i64],
    /// The latest rows of each key.
    pub latest: &'a mut Rows,
    pub stair: &'a mut Staircase,
    /// The first step that is not below all of the keys.
    pub first: usize,
    /// Receives, after the steps that it has, what replaces those from `first` on.
    pub merged: &'a mut Staircase,
    /// Room for one row.
    pub scratch: &'a mut Rows,
}

/// A staircase under construction.
struct Builder<'a, V, L, const N: usize> {
    keys: &'a mut [i64],
    rows: Vectors<'a, L, N>,
    len: usize,
    /// The running maximum: its first vector in a register, and the others in memory.
    first: V,
    best: Vectors<'a, L, N>,
}

impl Job for Merging<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let Merging { side, keys, latest, stair, first, merged, scratch } = self;
        let latest = kernel.rows(latest, 2 * keys.len());
        let step_keys = &stair.keys[..stair.len];
        let steps = kernel.rows(&mut stair.rows, step_keys.len());
        let best = kernel.rows(scratch, 1);
        for (best, unchanged) in best.iter().zip(kernel.row(steps, first - 1)) {
            best.set(unchanged.get());
        }
        let room = merged.len + keys.len() + step_keys.len() - first;
        let mut builder = Builder {
            keys: &mut merged.keys[..room],
            rows: kernel.rows(&mut merged.rows, room),
            len: merged.len,
            first: kernel.load(&best[0]),
            best,
        };

        // A letter comes before its own old step, which then raises nothing.
        let mut leaf = 0;
        for step in first..=step_keys.len() {
            let step_key = step_keys.get(step).copied().unwrap_or(i64::MAX);
            while leaf < keys.len() {
                let rank = rank_on_side(side, leaf, keys.len());
                let key = orient(side, keys[rank]);
                if key > step_key {
                    break;
                }
                kernel.push(&mut builder, key, kernel.row(latest, 2 * rank + side));
                leaf += 1;
            }
            if step < step_keys.len() {
                kernel.push(&mut builder, step_key, kernel.row(steps, step));
            }
        }
        merged.len = builder.len;
    }
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize> Kernel<S, V, N> {
    /// Writes the running maximum as a step, which the next overwrites unless `row` raised it.
    #[inline(always)]
    fn push(&self, builder: &mut Builder<V, V::Element, N>, key: i64, row: Vectors<V::Element, N>) {
        builder.keys[builder.len] = key;
        let out = self.row(builder.rows, builder.len);
        let before = builder.first;
        builder.first = before.max(self.load(&row[0]));
        self.store(&out[0], builder.first);
        let mut raised = builder.first ^ before;
        for vector in 1..self.width {
            let before = self.load(&builder.best[vector]);
            let after = before.max(self.load(&row[vector]));
            self.store(&builder.best[vector], after);
            self.store(&out[vector], after);
            raised |= after ^ before;
        }
        builder.len += usize::from(!raised.simd_eq(self.splat(0)).all_true());
    }
}
