//! The vector kernel of the two-word table: one tile, swept from its last cell to its first.
//!
//! A *row* is a position of the first word and a *column* one of the second. For each state, a
//! column holds the longest ending that starts at its latest match, and a row carries the longest
//! ending that its letter could go on to in the columns passed so far.
//!
//! Each lane owns a stripe of the columns and runs one row behind the lane before it, so no
//! operation crosses lanes.

use std::cell::Cell;
use std::cmp::Ordering::{Greater, Less};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::meter::Claim;
use crate::automaton::{Rule, State};
use crate::error::Result;

/// The most lanes in a vector.
pub(super) const LANES: usize = 32;

/// A length plus [`ZERO`](Score::ZERO). Anything less stands for no ending at all: such a score
/// starts from 0 and grows by one a match, so it never gets there.
pub(super) trait Score: Copy + Default + Ord + Send + Sync + Into<u32> + 'static {
    const ZERO: Self;

    fn sweep(level: Level, tile: Tile<Self>, claim: &mut Claim) -> Result<()>;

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

            fn sweep(level: Level, tile: Tile<Self>, claim: &mut Claim) -> Result<()> {
                #[inline(always)]
                fn native<S: Simd>(simd: S, tile: Tile<$score>, claim: &mut Claim) -> Result<()> {
                    sweep::<S, S::$scores, S::$letters>(simd, tile, |letter| letter as _, claim)
                }
                dispatch!(level, simd => native(simd, tile, claim))
            }
        }
    };
}
score!(u16, u16s, i16s);
score!(u32, u32s, i32s);

/// A rectangle of the table. The sweep turns the scores that enter it into those that leave it.
pub(super) struct Tile<'a, T> {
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
#[derive(Default)]
pub(super) struct Record<T> {
    scores: Vec<T>,
    lanes: usize,
    stripe: usize,
    states: usize,
    size: (usize, usize),
}

impl<T: Score> Record<T> {
    /// An empty record with room for a tile of up to this size.
    pub fn new(rows: usize, columns: usize, states: usize, claim: &mut Claim) -> Result<Self> {
        let cells = (rows + LANES) * columns.next_multiple_of(LANES);
        Ok(Record { scores: claim.room(cells.saturating_mul(states))?, ..Record::default() })
    }

    /// The longest ending in each state from a cell whose letters match.
    #[inline]
    pub fn endings(&self, row: usize, column: usize) -> impl Fn(State) -> u32 {
        let (row, column) = (self.size.0 - 1 - row, self.size.1 - 1 - column);
        let (lane, plane) = (column / self.stripe, self.stripe * self.lanes);
        let first = (row + lane) * self.states * plane + column % self.stripe * self.lanes + lane;
        move |state| self.scores[first + state * plane].length()
    }
}

#[inline(always)]
fn sweep<S: Simd, V: SimdInt<S, Element: Score>, L: SimdInt<S, Mask = V::Mask>>(
    simd: S,
    tile: Tile<V::Element>,
    narrow: impl Fn(i32) -> L::Element,
    claim: &mut Claim,
) -> Result<()> {
    let Tile { rule, row_letters, column_letters, rows, columns, mut record } = tile;
    let (height, width, states) = (row_letters.len(), column_letters.len(), rule.ring() + 1);
    let (lanes, stripe) = (V::LEN, width.div_ceil(V::LEN));

    // The rows are padded at both ends, and the columns at one, with letters that match nothing.
    let padded = height + 2 * (lanes - 1);
    let mut row_keys = claim.filled(padded, narrow(-1))?;
    let mut runs = claim.filled(padded * states, V::Element::default())?;
    let mut column_keys = claim.filled(stripe, L::splat(simd, narrow(-2)))?;
    let mut planes = claim.filled(stripe * states, V::splat(simd, Default::default()))?;
    for (key, &letter) in row_keys[lanes - 1..].iter_mut().zip(row_letters) {
        *key = narrow(letter as i32);
    }
    for (lane, letters) in column_letters.rchunks(stripe).enumerate() {
        for (keys, &letter) in column_keys.iter_mut().zip(letters.iter().rev()) {
            keys[lane] = narrow(letter as i32);
        }
    }
    let mut exchange = |runs: &mut [V::Element], planes: &mut [V]| {
        for (state, plane) in planes.chunks_exact_mut(stripe).enumerate() {
            let run = &mut runs[state * padded + lanes - 1..];
            for (inner, outer) in run.iter_mut().zip(rows.chunks_exact_mut(states)) {
                std::mem::swap(inner, &mut outer[state]);
            }
            for (lane, scores) in columns.rchunks_mut(stripe * states).enumerate() {
                for (inner, outer) in plane.iter_mut().zip(scores.rchunks_exact_mut(states)) {
                    std::mem::swap(&mut inner[lane], &mut outer[state]);
                }
            }
        }
    };
    exchange(&mut runs, &mut planes);
    if let Some(record) = record.as_deref_mut() {
        record.scores.clear();
        (record.lanes, record.stripe, record.states) = (lanes, stripe, states);
        record.size = (height, width);
    }

    let cells = Cell::from_mut(&mut planes[..]).as_slice_of_cells();
    for at in (0..height + lanes - 1).rev() {
        let row = L::from_slice(simd, &row_keys[at..at + lanes]);
        let step = Step { simd, rule, row, keys: &column_keys, planes: cells, padded };
        match rule.strict {
            true => step.all_states::<true>(&mut runs[at..]),
            false => step.all_states::<false>(&mut runs[at..]),
        }
        if let Some(record) = record.as_deref_mut() {
            for vector in cells {
                record.scores.extend_from_slice(vector.get().as_slice());
            }
        }
    }
    exchange(&mut runs, &mut planes);
    Ok(())
}

/// One row in each lane, against that lane's columns.
struct Step<'a, S, V, L> {
    simd: S,
    rule: Rule,
    row: L,
    keys: &'a [L],
    /// The columns' scores, one state after another.
    planes: &'a [Cell<V>],
    /// The distance between the states of a row.
    padded: usize,
}

impl<S: Simd, V: SimdInt<S>, L: SimdInt<S, Mask = V::Mask>> Step<'_, S, V, L> {
    /// A match changes a column only where the other states do not read it, so the states can take
    /// their turns in any order.
    #[inline(always)]
    fn all_states<const STRICT: bool>(&self, runs: &mut [V::Element]) {
        let last_short = self.rule.half() - 2;
        for rise in 0..last_short {
            self.pass::<STRICT, false>(rise, runs);
        }
        self.pass::<STRICT, true>(last_short, runs);
    }

    /// Advances an unfinished rise and its mirror image, and with `REST` the states that follow
    /// them and the start state. For k = 3 that is all five, in registers.
    #[inline(always)]
    fn pass<const STRICT: bool, const REST: bool>(&self, rise: State, runs: &mut [V::Element]) {
        let Step { simd, rule, row, keys, planes, padded } = *self;
        let (fall, start) = (rise + rule.half(), rule.start());
        let next = |state, step| rule.next(state, step).unwrap_or(state);
        let states = [rise, fall, next(rise, Greater), next(fall, Less), start];
        let plane = |state: State| &planes[state * keys.len()..][..keys.len()];
        let own = [plane(rise), plane(fall), plane(states[2]), plane(states[3]), plane(start)];
        let (new_rise, new_fall) = (plane(next(start, Greater)), plane(next(start, Less)));
        let live = if REST { 5 } else { 2 };

        let (none, one) = (V::splat(simd, false.into()), V::splat(simd, true.into()));
        let mut run = [none; 5];
        for slot in 0..live {
            run[slot] = V::from_slice(simd, &runs[states[slot] * padded..][..V::LEN]);
        }
        for (at, &key) in keys.iter().enumerate() {
            let (above, below, equal) = (key.simd_gt(row), key.simd_lt(row), key.simd_eq(row));
            let old = [own[0][at].get(), own[1][at].get(), own[2][at].get(), own[3][at].get()];
            let old = [old[0], old[1], old[2], old[3], own[4][at].get()];
            let (up, down) = (new_rise[at].get(), new_fall[at].get());
            let onward = if STRICT {
                [
                    above.select(old[2], none),
                    below.select(old[3], none),
                    equal.select(none, below.select(down, old[2])),
                    equal.select(none, above.select(up, old[3])),
                    equal.select(none, above.select(up, down)),
                ]
            } else {
                [
                    below.select(none, equal.select(old[0], old[2])),
                    above.select(none, equal.select(old[1], old[3])),
                    below.select(down, old[2]),
                    above.select(up, old[3]),
                    equal.select(old[4], above.select(up, down)),
                ]
            };
            for slot in 0..live {
                own[slot][at].set(equal.select(run[slot] + one, old[slot]));
                run[slot] = run[slot].max(onward[slot]);
            }
        }
        for slot in 0..live {
            run[slot].store_slice(&mut runs[states[slot] * padded..][..V::LEN]);
        }
    }
}
