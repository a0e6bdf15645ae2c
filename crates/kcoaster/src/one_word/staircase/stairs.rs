//! The state of a sweep: for each side, the letters that still matter and their rows.

use std::cmp::Ordering;
use std::ops::Range;

use super::layout::{Bound, Layout, Precision, RowBuffer, SIDES, TABLE, grow, orient};
use super::window::{VECTOR, Window};
use crate::error::Result;
use crate::limits::{Meter, Reservation};
use crate::one_word::walk::{Score, Walker, ZERO};

/// The lengths by which the base rises beyond need, so that it seldom has to.
const SPARE_ROOM: u32 = 1 << 13;
/// The most steps that narrow staircases keep. A narrow batch has a bounded length, so longer ones
/// could not be merged in constant time a letter.
const MOST_NARROW_STEPS: usize = 1 << 16;

/// The running maximum of one side's rows over the alphabet.
///
/// Step 0 is a row of zero cells, below every key. The keys of the others ascend, and each row is,
/// lane by lane, the best of all letters up to its key. Only in strict mode can a key repeat.
#[derive(Default)]
pub struct Staircase {
    pub keys: Vec<i64>,
    pub rows: RowBuffer,
    /// If the layout [has windows](Layout::has_windows), that of each row. Step `i` then ends no later
    /// than its whole row would.
    pub windows: Vec<Window>,
    /// The number of steps. The buffers may be longer.
    pub len: usize,
}

impl Staircase {
    /// The last step whose key is below `key`.
    pub fn below(&self, key: i64) -> usize {
        self.keys[1..self.len].partition_point(|&step| step < key)
    }

    /// The last step whose key is not above `key`.
    pub fn up_to(&self, key: i64) -> usize {
        self.keys[1..self.len].partition_point(|&step| step <= key)
    }

    pub fn grow(&mut self, memory: &Reservation, layout: Layout, steps: usize) -> Result<()> {
        self.grow_to(memory, layout, steps, steps.saturating_mul(layout.row_bytes()))
    }

    fn grow_to(
        &mut self,
        memory: &Reservation,
        layout: Layout,
        steps: usize,
        bytes: usize,
    ) -> Result<()> {
        self.rows.grow_bytes(memory, bytes)?;
        grow(memory, &mut self.windows, if layout.has_windows { steps } else { 0 })?;
        grow(memory, &mut self.keys, steps)
    }

    /// The vectors that the windows of the steps before this one take.
    pub fn vectors_before(&self, step: usize) -> usize {
        self.windows[..step].last().map_or(0, |window| window.places().end)
    }

    /// The bytes that their rows take, whole or as windows.
    fn bytes_before(&self, layout: Layout, step: usize) -> usize {
        match layout.has_windows {
            true => self.vectors_before(step) * size_of::<[u16; VECTOR]>(),
            false => step * layout.row_bytes(),
        }
    }

    /// Replaces the steps from `at` on by some of another staircase. There must be room.
    pub fn splice(&mut self, layout: Layout, at: usize, other: &Staircase, steps: Range<usize>) {
        self.len = at + steps.len();
        self.keys[at..self.len].copy_from_slice(&other.keys[steps.clone()]);
        let [start, end] = [steps.start, steps.end].map(|step| other.bytes_before(layout, step));
        let (rows, place) = (&other.rows.cells::<u8>()[start..end], self.bytes_before(layout, at));
        self.rows.cells_mut()[place..][..rows.len()].copy_from_slice(rows);
        if layout.has_windows {
            let (from, to) = (other.vectors_before(steps.start), self.vectors_before(at));
            for (slot, window) in self.windows[at..].iter_mut().zip(&other.windows[steps]) {
                *slot = Window { at: window.at - from as u32 + to as u32, ..*window };
            }
        }
    }
}

/// All that a sweep knows of the letters that it has passed.
pub struct Staircases {
    pub layout: Layout,
    pub sides: [Staircase; 2],
    /// The score of a zero cell. Any letter may go on for this much, in any state.
    pub base: Score,
    /// The cell of length 0, with which a finished run may stop.
    pub stop: u32,
    /// Where the next staircase is built.
    pub spare: Staircase,
    pub memory: Reservation,
}

/// The steps that a sweep is about to change, from [`Staircases::save`].
pub struct Saved {
    firsts: [usize; 2],
    steps: Staircases,
}

impl Staircases {
    fn empty(meter: &Meter, layout: Layout, base: Score, stop: u32) -> Result<Staircases> {
        let memory = meter.reservation(TABLE);
        let mut sides = <[Staircase; 2]>::default();
        for side in &mut sides {
            side.grow(&memory, layout, 1)?;
            side.len = 1;
        }
        Ok(Staircases { layout, sides, base, stop, spare: Staircase::default(), memory })
    }

    /// For a sweep from an end of the word, where only a finished run may stop.
    pub fn at_end(meter: &Meter, layout: Layout) -> Result<Staircases> {
        let mut stairs = Staircases::empty(meter, layout, 0, 0)?;
        stairs.restart(layout);
        Ok(stairs)
    }

    /// Becomes [`at_end`](Staircases::at_end) and keeps its room. Its rows must fit a cache line,
    /// or stay the same size.
    pub fn restart(&mut self, layout: Layout) {
        self.layout = layout;
        for stair in &mut self.sides {
            stair.len = 1;
            stair.rows.cells_mut::<u8>()[..layout.row_bytes()].fill(0);
        }
        let depth = u32::from(u16::MAX) / 2 - SPARE_ROOM;
        (self.base, self.stop) = match layout.precision {
            Precision::Narrow => (ZERO - depth, 2 * depth + 1),
            Precision::Wide => (0, ZERO),
        };
    }

    /// For a sweep from inside the word, where any run goes on for `floor`.
    pub fn above(meter: &Meter, layout: Layout, floor: Score) -> Result<Staircases> {
        Staircases::empty(meter, layout, floor, 0)
    }

    /// The narrow staircases of letters whose scores on the ring are given, a row for each key.
    /// The scores must lie close to `floor`, and not fall as a run gains levels.
    pub fn of_scores(
        meter: &Meter,
        layout: Layout,
        floor: Score,
        keys: &[i64],
        scores: &[Score],
    ) -> Result<Staircases> {
        debug_assert_eq!(layout.precision, Precision::Narrow);
        let mut stairs = Staircases::above(meter, layout, floor)?;
        let (ring, half) = (layout.rule.ring(), layout.rule.half());
        let mut order: Vec<usize> = (0..keys.len()).collect();
        for (side, stair) in stairs.sides.iter_mut().enumerate() {
            order.sort_unstable_by_key(|&letter| orient(side, keys[letter]));
            stair.grow(&stairs.memory, layout, keys.len() + 1)?;
            for &letter in &order {
                let given = &scores[letter * ring + side * half..][..half];
                debug_assert!(given.is_sorted());
                let (before, rest) = stair.rows.cells_mut().split_at_mut(stair.len * layout.lanes);
                let best: &mut [u16] = &mut before[(stair.len - 1) * layout.lanes..];
                let row = &mut rest[..layout.lanes];
                // Lane 0 stays at the floor: no rollercoaster starts past a seam.
                for lane in 1..layout.lanes {
                    let gain = given[lane.min(half) - 1].saturating_sub(floor);
                    let cell = u16::try_from(gain * layout.unit()).expect("a score near the floor");
                    row[lane] = best[lane].max(cell);
                }
                let key = orient(side, keys[letter]);
                if stair.len > 1 && stair.keys[stair.len - 1] == key {
                    best.copy_from_slice(row);
                } else if row != best {
                    stair.keys[stair.len] = key;
                    stair.len += 1;
                }
            }
        }
        Ok(stairs)
    }

    /// A copy of each side's steps from its place in `firsts` on.
    fn copy_from_steps(&self, meter: &Meter, firsts: [usize; 2]) -> Result<Staircases> {
        let mut copy = Staircases::empty(meter, self.layout, self.base, self.stop)?;
        for side in SIDES {
            let steps = firsts[side]..self.sides[side].len;
            let [start, end] =
                [steps.start, steps.end].map(|it| self.sides[side].bytes_before(self.layout, it));
            copy.sides[side].grow_to(&copy.memory, self.layout, steps.len(), end - start)?;
            copy.sides[side].splice(self.layout, 0, &self.sides[side], steps);
        }
        Ok(copy)
    }

    pub fn copy(&self, meter: &Meter) -> Result<Staircases> {
        self.copy_from_steps(meter, [0, 0])
    }

    /// A copy in which each letter has the key that `rekey` gives it. There is none unless every
    /// letter gets one, and any two that differed keep their order.
    pub fn rekeyed(
        &self,
        meter: &Meter,
        rekey: &mut dyn FnMut(i64) -> Option<i64>,
    ) -> Result<Option<Staircases>> {
        let mut copy = self.copy(meter)?;
        let mut pairs = Vec::new();
        for (side, stair) in copy.sides.iter_mut().enumerate() {
            for key in &mut stair.keys[1..stair.len] {
                let old = orient(side, *key);
                let Some(new) = rekey(old) else { return Ok(None) };
                *key = orient(side, new);
                pairs.push((old, new));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        Ok(pairs.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1).then_some(copy))
    }

    /// The first step of each side that letters with keys from `least` to `greatest` can change.
    pub fn firsts_changed(&self, least: i64, greatest: i64) -> [usize; 2] {
        SIDES.map(|side| {
            let lowest = orient(side, least).min(orient(side, greatest));
            1 + self.sides[side].below(lowest)
        })
    }

    /// Saves what letters with keys from `least` to `greatest` can change in wide staircases.
    pub fn save(&self, meter: &Meter, least: i64, greatest: i64) -> Result<Saved> {
        debug_assert_eq!(self.layout.precision, Precision::Wide, "a new base changes every step");
        let firsts = self.firsts_changed(least, greatest);
        Ok(Saved { firsts, steps: self.copy_from_steps(meter, firsts)? })
    }

    /// Undoes all that was swept since `saved`. It needs no memory, as a side's room never shrinks.
    pub fn restore(&mut self, saved: &Saved) {
        for side in SIDES {
            let steps = &saved.steps.sides[side];
            self.sides[side].splice(self.layout, saved.firsts[side], steps, 0..steps.len);
        }
    }

    /// The room that their rows take, in pairs of whole rows.
    pub fn pairs(&self) -> usize {
        let bytes = self.sides.iter().map(|stair| stair.bytes_before(self.layout, stair.len));
        self.layout.entries_in(bytes.sum()).max(1)
    }

    /// The steps on both sides.
    pub fn steps(&self) -> usize {
        self.sides[0].len + self.sides[1].len
    }

    #[inline]
    pub fn bound(&self, side: usize, step: usize, lane: usize) -> Bound {
        let Staircase { rows, windows, .. } = &self.sides[side];
        self.layout.bound(self.base, self.layout.cell(rows, windows, 0, step, lane))
    }

    /// The best of any letter in one lane.
    fn best_in(&self, lane: usize) -> Bound {
        let [first, second] = SIDES.map(|side| self.bound(side, self.sides[side].len - 1, lane));
        first.max(second)
    }

    /// The best whole rollercoaster so far.
    pub fn best_start(&self) -> Bound {
        self.best_in(0)
    }

    /// The highest score so far.
    pub fn top(&self) -> Score {
        let stop = self.layout.bound(self.base, self.stop);
        self.best_in(self.layout.last_lane()).max(stop).score
    }

    /// The highest score on offer to a walker that comes from the left.
    pub fn best_for(&self, walker: Walker) -> Score {
        let mut best = self.base;
        for step in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
            if let Some(state) = self.layout.rule.next(walker.state, step) {
                let (side, lane) = self.layout.place(state);
                let key = orient(side, walker.last);
                let stair = &self.sides[side];
                let reach = if step.is_eq() { stair.up_to(key) } else { stair.below(key) };
                best = best.max(self.bound(side, reach, lane).score);
            }
        }
        best
    }

    /// A walker that can have the highest score. A finished run from beyond either end of the
    /// alphabet can go on with any letter.
    pub fn best_walker(&self) -> Walker {
        let rule = self.layout.rule;
        let rising = Walker { state: rule.half() - 1, last: i64::MIN, need: self.top() };
        let falling = Walker { state: rule.ring() - 1, last: i64::MAX, ..rising };
        if self.best_for(rising) == rising.need { rising } else { falling }
    }

    /// Whether no score from `first_lane` on is more than `shift` above the same one in `other`.
    pub fn is_within(&self, other: &Staircases, shift: i64, first_lane: usize) -> bool {
        let within = |own: Score, theirs: Score| i64::from(own) <= i64::from(theirs) + shift;
        // This covers step 0 too, since no cell is below zero.
        if !within(self.layout.bound(self.base, self.stop).score, other.base) {
            return false;
        }
        SIDES.into_iter().all(|side| {
            let stair = &self.sides[side];
            (1..stair.len).all(|step| {
                let theirs = other.sides[side].up_to(stair.keys[step]);
                (first_lane..=self.layout.last_lane()).all(|lane| {
                    within(
                        self.bound(side, step, lane).score,
                        other.bound(side, theirs, lane).score,
                    )
                })
            })
        })
    }

    /// Rounds every score below `floor` up to it, in narrow staircases.
    pub fn raise_base(&mut self, floor: Score) {
        debug_assert_eq!(self.layout.precision, Precision::Narrow);
        let layout = self.layout;
        let fall = floor.saturating_sub(self.base).saturating_mul(self.layout.unit());
        self.base = self.base.max(floor);
        self.stop = self.stop.saturating_sub(fall);
        let fall = u16::try_from(fall).unwrap_or(u16::MAX);
        for stair in &mut self.sides {
            let highest =
                |step| layout.cell(&stair.rows, &stair.windows, 0, step, layout.last_lane());
            let sunk = (0..stair.len).take_while(|&step| highest(step) <= fall.into()).count();
            let [to, from, end] = [1, sunk, stair.len].map(|step| stair.bytes_before(layout, step));
            stair.rows.cells_mut::<u8>().copy_within(from..end, to);
            for cell in &mut stair.rows.cells_mut::<u16>()[..(to + end - from) / size_of::<u16>()] {
                *cell = cell.saturating_sub(fall);
            }
            if layout.has_windows {
                let freed = stair.vectors_before(sunk) as u32;
                for step in sunk..stair.len {
                    let window = stair.windows[step].less(fall);
                    stair.windows[1 + step - sunk] = Window { at: window.at - freed, ..window };
                }
            }
            stair.keys.copy_within(sunk..stair.len, 1);
            stair.len -= sunk - 1;
        }
    }

    /// Sees to it that the cells can take `letters` more.
    pub fn make_room(&mut self, letters: usize) {
        if self.layout.precision == Precision::Wide {
            return;
        }
        let depth = u32::from(u16::MAX) / 2 - letters as u32;
        if self.top() - self.base > depth {
            self.raise_base(self.top() - (depth - SPARE_ROOM));
        }
        while self.steps() > MOST_NARROW_STEPS {
            self.raise_base(self.base + 1 + (self.top() - self.base) / 4);
        }
    }
}
