//! [Scoring](super::score) and [merging](super::merge) for rows that are held as
//! [windows](crate::one_word::staircase::window).
//!
//! The windows of the steps lie one after another. That of a leaf lies where it would in the leaf's
//! whole row, so it can change in place.

use std::cell::Cell;
use std::hint::select_unpredictable as select;

use fearless_simd::{Simd, SimdBase, SimdInt, SimdMask, u16x32};

use super::merge::Merging;
use super::score::{BySplay, Scoring};
use super::vectors::{Kernel, Vectors};
use crate::one_word::staircase::block::{Block, Sources, first_leaf};
use crate::one_word::staircase::layout::{GREATER, SIDES, SMALLER};
use crate::one_word::staircase::splay::Splay;
use crate::one_word::staircase::stairs::{Staircase, Staircases};
use crate::one_word::staircase::window::{VECTOR, Window};

type Rows<'a> = Vectors<'a, u16, VECTOR>;

/// The windows of the rows of a batch so far.
#[derive(Default)]
pub struct Windows {
    /// The number of their vectors.
    pub vectors: usize,
    /// If the rows are kept, a pair for each entry. There must be room for those of a block.
    pub kept: Vec<Window>,
}

/// The rows of one side: those of the steps, and then those of the leaves.
struct Side<'a> {
    rows: Rows<'a>,
    windows: &'a [Cell<Window>],
    /// The row of the least leaf.
    first: usize,
    sources: &'a mut [Sources],
}

/// Room to work out the maximum of the rows that lie ahead of an entry.
struct Ahead<'a> {
    reads: Vec<Window>,
    /// The maximum of their stored vectors, and for each vector the highest row that ends before it.
    row: Rows<'a>,
    floors: Vec<u16>,
}

impl<S: Simd> Kernel<S, u16x32<S>, VECTOR> {
    /// Gives each entry its rows. If they are kept, that is from the first pair of the batch on.
    #[inline(always)]
    pub fn score_windows(&self, BySplay(job, splay, spare): BySplay, windows: &mut Windows) {
        let Scoring { block, stairs: Staircases { sides: [greater, smaller], stop, .. }, kept } =
            job;
        let Block { ranks, gains, sides: [above, below], leaves, .. } = block;
        let mut sides = [
            self.side_of(greater, GREATER, &mut above.sources, *leaves),
            self.side_of(smaller, SMALLER, &mut below.sources, *leaves),
        ];
        let kept = kept.map(|(rows, first)| {
            let vectors = &mut rows.cells_mut().as_chunks_mut().0[2 * first * self.width..];
            Cell::from_mut(vectors).as_slice_of_cells()
        });
        let (row, floors) = (self.rows(spare, 2), vec![0; self.width + 1]);
        let mut ahead = Ahead { reads: Vec::new(), row, floors };
        for (&rank, &gain) in ranks.iter().zip(&*gains) {
            let lens = splay.lift(rank);
            let mut pair = [Window::default(); 2];
            for number in SIDES {
                let side = &mut sides[number];
                let latest = self.wire(side, number, splay, rank, lens[number], &mut ahead.reads);
                pair[number] = self.next_row(side, rank, &mut ahead, latest, gain as u16);
            }
            for (number, side) in sides.iter().enumerate() {
                let finish = pair[1 - number].low.max((*stop + gain) as u16);
                let window = self.finish(side, rank, pair[number], finish);
                side.windows[side.first + rank as usize].set(window);
                if let Some(kept) = kept {
                    windows.kept.push(Window { at: windows.vectors as u32, ..window });
                    for (to, from) in
                        kept[windows.vectors..].iter().zip(&side.rows[window.places()])
                    {
                        self.store(to, self.load(from));
                    }
                }
                windows.vectors += window.places().len();
            }
        }
    }

    #[inline(always)]
    fn side_of<'a>(
        &self,
        stair: &'a mut Staircase,
        number: usize,
        sources: &'a mut [Sources],
        leaves: usize,
    ) -> Side<'a> {
        let first = first_leaf(stair.len, number);
        let windows = Cell::from_mut(&mut stair.windows[..first + leaves]).as_slice_of_cells();
        let rows = self.rows(&mut stair.rows, first + leaves);
        Side { rows, windows, first, sources: &mut sources[first..][..leaves] }
    }

    /// Puts in `reads` the rows ahead of the splay tree's root on the side of this `number`, whose
    /// spine has `len` nodes. Returns the root's latest row.
    #[inline(always)]
    fn wire(
        &self,
        side: &mut Side,
        number: usize,
        splay: &mut Splay,
        rank: u32,
        len: usize,
        reads: &mut Vec<Window>,
    ) -> Window {
        let Side { rows, windows, first, .. } = *side;
        let len = splay.shorten(
            number,
            len,
            #[inline(always)]
            |upper, lower| {
                let [upper, lower] = [first + upper as usize, first + lower as usize];
                let (one, other) = (windows[upper].get(), windows[lower].get());
                let at = upper * self.width + one.join(other).vectors().start;
                windows[upper].set(self.maximum(rows, at, (rows, one), (rows, other)).0);
            },
        );
        let sources = &mut side.sources[rank as usize];
        let latest = std::mem::replace(&mut sources.latest, first as u32 + rank);
        reads.clear();
        reads.push(windows[sources.below as usize].get());
        reads.extend(
            splay.spines[number][..len].iter().map(|&it| windows[first + it as usize].get()),
        );
        windows[latest as usize].get()
    }

    /// The row of a leaf, but for the turn.
    #[inline(always)]
    fn next_row(
        &self,
        side: &Side,
        rank: u32,
        ahead: &mut Ahead,
        latest: Window,
        gain: u16,
    ) -> Window {
        let Ahead { reads, row, floors } = ahead;
        let low = reads.iter().fold(0, |low, it| it.low.max(low));
        let level = Window { low, high: low, ..Window::default() };
        let all = reads.iter().fold(level, |all, it| all.join(select(it.high > low, *it, level)));
        let repeat = self.layout.repeat_loss() as u16;
        // A new level moves each change down a lane, perhaps into the vector before it.
        let bounds = all.join(latest.less(repeat));
        let end = usize::from(bounds.end) + usize::from(all.end > bounds.end);
        let vectors = end.min(bounds.start.saturating_sub(1).into())..end;

        for cells in &row[vectors.clone()] {
            self.store(cells, self.splat(0));
        }
        floors[vectors.start..=end].fill(low);
        for read in reads.iter().filter(|it| it.high > low) {
            let start = end.min(read.start.into());
            for (cells, own) in row[start..end].iter().zip(&side.rows[read.places()]) {
                self.raise(cells, self.load(own));
            }
            floors[usize::from(read.end)] = read.high.max(floors[usize::from(read.end)]);
        }

        let at = (side.first + rank as usize) * self.width + vectors.start;
        let results = &side.rows[at..][..vectors.len()];
        let (repeat, gains) = (self.splat(repeat.into()), self.splat(gain.into()));
        let mut floor = floors[vectors.start];
        self.store(&row[end], self.splat(all.high.into()));
        let mut best = self.load(&row[vectors.start]).max(self.splat(floor.into()));
        for (vector, result) in vectors.clone().zip(results) {
            floor = floor.max(floors[vector + 1]);
            let following = self.load(&row[vector + 1]).max(self.splat(floor.into()));
            let stays = self.read(side.rows, latest, vector).saturating_sub(repeat);
            self.store(result, self.after_level(best, Some(following)).max(stays) + gains);
            best = following;
        }
        let high = bounds.high + gain;
        Window::trimmed(results, at, vectors, results.first().map_or(high, |it| it.get()[0]), high)
    }

    /// Raises the lanes of a finished run, in the row of a leaf.
    #[inline(always)]
    fn finish(&self, side: &Side, rank: u32, window: Window, finish: u16) -> Window {
        if finish <= window.high {
            return window;
        }
        let (last, first) = (self.width - 1, (side.first + rank as usize) * self.width);
        let row = &side.rows[first..][..self.width];
        let start = last.min(window.start.into());
        for cells in &row[start.max(window.end.into())..] {
            self.store(cells, self.splat(window.high.into()));
        }
        self.raise(&row[last], self.splat(finish.into()) & self.finished_lanes());
        let (at, end) = ((first + start) as u32, self.width as u16);
        Window { at, start: start as u16, end, low: window.low, high: finish }
    }

    /// As [`Merging`] does for whole rows.
    #[inline(always)]
    pub fn merge_windows(&self, Merging { stair, order, first, merged }: Merging) {
        let mut at = merged.vectors_before(merged.len);
        let rows = self.rows(&mut stair.rows, first + order.len() + 1);
        let steps = self.rows(&mut merged.rows, merged.len + order.len());
        let mut best = (rows, stair.windows[first - 1]);
        for &index in order {
            let offer = (rows, stair.windows[index as usize]);
            let (window, is_raised) = self.maximum(steps, at, best, offer);
            if is_raised {
                merged.keys[merged.len] = stair.keys[index as usize];
                merged.windows[merged.len] = window;
                merged.len += 1;
                (best, at) = ((steps, window), window.places().end);
            }
        }
    }

    /// Writes the maximum of two rows from a place on, and says whether it is above the first.
    #[inline(always)]
    fn maximum(
        &self,
        to: Rows,
        at: usize,
        one: (Rows, Window),
        other: (Rows, Window),
    ) -> (Window, bool) {
        let bounds = one.1.join(other.1);
        let vectors = bounds.vectors();
        let results = &to[at..][..vectors.len()];
        let mut raised = self.splat(0);
        for (vector, result) in vectors.clone().zip(results) {
            let before = self.read(one.0, one.1, vector);
            let after = before.max(self.read(other.0, other.1, vector));
            raised |= after ^ before;
            self.store(result, after);
        }
        let is_raised = !raised.simd_eq(self.splat(0)).all_true()
            | (bounds.low > one.1.low)
            | (bounds.high > one.1.high);
        (Window::trimmed(results, at, vectors, bounds.low, bounds.high), is_raised)
    }

    #[inline(always)]
    fn read(&self, rows: Rows, window: Window, vector: usize) -> u16x32<S> {
        let (place, low, high) = window.source(vector);
        self.load(&rows[place]).max(self.splat(low.into())).min(self.splat(high.into()))
    }
}
