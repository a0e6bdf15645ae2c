//! The vector kernel of the two-word table: one tile, swept from its last cell to its first.
//!
//! A *row* is a position of the first word and a *column* one of the second. For each state, a
//! column holds the longest ending that starts at its latest match, and a row carries the longest
//! ending that its letter could go on to in the columns passed so far.
//!
//! Each lane owns a stripe of the columns and runs one row behind the lane before it, so no
//! operation crosses lanes. With three lanes and rows 3 to 0, the steps take these rows:
//!
//! ```text
//!   step                      1  2  3  4  5  6
//!   lane 0, the last columns  3  2  1  0  -  -
//!   lane 1                    -  3  2  1  0  -
//!   lane 2, the first columns -  -  3  2  1  0
//! ```
//!
//! Between two steps, the scores that a row carries move one lane on. A dash is padding, whose
//! letter matches no column and so changes none.
//!
//! The endings of one letter only grow as the sweep goes on, so its latest match is its best. That
//! spares the paper's look at the next occurrence of every letter.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::Reservation;

/// The most lanes in a vector.
pub const LANES: usize = 32;
/// Letters that match no real letter, nor each other.
const ROW_PADDING: i32 = -1;
const COLUMN_PADDING: i32 = -2;
/// The states for k = 3, which all stay in registers.
const STATES_OF_3: usize = 5;

/// A length plus [`ZERO`](Score::ZERO). Anything less stands for no ending at all: such a score
/// starts from 0 and grows by one a match, so it never gets there.
pub trait Score: Copy + Default + Ord + Send + Sync + Into<u32> + 'static {
    const ZERO: Self;
    /// Half of the lengths that a score can tell apart.
    const DEPTH: usize;

    /// The inverse of [`length`](Score::length).
    fn of_length(length: u32) -> Self;

    fn sweep(level: Level, tile: Tile<Self>, memory: &Reservation) -> Result<()>;

    /// The length, or 0 for none.
    #[inline]
    fn length(self) -> u32 {
        self.into().saturating_sub(Self::ZERO.into())
    }
}

macro_rules! score {
    ($score:ty, $scores:ident, $letters:ident) => {
        impl Score for $score {
            const ZERO: Self = 1 << (Self::BITS - 1);
            const DEPTH: usize = 1 << (Self::BITS - 2);

            #[inline]
            fn of_length(length: u32) -> Self {
                if length == 0 { 0 } else { Self::ZERO + length as Self }
            }

            fn sweep(level: Level, tile: Tile<Self>, memory: &Reservation) -> Result<()> {
                #[inline(always)]
                fn native<S: Simd>(simd: S, tile: Tile<$score>, memory: &Reservation) -> Result<()> {
                    sweep::<S, S::$scores, S::$letters>(simd, tile, |letter| letter as _, memory)
                }
                dispatch!(level, simd => native(simd, tile, memory))
            }
        }
    };
}
score!(u16, u16s, i16s);
score!(u32, u32s, i32s);

/// A rectangle of the table. The sweep turns the scores that enter it into those that leave it.
pub struct Tile<'a, T> {
    pub rule: Rule,
    pub row_letters: &'a [u32],
    pub column_letters: &'a [u32],
    /// A score for each state of each row.
    pub rows: &'a mut [T],
    /// A score for each state of each column.
    pub columns: &'a mut [T],
    /// Where to keep every cell, if they are wanted.
    pub record: Option<&'a mut Record<T>>,
}

/// Every cell of a tile, in the order in which the vectors held them.
pub struct Record<T> {
    rule: Rule,
    scores: Vec<T>,
    lanes: usize,
    stripe: usize,
    size: (usize, usize),
}

impl<T: Score> Record<T> {
    /// An empty record with room for a tile of up to this size.
    pub fn new(rule: Rule, rows: usize, columns: usize, memory: &Reservation) -> Result<Self> {
        let cells = (rows + LANES) * columns.next_multiple_of(LANES);
        let scores = memory.room(cells.saturating_mul(rule.states()))?;
        Ok(Record { rule, scores, lanes: 0, stripe: 0, size: (0, 0) })
    }

    /// The longest ending in each state from a cell whose letters match.
    #[inline]
    pub fn endings(&self, row: usize, column: usize) -> impl Fn(State) -> u32 {
        // The sweep counts from the far corner.
        let row = self.size.0 - 1 - row;
        let column = self.size.1 - 1 - column;
        let lane = column / self.stripe;
        let at = column % self.stripe;
        let step = (row + lane) * self.rule.states() * self.stripe;
        move |state| {
            let (first, gap) = locate(self.rule, self.stripe, state);
            self.scores[(step + first + at * gap) * self.lanes + lane].length()
        }
    }
}

#[inline(always)]
fn sweep<S: Simd, V: SimdInt<S, Element: Score>, L: SimdInt<S, Mask = V::Mask>>(
    simd: S,
    tile: Tile<V::Element>,
    narrow: impl Fn(i32) -> L::Element,
    memory: &Reservation,
) -> Result<()> {
    let Tile { rule, row_letters, column_letters, rows, columns, mut record } = tile;
    let height = row_letters.len();
    let states = rule.states();
    let lanes = V::LEN;
    let stripe = column_letters.len().div_ceil(lanes);
    debug_assert!(lanes <= LANES);
    debug_assert_eq!(rows.len(), height * states);
    debug_assert_eq!(columns.len(), column_letters.len() * states);

    // The rows are padded at both ends, and the columns at one, with letters that match nothing.
    let mut row_keys = memory.filled(height + 2 * (lanes - 1), narrow(ROW_PADDING))?;
    let mut keys = memory.filled(stripe, L::splat(simd, narrow(COLUMN_PADDING)))?;
    for (key, &letter) in row_keys[lanes - 1..].iter_mut().zip(row_letters) {
        *key = narrow(letter as i32);
    }
    for (lane, letters) in column_letters.rchunks(stripe).enumerate() {
        for (keys, &letter) in keys.iter_mut().zip(letters.iter().rev()) {
            keys[lane] = narrow(letter as i32);
        }
    }
    let none = V::splat(simd, Default::default());
    let mut planes = memory.filled(stripe * states, none)?;
    exchange(rule, columns, &mut planes);
    if let Some(record) = record.as_deref_mut() {
        record.scores.clear();
        record.lanes = lanes;
        record.stripe = stripe;
        record.size = (height, column_letters.len());
    }
    let record = record.map(|record| &mut record.scores);
    let lanes = Lanes { simd, row_keys: &row_keys, keys: &keys, rows, planes: &mut planes, record };
    match (states, rule.strict) {
        (STATES_OF_3, true) => lanes.run_in_registers::<true>(none),
        (STATES_OF_3, false) => lanes.run_in_registers::<false>(none),
        (_, true) => lanes.run_in_memory::<true>(&mut memory.filled(states, none)?),
        (_, false) => lanes.run_in_memory::<false>(&mut memory.filled(states, none)?),
    }
    exchange(rule, columns, &mut planes);
    Ok(())
}

/// A tile in the kernel's own layout. Each copy of its loop is a function of its own, as the time to
/// compile a function grows faster than its size.
struct Lanes<'a, S: Simd, V: SimdInt<S>, L: SimdInt<S>> {
    simd: S,
    row_keys: &'a [L::Element],
    keys: &'a [L],
    rows: &'a mut [V::Element],
    planes: &'a mut [V],
    record: Option<&'a mut Vec<V::Element>>,
}

impl<S: Simd, V: SimdInt<S>, L: SimdInt<S, Mask = V::Mask>> Lanes<'_, S, V, L> {
    #[inline(never)]
    fn run_in_registers<const STRICT: bool>(self, none: V) {
        self.simd.vectorize(
            #[inline(always)]
            || self.run::<STRICT>(&mut [none; STATES_OF_3]),
        );
    }

    #[inline(never)]
    fn run_in_memory<const STRICT: bool>(self, carried: &mut [V]) {
        self.simd.vectorize(
            #[inline(always)]
            || self.run::<STRICT>(carried),
        );
    }

    /// Passes each row through the lanes, first to last, with its scores in `carried`.
    #[inline(always)]
    fn run<const STRICT: bool>(self, carried: &mut [V]) {
        let Lanes { simd, row_keys, keys, rows, planes, mut record } = self;
        let states = carried.len();
        let last = V::LEN - 1;
        let height = rows.len() / states;
        for at in (0..height + last).rev() {
            let entering = &rows[at.saturating_sub(last) * states..][..states];
            for state in 0..states {
                carried[state] = shift_in(simd, carried[state], entering[state]);
            }
            let row = L::from_slice(simd, &row_keys[at..at + V::LEN]);
            step::<S, V, L, STRICT>(states / 2, row, keys, planes, carried);
            if let Some(leaving) = rows.get_mut(at * states..(at + 1) * states) {
                for state in 0..states {
                    leaving[state] = carried[state][last];
                }
            }
            if let Some(record) = record.as_deref_mut() {
                for vector in planes.iter() {
                    record.extend_from_slice(vector.as_slice());
                }
            }
        }
    }
}

/// Moves each lane's score to the next lane, and `entering` into the first.
///
/// A shift expands to a branch for every possible distance. In a function of its own the compiler
/// prunes those once, and not at each use.
#[inline(always)]
fn shift_in<S: Simd, V: SimdInt<S>>(simd: S, scores: V, entering: V::Element) -> V {
    simd.vectorize(
        #[inline(always)]
        || scores.shift_elements_right::<1>(entering),
    )
}

/// Where a state's vectors lie among a tile's planes: the first, and the distance to the next. A
/// rise and its mirror image share a plane, and the start state comes last.
#[inline]
fn locate(rule: Rule, stripe: usize, state: State) -> (usize, usize) {
    match state.checked_sub(rule.half()) {
        None => (2 * state * stripe, 2),
        Some(_) if state == rule.start() => (state * stripe, 1),
        Some(fall) => (2 * fall * stripe + 1, 2),
    }
}

/// Swaps the scores of a tile's columns with those in its planes.
#[inline(always)]
fn exchange<S: Simd, V: SimdInt<S>>(rule: Rule, columns: &mut [V::Element], planes: &mut [V]) {
    let states = rule.states();
    let stripe = planes.len() / states;
    for state in 0..states {
        let (first, gap) = locate(rule, stripe, state);
        for (lane, scores) in (0..V::LEN).zip(columns.rchunks_mut(stripe * states)) {
            for (at, outer) in scores.rchunks_exact_mut(states).enumerate() {
                std::mem::swap(&mut planes[first + at * gap][lane], &mut outer[state]);
            }
        }
    }
}

/// One row in each lane, against that lane's columns.
///
/// This is [`Rule::next`] for whole vectors. A match changes a column only in the lanes where the
/// other states do not read it, so the states can take their turns in any order.
#[inline(always)]
fn step<S: Simd, V: SimdInt<S>, L: SimdInt<S, Mask = V::Mask>, const STRICT: bool>(
    half: usize,
    row: L,
    keys: &[L],
    planes: &mut [V],
    carried: &mut [V],
) {
    let (pairs, starts) = planes.split_at_mut(2 * half * keys.len());
    let (unfinished, finished) = pairs.as_chunks_mut().0.split_at_mut((half - 1) * keys.len());
    let mut ends = [carried[half - 1], carried[2 * half - 1], carried[2 * half]];
    if half == 2 {
        let mut run = [carried[0], carried[2]];
        for (((&key, own), finished), start) in
            keys.iter().zip(unfinished).zip(finished).zip(starts)
        {
            let (column, second, next) = (Column::<S, V, STRICT>::new(key, row), *own, *finished);
            column.unfinished(own, next, &mut run);
            column.finished(finished, start, second, &mut ends);
        }
        [carried[0], carried[2]] = run;
    } else {
        for rise in 0..half - 1 {
            let (own, later) = unfinished[rise * keys.len()..].split_at_mut(keys.len());
            let next = if later.is_empty() { &*finished } else { later };
            let mut run = [carried[rise], carried[half + rise]];
            for ((&key, own), &next) in keys.iter().zip(own).zip(next) {
                Column::<S, V, STRICT>::new(key, row).unfinished(own, next, &mut run);
            }
            [carried[rise], carried[half + rise]] = run;
        }
        for (((&key, second), finished), start) in
            keys.iter().zip(unfinished).zip(finished).zip(starts)
        {
            Column::<S, V, STRICT>::new(key, row).finished(finished, start, *second, &mut ends);
        }
    }
    [carried[half - 1], carried[2 * half - 1], carried[2 * half]] = ends;
}

/// How the letter of each lane's column compares with that of its row.
struct Column<S: Simd, V: SimdInt<S>, const STRICT: bool> {
    /// Where the column continues a rise, and where it continues a fall.
    along: [V::Mask; 2],
    equal: V::Mask,
    one: V,
}

impl<S: Simd, V: SimdInt<S>, const STRICT: bool> Column<S, V, STRICT> {
    #[inline(always)]
    fn new<L: SimdInt<S, Mask = V::Mask>>(key: L, row: L) -> Self {
        let one = V::splat(key.token(), true.into());
        Column { along: [key.simd_gt(row), key.simd_lt(row)], equal: key.simd_eq(row), one }
    }

    /// A rise and a fall that lack levels. `next` is the same two with one level more.
    #[inline(always)]
    fn unfinished(&self, own: &mut [V; 2], next: [V; 2], run: &mut [V; 2]) {
        for side in 0..2 {
            let (old, before) = (own[side], run[side]);
            run[side] = match STRICT {
                true => self.along[side].select(before.max(next[side]), before),
                false => self.along[1 - side]
                    .select(before, before.max(self.equal.select(old, next[side]))),
            };
            own[side] = self.equal.select(before + self.one, old);
        }
    }

    /// The rise and the fall that have k levels, and the start state. All three can begin a run,
    /// and `second` is the rise and the fall that have two levels.
    #[inline(always)]
    fn finished(&self, own: &mut [V; 2], start: &mut V, second: [V; 2], run: &mut [V; 3]) {
        for side in 0..2 {
            let onward = self.along[1 - side].select(second[1 - side], own[side]);
            self.advance(&mut own[side], &mut run[side], onward);
        }
        let onward = self.along[0].select(second[0], second[1]);
        let onward = if STRICT { onward } else { self.equal.select(*start, onward) };
        self.advance(start, &mut run[2], onward);
    }

    #[inline(always)]
    fn advance(&self, own: &mut V, run: &mut V, onward: V) {
        *own = self.equal.select(*run + self.one, *own);
        *run = if STRICT { self.equal.select(*run, run.max(onward)) } else { run.max(onward) };
    }
}
