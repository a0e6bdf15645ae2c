//! The staircase engine: the scores for any k, in O(k log sigma) time a letter on every input.
//!
//! A sweep takes in one letter after another, and gives each a *row* of k scores on each of two
//! *sides*: for a run that leads from it to greater letters, and for one that leads to smaller
//! ones. Lane `b` of a row is the length of the best way on when the run already has `b` other
//! levels behind it. So lane 0 starts a rollercoaster, and lane k - 1 may turn or stop.
//!
//! A row is the best row among the letters ahead, moved down a lane, plus one. Most letters soon
//! stop mattering to that maximum, and the [`Staircase`](stairs::Staircase) keeps only those that
//! still raise it. Take k = 3, and the side that leads to smaller letters. After a sweep from right
//! to left through `4 2 3 1`:
//!
//! ```text
//! letter   its row    best row up to this letter
//!   1      - - 1      - - 1
//!   2      - 2 2      - 2 2
//!   3      - 2 2      (raises nothing, and is dropped)
//!   4      3 3 3      3 3 3
//! ```
//!
//! A 3 that comes next finds the step of 2 below it, and gets `3 3 3` from `- 2 2`.
//!
//! Changing the staircase for each letter would cost its whole length, so letters go in by blocks:
//!
//! 1. The [`block`] has its letters [`sort`]ed, and places them among the steps.
//! 2. The [`kernel`] scores them in turn. For the letters of the block itself it has a fixed
//!    [`tree`], which takes no branch, or a [`splay`] tree, which touches far fewer rows.
//! 3. It then merges their rows into the staircases in one pass.
//!
//! On ordinary data a staircase has a few times k steps, and stays in the cache. In a spiral it is as
//! long as the word. A block then grows to a fixed fraction of the steps that it changes, so the
//! merge stays O(k) a letter, and the tree O(k log sigma).
//!
//! [`layout`] says how scores fit 16 bits, [`window`] which lanes of a long row need be read, and
//! [`sweep`] drives the three steps. [`replay`] hands the rows to a walk in little memory, and
//! [`scout`] saves most of its second sweep. [`meet`] finds a length from both ends at once, and
//! [`ahead`] spreads the sweep before a walk over threads.

mod ahead;
mod batch;
mod block;
mod buffers;
mod cache;
mod follow;
mod form;
mod kernel;
mod layout;
mod meet;
mod rank;
mod replay;
mod scout;
mod sort;
mod splay;
mod stairs;
mod sweep;
mod tree;
mod window;

pub use ahead::record_ahead;
pub use batch::{Batch, Heading};
pub use buffers::with_buffers;
pub use follow::Start;
pub use layout::{Bound, CACHED_BYTES, Layout, Precision};
pub use meet::best_from_both_ends;
pub use rank::{bounds, hash};
pub use replay::{Recorder, Recording, keeps_all_rows};
pub use stairs::Staircases;
pub use sweep::Sweeper;
