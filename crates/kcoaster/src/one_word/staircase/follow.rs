//! The walk over the rows of a recorded sweep.

use super::batch::{Batch, Entry};
use super::layout::Precision;
use super::replay::{Recorder, Recording};
use crate::error::Result;
use crate::one_word::task::Task;
use crate::one_word::walk::{Mark, Moves, PLATEAU, Path, SKIPPED, Score, Walker};

/// How a walk begins.
#[derive(Clone, Copy)]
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
        let mut progress = start;
        self.replay(task, recording, &mut |batch| {
            progress = walk_batch(task, batch, progress, path);
            Ok(())
        })?;
        let Start::With(walker) = progress else { return Ok(None) };
        let (Start::At(total) | Start::With(Walker { need: total, .. })) = start;
        path.kept = (total - walker.need) as usize;
        Ok(Some(walker))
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
    match batch.letters.layout.precision {
        Precision::Narrow => walk_ring::<u16>(moves, batch, entries.len(), &mut walker, path),
        Precision::Wide => walk_ring::<u32>(moves, batch, entries.len(), &mut walker, path),
    }
    Start::With(walker)
}

/// [`Walker::offer`] for the first `entries` entries that were swept, once the walker is on the ring.
///
/// It branches where that selects. The place of the next cell then does not wait for this one, so
/// rows that have left the cache are fetched many at a time.
fn walk_ring<L: bytemuck::Pod + Into<u32>>(
    moves: &Moves,
    batch: Batch,
    entries: usize,
    walker: &mut Walker,
    path: &mut Path,
) {
    let layout = batch.letters.layout;
    let cells = &batch.rows.cells::<L>()[2 * batch.first * layout.lanes..];
    let exact_bits = u32::from(size_of::<L>() == size_of::<u16>());
    let mut ahead = *walker;
    for (index, &key) in batch.letters.keys[..entries].iter().enumerate().rev() {
        let mark = ahead.mark_for(key);
        let (state, veto) = moves.after(ahead.state, mark);
        let (side, lane) = layout.place(state);
        let cell: u32 = cells[(2 * index + side) * layout.lanes + lane].into();
        if (batch.letters.base + (cell >> exact_bits)) | veto == ahead.need {
            ahead = Walker { state, last: key, need: ahead.need - 1 };
            take(batch.entry(index), mark, &mut ahead, path);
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
