//! Consecutive letters of the word, in the order of a sweep, and the rows that they were given.

use std::ops::Range;

use super::layout::{Layout, Rows, SIDES, TABLE, grow};
use super::stairs::Staircases;
use crate::automaton::State;
use crate::error::Result;
use crate::limits::{Meter, Reservation};
use crate::one_word::walk::Score;
use crate::series::word::Word;

/// Which way a sweep goes. A rollercoaster read backwards is one too, so both give the length. A
/// walk needs the scores of a sweep to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Leftwards,
    Rightwards,
}

/// The letters between two changes of the base.
///
/// Equal neighbours make one *entry*. A longest rollercoaster takes all of them or none, or in
/// strict mode the first or none, so a plateau of any length costs one row.
pub struct Batch {
    pub(super) layout: Layout,
    pub(super) range: Range<usize>,
    pub(super) entries: usize,
    pub(super) keys: Vec<i64>,
    /// The letters swept before each entry, and then the number of all.
    pub(super) swept: Vec<u32>,
    /// For each entry, a row on each side.
    pub(super) rows: Rows,
    pub(super) base: Score,
    /// The highest score of any letter that was swept before these.
    pub top_before: Score,
    pub(super) memory: Reservation,
}

impl Batch {
    pub(super) fn new(meter: &Meter, layout: Layout) -> Batch {
        Batch {
            layout,
            range: 0..0,
            entries: 0,
            keys: Vec::new(),
            swept: Vec::new(),
            rows: Rows::default(),
            base: 0,
            top_before: 0,
            memory: meter.reservation(TABLE),
        }
    }

    /// Takes the letters of `range`, which is not empty, to go into `stairs`.
    /// `buffer` is for converting them to keys.
    pub(super) fn read(
        &mut self,
        word: &Word,
        stairs: &Staircases,
        range: Range<usize>,
        direction: Direction,
        buffer: &mut Vec<i64>,
    ) -> Result<()> {
        grow(&self.memory, &mut self.keys, range.len())?;
        grow(&self.memory, &mut self.swept, range.len() + 1)?;
        let keys = word.keys(range.clone(), buffer)?;
        self.range = range;
        self.layout = stairs.layout;
        self.base = stairs.base;
        self.top_before = stairs.top();
        match direction {
            Direction::Leftwards => self.join_plateaus(keys[keys.len() - 1], keys.iter().rev()),
            Direction::Rightwards => self.join_plateaus(keys[0], keys.iter()),
        }
        Ok(())
    }

    fn join_plateaus<'a>(&mut self, first: i64, letters: impl Iterator<Item = &'a i64>) {
        let keys = &mut self.keys[..self.range.len()];
        let swept = &mut self.swept[1..][..keys.len()];
        let mut entry = 0;
        let mut last = first;
        for (count, &key) in (1..).zip(letters) {
            entry += usize::from(key != last);
            keys[entry] = key;
            swept[entry] = count;
            last = key;
        }
        self.entries = entry + 1;
    }

    /// The entries from left to right, after a sweep to the left that kept its rows.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = Entry<'_>> + ExactSizeIterator {
        (0..self.entries).rev().map(|index| Entry { batch: self, index })
    }
}

/// A letter or a plateau, with its scores.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    batch: &'a Batch,
    index: usize,
}

impl Entry<'_> {
    #[inline(always)]
    pub fn key(self) -> i64 {
        self.batch.keys[self.index]
    }

    /// The positions that a rollercoaster takes if it takes the first. Each scores one less than
    /// the one before.
    #[inline(always)]
    pub fn positions(self) -> Range<usize> {
        let Batch { range, swept, layout, .. } = self.batch;
        let first = range.end - swept[self.index + 1] as usize;
        first..if layout.rule.strict { first + 1 } else { range.end - swept[self.index] as usize }
    }

    #[inline(always)]
    fn in_lane(self, side: usize, lane: usize) -> Score {
        let Batch { layout, rows, base, .. } = self.batch;
        layout.bound(*base, layout.cell(rows, 2 * self.index + side, lane)).score
    }

    /// The score of its first position in a state on the ring.
    #[inline(always)]
    pub fn score(self, state: State) -> Score {
        let (side, lane) = self.batch.layout.place(state);
        self.in_lane(side, lane)
    }

    /// The score of its first position in the start state.
    pub fn start_score(self) -> Score {
        self.best_in(0)
    }

    /// Its highest score in any state.
    pub fn top(self) -> Score {
        self.best_in(self.batch.layout.last_lane())
    }

    #[inline(always)]
    fn best_in(self, lane: usize) -> Score {
        let [first, second] = SIDES.map(|side| self.in_lane(side, lane));
        first.max(second)
    }
}
