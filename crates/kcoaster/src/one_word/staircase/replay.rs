//! Hands out the rows of a sweep from left to right, though the sweep makes them from right to left.
//!
//! Few rows are simply kept. Otherwise the first sweep keeps only *checkpoints*, copies of its
//! staircases, and the *segment* left of each is swept again when its turn comes. A segment's rows
//! weigh about as much as all the checkpoints, so for s steps the memory is O(k sqrt(n s)). The
//! second sweeps do not depend on each other, and run on as many threads as there are.

use std::ops::Range;
use std::sync::mpsc::sync_channel;

use super::batch::{Batch, Entries, Heading};
use super::layout::{Layout, RowBuffer, TABLE};
use super::scout::{Guess, is_worth_scouting};
use super::stairs::Staircases;
use super::sweep::{Sweeper, next_batch, report};
use crate::error::Result;
use crate::limits::{Meter, Reservation};
use crate::one_word::task::Task;

/// Rows up to this size are kept. Past it, touching fresh memory costs as much as a second sweep.
const KEPT_BYTES: usize = 64 << 20;
/// Kept rows take at most this fraction of a thread's share of the memory limit.
const KEPT_SHARE: usize = 2;
/// How many letters of a plateau weigh as much as an entry, when a segment is measured.
const PLATEAU_DISCOUNT: usize = 8;
pub(super) const HAS_CHECKPOINT: &str =
    "the first segment has a checkpoint, and so has each that is swept";

/// What a walk or a graph does with each batch.
pub type Visitor<'a> = dyn FnMut(Batch) -> Result<()> + Send + 'a;

/// A sweeper, and the batches whose rows it kept last.
pub struct Recorder {
    pub sweeper: Sweeper,
    pub(super) kept: Kept,
}

/// Consecutive batches with their rows.
pub(super) struct Kept {
    /// Each with the place of its first pair of rows.
    batches: Vec<(Entries, usize)>,
    /// How many of the batches are in use, from right to left.
    used: usize,
    /// The [pairs of rows](Entries::pairs) in those, and their letters.
    pub pairs: usize,
    letters: usize,
    rows: RowBuffer,
    memory: Reservation,
}

/// What is needed to hand out the rows of a sweep.
pub struct Recording {
    /// From right to left. Empty if the recorder itself holds every row.
    pub(super) segments: Vec<Segment>,
    /// The letters in all.
    pub(super) len: usize,
}

pub(super) struct Segment {
    pub range: Range<usize>,
    /// The room that its rows need, in pairs.
    pub pairs: usize,
    /// The staircases just right of the range. The first segment has them, and so has each that
    /// lacks a guess.
    pub checkpoint: Option<Staircases>,
    pub guess: Option<Guess>,
}

impl Kept {
    pub fn new(meter: &Meter) -> Kept {
        let (rows, memory) = (RowBuffer::default(), meter.reservation(TABLE));
        Kept { batches: Vec::new(), used: 0, pairs: 0, letters: 0, rows, memory }
    }

    /// Forgets all batches, and sets room aside for this many pairs of rows.
    pub fn clear(&mut self, layout: Layout, pairs: usize) -> Result<()> {
        (self.used, self.pairs, self.letters) = (0, 0, 0);
        self.rows.reserve(&self.memory, layout, 2 * pairs)
    }

    /// From left to right.
    pub fn batches(&self) -> impl Iterator<Item = Batch<'_>> {
        let batches = self.batches[..self.used].iter().rev();
        batches.map(|(letters, first)| Batch { letters, rows: &self.rows, first: *first })
    }
}

impl Recorder {
    pub fn new(meter: &Meter, layout: Layout) -> Recorder {
        Recorder { sweeper: Sweeper::new(meter, layout), kept: Kept::new(meter) }
    }

    /// Sweeps `range` to the left. The recording is good until this recorder makes another.
    pub fn record(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        range: Range<usize>,
    ) -> Result<Recording> {
        let len = range.len();
        if keeps_all_rows(task, stairs.layout, len) {
            self.keep_rows(task, stairs, range, len)?;
            return Ok(Recording { segments: Vec::new(), len });
        }
        let segments =
            self.checkpoints(task, stairs, range, len, &|done| report(task, done, len))?;
        Ok(Recording { segments, len })
    }

    /// [`record`](Recorder::record) over the whole word, for a walk alone.
    pub fn record_for_walk(&mut self, task: &Task, stairs: &mut Staircases) -> Result<Recording> {
        let len = task.word.len();
        if !is_worth_scouting(task, stairs.layout, len) {
            return self.record(task, stairs, 0..len);
        }
        let segments = self.scout(task, stairs, 0..len, &|done| report(task, done, len))?;
        Ok(Recording { segments, len })
    }

    /// Sweeps `range` for a recording of `len` letters, and returns its segments from right to left.
    /// `progress` is told how many letters are done.
    pub(super) fn checkpoints(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        mut range: Range<usize>,
        len: usize,
        progress: &dyn Fn(usize),
    ) -> Result<Vec<Segment>> {
        let right_end = range.end;
        let mut segments = Vec::new();
        while !range.is_empty() {
            let checkpoint = Some(stairs.copy(task.meter())?);
            let end = range.end;
            let (mut pairs, mut room) = (0, 0);
            // A plateau has one pair of rows, but its letters take some room too.
            while !range.is_empty()
                && pairs + (end - range.end) / PLATEAU_DISCOUNT <= segment_size(task, stairs, len)
            {
                let letters = next_batch(stairs, &mut range, Heading::Leftwards);
                self.sweeper.take_batch(task, stairs, letters, Heading::Leftwards, None)?;
                // A batch needs room for whole rows, since its windows are not known beforehand.
                room = room.max(pairs + self.sweeper.batch.entries);
                pairs += self.sweeper.batch.pairs();
                progress(right_end - range.end);
            }
            segments.push(Segment { range: range.end..end, pairs: room, checkpoint, guess: None });
        }
        Ok(segments)
    }

    /// Sweeps `range`, and keeps its rows, which need room for this many pairs.
    fn keep_rows(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        mut range: Range<usize>,
        pairs: usize,
    ) -> Result<()> {
        self.kept.clear(stairs.layout, pairs)?;
        self.keep_more(task, stairs, &mut range, usize::MAX)
    }

    /// Sweeps batches off `range` and keeps their rows, while the next is sure to leave no more
    /// than `most` pairs kept. The first is taken in any case.
    pub(super) fn keep_more(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        range: &mut Range<usize>,
        most: usize,
    ) -> Result<()> {
        let Recorder { sweeper, kept } = self;
        while range.start < range.end {
            let letters = next_batch(stairs, &mut range.clone(), Heading::Leftwards);
            let weight = kept.pairs.max(kept.letters / PLATEAU_DISCOUNT);
            if kept.used > 0 && weight + letters.len() > most {
                break;
            }
            range.end = letters.start;
            kept.letters += letters.len();
            let keep = Some((&mut kept.rows, &kept.memory, kept.pairs));
            sweeper.take_batch(task, stairs, letters, Heading::Leftwards, keep)?;
            if kept.used == kept.batches.len() {
                kept.batches.push((Entries::new(kept.memory.meter(), stairs.layout), 0));
            }
            let (letters, first) = &mut kept.batches[kept.used];
            std::mem::swap(letters, &mut sweeper.batch);
            *first = kept.pairs;
            kept.pairs += letters.pairs();
            kept.used += 1;
        }
        Ok(())
    }

    /// Gives the last of `segments` its checkpoint, by sweeping on from the nearest that has one.
    pub(super) fn restore_checkpoint(
        &mut self,
        task: &Task,
        segments: &mut [Segment],
    ) -> Result<()> {
        let nearest = segments.iter().rposition(|segment| segment.checkpoint.is_some());
        for i in nearest.expect(HAS_CHECKPOINT) + 1..segments.len() {
            let Segment { range, checkpoint, .. } = &segments[i - 1];
            let mut stairs = checkpoint.as_ref().expect(HAS_CHECKPOINT).copy(task.meter())?;
            self.sweeper.sweep(task, &mut stairs, range.clone(), Heading::Leftwards)?;
            segments[i].checkpoint = Some(stairs);
        }
        Ok(())
    }

    /// Hands every batch to `visit`, from left to right.
    pub fn replay(&mut self, task: &Task, recording: Recording, visit: &mut Visitor) -> Result<()> {
        let Recording { segments, len } = recording;
        if segments.is_empty() {
            return self.kept.batches().try_for_each(visit);
        }
        // The other threads have pieces of their own, unless this is the whole word.
        if len == task.word.len() && task.threads > 1 && segments.len() > 1 {
            return replay_in_parallel(task, segments, visit);
        }
        for Segment { range, pairs, checkpoint, .. } in segments.into_iter().rev() {
            self.keep_rows(task, &mut checkpoint.expect(HAS_CHECKPOINT), range.clone(), pairs)?;
            self.kept.batches().try_for_each(&mut *visit)?;
            report(task, range.end, len);
        }
        Ok(())
    }
}

/// Whether the rows of `len` letters are few enough to be kept from the first sweep.
pub fn keeps_all_rows(task: &Task, layout: Layout, len: usize) -> bool {
    len <= layout.entries_in(KEPT_BYTES.min(room_for_rows(task)))
}

/// The bytes of rows that one thread may keep by choice.
pub(super) fn room_for_rows(task: &Task) -> usize {
    task.budget.memory / task.threads / KEPT_SHARE
}

/// The pairs of rows in a segment for which the checkpoints of `len` letters take as much memory as the
/// segments that the threads hold.
pub(super) fn segment_size(task: &Task, stairs: &Staircases, len: usize) -> usize {
    (len / task.threads).saturating_mul(stairs.pairs()).isqrt()
}

/// Each thread sweeps a segment, waits until the one before it has been visited, and visits it.
///
/// The visitor itself is the baton: it travels down a chain of channels. A job that fails or never
/// starts drops its sender, which releases the jobs after it.
fn replay_in_parallel(task: &Task, segments: Vec<Segment>, visit: &mut Visitor) -> Result<()> {
    let (start, mut inbox) = sync_channel(1);
    let _ = start.send(visit);
    let jobs = segments.into_iter().rev().map(move |segment| {
        let (outbox, next_inbox) = sync_channel(1);
        (segment, std::mem::replace(&mut inbox, next_inbox), outbox)
    });
    task.budget.map(task.threads, jobs, |recorder: &mut Option<Recorder>, job| {
        let (Segment { range, pairs, checkpoint, .. }, inbox, outbox) = job;
        let mut checkpoint = checkpoint.expect(HAS_CHECKPOINT);
        let recorder =
            recorder.get_or_insert_with(|| Recorder::new(task.meter(), checkpoint.layout));
        recorder.keep_rows(task, &mut checkpoint, range, pairs)?;
        if let Ok(visit) = inbox.recv() {
            recorder.kept.batches().try_for_each(&mut *visit)?;
            let _ = outbox.send(visit);
        }
        Ok(())
    })?;
    Ok(())
}
