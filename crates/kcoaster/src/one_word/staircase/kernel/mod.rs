//! The three loops over the rows of a block.
//!
//! Each is written once, for a row of `width` vectors of `N` cells, and compiled for each
//! instruction set. Rows are slices of `Cell`s because one loop reads some nodes of the tree and
//! raises others, which Rust cannot see to be distinct. In every buffer but a staircase, the rows of
//! the two sides alternate.

mod merge;
mod score;
mod seed;
mod vectors;

use fearless_simd::{Level, Simd, SimdBase, dispatch, u16x16, u16x32, u32x16};

use super::layout::{Layout, Precision, SHORT_ROW};
pub use merge::Merging;
pub use score::Scoring;
use score::{Large, Small};
pub use seed::Seeding;
use vectors::{Job, Kernel};

/// Gives each letter of a block what the staircases alone offer it.
pub fn seed(level: Level, layout: Layout, job: Seeding) {
    dispatch!(level, simd => run(simd, layout, job));
}

/// Gives each entry of a block its rows.
pub fn score(level: Level, layout: Layout, job: Scoring) {
    if job.is_small() {
        dispatch!(level, simd => run_unrolled(simd, layout, Small(job)));
    } else {
        dispatch!(level, simd => run(simd, layout, Large(job)));
    }
}

/// Merges the latest row of each letter of a block into the steps of one side.
pub fn merge(level: Level, layout: Layout, job: Merging) {
    dispatch!(level, simd => run(simd, layout, job));
}

/// Runs a job with the vectors that suit the layout.
#[inline(always)]
fn run<S: Simd>(simd: S, layout: Layout, job: impl Job) {
    match (layout.precision, layout.lanes) {
        (Precision::Narrow, SHORT_ROW) => {
            job.run(Kernel::<S, u16x16<S>, 16>::new(simd, layout, SHORT_ROW))
        }
        (Precision::Narrow, lanes) => job.run(Kernel::<S, u16x32<S>, 32>::new(simd, layout, lanes)),
        (Precision::Wide, lanes) => job.run(Kernel::<S, u32x16<S>, 16>::new(simd, layout, lanes)),
    }
}

/// As [`run`], with copies for rows of one and two vectors. Where registers are wide, such a row is
/// mostly bookkeeping, which a width that is known when compiling saves.
#[inline(always)]
fn run_unrolled<S: Simd>(simd: S, layout: Layout, job: impl Job) {
    if const { S::u16s::LEN >= 16 } {
        match (layout.precision, layout.lanes) {
            (Precision::Narrow, 32) => {
                return job.run(Kernel::<S, u16x32<S>, 32>::new(simd, layout, 32));
            }
            (Precision::Narrow, 64) => {
                return job.run(Kernel::<S, u16x32<S>, 32>::new(simd, layout, 64));
            }
            _ => {}
        }
    }
    run(simd, layout, job);
}
