//! The walk from left to right that turns scores into a subsequence, and so proves them.
//!
//! A score is the length of the longest ending that takes a position and is then in a state. For
//! the word 53671641 and k = 3, filled in from right to left, with a dot where there is no ending:
//!
//! | Position | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 |
//! |---|---|---|---|---|---|---|---|---|
//! | **Letter** | 5 | 3 | 6 | 7 | 1 | 6 | 4 | 1 |
//! | start | **6** | 6 | 4 | 4 | · | 3 | · | · |
//! | up 2 | 6 | 6 | **5** | · | 4 | · | · | · |
//! | up 3 | 6 | 6 | 5 | **4** | 4 | 3 | 1 | 1 |
//! | down 2 | 7 | 3 | 4 | 4 | · | **3** | 2 | · |
//! | down 3 | 7 | 6 | 4 | 4 | 2 | 3 | **2** | **1** |
//!
//! The best start is 6, so that is the length. The walk goes from left to right, and takes each
//! position that has exactly the score it still needs, in the state that the position would lead
//! to. It takes the 5, and needs 5 more. The 3 would lead to down 2, which scores 3, so it is
//! skipped. The 6 leads to up 2, which scores 5, so it is taken. The bold cells are the whole walk,
//! 567641.

use std::cmp::Ordering;
use std::hint::select_unpredictable as select;
use std::ops::Range;

use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::budget::Budget;
use crate::limits::memory;
use crate::{Rollercoaster, Word};

/// A length plus [`ZERO`]. Anything smaller stands for "no ending", and stays smaller however many
/// letters are added to it.
pub type Score = u32;
/// The score of length 0.
pub const ZERO: Score = 1 << 31;

/// What became of a position, in two bits. The first letter of a rollercoaster counts as a plateau.
pub type Mark = u64;
pub const SKIPPED: Mark = 0;
pub const FALL: Mark = 1;
pub const PLATEAU: Mark = 2;
pub const RISE: Mark = 3;
/// The number of different marks.
const MARKS: usize = 4;
/// The low bit of every mark in a machine word.
const LOW_BITS: u64 = 0x5555_5555_5555_5555;
/// The fewest letters whose writing repays the start of a thread.
const LETTERS_FOR_THREADS: usize = 1 << 19;
/// How a letter with each mark from [`FALL`] on compares with the one before it.
pub const STEPS: [Ordering; 3] = [Ordering::Less, Ordering::Equal, Ordering::Greater];
pub const MARKS_PER_WORD: usize = 32;

#[derive(Clone, Copy, Default)]
struct Move {
    to: u32,
    /// All ones if the automaton rejects, which spoils any score.
    veto: Score,
}

/// The automaton as a table, by state and mark, so that a step takes no branch.
pub struct Moves(Vec<Move>);

impl Moves {
    pub fn new(rule: Rule) -> Moves {
        let mut table = vec![Move::default(); MARKS * rule.states()];
        for (state, row) in table.chunks_exact_mut(MARKS).enumerate() {
            for (entry, step) in row[1..].iter_mut().zip(STEPS) {
                *entry = match rule.next(state, step) {
                    Some(to) => Move { to: to as u32, veto: 0 },
                    None => Move { to: 0, veto: Score::MAX },
                };
            }
        }
        Moves(table)
    }

    /// The state after a letter with this mark, and the veto on its score.
    #[inline(always)]
    pub fn after(&self, state: State, mark: Mark) -> (State, Score) {
        let Move { to, veto } = self.0[MARKS * state + mark as usize];
        (to as State, veto)
    }
}

/// A rollercoaster under construction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Walker {
    pub state: State,
    /// The key of the last letter taken.
    pub last: i64,
    /// The score that the next letter must have.
    pub need: Score,
}

impl Walker {
    /// Takes the letter if its score, in the state that it leads to, is the one needed.
    #[inline(always)]
    pub fn offer(&mut self, moves: &Moves, key: i64, score: impl Fn(State) -> Score) -> Mark {
        let mark = self.mark_for(key);
        let (state, veto) = moves.after(self.state, mark);
        let take = score(state) | veto == self.need;
        self.state = select(take, state, self.state);
        self.last = select(take, key, self.last);
        self.need -= Score::from(take);
        select(take, mark, SKIPPED)
    }

    /// The mark that a letter gets if it is taken next.
    #[inline(always)]
    pub fn mark_for(&self, key: i64) -> Mark {
        FALL + Mark::from(key >= self.last) + Mark::from(key > self.last)
    }

    /// Whether it has found all its letters, and they are a rollercoaster.
    pub fn is_done(&self, rule: Rule) -> bool {
        self.need == ZERO && rule.accepts(self.state)
    }
}

/// The part of a rollercoaster that lies in one stretch of the word.
#[derive(Clone, Debug)]
pub struct Path {
    pub range: Range<usize>,
    /// A mark for each position of the range, from the low bits up.
    pub marks: Vec<u64>,
    pub kept: usize,
}

impl Path {
    pub fn new(range: Range<usize>) -> Result<Path> {
        let marks = memory::filled(range.len().div_ceil(MARKS_PER_WORD), 0)?;
        Ok(Path { range, marks, kept: 0 })
    }

    #[inline(always)]
    pub fn mark(&mut self, position: usize, mark: Mark) {
        let i = position - self.range.start;
        self.marks[i / MARKS_PER_WORD] |= mark << (2 * (i % MARKS_PER_WORD));
    }

    /// Marks consecutive positions that each repeat the letter before.
    pub fn mark_plateau(&mut self, positions: Range<usize>) {
        let mut next = positions.start - self.range.start;
        let end = positions.end - self.range.start;
        while next < end {
            let offset = next % MARKS_PER_WORD;
            let count = (MARKS_PER_WORD - offset).min(end - next);
            let plateaus = (LOW_BITS * PLATEAU) >> (2 * (MARKS_PER_WORD - count));
            self.marks[next / MARKS_PER_WORD] |= plateaus << (2 * offset);
            next += count;
        }
    }

    /// Adds the marks of a part of its range, whose words of marks line up with its own.
    pub fn include(&mut self, part: &Path) {
        let offset = part.range.start - self.range.start;
        debug_assert!(offset.is_multiple_of(MARKS_PER_WORD));
        for (marks, more) in self.marks[offset / MARKS_PER_WORD..].iter_mut().zip(&part.marks) {
            *marks |= more;
        }
    }

    /// The last position that is not skipped.
    pub fn last_taken(&self) -> Option<usize> {
        let word = self.marks.iter().rposition(|&marks| marks != 0)?;
        Some(self.range.start + word * MARKS_PER_WORD + self.marks[word].ilog2() as usize / 2)
    }

    fn write(&self, indices: &mut [usize], steps: &mut [Ordering]) {
        let mut slots = indices.iter_mut().zip(steps);
        for (&marks, first) in self.marks.iter().zip(self.range.clone().step_by(MARKS_PER_WORD)) {
            let mut kept = (marks | marks >> 1) & LOW_BITS;
            while kept != 0
                && let Some((index, step)) = slots.next()
            {
                let bit = kept.trailing_zeros();
                *index = first + bit as usize / 2;
                *step = (marks >> bit & 3).cmp(&PLATEAU);
                kept &= kept - 1;
            }
        }
    }
}

/// Room for an answer of `length` letters.
pub fn blank(budget: &Budget, length: usize) -> Result<Rollercoaster> {
    budget.afford("the subsequence", length.saturating_mul(size_of::<usize>() + 1))?;
    let steps = memory::filled(length, Ordering::Equal)?;
    Ok(Rollercoaster { indices: memory::zeroed(length)?, steps })
}

/// The first `length` letters of a word, as an answer.
pub fn prefix(budget: &Budget, word: &Word, length: usize) -> Result<Rollercoaster> {
    let mut answer = blank(budget, length)?;
    for (position, index) in answer.indices.iter_mut().enumerate() {
        *index = position;
    }
    for (slot, step) in answer.steps.iter_mut().skip(1).zip(word.steps()) {
        *slot = step;
    }
    Ok(answer)
}

/// Joins the paths of all pieces into one answer.
pub fn assemble(budget: &Budget, paths: &[&Path]) -> Result<Rollercoaster> {
    let kept = |paths: &[&Path]| paths.iter().map(|path| path.kept).sum();
    let mut answer = blank(budget, kept(paths))?;
    let write = |paths: &[&Path], indices: &mut [usize], steps: &mut [Ordering]| {
        let mut done = 0;
        for path in paths {
            path.write(&mut indices[done..], &mut steps[done..]);
            done += path.kept;
        }
    };
    // Few shares, so that threads seldom fault in the same huge page.
    let shares = if answer.len() < LETTERS_FOR_THREADS { 1 } else { budget.threads() };
    let (mut indices, mut steps) = (&mut answer.indices[..], &mut answer.steps[..]);
    if shares < 2 {
        write(paths, indices, steps);
        return Ok(answer);
    }
    let jobs = paths.chunks(paths.len().div_ceil(shares)).map(|paths| {
        let share = ..kept(paths);
        (paths, indices.split_off_mut(share).zip(steps.split_off_mut(share)))
    });
    budget.map(budget.threads(), jobs, |(), (paths, share)| {
        let (indices, steps) = share.expect("the shares add up to the answer");
        write(paths, indices, steps);
        Ok(())
    })?;
    Ok(answer)
}
