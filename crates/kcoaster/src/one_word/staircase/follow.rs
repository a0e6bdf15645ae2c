//! The walk over the rows of a recorded sweep.

use super::batch::{Batch, Entry};
use super::replay::{Recorder, Recording};
use crate::error::Result;
use crate::one_word::task::Task;
use crate::one_word::walk::{PLATEAU, Path, SKIPPED, Score, Walker};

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

fn walk_batch(task: &Task, batch: &Batch, start: Start, path: &mut Path) -> Start {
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
    for entry in entries {
        let mark = walker.offer(moves, entry.key(), |state| entry.score(state));
        take(entry, mark, &mut walker, path);
    }
    Start::With(walker)
}

/// Marks an entry's first position, and if that was taken, the rest of its plateau.
#[inline(always)]
fn take(entry: Entry, mark: u64, walker: &mut Walker, path: &mut Path) {
    let positions = entry.positions();
    path.mark(positions.start, mark);
    let rest = (positions.len() - 1) * usize::from(mark != SKIPPED);
    if rest > 0 {
        walker.need -= rest as Score;
        path.mark_plateau(positions.start + 1..positions.end);
    }
}
