//! Two similar words: only the cells of the dense table that a long answer can pass.
//!
//! Let F(i) bound the longest start of a rollercoaster up to letter i of one word, and G(i) the
//! longest ending from it on. A common one of L letters that has come to row i goes on in column j
//! only if Fa(i) + Gb(j) >= L and Fb(j) + Ga(i) >= L. For words that are D edits apart, that leaves a
//! *corridor* some 2 D columns wide, which is swept by slabs of rows:
//!
//! ```text
//!           columns
//!          #####. . . . .      # swept
//!   slabs  . .#####. . .       . left out
//!          . . . .#######
//! ```
//!
//! Every score in a corridor is attained, and those along a rollercoaster of at least its *floor* L
//! are exact. So any corridor gives a lower bound, and one that reaches its floor has the answer.
//! Narrow ones are tried first. They seldom reach their floor, but mostly find the true length, and
//! the corridor with that floor then proves it.
//!
//! The scores that enter each slab are kept. The walk sweeps a slab again, in a window of columns.

use std::ops::Range;
use std::time::Duration;

use super::dense::{Dense, TABLE};
use super::kernel::{LANES, Record, Score};
use super::sweep_time;
use crate::error::Result;
use crate::limits::{Budget, Reservation};
use crate::many_words::best::Goal;
use crate::many_words::paths::{Solved, Table};
use crate::many_words::problem::{Indexed, Node, state};
use crate::one_word::{self, Reach};
use crate::settings::Settings;
use crate::tuning::Tuning;

/// The bounds F and G are known at every multiple of this many letters.
const GRAIN: usize = 64;
/// The least and the greatest height of a slab.
const HEIGHTS: (usize, usize) = (128, 4096);
/// Rough seconds that F and G take for a letter: at any k, and for each state.
const REACH_SECONDS: (f64, f64) = (4e-8, 5e-10);
/// The bounds and the trials may take the time of the other engine over this.
const TRIAL_SHARE: u32 = 16;
/// How many times as far below the upper bound each trial's floor is as the last one's.
const GROWTH: usize = 4;
/// Trials end when a corridor that is sure to hold takes at most this many times the last of them.
const SURE_COST: u32 = 16;
/// A window that was not asked about for this many letters of the answer is dropped.
const IDLE_LETTERS: usize = 8;

/// The bounds of two words, and how their table is cut.
pub struct Survey<'a> {
    dense: Dense<'a>,
    goal: Goal,
    grain: usize,
    height: usize,
    a: Reach,
    b: Reach,
    _memory: Reservation,
}

/// A corridor that holds every longest common rollercoaster.
pub enum Corridor<'a> {
    Swept(Solved<'a>),
    /// With its floor, and a guess at its time.
    Planned(Box<Survey<'a>>, usize, Duration),
}

impl<'a> Corridor<'a> {
    /// Looks for a corridor that is quicker than `rival`, in a small part of that time.
    pub fn find(dense: Dense<'a>, goal: Goal, rival: Duration) -> Result<Option<Corridor<'a>>> {
        let Dense { rule, a, b, meter, .. } = dense;
        // This balances the scores that enter all slabs against the cells of one.
        let height = (a.len().isqrt() / 2).clamp(HEIGHTS.0, HEIGHTS.1).next_multiple_of(GRAIN);
        let per_letter = REACH_SECONDS.0 + REACH_SECONDS.1 * rule.states() as f64;
        let surveying = super::duration((a.len() + b.len()) as f64 * per_letter);
        let narrowest = sweep_time::<u16>(rule, a.len() as f64 * 2.0 * height as f64);
        let allowed = meter.budget().time.map_or(rival, |limit| limit.min(rival)) / TRIAL_SHARE;
        match allowed.checked_sub(surveying).filter(|&left| left > narrowest) {
            Some(left) => Survey::new(dense, goal, GRAIN, height)?.try_floors(left, rival),
            None => Ok(None),
        }
    }

    pub fn time(&self) -> Duration {
        match self {
            Corridor::Swept(_) => Duration::ZERO,
            Corridor::Planned(_, _, time) => *time,
        }
    }

    pub fn solve(self) -> Result<Solved<'a>> {
        match self {
            Corridor::Swept(solved) => Ok(solved),
            Corridor::Planned(survey, floor, _) => survey.sweep(floor),
        }
    }
}

impl<'a> Survey<'a> {
    pub fn new(dense: Dense<'a>, goal: Goal, grain: usize, height: usize) -> Result<Survey<'a>> {
        let Dense { rule, a, b, level, meter } = dense;
        let memory = meter.reservation("the bounds");
        memory.add::<[usize; 2]>((a.len() + b.len()) / grain)?;
        let budget = Budget { work: u64::MAX, ..meter.remainder() };
        let tuning = Tuning { simd: Some(level), ..Tuning::default() };
        let settings = Settings { rule, budget, tuning };
        let reach = |word: &Indexed| {
            one_word::reach(&settings, &(&word.letters).into(), grain)
                .map_err(|error| meter.explain(error))
        };
        Ok(Survey { dense, goal, grain, height, a: reach(a)?, b: reach(b)?, _memory: memory })
    }

    /// Sweeps ever wider corridors for the time that is `left`, until one holds or a sure one is near.
    pub fn try_floors(self, mut left: Duration, rival: Duration) -> Result<Option<Corridor<'a>>> {
        let upper = self.a.endings[0].min(self.b.endings[0]);
        let mut slack = self.height / 2;
        let mut sure = None;
        loop {
            let floor = upper.saturating_sub(slack);
            let Some(time) = self.time(floor).filter(|&time| time < left) else { break };
            left -= time;
            let solved = self.sweep(floor)?;
            let found = solved.length();
            if found >= floor {
                return Ok(Some(Corridor::Swept(solved)));
            }
            drop(solved);
            sure = self.time(found).map(|time| (found, time));
            if sure.is_some_and(|(_, sure)| sure <= time * SURE_COST) {
                break;
            }
            slack = slack.saturating_mul(GROWTH);
        }
        let sure = sure.filter(|&(_, time)| time < rival / 2);
        Ok(sure.map(|(floor, time)| Corridor::Planned(Box::new(self), floor, time)))
    }

    /// The rows and the columns of each slab of the corridor, the last first.
    fn slabs(&self, floor: usize) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        let Survey { dense, grain, height, a, b, .. } = self;
        (0..dense.a.len()).step_by(*height).rev().map(move |first| {
            let rows = first..dense.a.len().min(first + height);
            let (before, after) = (a.starts[rows.end.div_ceil(*grain)], a.endings[first / grain]);
            let from = b.starts[1..].partition_point(|&start| start + after < floor);
            let to = b.endings.partition_point(|&ending| before + ending >= floor);
            let to = dense.b.len().min(to * grain);
            (rows, to.min(from * grain)..to)
        })
    }

    /// Whether 16 bits hold the letters, and every score that matters beside the best of its slab.
    fn is_narrow(&self, floor: usize) -> bool {
        let best = self.a.starts.iter().zip(&self.a.endings).map(|(start, ending)| start + ending);
        let span = best.max().unwrap_or(0).saturating_sub(floor) + self.height + self.grain;
        span < u16::DEPTH && self.dense.a.sigma() < u16::ZERO.into()
    }

    /// A guess at the time of a corridor, or `None` if it takes over half of the spare memory.
    fn time(&self, floor: usize) -> Option<Duration> {
        let widths = self.slabs(floor).map(|(_, columns)| columns.len() + LANES);
        let (all, widest) = widths.fold((0.0, 0), |(all, most), w| (all + w as f64, w.max(most)));
        let kept = match self.goal {
            Goal::Length => 2.0 * widest as f64,
            Goal::First | Goal::All => all + widest as f64 * (self.height + LANES) as f64,
        };
        let Dense { rule, meter, .. } = self.dense;
        let cells = all * (self.height + LANES) as f64;
        let (time, bytes) = match self.is_narrow(floor) {
            true => (sweep_time::<u16>(rule, cells), size_of::<u16>()),
            false => (sweep_time::<u32>(rule, cells), size_of::<u32>()),
        };
        (kept * (rule.states() * bytes) as f64 <= meter.spare() as f64 / 2.0).then_some(time)
    }

    fn sweep(&self, floor: usize) -> Result<Solved<'a>> {
        if self.is_narrow(floor) {
            self.sweep_in::<u16>(floor, u16::DEPTH)
        } else {
            self.sweep_in::<u32>(floor, usize::MAX)
        }
    }

    /// Sweeps a corridor, and forgets each score that falls `depth` behind the best.
    pub fn sweep_in<T: Score>(&self, floor: usize, depth: usize) -> Result<Solved<'a>> {
        let dense = self.dense;
        let states = dense.rule.states();
        let keeps = self.goal != Goal::Length;
        let memory = dense.meter.reservation(TABLE);
        let mut slabs = memory.room(dense.a.len().div_ceil(self.height))?;
        let mut reach = memory.filled(if keeps { dense.a.len() } else { 0 }, 0)?;
        let mut leaving = Slab::<T>::new(&dense, 0..0, 0..0, 0)?;
        let mut top: usize = 0;
        let mut length = 0;
        for (rows, columns) in self.slabs(floor) {
            let entering = leaving.part(&dense, rows, columns, top.saturating_sub(depth))?;
            leaving = entering.part(&dense, entering.rows(), entering.columns(), entering.base)?;
            let (row_scores, _) = leaving.sweep(&dense, false)?;
            // A match scores one more than its row carries.
            for (row, scores) in leaving.rows().zip(row_scores.chunks_exact(states)).rev() {
                top = top.max(leaving.best(scores.iter()) + 1);
                if keeps {
                    reach[row] = top as u32;
                }
            }
            let starts = leaving.scores.iter().skip(dense.rule.start()).step_by(states);
            length = length.max(leaving.best(starts));
            if keeps {
                slabs.push(entering);
            }
        }
        slabs.reverse();
        let windows = Vec::new();
        let table = Swept { dense, slabs, reach, windows, length, _memory: memory };
        Ok(if keeps { Solved::Table(Box::new(table)) } else { Solved::Length(length) })
    }
}

/// A rectangle of the table, and a score for each state of each of its columns.
struct Slab<T> {
    rows: Range<usize>,
    columns: Range<usize>,
    /// What is taken off every length, so that it fits a score.
    base: usize,
    scores: Vec<T>,
    memory: Reservation,
}

impl<T: Score> Slab<T> {
    fn new(dense: &Dense, rows: Range<usize>, columns: Range<usize>, base: usize) -> Result<Self> {
        let memory = dense.meter.reservation(TABLE);
        let scores = memory.filled(columns.len() * dense.rule.states(), T::default())?;
        Ok(Slab { rows, columns, base, scores, memory })
    }

    fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    fn columns(&self) -> Range<usize> {
        self.columns.clone()
    }

    /// The greatest length among `scores`, or 0 for none.
    fn best<'s>(&self, scores: impl Iterator<Item = &'s T>) -> usize {
        let length = scores.copied().max().map_or(0, T::length) as usize;
        if length == 0 { 0 } else { self.base + length }
    }

    /// Another rectangle, with the scores of the columns that the two share, over a `base` no lower.
    fn part(
        &self,
        dense: &Dense,
        rows: Range<usize>,
        columns: Range<usize>,
        base: usize,
    ) -> Result<Self> {
        let mut part = Slab::new(dense, rows, columns, base)?;
        let start = self.columns.start.max(part.columns.start);
        let shared = start..self.columns.end.min(part.columns.end);
        if !shared.is_empty() {
            let rise = (base - self.base) as u32;
            let old = &self.scores[dense.span(&self.columns, &shared)];
            for (new, old) in part.scores[dense.span(&part.columns, &shared)].iter_mut().zip(old) {
                *new = T::of_length(old.length().saturating_sub(rise));
            }
        }
        Ok(part)
    }

    /// Turns the scores that enter into those that leave. Returns those of the rows, and every cell
    /// if it `records`.
    fn sweep(&mut self, dense: &Dense, records: bool) -> Result<(Vec<T>, Option<Record<T>>)> {
        let Slab { rows, columns, base, scores, memory } = self;
        let mut row_scores = match base {
            0 => dense.fresh_rows(rows.len(), memory)?,
            // It is too late for a rollercoaster to end.
            _ => memory.filled(rows.len() * dense.rule.states(), T::default())?,
        };
        let record = records.then(|| Record::new(dense.rule, rows.len(), columns.len(), memory));
        let mut record = record.transpose()?;
        if columns.start < columns.end {
            dense.sweep((rows, &mut row_scores), (columns, scores), record.as_mut())?;
        }
        Ok((row_scores, record))
    }
}

/// Some columns of a slab, with every cell.
struct Window<T> {
    slab: Slab<T>,
    record: Record<T>,
    /// It holds every path that leaves the slab with this many letters to go, or more.
    least_onward: usize,
    /// The need in the last question about it.
    asked: usize,
}

/// A swept corridor.
struct Swept<'a, T> {
    dense: Dense<'a>,
    /// With the scores that enter them, from the first row on.
    slabs: Vec<Slab<T>>,
    /// For each row, the longest ending from there or later.
    reach: Vec<u32>,
    windows: Vec<Window<T>>,
    length: usize,
    _memory: Reservation,
}

impl<T: Score> Swept<'_, T> {
    /// The window of a slab from column `from` to the last that has an ending of `least_onward`.
    fn open(&self, slab: &Slab<T>, from: usize, least_onward: usize) -> Result<Window<T>> {
        let mut by_column = slab.scores.chunks_exact(self.dense.rule.states());
        let last = by_column.rposition(|scores| slab.best(scores.iter()) >= least_onward);
        let columns = from..from.max(slab.columns.start + last.map_or(0, |last| last + 1));
        let mut slab = slab.part(&self.dense, slab.rows(), columns, slab.base)?;
        let record = slab.sweep(&self.dense, true)?.1.expect("a record was asked for");
        Ok(Window { slab, record, least_onward, asked: 0 })
    }
}

impl<T: Score> Table for Swept<'_, T> {
    fn length(&self) -> usize {
        self.length
    }

    fn horizon(&self, need: usize) -> usize {
        self.reach.partition_point(|&reach| reach as usize >= need)
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        let (row, column) = (node[0] as usize - 1, node[1] as usize - 1);
        let height = self.slabs[0].rows.len();
        let slab = &self.slabs[row / height];
        if (self.reach[row] as usize) < need || !slab.columns.contains(&column) {
            return Ok(false);
        }
        // At most one letter comes from each row of the slab.
        let onward = need.saturating_sub(slab.rows.end - row);
        let place = self.windows.iter().position(|window| window.slab.rows == slab.rows);
        let holds = |window: &Window<T>| {
            window.slab.columns.start <= column && window.least_onward <= onward
        };
        let place = match place {
            Some(place) if holds(&self.windows[place]) => place,
            _ => {
                // A window that proved too small grows by as much again, so it seldom does so.
                let old = place.map(|place| self.windows.swap_remove(place));
                let (from, least, margin) = old.map_or((column, onward, LANES / 2), |old| {
                    let Range { start, end } = old.slab.columns;
                    (start.min(column), old.least_onward.min(onward), (end - start) / 2)
                });
                let from = from.saturating_sub(margin).max(slab.columns.start);
                let least = least.saturating_sub(margin);
                self.windows.retain(|window| window.asked <= need + IDLE_LETTERS);
                let window = match self.open(slab, from, least) {
                    Err(error) if error.is_memory() => {
                        self.windows.clear();
                        self.open(slab, from, least)
                    }
                    window => window,
                };
                self.windows.push(window?);
                self.windows.len() - 1
            }
        };
        let Window { slab, record, asked, .. } = &mut self.windows[place];
        *asked = need;
        if column >= slab.columns.end {
            return Ok(false);
        }
        let ending = record.endings(row - slab.rows.start, column - slab.columns.start);
        let length = ending(state(node)) as usize;
        Ok(length > 0 && slab.base + length >= need)
    }
}
