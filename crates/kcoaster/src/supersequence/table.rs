//! The table: for each cell of the [`Grid`], each word and each phase, the fewest letters that must
//! follow if that word's next letter is written in that phase.
//!
//! The sweep runs from the last layer to the first, and saves a layer now and then as a checkpoint.
//! A question about a cell sweeps again from the next checkpoint, over just the cells that can be
//! reached from it. With 10,000 layers, say, every hundredth is saved, and a hundred more are held
//! at a time. A path through the table costs at most one more sweep, and for several words next to
//! nothing.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::grid::{Grid, Letters, Sweep};
use super::lanes::{Cost, Lanes, Scalar, Vector};
use crate::error::Result;
use crate::limits::{Meter, Progress, Reservation, memory};

/// The scratch values of an entry for k = 3, which then stay in registers.
const SCRATCH_OF_3: usize = 8;
/// The most reports of progress in a sweep.
const REPORTS: usize = 256;

pub(super) struct Table<'a> {
    grid: &'a Grid<'a>,
    /// The words for vectors, if those can be used.
    narrow: Option<Letters<Vec<Vec<i32>>>>,
    level: Level,
    /// Checkpoint c is the layer `(c + 1) * spacing`.
    checkpoints: Vec<Cost>,
    spacing: usize,
    /// Room for `spacing + 1` layers. It has the cells that `origin` reaches, in the layers `held`.
    block: Vec<Cost>,
    origin: Vec<usize>,
    held: Range<usize>,
    memory: Reservation,
}

/// Where a sweep puts its layers in the block.
#[derive(Clone, Copy)]
enum Slots {
    /// In the first two by turns, which stay in the cache.
    Alternate,
    /// Each in its own, starting with this layer.
    From(usize),
}

impl Slots {
    #[inline(always)]
    fn of(self, layer: usize) -> usize {
        match self {
            Slots::Alternate => layer % 2,
            Slots::From(first) => layer - first,
        }
    }
}

impl<'a> Table<'a> {
    /// Sweeps the table, to be asked about layers up to `depth`. Fails before it allocates or sweeps
    /// if that does not fit.
    pub fn new(grid: &'a Grid, depth: usize, level: Level, meter: &Meter) -> Result<Table<'a>> {
        let Grid { layer_len, last_layer, .. } = *grid;
        // The block and the checkpoints are equal when their sum is least.
        let spacing = depth.isqrt() + 1;
        let saved = (depth / spacing + 1).min(last_layer / spacing);
        let memory = meter.reservation("the table of the supersequence");
        memory.add::<Cost>(layer_len.saturating_mul(spacing + 1 + saved))?;
        let mut table = Table {
            grid,
            narrow: grid.narrow(&memory)?,
            level,
            checkpoints: memory::zeroed(layer_len * saved)?,
            spacing,
            block: memory::zeroed(layer_len * (spacing + 1))?,
            origin: vec![0; grid.words.len()],
            held: 0..0,
            memory,
        };
        let mut done = last_layer;
        for checkpoint in (0..saved).rev() {
            let layer = (checkpoint + 1) * spacing;
            while done > layer {
                let next = done.saturating_sub(last_layer.div_ceil(REPORTS)).max(layer);
                table.sweep(next..done, Slots::Alternate)?;
                done = next;
                meter
                    .budget()
                    .report(Progress::Work { done: last_layer - done, total: last_layer });
            }
            let slot = &table.block[Slots::Alternate.of(layer) * layer_len..][..layer_len];
            table.checkpoints[checkpoint * layer_len..][..layer_len].copy_from_slice(slot);
        }
        Ok(table)
    }

    /// The costs of a cell, which is in `layer` and is not the last. That of word w in a state is at
    /// `(w * ring + state) * pitch`. It is quickest to ask along a path.
    #[inline(always)]
    pub fn cell(&mut self, positions: &[usize], layer: usize) -> Result<&[Cost]> {
        debug_assert!(layer == positions.iter().sum() && layer < self.grid.last_layer);
        let reached = positions.iter().zip(&self.origin).all(|(at, origin)| at >= origin);
        if !reached || !self.held.contains(&layer) {
            self.restore(positions, layer)?;
        }
        let slot = Slots::From(self.held.start).of(layer);
        Ok(&self.block[slot * self.grid.layer_len + self.grid.offset(positions)..])
    }

    /// For one word: some positions from `position` on, and their cells one after another.
    pub fn line(&mut self, position: usize) -> Result<(Range<usize>, &[Cost])> {
        self.restore(&[position], position)?;
        Ok((self.held.clone(), &self.block))
    }

    /// Fills the block from the checkpoint after `layer` back to the cell at `positions`.
    #[cold]
    fn restore(&mut self, positions: &[usize], layer: usize) -> Result<()> {
        let Grid { layer_len, last_layer, .. } = *self.grid;
        let checkpoint = layer / self.spacing;
        let end = ((checkpoint + 1) * self.spacing).min(last_layer);
        let slots = Slots::From(layer);
        if end < last_layer {
            let saved = &self.checkpoints[checkpoint * layer_len..][..layer_len];
            self.block[slots.of(end) * layer_len..][..layer_len].copy_from_slice(saved);
        }
        self.origin.copy_from_slice(positions);
        self.held = layer..end;
        self.sweep(layer..end, slots)
    }

    /// Computes `layers`, last first, for the cells that the origin reaches.
    fn sweep(&mut self, layers: Range<usize>, slots: Slots) -> Result<()> {
        let Table { grid, narrow, level, block, origin, memory, .. } = self;
        let meter = memory.meter();
        meter.check()?;
        let layers =
            Layers { sweep: Sweep { grid, origin, meter, tally: 0 }, block, layers, slots };
        // Where the lengths of the scratch space are constants, so are the loops over them.
        let d = grid.words.len();
        let k = grid.rule.k;
        let Some(narrow) = narrow else {
            let letters = Letters { words: &grid.words[..], top: grid.top };
            return match (d, k) {
                (1, 3) => layers.compute(Scalar, &letters, &mut [0], &mut [0; SCRATCH_OF_3]),
                _ => layers.compute_any(Scalar, &letters),
            };
        };
        let letters = Letters { words: &narrow.words[..], top: narrow.top };
        // Each dispatch is a function of its own, which is quicker to compile and to run.
        match (d, k) {
            (2, 3) => dispatch!(*level, simd => {
                let scratch = &mut [Vector(simd).splat(0); SCRATCH_OF_3];
                layers.compute(Vector(simd), &letters, &mut [0; 2], scratch)
            }),
            _ => dispatch!(*level, simd => layers.compute_any(Vector(simd), &letters)),
        }
    }
}

/// Layers that are about to be swept.
struct Layers<'a> {
    sweep: Sweep<'a>,
    block: &'a mut [Cost],
    layers: Range<usize>,
    slots: Slots,
}

impl Layers<'_> {
    #[inline(always)]
    fn compute_any<L: Lanes>(
        self,
        lanes: L,
        letters: &Letters<&[impl AsRef<[L::Letter]>]>,
    ) -> Result<()> {
        let Sweep { grid, meter, .. } = self.sweep;
        let memory = meter.reservation("the table of the supersequence");
        let mut scratch = memory.filled(2 * grid.rule.ring(), lanes.splat(0))?;
        self.compute(lanes, letters, &mut vec![0; grid.words.len()], &mut scratch)
    }

    #[inline(always)]
    fn compute<L: Lanes>(
        mut self,
        lanes: L,
        letters: &Letters<&[impl AsRef<[L::Letter]>]>,
        positions: &mut [usize],
        scratch: &mut [L::Value],
    ) -> Result<()> {
        let len = if positions.len() == 1 { scratch.len() / 2 } else { self.sweep.grid.layer_len };
        for layer in self.layers.rev() {
            let ranges =
                [layer, layer + 1].map(|at| self.slots.of(at) * len..(self.slots.of(at) + 1) * len);
            let [costs, after] =
                self.block.get_disjoint_mut(ranges).expect("two slots of the block");
            self.sweep.layer(lanes, letters, (layer, costs, after), (positions, scratch))?;
        }
        Ok(())
    }
}
