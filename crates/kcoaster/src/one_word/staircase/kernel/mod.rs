//! The loops over the rows of a block.
//!
//! Each is written once, for a row of `width` vectors of `N` cells, and compiled for each
//! instruction set. Rows are slices of `Cell`s because one loop reads some nodes of the tree and
//! raises others, which Rust cannot see to be distinct. In every buffer but a staircase, the rows of
//! the two sides alternate.

mod merge;
mod score;
mod vectors;
mod windowed;

use fearless_simd::{Level, Simd, SimdBase, SimdInt, dispatch, u16x8, u16x16, u16x32, u32x16};

use super::layout::{HALF_LINE, Layout, Precision, QUARTER_LINE};
use super::window::VECTOR;
pub use merge::Merging;
pub use score::{BySplay, ByTree, Scoring};
use vectors::{Job, Kernel, Lane};
pub use windowed::Windows;

/// Gives each entry of a small block its rows.
pub fn score_by_tree(level: Level, layout: Layout, job: ByTree) {
    dispatch!(level, simd => run_unrolled(simd, layout, job));
}

/// Gives each entry of any block its rows.
pub fn score_by_splay(level: Level, layout: Layout, job: BySplay) {
    dispatch!(level, simd => run(simd, layout, job));
}

/// The same, for a layout that [has windows](Layout::has_windows).
pub fn score_by_windows(level: Level, layout: Layout, job: BySplay, windows: &mut Windows) {
    dispatch!(level, simd => Kernel::new(simd, layout, layout.lanes / VECTOR).score_windows(job, windows));
}

/// Merges the latest row of each letter of a block into the steps of one side.
pub fn merge(level: Level, layout: Layout, job: Merging) {
    if layout.has_windows {
        dispatch!(level, simd => Kernel::new(simd, layout, layout.lanes / VECTOR).merge_windows(job));
    } else {
        dispatch!(level, simd => run_unrolled(simd, layout, job));
    }
}

/// In place of a width, for a copy of a loop that takes any.
const ANY_WIDTH: usize = 0;

/// Runs a job with the vectors that suit the layout.
#[inline(always)]
fn run<S: Simd>(simd: S, layout: Layout, job: impl Job) {
    match (layout.precision, layout.lanes) {
        (Precision::Narrow, QUARTER_LINE) => copy_for::<S, u16x8<S>, 8, 1>(simd, layout, job),
        (Precision::Narrow, HALF_LINE) => copy_for::<S, u16x16<S>, 16, 1>(simd, layout, job),
        (Precision::Narrow, _) => copy_for::<S, u16x32<S>, 32, ANY_WIDTH>(simd, layout, job),
        (Precision::Wide, _) => copy_for::<S, u32x16<S>, 16, ANY_WIDTH>(simd, layout, job),
    }
}

/// As [`run`], with copies for rows of one and two vectors. Where registers are wide, such a row is
/// mostly bookkeeping, which a width that is known when compiling saves.
#[inline(always)]
fn run_unrolled<S: Simd>(simd: S, layout: Layout, job: impl Job) {
    if const { S::u16s::LEN >= 16 } {
        match (layout.precision, layout.lanes) {
            (Precision::Narrow, 32) => return copy_for::<S, u16x32<S>, 32, 1>(simd, layout, job),
            (Precision::Narrow, 64) => return copy_for::<S, u16x32<S>, 32, 2>(simd, layout, job),
            _ => {}
        }
    }
    run(simd, layout, job);
}

/// One copy of a job's loop. Each is a function of its own, as the time to compile a function grows
/// faster than its size.
#[inline(never)]
fn copy_for<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize, const WIDTH: usize>(
    simd: S,
    layout: Layout,
    job: impl Job,
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let width = if WIDTH == ANY_WIDTH { layout.lanes / N } else { WIDTH };
            job.run(Kernel::<S, V, N>::new(simd, layout, width));
        },
    );
}
