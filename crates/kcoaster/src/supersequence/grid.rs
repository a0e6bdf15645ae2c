//! The cells of the table, and the sweep of one layer of them.
//!
//! A *cell* is a tuple of positions, and has an *entry* for each word. A *layer* is the cells whose
//! positions have the same sum. It needs only the layer after it, so its cells do not wait for each
//! other. For words of 2 and 3 letters:
//!
//! ```text
//!                  position in the last word
//!                     0   1   2   3
//!   position     0    0   1   2   3      The numbers are layers. Within one, a cell is
//!   in the       1    1   2   3   4      filed by its positions in all the words but
//!   first word   2    2   3   4   5      the last, which is the longest.
//! ```
//!
//! A *line* is the cells of a layer that differ only in the last two words, one of which moves on as
//! the other moves back. A line is stored state by state, so that a vector takes neighbouring cells.
//! Vectors run past the end of a line into padding, or into cells that nothing reads.

use super::lanes::{Cost, INFINITE, Lanes, MOST_LANES};
use super::recurrence::Entry;
use super::route::Rank;
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::{Meter, Reservation};

/// Stands after the last letter of each word. No phase is viable at it.
pub(super) const END: Rank = -1;

/// The words, and where the costs of their cells lie in a layer.
pub(super) struct Grid<'a> {
    pub rule: Rule,
    /// The last letter of the alphabet.
    pub top: Rank,
    /// Each is followed by [`END`], and the last is a longest.
    pub words: Vec<&'a [Rank]>,
    /// From one state's cost to the next's.
    pub pitch: usize,
    /// How far a step in each word moves a cell.
    strides: Vec<usize>,
    /// The costs in a layer, or `usize::MAX` if they are more.
    pub layer_len: usize,
    /// The layer of the cell at the end of every word.
    pub last_layer: usize,
}

/// The words as some [`Lanes`] read them, and the last letter of their alphabet.
pub(super) struct Letters<W> {
    pub words: W,
    pub top: Rank,
}

impl<'a> Grid<'a> {
    pub fn new(rule: Rule, top: Rank, words: Vec<&'a [Rank]>) -> Grid<'a> {
        debug_assert!(words.is_sorted_by_key(|word| word.len()));
        debug_assert!(words.iter().all(|word| word.last() == Some(&END)));
        let d = words.len();
        let mut strides = vec![0; d];
        let mut pitch = 1;
        if d > 1 {
            strides[d - 2] = 1;
            pitch = words[d - 2].len() + MOST_LANES;
        }
        let mut layer_len = pitch.saturating_mul(d).saturating_mul(rule.ring());
        for w in (0..d.saturating_sub(2)).rev() {
            strides[w] = layer_len;
            layer_len = layer_len.saturating_mul(words[w].len());
        }
        let last_layer = words.iter().map(|word| word.len() - 1).sum();
        Grid { rule, top, words, pitch, strides, layer_len, last_layer }
    }

    /// Moves on each word that needs `letter` next, and returns how many do.
    #[inline(always)]
    pub fn advance(&self, positions: &mut [usize], letter: Rank) -> usize {
        let mut moved = 0;
        for (position, word) in positions.iter_mut().zip(&self.words) {
            let step = usize::from(word[*position] == letter);
            *position += step;
            moved += step;
        }
        moved
    }

    /// Where the costs of a cell begin in its layer.
    #[inline(always)]
    pub fn offset(&self, positions: &[usize]) -> usize {
        // The last word has the stride 0 and the one before it 1, so two words need no product.
        let [outer @ .., along_line, _] = positions else { return 0 };
        let lines = outer.iter().zip(&self.strides).map(|(position, stride)| position * stride);
        lines.sum::<usize>() + along_line
    }

    /// The words for vectors: in 32 bits, padded, and the last one reversed. No gap and no room beyond
    /// k makes a difference, so they are cut to that. `None` for one word, which has lines of one
    /// cell, and if the letters still do not fit.
    pub fn narrow(&self, memory: &Reservation) -> Result<Option<Letters<Vec<Vec<i32>>>>> {
        if self.words.len() == 1 {
            return Ok(None);
        }
        let meter = memory.meter();
        let scratch = meter.reservation("ranking the words");
        let mut scale = scratch.copy(&[0, self.top])?;
        for word in &self.words {
            scratch.extend(&mut scale, &word[..word.len() - 1])?;
        }
        meter.sort(&mut scale, |&letter| letter)?;
        scale.dedup();
        let mut narrowed = scratch.filled(scale.len(), 0)?;
        for at in 1..scale.len() {
            narrowed[at] = narrowed[at - 1] + (scale[at] - scale[at - 1]).min(self.rule.k as Rank);
        }
        let top = narrowed[scale.len() - 1];
        if top >= INFINITE.into() {
            return Ok(None);
        }
        let mut words = Vec::new();
        for word in &self.words {
            let mut letters = memory.filled(MOST_LANES + word.len() + MOST_LANES, END as i32)?;
            for (at, letter) in word.iter().enumerate() {
                meter.check_at(at)?;
                letters[MOST_LANES + at] =
                    scale.binary_search(letter).map_or(END, |at| narrowed[at]) as i32;
            }
            words.push(letters);
        }
        words.last_mut().into_iter().for_each(|last| last.reverse());
        Ok(Some(Letters { words, top }))
    }
}

/// A sweep of the cells that `origin` reaches.
pub(super) struct Sweep<'a> {
    pub grid: &'a Grid<'a>,
    pub origin: &'a [usize],
    pub meter: &'a Meter,
    pub tally: usize,
}

impl Sweep<'_> {
    /// Computes `layer` into `costs`, from the layer after it in `after`.
    ///
    /// `positions` is scratch space with an item for each word, and `scratch` is that of an
    /// [`Entry`]. Where their lengths are constants, so are the loops over the words and the states.
    #[inline(always)]
    pub fn layer<L: Lanes>(
        &mut self,
        lanes: L,
        letters: &Letters<&[impl AsRef<[L::Letter]>]>,
        (layer, costs, after): (usize, &mut [Cost], &[Cost]),
        (positions, scratch): (&mut [usize], &mut [L::Value]),
    ) -> Result<()> {
        let d = positions.len();
        let words = &self.grid.words[..d];
        let origin = &self.origin[..d];
        let outer = d.saturating_sub(2);
        positions.copy_from_slice(origin);
        loop {
            // The positions of the last two words have this sum, and the first of them this range.
            let left = layer - positions[..outer].iter().sum::<usize>();
            let (mut at, end) = match d {
                1 => (left, left + 1),
                _ => (
                    left.saturating_sub(words[d - 1].len() - 1).max(origin[outer]),
                    words[outer].len().min(left - origin[d - 1] + 1),
                ),
            };
            while at < end {
                self.meter.tick(&mut self.tally, d * d * scratch.len())?;
                positions[d - 1] = left - at;
                positions[outer] = at;
                self.cells(lanes, letters, (layer, costs, after), (positions, scratch));
                at += L::LEN;
            }
            if !next_line(&mut positions[..outer], words, origin, layer) {
                return Ok(());
            }
            self.meter.tick(&mut self.tally, d)?;
        }
    }

    /// Computes the cell at `positions`, and in the further lanes those after it on its line.
    #[inline(always)]
    fn cells<L: Lanes>(
        &self,
        lanes: L,
        letters: &Letters<&[impl AsRef<[L::Letter]>]>,
        (layer, costs, after): (usize, &mut [Cost], &[Cost]),
        (positions, scratch): (&[usize], &mut [L::Value]),
    ) {
        let grid = self.grid;
        let d = positions.len();
        debug_assert_eq!(positions.iter().sum::<usize>(), layer);
        let pitch = if d == 1 { 1 } else { grid.pitch };
        let offset = grid.offset(positions);
        let entry_len = scratch.len() / 2 * pitch;
        for w in 0..d {
            let letter = read(lanes, &letters.words[..d], w, positions[w]);
            let stride = if w + 1 == d { 0 } else { grid.strides[w] };
            let mut entry = Entry::new(lanes, scratch);
            // In a vector, only the first lane of the last two words is known to be finished.
            let is_finished = positions[w] + 1 == grid.words[w].len() && (L::LEN == 1 || w + 2 < d);
            if layer + 1 == grid.last_layer {
                entry.finish();
            } else if !is_finished {
                for next in 0..d {
                    let position = positions[next] + usize::from(next == w);
                    let gap = L::sub(read(lanes, &letters.words[..d], next, position), letter);
                    // A later word takes the same letter for nothing. Any other needs it written again.
                    let repeat = if next > w { Some(0) } else { (!grid.rule.strict).then_some(1) };
                    let onward = &after[offset + stride + next * entry_len..];
                    entry.offer(gap, onward, pitch, repeat);
                }
            }
            let above = L::sub(lanes.splat(letters.top), letter);
            entry.store(letter, above, &mut costs[offset + w * entry_len..], pitch);
        }
    }
}

/// The letter of word `w` at `position`, and in the further lanes its letters along the line.
#[inline(always)]
fn read<L: Lanes>(
    lanes: L,
    words: &[impl AsRef<[L::Letter]>],
    w: usize,
    position: usize,
) -> L::Value {
    let word = words[w].as_ref();
    if L::LEN == 1 {
        return lanes.letters(&word[position..]);
    }
    match words.len() - w {
        1 => lanes.letters(&word[word.len() - 1 - MOST_LANES - position..]),
        2 => lanes.letters(&word[MOST_LANES + position..]),
        _ => lanes.splat(word[MOST_LANES + position].into()),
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
