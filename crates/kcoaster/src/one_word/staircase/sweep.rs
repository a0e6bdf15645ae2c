//! Drives a sweep: cuts the letters into batches and blocks, and takes each block in.

use std::ops::Range;

use super::batch::{Entries, Heading};
use super::block::Block;
use super::kernel::{self, Merging, Scoring, Seeding};
use super::layout::{Layout, Precision, RowBuffer, TABLE};
use super::rank::bounds;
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
/// A block grows until it changes at most this many steps for each of its entries. A small block
/// is so much cheaper to rank and to score that it is allowed more.
const STEPS_PER_LARGE_ENTRY: usize = 4;
const STEPS_PER_SMALL_ENTRY: usize = 24;

/// The floor of a guess is this fraction of the way from the best score halfway through its run-up to
/// the best at the end. The deeper a score, the less it has settled; but a high floor tempts the walk.
const FLOOR_FRACTION: u32 = 4;

/// One thread's buffers, kept from sweep to sweep.
pub struct Sweeper {
    /// The letters that were taken in last.
    pub(super) batch: Entries,
    converted: Vec<i64>,
    block: Block,
    tree: RowBuffer,
    /// The nodes of the tree that the last block may have left for the next to read.
    dirty_nodes: usize,
    /// The latest rows of each letter of the block.
    latest: RowBuffer,
    /// In strict mode, the seeds of each letter. Otherwise they start out as its latest rows.
    strict_seeds: RowBuffer,
    pub(super) memory: Reservation,
}

/// Where to keep the rows of some entries: in these rows, from this pair on.
pub type Keep<'a> = Option<(&'a mut RowBuffer, usize)>;

impl Sweeper {
    pub fn new(meter: &Meter, layout: Layout) -> Sweeper {
        Sweeper {
            batch: Entries::new(meter, layout),
            converted: Vec::new(),
            block: Block::default(),
            tree: RowBuffer::default(),
            dirty_nodes: 0,
            latest: RowBuffer::default(),
            strict_seeds: RowBuffer::default(),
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
        self.batch.read(task.word, stairs, letters, heading, &mut self.converted)?;
        if let Some((rows, first)) = &mut keep {
            rows.grow(&self.memory, stairs.layout, 2 * (*first + self.batch.entries))?;
        }
        let mut done = 0;
        while done < self.batch.entries {
            task.budget.proceed()?;
            let entries = done..done + self.rank_block(task, stairs, done)?;
            let keys = &self.block.keys[..self.block.leaves];
            let firsts = stairs.firsts_changed(keys[0], keys[keys.len() - 1]);
            let kept = keep.as_mut().map(|(rows, first)| (&mut **rows, *first + done));
            self.score_block(task, stairs, firsts, entries.clone(), kept)?;
            self.merge_block(task, stairs, firsts)?;
            done = entries.end;
        }
        Ok(())
    }

    /// Ranks the block that begins with entry `first`, and returns its length.
    fn rank_block(&mut self, task: &Task, stairs: &Staircases, first: usize) -> Result<usize> {
        let keys = &self.batch.keys[first..self.batch.entries];
        let mut len = SMALL_LEAVES;
        let mut allowed = SMALL_LEAVES * STEPS_PER_SMALL_ENTRY;
        while len < keys.len() && stairs.steps() > allowed {
            let (least, greatest) = bounds(keys[..len].iter().copied());
            let unchanged: usize = stairs.firsts_changed(least, greatest).iter().sum();
            let changed = stairs.steps() - unchanged;
            if changed <= allowed {
                break;
            }
            len = keys.len().min(2 * changed / STEPS_PER_LARGE_ENTRY);
            allowed = len * STEPS_PER_LARGE_ENTRY;
        }
        if len == SMALL_LEAVES {
            // A block that ran on through repeats could change more steps than were checked.
            let most = if stairs.steps() > allowed { keys.len().min(len) } else { keys.len() };
            return self.block.rank_small(task.simd, &self.memory, &keys[..most]);
        }
        self.block.rank_large(&self.memory, &keys[..len])?;
        Ok(len)
    }

    /// Scores the ranked block. `firsts` has each side's first step that is not below all its keys.
    fn score_block(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        firsts: [usize; 2],
        entries: Range<usize>,
        kept: Keep,
    ) -> Result<()> {
        let Sweeper { batch, block, tree, dirty_nodes, latest, strict_seeds, memory, .. } = self;
        let Staircases { layout, stop, .. } = *stairs;
        let Block { leaves, .. } = *block;
        let rows = 2 * leaves.max(SMALL_NODES);
        tree.grow(memory, layout, rows)?;
        latest.grow(memory, layout, rows)?;
        let mut strict_seeds = layout.rule.strict.then_some(strict_seeds);
        let seeds = strict_seeds.as_deref_mut().unwrap_or(latest);
        seeds.grow(memory, layout, rows)?;
        for (side, stair) in stairs.sides.iter_mut().enumerate() {
            let job = Seeding {
                side,
                keys: &block.keys[..leaves],
                stair,
                first: firsts[side],
                stop,
                seeds,
            };
            kernel::seed(task.simd, layout, job);
        }

        // Of the nodes past its last leaf, a block raises the one side and reads only the other.
        let cleared = leaves.max(std::mem::replace(dirty_nodes, leaves));
        tree.cells_mut::<u8>()[..2 * cleared * layout.row_bytes()].fill(0);
        let job = Scoring {
            leaves,
            ranks: &block.ranks[..entries.len()],
            swept: &batch.swept[entries.start..],
            tree,
            latest,
            strict_seeds,
            kept,
        };
        kernel::score(task.simd, layout, job);
        Ok(())
    }

    /// Merges the scored block into the staircases.
    fn merge_block(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        firsts: [usize; 2],
    ) -> Result<()> {
        let Sweeper { block, latest, .. } = self;
        let keys = &block.keys[..block.leaves];
        let layout = stairs.layout;
        let Staircases { sides, spare, memory, .. } = stairs;
        for (side, stair) in sides.iter_mut().enumerate() {
            // The steps before `first` stay. Whichever part is shorter is the one to be copied.
            let first = firsts[side];
            let most = stair.len + block.leaves;
            let swaps = first <= most - first;
            stair.grow(memory, layout, most)?;
            spare.grow(memory, layout, if swaps { stair.keys.len() } else { most - first })?;
            spare.splice(layout, 0, stair, 0..if swaps { first } else { 0 });
            let job = Merging { side, keys, latest, stair, first, merged: spare };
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
    let blocks = BATCH_BYTES / (2 * layout.row_bytes()) / SMALL_LEAVES;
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
