//! A word in one piece. Each search tries narrow cells, and wide ones if rounding mattered.

use super::staircase::{
    self, Batch, Bound, Heading, Layout, Precision, Recorder, Recording, Staircases, Start,
};
use super::task::Task;
use super::walk::{Path, Score, ZERO};
use crate::error::Result;

/// Runs `search` with narrow cells, and with wide ones if that gives no answer.
fn narrow_then_wide<T>(search: &mut dyn FnMut(Precision) -> Result<Option<T>>) -> Result<T> {
    if let Some(answer) = search(Precision::Narrow)? {
        return Ok(answer);
    }
    Ok(search(Precision::Wide)?.expect("wide cells never round"))
}

/// [`narrow_then_wide`], for a search that sweeps from one end.
fn from_one_end<T>(
    task: &Task,
    search: &mut dyn FnMut(&mut Recorder, &mut Staircases) -> Result<Option<T>>,
) -> Result<T> {
    narrow_then_wide(&mut |precision| {
        staircase::with_buffers(task, Layout::new(task.rule, precision), search)
    })
}

/// The length that a best score stands for, if that is proved.
pub fn proved_length(best: Bound) -> Option<usize> {
    (best.exact || best.score <= ZERO).then_some(best.score.saturating_sub(ZERO) as usize)
}

pub fn length(task: &Task) -> Result<usize> {
    from_one_end(task, &mut |recorder, stairs| {
        recorder.sweeper.sweep(task, stairs, 0..task.word.len(), Heading::Leftwards)?;
        Ok(proved_length(stairs.best_start()))
    })
}

pub fn length_from_both_ends(task: &Task) -> Result<usize> {
    narrow_then_wide(&mut |precision| {
        Ok(proved_length(staircase::best_from_both_ends(task, Layout::new(task.rule, precision))?))
    })
}

/// The canonical longest rollercoaster.
pub fn path(task: &Task) -> Result<Path> {
    if let Some((recording, best)) = staircase::record_ahead(task)? {
        let mut recorder = Recorder::new(task.meter(), Layout::new(task.rule, Precision::Narrow));
        if let Some(path) = proved_path(task, &mut recorder, recording, best)? {
            return Ok(path);
        }
    }
    from_one_end(task, &mut |recorder, stairs| {
        let recording = recorder.record_for_walk(task, stairs)?;
        let best = stairs.best_start();
        if proved_length(best).is_none() {
            return Ok(None);
        }
        // A rounded score that ties with the best can still lead the walk astray.
        proved_path(task, recorder, recording, best.score)
    })
}

/// The walk from the `best` score of a start, if it gets through.
fn proved_path(
    task: &Task,
    recorder: &mut Recorder,
    recording: Recording,
    best: Score,
) -> Result<Option<Path>> {
    let mut path = Path::new(0..task.word.len())?;
    if best <= ZERO {
        return Ok(Some(path));
    }
    let walker = recorder.walk(task, recording, Start::At(best), &mut path)?;
    Ok(walker.is_some_and(|walker| walker.is_done(task.rule)).then_some(path))
}

/// Hands `visit` every batch from left to right, with the length of the longest rollercoaster.
pub fn scores(
    task: &Task,
    visit: &mut (dyn FnMut(Batch, usize) -> Result<()> + Send),
) -> Result<()> {
    from_one_end(task, &mut |recorder, stairs| {
        let recording = recorder.record(task, stairs, 0..task.word.len())?;
        let Some(length) = proved_length(stairs.best_start()) else { return Ok(None) };
        recorder.replay(task, recording, &mut |batch| visit(batch, length)).map(Some)
    })
}
