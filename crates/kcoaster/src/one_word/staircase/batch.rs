//! Consecutive letters of the word, in the order of a sweep, and the rows that they were given.

use std::ops::Range;

use fearless_simd::dispatch;

use super::kernel::Windows;
use super::layout::{Layout, RowBuffer, SIDES, TABLE, grow};
use super::stairs::Staircases;
use super::window::{VECTOR, Window};
use crate::automaton::State;
use crate::error::Result;
use crate::limits::{Meter, Reservation};
use crate::one_word::task::Task;
use crate::one_word::walk::Score;

/// What the windows of an entry take to note, in cells. So level rows, too, weigh something.
const NOTED_CELLS: usize = 2 * size_of::<Window>() / size_of::<u16>();

/// Which way a sweep goes. A rollercoaster read backwards is one too, so both give the length. A
/// walk needs the scores of a sweep to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Leftwards,
    Rightwards,
}

/// The letters of one batch: those between two changes of the base.
///
/// Equal neighbours make one *entry*. A longest rollercoaster takes all of them or none, or in
/// strict mode the first or none, so a plateau of any length costs one row.
pub struct Entries {
    pub(super) layout: Layout,
    pub(super) range: Range<usize>,
    pub(super) entries: usize,
    pub(super) keys: Vec<i64>,
    /// The letters swept before each entry, and then the number of all.
    pub(super) swept: Vec<u32>,
    pub(super) base: Score,
    pub(super) windows: Windows,
    /// The highest score of any letter that was swept before these.
    top_before: Score,
    memory: Reservation,
}

impl Entries {
    pub(super) fn new(meter: &Meter, layout: Layout) -> Entries {
        Entries {
            layout,
            range: 0..0,
            entries: 0,
            keys: Vec::new(),
            swept: Vec::new(),
            base: 0,
            windows: Windows::default(),
            top_before: 0,
            memory: meter.reservation(TABLE),
        }
    }

    /// Takes the letters of `range`, which is not empty, to go into `stairs`.
    /// `buffer` is for converting them to keys.
    pub(super) fn read(
        &mut self,
        task: &Task,
        stairs: &Staircases,
        range: Range<usize>,
        heading: Heading,
        buffer: &mut Vec<i64>,
    ) -> Result<()> {
        grow(&self.memory, &mut self.keys, range.len())?;
        grow(&self.memory, &mut self.swept, range.len() + 1)?;
        let keys = dispatch!(task.simd, _simd => task.word.keys(range.clone(), buffer))?;
        self.range = range;
        self.windows.vectors = 0;
        self.windows.kept.clear();
        self.base = stairs.base;
        self.top_before = stairs.top();
        match heading {
            Heading::Leftwards => self.join_plateaus(keys.iter().rev()),
            Heading::Rightwards => self.join_plateaus(keys.iter()),
        }
        Ok(())
    }

    /// Makes room to note where the window of each row is kept.
    pub(super) fn expect_windows(&mut self) -> Result<()> {
        let rows = if self.layout.has_windows { 2 * self.entries } else { 0 };
        self.memory.reserve(&mut self.windows.kept, rows)
    }

    /// The room that their rows take when they are kept, in pairs of whole rows.
    pub(super) fn pairs(&self) -> usize {
        match self.layout.has_windows {
            true => self.entries.min(
                (self.windows.vectors * VECTOR + self.entries * NOTED_CELLS)
                    .div_ceil(2 * self.layout.lanes),
            ),
            false => self.entries,
        }
    }

    fn join_plateaus<'a>(&mut self, letters: impl Iterator<Item = &'a i64>) {
        let len = self.range.len();
        let keys = &mut self.keys[..len];
        let swept = &mut self.swept[..=len];
        // Each letter is written, and the next overwrites one that went on with a plateau.
        let mut entries = 0;
        let mut last = None;
        for (done, &key) in (0..).zip(letters) {
            (keys[entries], swept[entries]) = (key, done);
            entries += usize::from(last.replace(key) != Some(key));
        }
        swept[entries] = len as u32;
        self.entries = entries;
    }
}

/// The letters of a batch of a sweep to the left, with their rows.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub(super) letters: &'a Entries,
    /// Two rows for each entry, or their windows, from the pair `first` on.
    pub(super) rows: &'a RowBuffer,
    pub(super) first: usize,
}

impl<'a> Batch<'a> {
    /// The highest score of any letter right of these.
    pub fn top_after(self) -> Score {
        self.letters.top_before
    }

    /// The entry that was swept after `index` others.
    pub(super) fn entry(self, index: usize) -> Entry<'a> {
        Entry { batch: self, index }
    }

    /// The entries from left to right.
    pub fn entries(self) -> impl DoubleEndedIterator<Item = Entry<'a>> + ExactSizeIterator {
        (0..self.letters.entries).rev().map(move |index| self.entry(index))
    }
}

/// A letter or a plateau, with its scores.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    batch: Batch<'a>,
    index: usize,
}

impl Entry<'_> {
    #[inline(always)]
    pub fn key(self) -> i64 {
        self.batch.letters.keys[self.index]
    }

    /// The positions that a rollercoaster takes if it takes the first. Each scores one less than
    /// the one before.
    #[inline(always)]
    pub fn positions(self) -> Range<usize> {
        let Entries { range, swept, layout, .. } = self.batch.letters;
        let first = range.end - swept[self.index + 1] as usize;
        first..if layout.rule.strict { first + 1 } else { range.end - swept[self.index] as usize }
    }

    #[inline(always)]
    fn in_lane(self, side: usize, lane: usize) -> Score {
        let Batch { letters: Entries { layout, base, windows, .. }, rows, first } = self.batch;
        let cell = layout.cell(rows, &windows.kept, 2 * first, 2 * self.index + side, lane);
        layout.bound(*base, cell).score
    }

    /// The score of its first position in a state on the ring.
    #[inline(always)]
    pub fn score(self, state: State) -> Score {
        let (side, lane) = self.batch.letters.layout.place(state);
        self.in_lane(side, lane)
    }

    /// The score of its first position in the start state.
    pub fn start_score(self) -> Score {
        self.best_in(0)
    }

    /// Its highest score in any state.
    pub fn top(self) -> Score {
        self.best_in(self.batch.letters.layout.last_lane())
    }

    #[inline(always)]
    fn best_in(self, lane: usize) -> Score {
        let [first, second] = SIDES.map(|side| self.in_lane(side, lane));
        first.max(second)
    }
}
