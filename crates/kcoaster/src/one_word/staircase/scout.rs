//! A first sweep that also walks, on a guess, so that most segments need no second sweep.
//!
//! Walkers that always take the first position that will do soon fall into step, wherever they
//! began. So the sweep keeps the rows of its last two segments. Once it is a *run-up* into the new
//! one, a walker sets out from the best score, and what it does in the segment behind is noted:
//!
//! ```text
//!       not swept  |- run-up -|------ behind ------|--- rows gone ---
//!                  o--------> entry -------------> exit
//! ```
//!
//! If the true walker later arrives as `entry`, it would read the same rows and do the same. If it
//! does not, the segment is swept again. A wrong guess thus costs time, and changes no answer.

use std::ops::Range;

use super::layout::{CACHED_BYTES, Layout, Precision};
use super::replay::{Kept, Recorder, Segment, keeps_all_rows, room_for_rows, segment_size};
use super::stairs::Staircases;
use crate::error::Result;
use crate::one_word::task::Task;
use crate::one_word::walk::{MARKS_PER_WORD, Path, Walker};

/// On noise most walkers meet within this many times k^2 letters, which is some 16 runs.
const RUN_UP_PER_K_SQUARED: usize = 4;
/// The bytes of rows in the shortest segment. A run-up is a batch at least, which is little beside it.
const SEGMENT_BYTES: usize = 1 << 20;
/// Where all rows could be kept, guessing needs a word of this many run-ups.
const FEWEST_RUN_UPS: usize = 16;
/// A wrong guess wastes work, and keeps checkpoints in memory. Each is to have this many right ones.
const RIGHT_PER_WRONG: usize = 2;
/// Guessing ends when the wrong guesses beyond that cover one part in this many of the word.
const WASTED_PARTS: usize = 16;
/// Among right guesses only one segment in this many keeps its checkpoint.
const SEGMENTS_PER_CHECKPOINT: usize = 8;

/// What one walker does in a segment.
pub struct Guess {
    pub entry: Walker,
    pub exit: Walker,
    pub path: Path,
}

fn usual_run_up(layout: Layout) -> usize {
    layout.rule.k.saturating_pow(2).saturating_mul(RUN_UP_PER_K_SQUARED)
}

/// Whether guessing is likely to beat keeping all the rows of `len` letters.
pub fn is_worth_scouting(task: &Task, layout: Layout, len: usize) -> bool {
    let is_long =
        len > layout.entries_in(CACHED_BYTES) && len / FEWEST_RUN_UPS >= usual_run_up(layout);
    layout.precision == Precision::Narrow && (is_long || !keeps_all_rows(task, layout, len))
}

impl Recorder {
    /// As [`checkpoints`](Recorder::checkpoints), with guesses for as long as they pay.
    pub(super) fn scout(
        &mut self,
        task: &Task,
        stairs: &mut Staircases,
        mut range: Range<usize>,
        progress: &dyn Fn(usize),
    ) -> Result<Vec<Segment>> {
        let (layout, len, right_end) = (stairs.layout, task.word.len(), range.end);
        let mut segments: Vec<Segment> = Vec::new();
        let mut behind = Kept::new(task.meter());
        let mut run_up = usual_run_up(layout);
        let mut size =
            run_up.clamp(layout.entries_in(SEGMENT_BYTES), layout.entries_in(CACHED_BYTES));
        size = size.min(task.tuning.margin.unwrap_or(usize::MAX));
        let mut credit = range.len() / WASTED_PARTS;
        while !range.is_empty() && credit > 0 {
            // Fresh rows cost page faults, so they grow by large steps.
            let wanted = segment_size(task, stairs, len);
            size = if 2 * wanted > 3 * size { wanted } else { size };
            // Under a tight limit the checkpoints need the room.
            if 4 * size > layout.entries_in(room_for_rows(task)) {
                break;
            }
            let (end, checkpoint) = (range.end, Some(stairs.copy(task.meter())?));
            std::mem::swap(&mut self.kept, &mut behind);
            self.kept.clear(layout, size)?;
            self.keep_more(task, stairs, &mut range, run_up.min(size))?;
            if let Some(segment) = segments.last_mut() {
                let mut unused = Path::new(range.end..end)?;
                let entry = self.kept.walk(task, stairs.best_walker(), &mut unused);
                let Range { start, end } = segment.range;
                let mut path = Path::new(start - start % MARKS_PER_WORD..end)?;
                let exit = behind.walk(task, entry, &mut path);
                segment.guess = Some(Guess { entry, exit, path });
            }
            if let [.., right, left] = &segments[..] {
                if leads_into(left, right) {
                    credit += right.range.len() / RIGHT_PER_WRONG;
                } else {
                    credit = credit.saturating_sub(right.range.len());
                    run_up = run_up.saturating_mul(2);
                }
            }
            drop_spare_checkpoint(&mut segments);
            self.keep_more(task, stairs, &mut range, size)?;
            let pairs = size.max(self.kept.pairs);
            segments.push(Segment { range: range.end..end, pairs, checkpoint, guess: None });
            progress(right_end - range.end);
        }
        drop(behind);
        let done = right_end - range.end;
        segments.extend(self.checkpoints(task, stairs, range, len, &|more| progress(done + more))?);
        Ok(segments)
    }
}

/// Whether the guesses of two neighbours are one walk.
fn leads_into(left: &Segment, right: &Segment) -> bool {
    left.guess.as_ref().zip(right.guess.as_ref()).is_some_and(|(a, b)| a.exit == b.entry)
}

/// A segment that two guesses lead into will hardly be swept again. Doing without its checkpoint
/// makes up for the second segment of rows.
fn drop_spare_checkpoint(segments: &mut [Segment]) {
    let count = segments.len();
    if let [.., right, middle, left] = segments
        && !(count - 3).is_multiple_of(SEGMENTS_PER_CHECKPOINT)
        && leads_into(left, middle)
        && leads_into(middle, right)
    {
        right.checkpoint = None;
    }
}

#[cfg(test)]
mod tests {
    use kcoaster_reference::{family, table};

    use super::*;
    use crate::automaton::Rule;
    use crate::limits::Budget;
    use crate::one_word::staircase::{Recording, Start};
    use crate::one_word::walk::assemble;
    use crate::series::word::Word;
    use crate::tuning::Tuning;

    /// In the middle the answer is bound to the upper of two rises, and every guess takes the lower.
    /// Those guesses agree with each other, so their checkpoints are dropped, and needed after all.
    #[test]
    fn right_and_wrong_guesses_give_the_canonical_answer() {
        let mut rng = fastrand::Rng::with_seed(1);
        let upper = (0..60_000).map(|i| 40 + i / 6000);
        let both = (0..40_000).map(|i| if rng.u8(..3) == 0 { 50 } else { 20 } + i / 4000);
        let noise = |seed| family::generate("20", 100_000, seed);
        let letters = [noise(1), upper.chain(both).collect(), noise(2)].concat();
        let (word, len, k) = (Word::from(&letters), letters.len(), 6);
        let expected = table::canonical(&letters, k, false);

        let (rule, budget) = (Rule { k, strict: false }, Budget::default());
        let tuning = Tuning { margin: Some(1), ..Tuning::default() };
        let task = Task::new(&word, rule, &budget, tuning).unwrap();
        let layout = Layout::new(rule, Precision::Wide);
        let mut stairs = Staircases::at_end(task.meter(), layout).unwrap();
        let mut recorder = Recorder::new(task.meter(), layout);
        let segments = recorder.scout(&task, &mut stairs, 0..len, &|_| ()).unwrap();

        let dropped = segments.iter().filter(|segment| segment.checkpoint.is_none());
        let ends = dropped.filter_map(|segment| segment.guess.as_ref()?.path.last_taken());
        let (right, wrong): (Vec<_>, Vec<_>) =
            ends.partition(|end| expected.binary_search(end).is_ok());
        assert!(right.len() > 20 && wrong.len() > 2, "{right:?} and {wrong:?}");

        let (start, mut path) = (Start::At(stairs.best_start().score), Path::new(0..len).unwrap());
        recorder.walk(&task, Recording { segments, len }, start, &mut path).unwrap();
        assert!(assemble(&budget, &[&path]).unwrap().indices() == expected);
    }
}
