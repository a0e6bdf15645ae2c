//! Drives a sweep: cuts the letters into batches and blocks, and takes each block in.

use std::ops::Range;

use super::batch::{Entries, Heading};
use super::block::Block;
use super::kernel::{self, BySplay, ByTree, Merging, Scoring};
use super::layout::{Layout, Precision, RowBuffer, TABLE};
use super::rank::bounds;
use super::splay::Splay;
use super::stairs::Staircases;
use super::tree::{SMALL_LEAVES, SMALL_NODES};
use crate::error::Result;
use crate::limits::{Meter, Progress, Reservation};
use crate::one_word::task::Task;
use crate::one_word::walk::ZERO;

/// The usual batch has this many small blocks, or as many as have [`BATCH_BYTES`] of rows.
const BATCH_BLOCKS: usize = 16;
const BATCH_BYTES: usize = 1 << 20;
/// The longest narrow batch. Its letters must fit above the best score so far.
const LONGEST_NARROW_BATCH: usize = 1 << 13;
/// The usual block where rows are long. It is their usual batch too, unless that would have more
/// than so many bytes of rows.
const LONG_BLOCK: usize = 1024;
const LONG_BATCH_BYTES: usize = 4 << 20;
/// A block grows until it changes at most this many steps for each of its entries. A small block
/// is so much cheaper to score that it is allowed more.
const STEPS_PER_LARGE_ENTRY: usize = 4;
const STEPS_PER_SMALL_ENTRY: usize = 8;

/// The floor of a guess is this fraction of the way from the best score halfway through its run-up to
/// the best at the end. The deeper a score, the less it has settled; but a high floor tempts the walk.
const FLOOR_FRACTION: u32 = 4;

/// One thread's buffers, kept from sweep to sweep.
pub struct Sweeper {
    /// The letters that were taken in last.
    pub(super) batch: Entries,
    converted: Vec<i64>,
    block: Block,
    splay: Splay,
    /// A pair of rows for the kernel.
    scratch: RowBuffer,
    memory: Reservation,
}

/// Where to keep the rows of a batch: in these rows, on this account, from this pair on.
pub type Keep<'a> = Option<(&'a mut RowBuffer, &'a Reservation, usize)>;

impl Sweeper {
    pub fn new(meter: &Meter, layout: Layout) -> Sweeper {
        Sweeper {
            batch: Entries::new(meter, layout),
            converted: Vec::new(),
            block: Block::default(),
            splay: Splay::default(),
            scratch: RowBuffer::default(),
            memory: meter.reservation(TABLE),
        }
    }

    /// Takes in all the letters of `range`, and keeps no rows.
    pub fn sweep(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        mut range: Range<usize>,
        heading: Heading,
    ) -> Result<()> {
        let total = range.len();
        while !range.is_empty() {
            let letters = next_batch(stairs, &mut range, heading);
            self.take_batch(task, stairs, letters, heading, None)?;
            report(task, total - range.len(), total);
        }
        Ok(())
    }

    /// A guess at the narrow staircases just left of `run_up`, from those letters alone. Its scores
    /// are off by one constant, and its base is a *floor* that stands for all that has not settled.
    pub fn guess(
        &mut self,
        task: &Task,
        layout: Layout,
        run_up: Range<usize>,
    ) -> Result<Staircases> {
        let middle = run_up.start.midpoint(run_up.end);
        let mut stairs = Staircases::above(task.meter(), layout, ZERO)?;
        self.sweep(task, &mut stairs, middle..run_up.end, Heading::Leftwards)?;
        let beyond = stairs.top();
        self.sweep(task, &mut stairs, run_up.start..middle, Heading::Leftwards)?;
        stairs.raise_base(beyond + (stairs.top() - beyond) / FLOOR_FRACTION);
        Ok(stairs)
    }

    /// Takes in the letters that [`next_batch`] gave.
    pub(super) fn take_batch(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        letters: Range<usize>,
        heading: Heading,
        mut keep: Keep,
    ) -> Result<()> {
        stairs.make_room(letters.len());
        self.batch.read(task, stairs, letters, heading, &mut self.converted)?;
        stairs.suit(&self.batch.keys[..self.batch.entries], task.tuning.windows)?;
        self.batch.layout = stairs.layout;
        if let Some((rows, memory, first)) = &mut keep {
            rows.grow(memory, stairs.layout, 2 * (*first + self.batch.entries))?;
            self.batch.expect_windows()?;
        }
        let mut done = 0;
        while done < self.batch.entries {
            task.budget.proceed()?;
            let entries = done..done + self.rank_block(task, stairs, done)?;
            // Windows are kept from the start of the batch, and count their own places.
            let passed = if stairs.layout.has_windows { 0 } else { done };
            let kept = keep.as_mut().map(|(rows, _, first)| (&mut **rows, *first + passed));
            self.score_block(task, stairs, entries.clone(), kept)?;
            self.merge_block(task, stairs)?;
            done = entries.end;
        }
        Ok(())
    }

    /// Ranks the block that begins with entry `first`, and returns its length.
    fn rank_block(&mut self, task: &Task, stairs: &Staircases, first: usize) -> Result<usize> {
        let keys = &self.batch.keys[first..self.batch.entries];
        let (mut len, mut allowed) = match stairs.layout.is_short() {
            true => (SMALL_LEAVES, SMALL_LEAVES * STEPS_PER_SMALL_ENTRY),
            false => (LONG_BLOCK, LONG_BLOCK * STEPS_PER_LARGE_ENTRY),
        };
        // A block that ran on through repeats could change more steps than were checked.
        let may_run_on = stairs.layout.is_short() && stairs.steps() <= allowed;
        while len < keys.len() && stairs.steps() > allowed {
            let (least, greatest) = bounds(keys[..len].iter().copied());
            let unchanged: usize = stairs.firsts_changed(least, greatest).iter().sum();
            let changed = stairs.steps() - unchanged;
            if changed <= allowed {
                break;
            }
            len = 2 * changed / STEPS_PER_LARGE_ENTRY;
            allowed = len * STEPS_PER_LARGE_ENTRY;
        }
        self.block.rank(task.simd, &self.memory, keys, len.min(keys.len()), may_run_on)
    }

    /// Scores the ranked block.
    fn score_block(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        entries: Range<usize>,
        kept: Option<(&mut RowBuffer, usize)>,
    ) -> Result<()> {
        let Sweeper { batch, block, splay, scratch, memory, .. } = self;
        let (layout, leaves) = (stairs.layout, block.leaves);
        let is_for_tree = layout.is_short() && leaves <= SMALL_LEAVES;
        block.place(memory, stairs, if is_for_tree { SMALL_NODES } else { leaves })?;
        block.weigh(memory, layout, &batch.swept[entries.start..=entries.end])?;
        let job = Scoring { block, stairs, kept };
        if is_for_tree {
            kernel::score_by_tree(task.simd, layout, ByTree(job));
        } else {
            splay.clear(memory, leaves)?;
            scratch.grow(memory, layout, 2)?;
            let job = BySplay(job, splay, scratch);
            match layout.has_windows {
                true => kernel::score_by_windows(task.simd, layout, job, &mut batch.windows),
                false => kernel::score_by_splay(task.simd, layout, job),
            }
        }
        Ok(())
    }

    /// Merges the scored block into the staircases.
    fn merge_block(&self, task: &Task, stairs: &mut Staircases) -> Result<()> {
        let layout = stairs.layout;
        let Staircases { sides, spare, memory, .. } = stairs;
        for (stair, places) in sides.iter_mut().zip(&self.block.sides) {
            // The steps before `first` stay. Whichever part is shorter is the one to be copied.
            let first = places.first;
            let most = stair.len + self.block.leaves;
            let swaps = first <= most - first;
            spare.grow(memory, layout, if swaps { stair.keys.len() } else { most - first })?;
            spare.splice(layout, 0, stair, 0..if swaps { first } else { 0 });
            let job = Merging { stair, order: &places.order[..most - first], first, merged: spare };
            kernel::merge(task.simd, layout, job);
            if swaps {
                std::mem::swap(stair, spare);
            } else {
                stair.splice(layout, first, spare, 0..spare.len);
            }
            debug_assert!(stair.keys[first..stair.len].is_sorted());
        }
        Ok(())
    }
}

/// The letters in the usual batch.
fn usual_batch(layout: Layout) -> usize {
    if !layout.is_short() {
        return layout.entries_in(LONG_BATCH_BYTES).clamp(SMALL_LEAVES, LONG_BLOCK);
    }
    let blocks = layout.entries_in(BATCH_BYTES) / SMALL_LEAVES;
    blocks.clamp(1, BATCH_BLOCKS) * SMALL_LEAVES
}

/// Takes the letters of the next batch off `range`.
///
/// Their number follows from the staircases alone. A sweep that is repeated from a checkpoint thus
/// changes its base at the same places, and arrives at the same scores.
pub fn next_batch(stairs: &Staircases, range: &mut Range<usize>, heading: Heading) -> Range<usize> {
    let wanted = usual_batch(stairs.layout).max(stairs.steps() / STEPS_PER_LARGE_ENTRY);
    let len = match stairs.layout.precision {
        Precision::Narrow => wanted.min(LONGEST_NARROW_BATCH).min(range.len()),
        Precision::Wide => wanted.min(range.len()),
    };
    match heading {
        Heading::Leftwards => {
            range.end -= len;
            range.end..range.end + len
        }
        Heading::Rightwards => {
            range.start += len;
            range.start - len..range.start
        }
    }
}

/// Reports on a sweep over the whole word. The sweeps of pieces are counted as they finish.
pub fn report(task: &Task, done: usize, total: usize) {
    if total == task.word.len() {
        task.budget.report(Progress::Work { done, total });
    }
}
