//! Two words in O(n m k) time and O((n + m) k) memory.
//!
//! The table is cut into a fixed number of tiles, and only the scores that enter each are kept.
//! A question about a cell sweeps its tile again in the same way, down to tiles that are small
//! enough to keep whole. A walk along a longest visits few tiles, so this adds little.
//!
//! A *slab* is a range of rows, a *strip* a range of columns, and a tile is where they cross. With
//! three of each, two threads sweep the tiles in this order, from the last cell to the first:
//!
//! ```text
//!             strips
//!           6   5   4     first thread again
//!   slabs   4   3   2     second thread, one strip behind
//!           3   2   1     first thread
//! ```
//!
//! The scores that leave a tile bound those inside it, so a walk opens about 2g of g² tiles. A tight
//! budget lowers g, to 2 at the least. Hirschberg's split has the same memory bound, but sweeps the
//! table twice and finds some longest rather than the first.

use std::ops::{Range, RangeInclusive};
use std::sync::mpsc::{Receiver, Sender, channel};

use fearless_simd::Level;

use super::kernel::{LANES, Record, Score, Tile};
use crate::automaton::Rule;
use crate::error::{Error, Result};
use crate::limits::Budget;
use crate::limits::{Meter, Reservation};
use crate::many_words::endings::Matches;
use crate::many_words::paths::Table;
use crate::many_words::problem::{Indexed, Node, state};

/// The bytes of columns that the kernel takes at once, to stay in the first-level cache.
const STRIP_BYTES: usize = 24 << 10;
/// The scores that one call of the kernel updates: well under a millisecond's work.
const CALL_SCORES: usize = 1 << 25;
/// A block gets one thread for this many scores.
const THREAD_SCORES: usize = 1 << 23;

/// A call takes at least this many columns and rows, so that its vectors fill, however large k is.
const CALL_COLUMNS: usize = 512;
const CALL_ROWS: usize = 256;
/// The greatest side of a tile that is kept whole, and the most bytes that it may take.
const LEAF_SIDE: usize = 256;
const LEAF_BYTES: usize = 1 << 20;
/// The fanout when memory is plentiful. It follows the threads, at two slabs for each.
const FANOUT: RangeInclusive<usize> = 16..=64;
/// What errors call the memory of this module.
pub const TABLE: &str = "the table of two words";

/// How the table is cut. This changes the cost and never the answer.
#[derive(Clone, Copy)]
pub struct Cuts {
    /// The most tiles along each side of a block.
    pub fanout: usize,
    /// The side of a tile that is kept whole.
    pub leaf: usize,
    /// The blocks of each size that are kept for later questions.
    pub cached: usize,
}

impl Cuts {
    /// The finest cuts whose edges leave most of the spare memory free.
    pub fn fitting<T>(dense: &Dense, cached: usize) -> Cuts {
        let spare = dense.meter.spare();
        let cell_bytes = dense.states() * size_of::<T>();
        let border_bytes = (dense.a.len() + dense.b.len()).saturating_mul(cell_bytes);
        let wanted = (2 * dense.meter.budget().threads()).clamp(*FANOUT.start(), *FANOUT.end());
        // The borders may take a quarter of what is spare, and one leaf a sixteenth.
        let fanout = (spare / 4 / border_bytes).clamp(2, wanted);
        let leaf = ((spare / 16).min(LEAF_BYTES) / cell_bytes).isqrt().clamp(LANES, LEAF_SIDE);
        Cuts { fanout, leaf: leaf / LANES * LANES, cached }
    }

    /// The side of the tiles along a side of `len`. Tiles that are not kept need not be small.
    fn side(self, len: usize, keep: bool) -> usize {
        let even = len.div_ceil(self.fanout);
        if keep { even.max(self.leaf) } else { even.max(4 * self.leaf) }
    }
}

/// The table of two words, neither of them empty.
#[derive(Clone, Copy)]
pub struct Dense<'a> {
    pub rule: Rule,
    pub a: &'a Indexed,
    pub b: &'a Indexed,
    pub level: Level,
    pub meter: &'a Meter,
}

/// A rectangle of the table, and the scores that enter it from the far side.
struct Border<T> {
    rows: Range<usize>,
    columns: Range<usize>,
    row_scores: Vec<T>,
    column_scores: Vec<T>,
    _memory: Reservation,
}

/// A swept rectangle: its tiles by slab and strip, the last first, or else all its cells.
struct Block<T> {
    rows: Range<usize>,
    columns: Range<usize>,
    tiles: Vec<Vec<Border<T>>>,
    /// The scores that leave the last slab, by strip.
    leaving: Vec<Vec<T>>,
    record: Option<Record<T>>,
    _memory: Reservation,
}

impl<T> Block<T> {
    fn holds(&self, row: usize, column: usize) -> bool {
        self.rows.contains(&row) && self.columns.contains(&column)
    }
}

/// Told, after each slab of rows, its first row and the longest ending from there on.
pub type Watcher<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// `range` in parts of `size`, the last first.
fn parts(range: &Range<usize>, size: usize) -> impl ExactSizeIterator<Item = Range<usize>> + use<> {
    let Range { start, end } = *range;
    (start..end).step_by(size).rev().map(move |from| from..end.min(from + size))
}

impl<'a> Dense<'a> {
    fn states(&self) -> usize {
        self.rule.states()
    }

    /// Where the scores of `part` lie among those of `whole`.
    pub fn span(&self, whole: &Range<usize>, part: &Range<usize>) -> Range<usize> {
        (part.start - whole.start) * self.states()..(part.end - whole.start) * self.states()
    }

    /// The scores of rows that have met no column: a finished run may end there.
    pub fn fresh_rows<T: Score>(&self, rows: usize, memory: &Reservation) -> Result<Vec<T>> {
        let mut scores = memory.filled(rows.saturating_mul(self.states()), T::default())?;
        for state in (0..self.states()).filter(|&state| self.rule.accepts(state)) {
            scores.iter_mut().skip(state).step_by(self.states()).for_each(|score| *score = T::ZERO);
        }
        Ok(scores)
    }

    /// Sweeps a rectangle of any size, in calls that fit the cache and can be stopped between. One
    /// that is recorded takes one call.
    pub fn sweep<T: Score>(
        &self,
        (rows, row_scores): (&Range<usize>, &mut [T]),
        (columns, column_scores): (&Range<usize>, &mut [T]),
        mut record: Option<&mut Record<T>>,
    ) -> Result<()> {
        let even =
            |len: usize, most: usize| len.div_ceil(len.div_ceil(most)).next_multiple_of(LANES);
        let width = (STRIP_BYTES / size_of::<T>() / (self.states() + 1)).max(CALL_COLUMNS);
        let height = (CALL_SCORES / width / self.states()).max(CALL_ROWS);
        let (height, width) =
            if record.is_some() { (rows.len(), columns.len()) } else { (height, width) };
        for slab in parts(rows, even(rows.len(), height)) {
            for strip in parts(columns, even(columns.len(), width)) {
                self.meter.check()?;
                let tile = Tile {
                    rule: self.rule,
                    row_letters: &self.a.letters[slab.clone()],
                    column_letters: &self.b.letters[strip.clone()],
                    rows: &mut row_scores[self.span(rows, &slab)],
                    columns: &mut column_scores[self.span(columns, &strip)],
                    record: record.as_deref_mut(),
                };
                T::sweep(self.level, tile, &self.meter.reservation(TABLE))?;
            }
        }
        Ok(())
    }

    /// Sweeps the whole table, or else `within`, as a pipeline: each slab of rows is a job, and
    /// hands the scores of each strip of columns on to the next. With `keep` the block holds its
    /// tiles. Also returns the longest ending from the start state.
    fn block<T: Score>(
        &self,
        within: Option<&Border<T>>,
        cuts: Cuts,
        keep: bool,
        watcher: Watcher,
    ) -> Result<(Block<T>, usize)> {
        let whole = (0..self.a.len(), 0..self.b.len());
        let (rows, columns) =
            within.map_or(whole, |tile| (tile.rows.clone(), tile.columns.clone()));
        let states = self.states();
        let is_leaf = keep && rows.len().max(columns.len()) <= cuts.leaf;
        let height = cuts.side(rows.len(), keep);
        let width = cuts.side(columns.len(), keep);
        let memory = self.meter.reservation(TABLE);

        let (source, mut inbox) = channel();
        for strip in parts(&columns, width) {
            let mut scores = memory.filled(strip.len().saturating_mul(states), T::default())?;
            if let Some(tile) = within {
                scores.copy_from_slice(&tile.column_scores[self.span(&columns, &strip)]);
            }
            source.send(scores).ok();
        }
        let mut jobs = Vec::new();
        for slab in parts(&rows, height) {
            let (outbox, next) = channel();
            let record =
                is_leaf.then(|| Record::new(self.rule, rows.len(), columns.len(), &memory));
            jobs.push((slab, std::mem::replace(&mut inbox, next), outbox, record.transpose()?));
        }

        type Job<T> = (Range<usize>, Receiver<Vec<T>>, Sender<Vec<T>>, Option<Record<T>>);
        let work = |_: &mut (), (slab, inbox, outbox, mut record): Job<T>| {
            let memory = self.meter.reservation(TABLE);
            let mut row_scores = match within {
                Some(tile) => memory.copy(&tile.row_scores[self.span(&rows, &slab)])?,
                None => self.fresh_rows(slab.len(), &memory)?,
            };
            let mut tiles = Vec::new();
            let mut longest = T::default();
            for strip in parts(&columns, width) {
                // The slab before has failed, and its error is the one that is returned.
                let mut scores = inbox.recv().map_err(|_| Error::Cancelled)?;
                if keep && !is_leaf {
                    let memory = self.meter.reservation(TABLE);
                    tiles.push(Border {
                        rows: slab.clone(),
                        columns: strip.clone(),
                        row_scores: memory.copy(&row_scores)?,
                        column_scores: memory.copy(&scores)?,
                        _memory: memory,
                    });
                }
                self.sweep((&slab, &mut row_scores), (&strip, &mut scores), record.as_mut())?;
                longest = scores.iter().copied().fold(longest, T::max);
                outbox.send(scores).ok();
            }
            watcher(slab.start, longest.length() as usize);
            Ok((tiles, record))
        };
        let scores = rows.len().saturating_mul(columns.len()).saturating_mul(states);
        let threads = self.meter.budget().threads().min(scores / THREAD_SCORES);
        // The meter does the polling, and bounds rather than jobs are the progress.
        let slabs = Budget::default().map(threads, jobs.into_iter(), work)?;

        let (tiles, mut records): (Vec<_>, Vec<_>) = slabs.into_iter().unzip();
        let leaving: Vec<Vec<T>> = inbox.try_iter().collect();
        let longest = |scores: &Vec<T>| scores.chunks(states).map(|s| s[self.rule.start()]).max();
        let longest = leaving.iter().filter_map(longest).max().map_or(0, T::length);
        let record = records.pop().flatten();
        Ok((Block { rows, columns, tiles, leaving, record, _memory: memory }, longest as usize))
    }

    /// The length alone, with one score for each state of each column.
    pub fn length<T: Score>(&self, watcher: Watcher) -> Result<usize> {
        // Nothing is kept, so the slabs can be many: four for each thread at least.
        let fanout = FANOUT.start() * self.meter.budget().threads().div_ceil(4);
        Ok(self.block::<T>(None, Cuts { fanout, leaf: LEAF_SIDE, cached: 0 }, false, watcher)?.1)
    }

    /// The length, and the means to ask about any cell.
    pub fn table<T: Score>(self, cuts: Cuts, watcher: Watcher) -> Result<impl Table + use<'a, T>> {
        let (root, length) = self.block::<T>(None, cuts, true, watcher)?;
        Ok(Grid { dense: self, cuts, levels: vec![vec![root]], length })
    }

    /// The endings from every pair of matching positions.
    pub fn matches<T: Score>(&self) -> Result<Matches> {
        const SIDE: usize = LEAF_SIDE;
        let rows = 0..self.a.len();
        let columns = 0..self.b.len();
        let states = self.states();
        let mut matches = Matches::new(self.rule, self.a, self.b, self.meter)?;
        let memory = self.meter.reservation(TABLE);
        let mut record =
            Record::new(self.rule, rows.len().min(SIDE), columns.len().min(SIDE), &memory)?;
        let mut row_scores = self.fresh_rows(rows.len(), &memory)?;
        let mut column_scores =
            memory.filled(columns.len().saturating_mul(states), T::default())?;
        for slab in parts(&rows, SIDE) {
            for strip in parts(&columns, SIDE) {
                self.sweep(
                    (&slab, &mut row_scores[self.span(&rows, &slab)]),
                    (&strip, &mut column_scores[self.span(&columns, &strip)]),
                    Some(&mut record),
                )?;
                for row in slab.clone() {
                    let places = self.b.places(self.a.letters[row]);
                    let before = |end: usize| places.partition_point(|&at| (at as usize) < end);
                    let ranks = before(strip.start)..before(strip.end);
                    for (rank, &column) in ranks.clone().zip(&places[ranks]) {
                        let ending =
                            record.endings(row - slab.start, column as usize - strip.start);
                        let lengths = matches.endings_mut(matches.id(row, rank)).iter_mut();
                        lengths.enumerate().for_each(|(state, length)| *length = ending(state));
                    }
                }
            }
        }
        Ok(matches)
    }
}

/// The table, as blocks within blocks that are swept when they are asked about.
struct Grid<'a, T> {
    dense: Dense<'a>,
    cuts: Cuts,
    /// The blocks kept at each depth, the one last used at the end.
    levels: Vec<Vec<Block<T>>>,
    length: usize,
}

impl<T: Score> Table for Grid<'_, T> {
    fn length(&self) -> usize {
        self.length
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        let row = node[0] as usize - 1;
        let column = node[1] as usize - 1;
        let state = state(node);
        let mut depth = 0;
        loop {
            let block = &self.levels[depth][self.levels[depth].len() - 1];
            debug_assert!(block.holds(row, column));
            let down = row - block.rows.start;
            let across = column - block.columns.start;
            if let Some(record) = &block.record {
                return Ok(record.endings(down, across)(state) as usize >= need);
            }
            let first = &block.tiles[block.tiles.len() - 1];
            let height = first[0].rows.len();
            let width = first[first.len() - 1].columns.len();
            let slab = block.tiles.len() - 1 - down / height;
            let strip = first.len() - 1 - across / width;
            // Scores only grow along a row or a column, so those that leave the tile bound those in it.
            let states = self.dense.states();
            let columns = block
                .tiles
                .get(slab + 1)
                .map_or(&block.leaving[strip], |next| &next[strip].column_scores);
            let rows = block.tiles[slab].get(strip + 1).map(|next| &next.row_scores);
            let length = |scores: &[T], at: usize| scores[at * states + state].length() as usize;
            if length(columns, across % width) < need
                || rows.is_some_and(|rows| length(rows, down % height) + 1 < need)
            {
                return Ok(false);
            }

            if self.levels.len() == depth + 1 {
                self.levels.push(Vec::new());
            }
            let cache = &mut self.levels[depth + 1];
            if let Some(index) = cache.iter().rposition(|block| block.holds(row, column)) {
                cache[index..].rotate_left(1);
            } else {
                cache.drain(..(cache.len() + 1).saturating_sub(self.cuts.cached));
                let block = &self.levels[depth][self.levels[depth].len() - 1];
                let tile = Some(&block.tiles[slab][strip]);
                match self.dense.block(tile, self.cuts, true, &|_, _| {}) {
                    Ok((block, _)) => self.levels[depth + 1].push(block),
                    Err(error) if error.is_memory() && self.cuts.cached > 1 => {
                        self.cuts.cached /= 2;
                        self.levels.truncate(1);
                        return self.finishes(node, need);
                    }
                    Err(error) => return Err(error),
                }
            }
            depth += 1;
        }
    }
}
