//! How scores lie in memory.
//!
//! A *cell* holds one score, counted from a base that all cells of a sweep share.
//!
//! Narrow cells do twice the work in a vector, but span only 2^15 lengths, and a candidate that is
//! further behind than that can still win. So as the base rises, what falls below it is rounded
//! *up* to it, and loses the low bit of its cell, which says "exact". Whatever is built on such a
//! cell lacks that bit too, and of two equal scores the exact one is the greater cell:
//!
//! ```text
//! score            90     104    120
//! cell, base 80    21     49     81       2 (score - base) + 1
//! cell, base 100   0      9      41       the first now stands for "100 at most"
//! ```
//!
//! Every cell is thus an upper bound, and one with its bit set is also attained. If the best cell
//! at the end is not exact, the search is repeated with wide cells, which never round.

use std::hint::select_unpredictable;

use super::window::Window;
use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::{Reservation, memory};
use crate::one_word::walk::Score;

/// The side of the runs that lead on to greater letters.
pub const GREATER: usize = 0;
/// The side of the runs that lead on to smaller letters.
pub const SMALLER: usize = 1;
pub const SIDES: [usize; 2] = [GREATER, SMALLER];

/// The key by which a side sorts its letters: its runs lead on to smaller ones. Applied twice, it
/// gives the letter's own key back.
#[inline(always)]
pub fn orient(side: usize, key: i64) -> i64 {
    if side == GREATER { !key } else { key }
}

/// The size of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// 16 bits, the lowest of which marks an exact score.
    Narrow,
    /// 32 bits, always exact.
    Wide,
}

/// A score that is an upper bound, and whether it is known to be attained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bound {
    pub score: Score,
    pub exact: bool,
}

const LINE_BYTES: usize = 64;
/// The longest row that [is short](Layout::is_short).
const SHORT_ROW_BYTES: usize = 256;
/// The lanes of the narrow rows that take a quarter of a line, and a half.
pub const QUARTER_LINE: usize = 8;
pub const HALF_LINE: usize = 16;

/// The bytes of rows that are still in the cache when the walk comes to them.
pub const CACHED_BYTES: usize = 3 << 20;

/// The shape of the rows of one sweep.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub rule: Rule,
    pub precision: Precision,
    /// k, rounded up to whole vectors. The lanes past k - 1 repeat that one.
    pub lanes: usize,
    /// Whether the rows are held as [windows](super::window) just now. That changes no score.
    pub has_windows: bool,
}

impl Layout {
    pub fn new(rule: Rule, precision: Precision) -> Layout {
        let k = rule.half() + 1;
        let lanes = match precision {
            Precision::Narrow if k <= QUARTER_LINE => QUARTER_LINE,
            Precision::Narrow if k <= HALF_LINE => HALF_LINE,
            Precision::Narrow => k.next_multiple_of(LINE_BYTES / size_of::<u16>()),
            Precision::Wide => k.next_multiple_of(LINE_BYTES / size_of::<u32>()),
        };
        Layout { rule, precision, lanes, has_windows: false }
    }

    /// The bytes of one row, on one side.
    pub fn row_bytes(self) -> usize {
        match self.precision {
            Precision::Narrow => self.lanes * size_of::<u16>(),
            Precision::Wide => self.lanes * size_of::<u32>(),
        }
    }

    /// The entries whose rows fit in this many bytes.
    pub fn entries_in(self, bytes: usize) -> usize {
        bytes / (2 * self.row_bytes())
    }

    /// Whether it is cheaper to touch many rows than to work out which few matter.
    pub fn is_short(self) -> bool {
        self.row_bytes() <= SHORT_ROW_BYTES
    }

    /// The lane of a finished run.
    pub fn last_lane(self) -> usize {
        self.rule.half()
    }

    /// What one more letter adds to a cell.
    #[inline(always)]
    pub fn unit(self) -> u32 {
        match self.precision {
            Precision::Narrow => 2,
            Precision::Wide => 1,
        }
    }

    /// What a letter's latest row loses before the letter is added to it again. In strict mode a
    /// letter can do all that its last occurrence could and no more, so that is its whole gain.
    #[inline(always)]
    pub fn repeat_loss(self) -> u32 {
        if self.rule.strict { self.unit() } else { 0 }
    }

    /// The side and the lane of a state on the ring, in a sweep from right to left.
    #[inline(always)]
    pub fn place(self, state: State) -> (usize, usize) {
        let side = select_unpredictable(self.rule.is_rising(state), GREATER, SMALLER);
        (side, state + 1 - side * self.rule.half())
    }

    /// The same, as an index into the rows of both sides.
    #[inline(always)]
    pub fn cell_in_pair(self, state: State) -> usize {
        let falling = self.lanes - self.rule.half();
        state + 1 + select_unpredictable(self.rule.is_rising(state), 0, falling)
    }

    /// A cell of some rows, which begin after the room for `first` whole ones.
    #[inline(always)]
    pub fn cell(
        self,
        rows: &RowBuffer,
        windows: &[Window],
        first: usize,
        row: usize,
        lane: usize,
    ) -> u32 {
        let index = (first + row) * self.lanes + lane;
        match (self.precision, self.has_windows) {
            (Precision::Wide, _) => rows.cells::<u32>()[index],
            (_, false) => rows.cells::<u16>()[index].into(),
            (_, true) => windows[row].cell(&rows.cells()[first * self.lanes..], lane).into(),
        }
    }

    #[inline(always)]
    pub fn bound(self, base: Score, cell: u32) -> Bound {
        match self.precision {
            Precision::Narrow => Bound { score: base + cell / 2, exact: cell % 2 == 1 },
            Precision::Wide => Bound { score: base + cell, exact: true },
        }
    }
}

/// A cache line. A vector that straddles two costs twice as much to load.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Line([u8; LINE_BYTES]);

impl Default for Line {
    fn default() -> Line {
        Line([0; LINE_BYTES])
    }
}

// SAFETY: a line is 64 bytes with no padding, and any bytes make a valid one. Deriving this would
// add a procedural macro to every user's build.
#[expect(unsafe_code)]
unsafe impl bytemuck::Zeroable for Line {}
// SAFETY: as above.
#[expect(unsafe_code)]
unsafe impl bytemuck::Pod for Line {}

/// Room for rows, one after another. It only grows.
#[derive(Default)]
pub struct RowBuffer(Vec<Line>);

impl RowBuffer {
    pub fn grow(&mut self, memory: &Reservation, layout: Layout, rows: usize) -> Result<()> {
        self.grow_bytes(memory, rows.saturating_mul(layout.row_bytes()))
    }

    pub fn grow_bytes(&mut self, memory: &Reservation, bytes: usize) -> Result<()> {
        grow(memory, &mut self.0, bytes.div_ceil(LINE_BYTES))
    }

    /// Sets room aside for `rows` without touching it, so that it can come in huge pages. What the
    /// rows held may be lost.
    pub fn reserve(&mut self, memory: &Reservation, layout: Layout, rows: usize) -> Result<()> {
        let lines = rows.saturating_mul(layout.row_bytes()).div_ceil(LINE_BYTES);
        if lines > self.0.capacity() {
            // The old rows need not be moved.
            memory.release(std::mem::take(&mut self.0));
            memory.reserve(&mut self.0, lines)?;
            memory::prefer_huge_pages(self.0.spare_capacity_mut());
        }
        Ok(())
    }

    /// The bytes that are set aside.
    pub fn capacity(&self) -> usize {
        self.0.capacity() * LINE_BYTES
    }

    #[inline(always)]
    pub fn cells<T: bytemuck::Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn cells_mut<T: bytemuck::Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// Makes a buffer at least `len` long.
#[inline]
pub fn grow<T: Clone + Default>(
    memory: &Reservation,
    buffer: &mut Vec<T>,
    len: usize,
) -> Result<()> {
    if buffer.len() < len {
        memory.reserve(buffer, len - buffer.len())?;
        buffer.resize(len, T::default());
    }
    Ok(())
}

/// What errors call the memory of a sweep.
pub const TABLE: &str = "the table for this k";
