//! After a block is scored: one running maximum over its letters and the old steps.

use fearless_simd::{Simd, SimdInt, SimdMask};

use super::vectors::{Job, Kernel, Lane, Vectors};
use crate::one_word::staircase::layout::{RowBuffer, orient, rank_on_side};
use crate::one_word::staircase::stairs::Staircase;

/// What merging a block into one side reads and writes.
pub struct Merging<'a> {
    pub side: usize,
    /// The block's distinct keys, ascending.
    pub keys: &'a [i64],
    /// The latest rows of each key.
    pub latest: &'a mut RowBuffer,
    pub stair: &'a mut Staircase,
    /// The first step that is not below all of the keys.
    pub first: usize,
    /// Receives, after the steps that it has, what replaces those from `first` on.
    pub merged: &'a mut Staircase,
}

/// A staircase under construction.
struct Builder<'a, V, L, const N: usize> {
    keys: &'a mut [i64],
    rows: Vectors<'a, L, N>,
    len: usize,
    /// The running maximum, which is the row of the step before.
    best: Vectors<'a, L, N>,
    /// Its first vector, in a register.
    best_first: V,
}

impl Job for Merging<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let Merging { side, keys, latest, stair, first, merged } = self;
        let latest = kernel.rows(latest, 2 * keys.len());
        let step_keys = &stair.keys[..stair.len];
        let steps = kernel.rows(&mut stair.rows, step_keys.len());
        let room = merged.len + keys.len() + step_keys.len() - first;
        let best = kernel.row(steps, first - 1);
        let mut builder = Builder {
            keys: &mut merged.keys[..room],
            rows: kernel.rows(&mut merged.rows, room),
            len: merged.len,
            best,
            best_first: kernel.load(&best[0]),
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
                kernel.offer_step(&mut builder, key, kernel.row(latest, 2 * rank + side));
                leaf += 1;
            }
            if step < step_keys.len() {
                kernel.offer_step(&mut builder, step_key, kernel.row(steps, step));
            }
        }
        merged.len = builder.len;
    }
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize> Kernel<S, V, N> {
    /// Adds a step if `row` raises the running maximum. Most rows do not.
    #[inline(always)]
    fn offer_step(
        &self,
        builder: &mut Builder<V, V::Element, N>,
        key: i64,
        row: Vectors<V::Element, N>,
    ) {
        let best = &builder.best[..self.width];
        let first = builder.best_first.max(self.load(&row[0]));
        let mut raised = first ^ builder.best_first;
        for vector in 1..self.width {
            let before = self.load(&best[vector]);
            raised |= before.max(self.load(&row[vector])) ^ before;
        }
        builder.best_first = first;
        let is_step = !raised.simd_eq(self.splat(0)).all_true();
        // A row of one vector is cheaper to write in vain than to branch on.
        if self.width > 1 && !is_step {
            return;
        }
        let step = self.row(builder.rows, builder.len);
        self.store(&step[0], first);
        for vector in 1..self.width {
            self.store(&step[vector], self.load(&best[vector]).max(self.load(&row[vector])));
        }
        builder.keys[builder.len] = key;
        builder.len += usize::from(is_step);
        builder.best = step;
    }
}
