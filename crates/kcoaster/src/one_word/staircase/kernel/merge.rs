//! After a block is scored: one running maximum over its leaves and the old steps.

use fearless_simd::{Simd, SimdInt, SimdMask};

use super::vectors::{Job, Kernel, Lane, Vectors};
use crate::one_word::staircase::stairs::Staircase;

/// The vectors of the running maximum that stay in registers.
const HELD: usize = 2;

/// What merging a block into one side reads and writes.
pub struct Merging<'a> {
    /// With the leaves past its steps.
    pub stair: &'a mut Staircase,
    /// The places there of the leaves and of the steps from `first` on, by key.
    pub order: &'a [u32],
    /// The first step that is not below all leaves.
    pub first: usize,
    /// Receives, after the steps that it has, what replaces those from `first` on.
    pub merged: &'a mut Staircase,
}

/// A staircase under construction.
struct Builder<'a, V, L, const N: usize> {
    keys: &'a mut [i64],
    rows: Vectors<'a, L, N>,
    len: usize,
    /// The running maximum, and its first vectors.
    best: Vectors<'a, L, N>,
    held: [V; HELD],
}

impl Job for Merging<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let Merging { stair, order, first, merged } = self;
        let keys = &stair.keys[..first + order.len() + 1];
        let rows = kernel.rows(&mut stair.rows, keys.len());
        let room = merged.len + order.len();
        let best = kernel.row(rows, first - 1);
        let mut builder = Builder {
            keys: &mut merged.keys[..room],
            rows: kernel.rows(&mut merged.rows, room),
            len: merged.len,
            best,
            held: [kernel.load(&best[0]), kernel.load(&best[HELD.min(kernel.width) - 1])],
        };
        for &index in order {
            kernel.offer_step(&mut builder, keys[index as usize], kernel.row(rows, index as usize));
        }
        merged.len = builder.len;
    }
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize> Kernel<S, V, N> {
    /// Adds a step if `row` raises the running maximum. No branch could predict that, so each is
    /// written, and the next overwrites one that raised nothing.
    #[inline(always)]
    fn offer_step<'a>(
        &self,
        builder: &mut Builder<'a, V, V::Element, N>,
        key: i64,
        row: Vectors<V::Element, N>,
    ) {
        builder.keys[builder.len] = key;
        let (best, step) = (&builder.best[..self.width], self.row(builder.rows, builder.len));
        let mut raised = self.splat(0);
        for vector in 0..HELD.min(self.width) {
            let after = builder.held[vector].max(self.load(&row[vector]));
            raised |= after ^ std::mem::replace(&mut builder.held[vector], after);
            self.store(&step[vector], after);
        }
        for vector in HELD..self.width {
            let before = self.load(&best[vector]);
            let after = before.max(self.load(&row[vector]));
            raised |= after ^ before;
            self.store(&step[vector], after);
        }
        builder.len += usize::from(!raised.simd_eq(self.splat(0)).all_true());
        builder.best = step;
    }
}
