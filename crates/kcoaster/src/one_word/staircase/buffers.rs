//! Buffers that each thread keeps for short words, which would otherwise spend most of their time
//! in the allocator. They hold less than half a megabyte, and count against no limit.

use std::cell::Cell;

use super::layout::{HALF_LINE, Layout, Precision};
use super::replay::Recorder;
use super::stairs::Staircases;
use crate::error::Result;
use crate::limits::Meter;
use crate::one_word::task::Task;

/// The longest word that uses the thread's buffers.
const SHORT_WORD: usize = 1024;

struct Buffers {
    recorder: Recorder,
    stairs: Staircases,
}

impl Buffers {
    fn new(meter: &Meter, layout: Layout) -> Result<Buffers> {
        Ok(Buffers {
            recorder: Recorder::new(meter, layout),
            stairs: Staircases::at_end(meter, layout)?,
        })
    }
}

thread_local! {
    static KEPT: Cell<Option<Box<Buffers>>> = const { Cell::new(None) };
}

/// Runs `search` with a recorder, and with staircases for a sweep from an end of the word.
pub fn with_buffers<T>(
    task: &Task,
    layout: Layout,
    search: &mut dyn FnMut(&mut Recorder, &mut Staircases) -> Result<T>,
) -> Result<T> {
    let is_short = task.word.len() <= SHORT_WORD
        && layout.lanes <= HALF_LINE
        && layout.precision == Precision::Narrow;
    if !is_short {
        let mut buffers = Buffers::new(task.meter(), layout)?;
        return search(&mut buffers.recorder, &mut buffers.stairs);
    }
    // The buffers are out of their cell while in use, as a hook may start a search of its own.
    let mut buffers = match KEPT.try_with(Cell::take) {
        Ok(Some(kept)) => kept,
        _ => Box::new(Buffers::new(&Meter::with_memory(usize::MAX), layout)?),
    };
    buffers.stairs.restart(layout);
    let answer = search(&mut buffers.recorder, &mut buffers.stairs)?;
    // A thread that is ending has nowhere to keep them.
    let _ = KEPT.try_with(|kept| kept.set(Some(buffers)));
    Ok(answer)
}
