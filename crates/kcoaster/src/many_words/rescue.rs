//! An answer for a search that was stopped before it had one.
//!
//! No guess at the time is right on every machine, and a short limit can pass while the words are
//! still being ranked. But a rollercoaster that is common to prefixes of the words is common to the
//! words, at the same leftmost positions. So greedy passes run on ever longer prefixes. They ignore
//! the clock and the cancel hook, and are bounded by their work instead.

use super::input::Input;
use super::solve::Solver;
use crate::error::Result;
use crate::limits::{Budget, Stop};
use crate::settings::Settings;
use crate::{Rollercoaster, Word};

/// The length of the first prefixes, which fit nearly any memory limit.
const FIRST_PREFIX: usize = 1 << 8;
/// How much longer each prefix is than the one before.
const GROWTH: usize = 4;
/// The work, as k times the letters of all prefixes, of the last pass: about a tenth of a second.
const ENOUGH_WORK: usize = 1 << 19;
/// The same while no pass has found anything, unless a person is waiting for the search to stop.
const MOST_WORK: usize = 1 << 23;

/// A common rollercoaster at its positions in each word, if the passes find one.
pub(super) fn rescue(
    settings: &Settings,
    words: &[Word],
    stop: Stop,
) -> Option<Vec<Rollercoaster>> {
    let budget = Budget { time: None, cancel: None, progress: None, ..settings.budget.clone() };
    let settings = Settings { budget, ..*settings };
    let longest = words.iter().map(Word::len).max().unwrap_or(0);
    let mut best: Option<Vec<Rollercoaster>> = None;
    let mut prefix = FIRST_PREFIX;
    // Only memory can fail, and longer prefixes would need more.
    while let Ok(found) = greedy(&settings, words, prefix) {
        if found[0].len() > best.as_ref().map_or(0, |best| best[0].len()) {
            best = Some(found);
        }
        if prefix >= longest {
            break;
        }
        prefix = prefix.saturating_mul(GROWTH);
        let letters: usize = words.iter().map(|word| word.len().min(prefix)).sum();
        let allowed =
            if best.is_some() || stop == Stop::Cancelled { ENOUGH_WORK } else { MOST_WORK };
        if letters.saturating_mul(settings.rule.k) > allowed {
            break;
        }
    }
    best
}

fn greedy(settings: &Settings, words: &[Word], prefix: usize) -> Result<Vec<Rollercoaster>> {
    let prefixes: Vec<Word> = words.iter().map(|word| word.prefix(prefix)).collect();
    let mut solver = Solver::new(settings, &prefixes);
    let input = Input::new(&prefixes, &solver.meter)?;
    solver.greedy(&input)?;
    input.embed(solver.best.letters())
}
