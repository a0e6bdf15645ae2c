//! The longest common rollercoaster of any number of words. `docs/common.md` has the algorithms.
//!
//! [`input`] ranks the values that all words share, and [`problem`] indexes them. [`solve`] picks
//! an engine: [`dense`] or [`sparse`] for two words, and [`search`] or [`tuples`] for more.
//! Each leaves a table from which [`walk`] reads the answers, so they do not depend on the engine.

mod answer;
mod beam;
mod best;
mod bounds;
mod dense;
mod dominance;
mod endings;
mod input;
mod kernel;
mod meter;
mod pair;
mod problem;
mod search;
mod solve;
mod sparse;
#[cfg(test)]
mod tests;
mod tuples;
mod walk;

pub use answer::{Common, CommonLength, Overlap, Stop};
pub use input::joint_ranks;

use crate::error::{Error, Result};
use crate::limits::budget::Budget;
use crate::limits::memory;
use crate::{Count, Finder, Rollercoaster, Word};
use input::Input;
use meter::Meter;
use solve::{List, Solver};

impl Finder {
    /// A longest rollercoaster that is a subsequence of every word.
    ///
    /// Of several, it is the one whose positions in the first word are lexicographically smallest.
    /// Integers and floats of different types compare exactly, by value, and a character is its
    /// code point. For any other ordered type see [`joint_ranks`].
    ///
    /// The problem is NP-hard in the number of words. When the [time limit](Finder::time_limit),
    /// the [memory limit](Finder::max_memory) or the [cancel hook](Finder::cancel) ends the search,
    /// the result is the best found so far, with a proved upper bound. Memory is an error only when
    /// the words themselves do not fit.
    ///
    /// ```
    /// use kcoaster::{Finder, Word};
    ///
    /// let words = [Word::from(&[1, 5, 2, 3, 3, 2, 1]), Word::from(&[1.0, 2.0, 3.0, 2.5, 2.0, 1.0])];
    /// let common = Finder::new(3)?.common(&words)?;
    /// assert!(common.is_optimal());
    /// assert_eq!(common.rollercoasters()[0].indices(), [0, 2, 3, 5, 6]);
    /// assert_eq!(common.rollercoasters()[1].indices(), [0, 1, 2, 4, 5]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn common(&self, words: &[Word]) -> Result<Common> {
        let (solver, input) = self.begin(words)?;
        let (solver, stop) = attempt(solver, &input, Solver::first)?;
        let letters = solver.best.letters();
        let mut rollercoasters = memory::filled(words.len(), Rollercoaster::default())?;
        for found in &mut rollercoasters {
            memory::reserve(&mut found.indices, letters.len())?;
            memory::reserve(&mut found.steps, letters.len())?;
        }
        if let Ok(input) = input {
            input.embed(letters, &mut rollercoasters);
        }
        let upper = solver.best.upper();
        let stop = stop.filter(|_| upper > 0);
        Ok(Common { rollercoasters, bounds: CommonLength { lower: letters.len(), upper, stop } })
    }

    /// The length of [`common`](Finder::common), or bounds on it, with less time and memory.
    pub fn common_length(&self, words: &[Word]) -> Result<CommonLength> {
        let (solver, input) = self.begin(words)?;
        let (Solver { best, .. }, stop) = attempt(solver, &input, Solver::length)?;
        let (stop, upper) = (stop.filter(|_| !best.is_tight()), best.upper());
        let lower = if stop.is_some() { best.len() } else { upper };
        best.report(lower, upper);
        Ok(CommonLength { lower, upper, stop })
    }

    /// The number of distinct longest common rollercoasters.
    ///
    /// A search that is stopped fails with [`Error::TimeLimit`], [`Error::MemoryLimit`],
    /// [`Error::OutOfMemory`] or [`Error::Cancelled`]: there is no partial count.
    pub fn common_count(&self, words: &[Word]) -> Result<Count> {
        let (mut solver, input) = self.begin(words)?;
        solver.count(&input?).map(Count)
    }

    /// Every distinct longest common rollercoaster, in the order of their positions in the first
    /// word, so [`common`](Finder::common) comes first.
    ///
    /// The search runs in this call and fails as [`common_count`](Finder::common_count) does. The
    /// iterator then makes each answer when it is asked for, and cannot be stopped short.
    pub fn all_common(&self, words: &[Word]) -> Result<AllCommon> {
        let (mut solver, input) = self.begin(words)?;
        let input = input?;
        Ok(AllCommon { list: solver.list(&input)?, input })
    }

    /// How many values the words share, at the cost of sorting each. The time limit does not apply.
    pub fn overlap(&self, words: &[Word]) -> Result<Overlap> {
        input::validate(words)?;
        let budget = Budget { time: None, ..self.budget.clone() };
        Ok(Input::new(words, &Meter::new(&budget))?.overlap())
    }

    /// Starts the clock and ranks the words. The outer error is for words that cannot be taken,
    /// and the inner one for a search that was stopped already.
    fn begin(&self, words: &[Word]) -> Result<(Solver<'_>, Result<Input>)> {
        let solver = Solver::new(self, words);
        input::validate(words)?;
        match Input::new(words, &solver.meter) {
            Err(error) if error.is_memory() => Err(error),
            input => Ok((solver, input)),
        }
    }
}

/// Does `work`, and turns the errors that leave a best answer so far into the reason for a stop.
fn attempt<'a>(
    mut solver: Solver<'a>,
    input: &Result<Input>,
    work: fn(&mut Solver<'a>, &Input) -> Result<()>,
) -> Result<(Solver<'a>, Option<Stop>)> {
    let stop = match input.as_ref().map_err(Error::clone).and_then(|input| work(&mut solver, input))
    {
        Ok(()) => None,
        Err(Error::TimeLimit { .. }) => Some(Stop::TimeLimit),
        Err(Error::Cancelled) => Some(Stop::Cancelled),
        Err(error) if error.is_memory() => Some(Stop::MemoryLimit),
        Err(error) => return Err(error),
    };
    Ok((solver, stop))
}

/// The iterator of [`Finder::all_common`]. It does not borrow the words.
pub struct AllCommon {
    input: Input,
    list: Option<List>,
}

impl Iterator for AllCommon {
    type Item = Common;

    fn next(&mut self) -> Option<Common> {
        let letters = self.list.as_mut()?.next()?;
        let mut rollercoasters = vec![Rollercoaster::default(); self.input.words.len()];
        self.input.embed(&letters, &mut rollercoasters);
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
