//! A long row, held as the lanes that differ.
//!
//! A row never falls from one lane to the next. At a large k its first lanes are often all equal,
//! since in none of them can the run be finished nearby. So are its last, since the best run has
//! levels to spare. Only the whole vectors between those are stored. With two lanes to a vector:
//!
//! ```text
//! row      4 4 | 4 4 | 4 7 | 8 9 | 9 9
//! stored               4 7 | 8 9            low = 4, start = 2, end = 4, high = 9
//! ```
//!
//! The maximum of some rows is level before the least `start`, and from the `end` of the highest
//! row on. So only the vectors between those are worked out. That costs more for each of them, so a
//! sweep [changes](super::form) between windows and whole rows as the word goes on.

use std::cell::Cell;
use std::hint::select_unpredictable as select;
use std::ops::Range;

/// The cells in a vector of a row that has a window.
pub const VECTOR: usize = 32;

/// Invariant: the vectors before `start` are all `low`, and those from `end` on are all `high`.
#[derive(Clone, Copy)]
pub struct Window {
    /// The place of the vector `start` among those of its buffer.
    pub at: u32,
    pub start: u16,
    pub end: u16,
    pub low: u16,
    pub high: u16,
}

/// A row of zero cells.
impl Default for Window {
    fn default() -> Window {
        Window { at: 0, start: u16::MAX, end: 0, low: 0, high: 0 }
    }
}

impl Window {
    /// That of a row whose `vectors` lie in `cells`, from the place `at` on. The others are level.
    #[inline(always)]
    pub fn trimmed(
        cells: &[Cell<[u16; VECTOR]>],
        at: usize,
        vectors: Range<usize>,
        low: u16,
        high: u16,
    ) -> Window {
        if low == high {
            return Window { at: at as u32, low, high, ..Window::default() };
        }
        let lows = cells.iter().take_while(|it| it.get()[VECTOR - 1] == low).count();
        let highs = cells.iter().rev().take_while(|it| it.get()[0] == high).count();
        let (start, end) = ((vectors.start + lows) as u16, (vectors.end - highs) as u16);
        Window { at: (at + lows) as u32, start, end, low, high }
    }

    /// Its stored vectors.
    #[inline(always)]
    pub fn vectors(self) -> Range<usize> {
        self.start.min(self.end).into()..self.end.into()
    }

    /// Their places in its buffer.
    #[inline(always)]
    pub fn places(self) -> Range<usize> {
        self.at as usize..self.at as usize + self.vectors().len()
    }

    /// The cell of a lane, from those of its buffer.
    #[inline(always)]
    pub fn cell(self, cells: &[u16], lane: usize) -> u16 {
        let (place, low, high) = self.source(lane / VECTOR);
        cells[place * VECTOR + lane % VECTOR].max(low).min(high)
    }

    /// A place to read a vector from, and the bounds to clamp its cells to. Outside the window the
    /// bounds meet, so it does not matter what is read, and there is no need for a branch.
    #[inline(always)]
    pub fn source(self, vector: usize) -> (usize, u16, u16) {
        let (is_before, is_after) = (vector < self.start.into(), vector >= self.end.into());
        let place = (self.at as usize + vector).wrapping_sub(self.start.into());
        let low = select(is_after, self.high, self.low);
        (select(is_before | is_after, 0, place), low, select(is_before, self.low, self.high))
    }

    /// The bounds of the maximum of two rows. Its `at` has no meaning yet.
    #[inline(always)]
    pub fn join(self, other: Window) -> Window {
        let top = |it: Window| u32::from(it.high) << u16::BITS | u32::from(!it.end);
        let top = top(self).max(top(other));
        let (start, low) = (self.start.min(other.start), self.low.max(other.low));
        Window { at: 0, start, end: !(top as u16), low, high: (top >> u16::BITS) as u16 }
    }

    /// With its levels less by `loss`, down to 0.
    #[inline(always)]
    pub fn less(self, loss: u16) -> Window {
        Window { low: self.low.saturating_sub(loss), high: self.high.saturating_sub(loss), ..self }
    }
}
