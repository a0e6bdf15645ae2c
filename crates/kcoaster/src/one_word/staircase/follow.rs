//! The walk over the rows of a recorded sweep.

use super::batch::{Batch, Entries, Entry};
use super::layout::Precision;
use super::replay::{Kept, Recorder, Recording};
use crate::automaton::State;
use crate::error::Result;
use crate::one_word::task::Task;
use crate::one_word::walk::{Mark, Moves, PLATEAU, Path, SKIPPED, Score, Walker};

/// How a walk begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    /// With the first letter that has this score in the start state.
    At(Score),
    /// With a walker that comes in from the left.
    With(Walker),
}

impl Recorder {
    /// Walks over all of a recording and fills in `path`. Returns the walker as it leaves, or
    /// `None` if it never began.
    pub fn walk(
        &mut self,
        task: &Task,
        recording: Recording,
        start: Start,
        path: &mut Path,
    ) -> Result<Option<Walker>> {
        let Recording { mut segments, len } = recording;
        let mut progress = start;
        if segments.is_empty() {
            for batch in self.kept.batches() {
                progress = walk_batch(task, batch, progress, path);
            }
        }
        while let Some(leftmost) = segments.last() {
            let first = match &leftmost.guess {
                Some(guess) if progress == Start::With(guess.entry) => {
                    path.include(&guess.path);
                    progress = Start::With(guess.exit);
                    segments.pop();
                    continue;
                }
                Some(_) => {
                    self.restore_checkpoint(task, &mut segments)?;
                    segments.len() - 1
                }
                // All up to the next guess are swept again, so threads can share them.
                None => segments.iter().rposition(|next| next.guess.is_some()).map_or(0, |i| i + 1),
            };
            let again = Recording { segments: segments.split_off(first), len };
            self.replay(task, again, &mut |batch| {
                progress = walk_batch(task, batch, progress, path);
                Ok(())
            })?;
        }
        let Start::With(walker) = progress else { return Ok(None) };
        let (Start::At(total) | Start::With(Walker { need: total, .. })) = start;
        path.kept = (total - walker.need) as usize;
        Ok(Some(walker))
    }
}

impl Kept {
    /// Fills in `path` for a walker on the ring, and returns that as it leaves.
    pub(super) fn walk(&self, task: &Task, mut walker: Walker, path: &mut Path) -> Walker {
        for batch in self.batches() {
            walk_ring(task.moves(), batch, batch.entries().len(), &mut walker, path);
        }
        walker
    }
}

fn walk_batch(task: &Task, batch: Batch, start: Start, path: &mut Path) -> Start {
    let start_state = task.rule.start();
    let moves = task.moves();
    let mut entries = batch.entries();
    let mut walker = match start {
        Start::With(walker) => walker,
        Start::At(total) => {
            let Some(first) = entries.find(|entry| entry.start_score() == total) else {
                return start;
            };
            let mut walker = Walker { state: start_state, last: first.key(), need: total - 1 };
            take(first, PLATEAU, &mut walker, path);
            walker
        }
    };
    while walker.state == start_state
        && let Some(entry) = entries.next()
    {
        let score =
            |state| if state == start_state { entry.start_score() } else { entry.score(state) };
        let mark = walker.offer(moves, entry.key(), score);
        take(entry, mark, &mut walker, path);
    }
    walk_ring(moves, batch, entries.len(), &mut walker, path);
    Start::With(walker)
}

/// [`Walker::offer`] for the first `entries` entries that were swept, once the walker is on the ring.
fn walk_ring(moves: &Moves, batch: Batch, entries: usize, walker: &mut Walker, path: &mut Path) {
    let Entries { layout, ref windows, .. } = *batch.letters;
    let (rows, pair) = (batch.rows, 2 * layout.lanes);
    let whole = |index: usize, state| (batch.first + index) * pair + layout.cell_in_pair(state);
    let (narrow, wide) = (rows.cells::<u16>(), rows.cells::<u32>());
    // This is `Layout::cell` with a loop for each form, so that no letter has to ask which it is.
    // A narrow cell has the bit for an exact score below its length.
    if layout.has_windows {
        let cells = &narrow[batch.first * pair..];
        let length = |index: usize, state| {
            let (side, lane) = layout.place(state);
            u32::from(windows.kept[2 * index + side].cell(cells, lane) >> 1)
        };
        walk_cells(moves, batch, entries, length, walker, path);
    } else if layout.precision == Precision::Narrow {
        let length = |index, state| u32::from(narrow[whole(index, state)] >> 1);
        walk_cells(moves, batch, entries, length, walker, path);
    } else {
        walk_cells(moves, batch, entries, |index, state| wide[whole(index, state)], walker, path);
    }
}

/// This branches where [`Walker::offer`] selects. The place of the next cell then does not wait for this one, so
/// rows that have left the cache are fetched many at a time.
fn walk_cells(
    moves: &Moves,
    batch: Batch,
    entries: usize,
    over_base: impl Fn(usize, State) -> u32,
    walker: &mut Walker,
    path: &mut Path,
) {
    let Entries { layout, base, ref range, ref keys, ref swept, .. } = *batch.letters;
    let (keys, swept) = (&keys[..entries], &swept[..=entries]);
    let mut ahead = *walker;
    for index in (0..entries).rev() {
        let mark = ahead.mark_for(keys[index]);
        let (state, veto) = moves.after(ahead.state, mark);
        // A letter that is vetoed reads the first row, which is in the cache.
        if (base + over_base(index & !veto as usize, state)) | veto == ahead.need {
            ahead = Walker { state, last: keys[index], need: ahead.need - 1 };
            let first = range.end - swept[index + 1] as usize;
            path.mark(first, mark);
            let repeats = swept[index + 1] - swept[index] - 1;
            if repeats > 0 && !layout.rule.strict {
                ahead.need -= repeats;
                path.mark_plateau(first + 1..first + 1 + repeats as usize);
            }
        }
    }
    *walker = ahead;
}

/// Marks an entry's first position, and if that was taken, the rest of its plateau.
#[inline(always)]
fn take(entry: Entry, mark: Mark, walker: &mut Walker, path: &mut Path) {
    let positions = entry.positions();
    path.mark(positions.start, mark);
    if mark != SKIPPED && positions.len() > 1 {
        walker.need -= positions.len() as Score - 1;
        path.mark_plateau(positions.start + 1..positions.end);
    }
}
