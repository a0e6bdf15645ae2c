//! The longest common rollercoaster of any number of words. `docs/common.md` has the costs.
//!
//! [`input`] ranks the values that all words share, and [`problem`] indexes them. [`choose`] picks
//! an engine: a table from [`pair`] for two words, and [`beam`] search or [`tuples`] for more. Each
//! leaves a table from which [`paths`] reads the answers, so they do not depend on the engine.
//! [`solve`] runs these steps, and [`rescue`] finds an answer when they were stopped without one.

mod answer;
mod beam;
mod best;
mod choose;
mod endings;
mod input;
mod pair;
mod paths;
mod problem;
mod rescue;
mod solve;
#[cfg(test)]
mod tests;
mod tuples;

pub use answer::{Common, CommonLength, Overlap};

use crate::error::Result;
use crate::limits::{Budget, Meter, Progress, Stop, memory};
use crate::series::alphabet::check_comparable;
use crate::settings::Settings;
use crate::{Count, Rollercoaster, Word};
use input::Input;
use rescue::rescue;
use solve::{List, Solver};

pub(crate) fn common(settings: &Settings, words: &[Word]) -> Result<Common> {
    let (mut solver, input) = begin(settings, words)?;
    let (stop, mut rollercoasters) = match input {
        Ok(input) => (stop_of(solver.first(&input))?, input.embed(solver.best.letters())?),
        Err(error) => {
            (stop_of(Err(error))?, memory::filled(words.len(), Rollercoaster::default())?)
        }
    };
    let upper = solver.best.upper();
    drop(solver);
    let stop = stop.filter(|_| upper > 0);
    if let Some(stop) = stop
        && rollercoasters[0].is_empty()
        && let Some(found) = rescue(settings, words, stop)
    {
        settings.budget.report(Progress::Bounds { lower: found[0].len(), upper });
        rollercoasters = found;
    }
    let bounds = CommonLength { lower: rollercoasters[0].len(), upper, stop };
    Ok(Common { rollercoasters, bounds })
}

pub(crate) fn length(settings: &Settings, words: &[Word]) -> Result<CommonLength> {
    let (mut solver, input) = begin(settings, words)?;
    let stop = stop_of(input.and_then(|input| solver.length(&input)))?;
    let upper = solver.best.upper();
    let found = solver.best.len();
    drop(solver);
    let lower = match stop {
        None => upper,
        Some(stop) if found == 0 && upper > 0 => {
            rescue(settings, words, stop).map_or(0, |found| found[0].len())
        }
        Some(_) => found,
    };
    settings.budget.report(Progress::Bounds { lower, upper });
    Ok(CommonLength { lower, upper, stop: stop.filter(|_| lower < upper) })
}

pub(crate) fn count(settings: &Settings, words: &[Word]) -> Result<Count> {
    let (mut solver, input) = begin(settings, words)?;
    solver.count(&input?).map(Count)
}

pub(crate) fn all(settings: &Settings, words: &[Word]) -> Result<AllCommon> {
    let (mut solver, input) = begin(settings, words)?;
    let input = input?;
    Ok(AllCommon { list: solver.list(&input)?, input })
}

pub(crate) fn overlap(settings: &Settings, words: &[Word]) -> Result<Overlap> {
    check_comparable(words)?;
    let budget = Budget { time: None, ..settings.budget.clone() };
    Ok(Input::new(words, &Meter::new(&budget))?.overlap())
}

/// Starts the clock and ranks the words. The outer error is for words that cannot be taken, and the
/// inner one for a search that was stopped already.
fn begin<'a>(settings: &'a Settings, words: &[Word]) -> Result<(Solver<'a>, Result<Input>)> {
    let solver = Solver::new(settings, words);
    check_comparable(words)?;
    match Input::new(words, &solver.meter) {
        Err(error) if error.is_memory() => Err(error),
        input => Ok((solver, input)),
    }
}

/// Turns the errors that leave a best answer so far into the reason for a stop.
fn stop_of(outcome: Result<()>) -> Result<Option<Stop>> {
    match outcome {
        Ok(()) => Ok(None),
        Err(error) => error.stop().map(Some).ok_or(error),
    }
}

/// The iterator of [`Finder::all_common`](crate::Finder::all_common). It does not borrow the words.
pub struct AllCommon {
    input: Input,
    list: Option<List>,
}

impl Iterator for AllCommon {
    type Item = Common;

    fn next(&mut self) -> Option<Common> {
        let letters = self.list.as_mut()?.next()?;
        let mut rollercoasters = vec![Rollercoaster::default(); self.input.words.len()];
        self.input.embed_into(&letters, &mut rollercoasters);
        let bounds = CommonLength { lower: letters.len(), upper: letters.len(), stop: None };
        Some(Common { rollercoasters, bounds })
    }
}

impl std::iter::FusedIterator for AllCommon {}

impl std::fmt::Debug for AllCommon {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("AllCommon").finish_non_exhaustive()
    }
}
