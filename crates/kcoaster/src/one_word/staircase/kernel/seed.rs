//! Before a block is scored: the best that each of its letters can do with the letters of earlier
//! blocks.

use fearless_simd::{Simd, SimdInt};

use super::vectors::{Job, Kernel, Lane};
use crate::one_word::staircase::layout::{RowBuffer, orient, rank_on_side};
use crate::one_word::staircase::stairs::Staircase;

/// What seeding one side reads and writes.
pub struct Seeding<'a> {
    pub side: usize,
    /// The block's distinct keys, ascending.
    pub keys: &'a [i64],
    pub stair: &'a mut Staircase,
    /// The first step that is not below all of the keys.
    pub first: usize,
    /// The cell of length 0.
    pub stop: u32,
    /// Receives a row for each key.
    pub seeds: &'a mut RowBuffer,
}

impl Job for Seeding<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let Seeding { side, keys, stair, first, stop, seeds } = self;
        let step_keys = &stair.keys[..stair.len];
        let steps = kernel.rows(&mut stair.rows, step_keys.len());
        let seeds = kernel.rows(seeds, 2 * keys.len());
        let stop = kernel.splat(stop) & kernel.finished_lanes();
        let last = kernel.width - 1;

        // One step at a time, with all the letters that go on from it.
        let mut leaf = 0;
        for step in first - 1..step_keys.len() {
            let below = kernel.row(steps, step);
            let next_key = step_keys.get(step + 1).copied().unwrap_or(i64::MAX);
            let last_vector = kernel.after_level(kernel.load(&below[last]), None).max(stop);
            while leaf < keys.len() {
                let rank = rank_on_side(side, leaf, keys.len());
                let key = orient(side, keys[rank]);
                if key > next_key {
                    break;
                }
                let seed = kernel.row(seeds, 2 * rank + side);
                for vector in 0..last {
                    let following = kernel.load(&below[vector + 1]);
                    kernel.store(
                        &seed[vector],
                        kernel.after_level(kernel.load(&below[vector]), Some(following)),
                    );
                }
                kernel.store(&seed[last], last_vector);
                leaf += 1;
                // A letter that has a step of its own may also make a plateau with it.
                if key == next_key && step + 1 < step_keys.len() && !kernel.layout.rule.strict {
                    for (seed, same) in seed.iter().zip(kernel.row(steps, step + 1)) {
                        kernel.raise(seed, kernel.load(same));
                    }
                    break;
                }
            }
            if leaf == keys.len() {
                return;
            }
        }
    }
}
