//! How much of a rollercoaster each prefix and each suffix of a word can hold.

use super::staircase::{Heading, Layout, Precision, Staircases, Sweeper};
use super::task::Task;
use super::walk::ZERO;
use crate::Word;
use crate::error::Result;
use crate::limits::memory;
use crate::settings::Settings;

/// Upper bounds at each multiple of some *grain* of letters, and at the end of the word.
pub(crate) struct Reach {
    /// On the letters of any rollercoaster that lie before that place.
    pub starts: Vec<usize>,
    /// On those from it on.
    pub endings: Vec<usize>,
}

pub(crate) fn reach(settings: &Settings, word: &Word, grain: usize) -> Result<Reach> {
    let task = Task::new(word, settings.rule, &settings.budget, settings.tuning)?;
    let layout = Layout::new(task.rule, Precision::Narrow);
    let mut sweeper = Sweeper::new(task.meter(), layout);
    let grains = word.len().div_ceil(grain);
    let mut sweep = |heading| -> Result<Vec<usize>> {
        let mut stairs = Staircases::at_end(task.meter(), layout)?;
        let mut bounds = memory::filled(grains + 1, 0)?;
        for done in 0..grains {
            let (index, place) = match heading {
                Heading::Rightwards => (done, done + 1),
                Heading::Leftwards => (grains - 1 - done, grains - 1 - done),
            };
            let letters = index * grain..word.len().min((index + 1) * grain);
            sweeper.sweep(&task, &mut stairs, letters, heading)?;
            bounds[place] = (stairs.top() - ZERO) as usize;
        }
        Ok(bounds)
    };
    Ok(Reach { starts: sweep(Heading::Rightwards)?, endings: sweep(Heading::Leftwards)? })
}
