//! The table: for each tuple of positions, each word and each phase, the fewest letters that must
//! follow if that word's next letter is written in that phase.
//!
//! A *cell* is a tuple of positions, and has an *entry* for each word. A *layer* is the cells whose
//! positions have the same sum. A letter moves between 1 and d words on, so a layer needs only the d
//! layers after it, and its cells do not wait for each other. For words of 2 and 3 letters:
//!
//! ```text
//!                  position in the last word
//!                     0   1   2   3
//!   position     0    0   1   2   3      The numbers are layers. Within one, a cell is
//!   in the       1    1   2   3   4      filed by its positions in all the words but
//!   first word   2    2   3   4   5      the last, which is the longest.
//! ```
//!
//! The sweep runs from the last layer to the first, and saves d layers now and then as a checkpoint.
//! A question about a cell sweeps again from the next checkpoint, over just the cells that can be
//! reached from it. A path through the table therefore costs at most one more sweep, and for several
//! words next to nothing.

use fearless_simd::{Level, dispatch};

use super::recurrence::{self, Cost, INFINITE, Lookup, Minima, Recurrence};
use super::route::Rank;
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::{Meter, POLL_STEPS, Progress, Reservation, memory};

/// Stands after the last letter of each word.
pub(super) const END: Rank = -1;

/// The words, and where their cells lie.
pub(super) struct Grid<'a> {
    pub rule: Rule,
    /// The last letter of the alphabet.
    pub top: Rank,
    /// Each is followed by [`END`], and the last is a longest.
    pub words: Vec<&'a [Rank]>,
    /// How far a step in each word moves a cell within its layer, in entries.
    strides: Vec<usize>,
    /// The entries in a layer, or `usize::MAX` if they are more.
    layer_entries: usize,
    /// The layer of the cell at the end of every word.
    pub last_layer: usize,
}

impl<'a> Grid<'a> {
    pub fn new(rule: Rule, top: Rank, words: Vec<&'a [Rank]>) -> Grid<'a> {
        debug_assert!(words.is_sorted_by_key(|word| word.len()));
        debug_assert!(words.iter().all(|word| word.last() == Some(&END)));
        let mut strides = vec![0; words.len()];
        let mut layer_entries = words.len();
        for (stride, word) in strides.iter_mut().zip(&words).rev().skip(1) {
            *stride = layer_entries;
            layer_entries = layer_entries.saturating_mul(word.len());
        }
        let last_layer = words.iter().map(|word| word.len() - 1).sum();
        Grid { rule, top, words, strides, layer_entries, last_layer }
    }

    /// Moves on each word that needs `letter` next, and returns how many do.
    #[inline]
    pub fn advance(&self, positions: &mut [usize], letter: Rank) -> usize {
        let mut moved = 0;
        for (position, word) in positions.iter_mut().zip(&self.words) {
            let step = usize::from(word[*position] == letter);
            *position += step;
            moved += step;
        }
        moved
    }
}

/// The recurrence in the form that is quickest for this k.
enum Form {
    /// k = 3: an entry is one vector of 128 bits.
    Narrow(Lookup<4>),
    /// k = 4 or 5.
    Wide(Lookup<8>),
    Any(Minima),
}

pub(super) struct Table<'a> {
    grid: &'a Grid<'a>,
    form: Form,
    level: Level,
    /// The costs in an entry.
    width: usize,
    /// A ring of `slots` layers, a power of two.
    costs: Vec<Cost>,
    slots: usize,
    /// Checkpoint c has the d layers from `(c + 1) * spacing` on.
    checkpoints: Vec<Cost>,
    spacing: usize,
    /// The ring holds the cells that `origin` reaches, in the layers before `horizon`.
    origin: Vec<usize>,
    horizon: usize,
    memory: Reservation,
}

impl<'a> Table<'a> {
    /// Sweeps the table, to be asked about layers up to `depth`. Fails before it allocates or sweeps
    /// if that does not fit.
    pub fn new(grid: &'a Grid, depth: usize, level: Level, meter: &Meter) -> Result<Table<'a>> {
        let Grid { rule, top, last_layer, .. } = *grid;
        let d = grid.words.len();
        let memory = meter.reservation("the table of the supersequence");
        let form = match rule.ring() {
            ..=4 => Form::Narrow(Lookup::new(rule, top)),
            5..=8 => Form::Wide(Lookup::new(rule, top)),
            ring => {
                Form::Any(Minima::new(rule, top, memory.filled(ring, 0)?, memory.filled(ring, 0)?))
            }
        };
        let width = match &form {
            Form::Narrow(form) => form.width(),
            Form::Wide(form) => form.width(),
            Form::Any(form) => form.width(),
        };

        // The ring and the checkpoints are about equal when their sum is least.
        let slots = (depth.saturating_mul(d).isqrt() + d + 1).next_power_of_two();
        let spacing = slots - d;
        let saved = (depth / spacing + 1).min(last_layer / spacing);
        let layer_costs = grid.layer_entries.saturating_mul(width);
        memory.add::<Cost>(layer_costs.saturating_mul(slots + saved * d))?;
        let costs = memory::zeroed(layer_costs * slots)?;
        let checkpoints = memory::zeroed(layer_costs * saved * d)?;

        let origin = vec![0; d];
        let mut table = Table {
            grid,
            form,
            level,
            width,
            costs,
            slots,
            checkpoints,
            spacing,
            origin,
            horizon: 0,
            memory,
        };
        // This sweep turns in as small a ring as it can, which stays in the cache.
        let ring = (d + 1).next_power_of_two();
        let mut done = last_layer;
        for checkpoint in (0..saved).rev() {
            let first = (checkpoint + 1) * spacing;
            table.sweep(first..done, ring, true)?;
            for layer in 0..d {
                let slot = &table.costs[(first + layer) % ring * layer_costs..][..layer_costs];
                table.checkpoints[(checkpoint * d + layer) * layer_costs..][..layer_costs]
                    .copy_from_slice(slot);
                meter.check()?;
            }
            done = first;
        }
        Ok(table)
    }

    /// The costs of each word's entry in a cell, which is not the last. It is quickest to ask along
    /// a path.
    #[inline]
    pub fn entries(&mut self, positions: &[usize]) -> Result<impl Iterator<Item = &[Cost]>> {
        let layer: usize = positions.iter().sum();
        debug_assert!(layer < self.grid.last_layer);
        let reached = positions.iter().zip(&self.origin).all(|(at, origin)| at >= origin);
        if layer >= self.horizon || !reached {
            self.restore(positions, layer)?;
        }
        let offset: usize = positions.iter().zip(&self.grid.strides).map(|(at, by)| at * by).sum();
        let first = (layer & (self.slots - 1)) * self.grid.layer_entries + offset;
        let (width, ring) = (self.width, self.grid.rule.ring());
        let costs = &self.costs;
        Ok((first..first + positions.len()).map(move |entry| &costs[entry * width..][..ring]))
    }

    /// Fills the ring from the checkpoint after `layer` back to the cell at `positions`.
    #[cold]
    fn restore(&mut self, positions: &[usize], layer: usize) -> Result<()> {
        let d = positions.len();
        let layer_costs = self.grid.layer_entries * self.width;
        let checkpoint = layer / self.spacing;
        let first = (checkpoint + 1) * self.spacing;
        if first < self.grid.last_layer {
            for layer in 0..d {
                let saved = &self.checkpoints[(checkpoint * d + layer) * layer_costs..];
                self.costs[(first + layer) % self.slots * layer_costs..][..layer_costs]
                    .copy_from_slice(&saved[..layer_costs]);
                self.memory.meter().check()?;
            }
        }
        self.origin.copy_from_slice(positions);
        self.horizon = first + d;
        self.sweep(layer..first.min(self.grid.last_layer), self.slots, false)
    }

    /// Computes `layers`, last first, in a ring of `slots`, for the cells that the origin reaches.
    fn sweep(&mut self, layers: std::ops::Range<usize>, slots: usize, report: bool) -> Result<()> {
        let Table { grid, form, level, costs, origin, memory, .. } = self;
        let sweep = Sweep { grid, costs, slots, origin, layers, meter: memory.meter(), report };
        // With the number of words in the type, the loops over the words are unrolled.
        dispatch!(*level, _simd => match (form, sweep.origin.len()) {
            (Form::Narrow(form), 1) => sweep.run(form, [0; 1], [0; 1]),
            (Form::Narrow(form), 2) => sweep.run(form, [0; 2], [0; 2]),
            (Form::Narrow(form), d) => sweep.run(form, vec![0; d], vec![0; d]),
            (Form::Wide(form), d) => sweep.run(form, vec![0; d], vec![0; d]),
            (Form::Any(form), d) => sweep.run(form, vec![0; d], vec![0; d]),
        })
    }
}

struct Sweep<'a> {
    grid: &'a Grid<'a>,
    costs: &'a mut [Cost],
    slots: usize,
    origin: &'a [usize],
    layers: std::ops::Range<usize>,
    meter: &'a Meter,
    report: bool,
}

impl Sweep<'_> {
    /// `positions` and `next` are scratch space with an item for each word.
    #[inline(always)]
    fn run(
        mut self,
        form: &mut impl Recurrence,
        mut positions: impl AsMut<[usize]>,
        mut next: impl AsMut<[Rank]>,
    ) -> Result<()> {
        let positions = positions.as_mut();
        let next = next.as_mut();
        let d = positions.len();
        let words = &self.grid.words[..d];
        let origin = &self.origin[..d];
        let mut steps = 0;
        for layer in self.layers.clone().rev() {
            positions.copy_from_slice(origin);
            // Each turn of this loop takes a line of cells, along which only the last two words move.
            loop {
                let outer = d.saturating_sub(2);
                let left = layer - positions[..outer].iter().sum::<usize>();
                let line = match d {
                    1 => left..left + 1,
                    _ => {
                        let least = left.saturating_sub(words[d - 1].len() - 1).max(origin[outer]);
                        least..words[outer].len().min(left - origin[d - 1] + 1)
                    }
                };
                steps += 1 + line.len() * d * d * form.width();
                for at in line {
                    positions[d - 1] = left - at;
                    positions[outer] = at;
                    self.cell(form, layer, positions, next);
                }
                if steps >= POLL_STEPS {
                    steps = 0;
                    self.poll(layer)?;
                }
                if !next_line(&mut positions[..outer], words, origin, layer) {
                    break;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn cell(
        &mut self,
        form: &mut impl Recurrence,
        layer: usize,
        positions: &[usize],
        next: &mut [Rank],
    ) {
        let Grid { rule, top, layer_entries, last_layer, .. } = *self.grid;
        let d = positions.len();
        let words = &self.grid.words[..d];
        let strides = &self.grid.strides[..d];
        let start_of = |layer: usize| (layer & (self.slots - 1)) * layer_entries;
        let offset: usize = (0..d - 1).map(|w| positions[w] * strides[w]).sum();
        debug_assert_eq!(positions.iter().sum::<usize>(), layer);
        for w in 0..d {
            let to = start_of(layer) + offset + w;
            let letter = words[w][positions[w]];
            if letter == END {
                self.costs[to * form.width()..][..form.width()].fill(INFINITE);
                continue;
            }
            // The cell that this letter leads to, and the letters that are needed there.
            let mut next_layer = layer;
            let mut next_offset = offset;
            for other in 0..d {
                let step = usize::from(other == w || words[other][positions[other]] == letter);
                next_layer += step;
                next_offset += step * strides[other];
                next[other] = words[other][positions[other] + step];
            }
            if next_layer == last_layer {
                let entry = &mut self.costs[to * form.width()..][..form.width()];
                recurrence::finish(rule, top, letter, entry);
            } else {
                form.fill(self.costs, to, letter, next, start_of(next_layer) + next_offset);
            }
        }
    }

    fn poll(&self, layer: usize) -> Result<()> {
        if self.report {
            let total = self.grid.last_layer;
            self.meter.budget().report(Progress::Work { done: total - layer, total });
        }
        self.meter.check()
    }
}

/// Counts on the positions of the `outer` words like an odometer, as far as a cell of `layer` that
/// the origin reaches can have them. Returns `false` after the last.
#[inline(always)]
fn next_line(outer: &mut [usize], words: &[&[Rank]], origin: &[usize], layer: usize) -> bool {
    let inner: usize = origin[outer.len()..].iter().sum();
    for w in (0..outer.len()).rev() {
        outer[w] += 1;
        if outer[w] < words[w].len() && outer.iter().sum::<usize>() + inner <= layer {
            return true;
        }
        outer[w] = origin[w];
    }
    false
}
