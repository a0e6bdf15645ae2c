//! The longest common rollercoaster of any number of words. `docs/common.md` has the algorithms.
#![allow(dead_code)]

mod answer;
mod input;
mod meter;
mod problem;
mod solve;
mod walk;

pub use answer::{Common, CommonLength, Overlap, Stop};
pub use input::joint_ranks;

use crate::budget::Progress;
use crate::count::Count;
use crate::error::{Error, Result};
use crate::finder::Finder;
use crate::rollercoaster::Rollercoaster;
use crate::word::Word;
use input::Input;
use meter::Meter;
use problem::Problem;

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
        let (meter, mut best) = self.begin(words)?;
        let mut rollercoasters = vec![Rollercoaster::default(); words.len()];
        let mut outcome = Ok(());
        match Input::new(words, &meter) {
            Ok(input) => {
                outcome = Problem::new(self.rule, &input, &meter).and_then(|problem| {
                    let mut table = solve::solve(&problem, &meter, &mut best)?;
                    best.letters = walk::first(&problem, &mut *table, &meter)?;
                    Ok(())
                });
                rollercoasters = input.embed(&best.letters)?;
            }
            Err(error @ (Error::MemoryLimit { .. } | Error::OutOfMemory { .. })) => Err(error)?,
            Err(error) => outcome = Err(error),
        }
        Ok(Common { rollercoasters, bounds: best.bounds(outcome)? })
    }

    /// The length of [`common`](Finder::common), or bounds on it, with less time and memory.
    pub fn common_length(&self, words: &[Word]) -> Result<CommonLength> {
        Ok(self.common(words)?.bounds)
    }

    /// The number of distinct longest common rollercoasters.
    ///
    /// A search that is stopped fails with [`Error::TimeLimit`], [`Error::MemoryLimit`],
    /// [`Error::OutOfMemory`] or [`Error::Cancelled`]: there is no partial count.
    pub fn common_count(&self, words: &[Word]) -> Result<Count> {
        let (meter, mut best) = self.begin(words)?;
        let problem = Problem::new(self.rule, &Input::new(words, &meter)?, &meter)?;
        let mut table = solve::solve(&problem, &meter, &mut best)?;
        if table.length() == 0 {
            return Ok(Count::default());
        }
        walk::count(&problem, &mut *table, &meter).map(Count)
    }

    /// Every distinct longest common rollercoaster, in the order of their positions in the first
    /// word, so [`common`](Finder::common) comes first.
    ///
    /// The search runs in this call and fails as [`common_count`](Finder::common_count) does. The
    /// iterator then makes each answer when it is asked for, and cannot be stopped short.
    pub fn all_common(&self, words: &[Word]) -> Result<AllCommon> {
        let (meter, mut best) = self.begin(words)?;
        let input = Input::new(words, &meter)?;
        let problem = Problem::new(self.rule, &input, &meter)?;
        let mut table = solve::solve(&problem, &meter, &mut best)?;
        let paths = (table.length() > 0).then(|| walk::Paths::new(&problem, &mut *table, &meter));
        Ok(AllCommon { input, paths: paths.transpose()? })
    }

    /// How many values the words share, at the cost of sorting each. The time limit does not apply.
    pub fn overlap(&self, words: &[Word]) -> Result<Overlap> {
        input::validate(words)?;
        let budget = crate::budget::Budget { time: None, ..self.budget.clone() };
        Ok(Input::new(words, &Meter::new(&budget))?.overlap())
    }

    fn begin(&self, words: &[Word]) -> Result<(Meter, Best)> {
        let meter = Meter::new(&self.budget);
        input::validate(words)?;
        let upper = words.iter().map(Word::len).min().unwrap_or(0);
        Ok((meter.clone(), Best { meter, letters: Vec::new(), upper }))
    }
}

/// The iterator of [`Finder::all_common`].
pub struct AllCommon {
    input: Input,
    paths: Option<walk::Paths>,
}

impl Iterator for AllCommon {
    type Item = Common;

    fn next(&mut self) -> Option<Common> {
        let letters = self.paths.as_mut()?.next()?;
        let bounds = CommonLength { lower: letters.len(), upper: letters.len(), stop: None };
        Some(Common { rollercoasters: self.input.embed(&letters).ok()?, bounds })
    }
}

impl std::fmt::Debug for AllCommon {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("AllCommon").finish_non_exhaustive()
    }
}

struct Best {
    meter: Meter,
    letters: Vec<u32>,
    upper: usize,
}

impl Best {
    fn prove(&mut self, upper: usize) {
        self.upper = self.upper.min(upper);
        self.meter.budget().report(Progress::Bounds { lower: self.letters.len(), upper });
    }

    fn bounds(&self, outcome: Result<()>) -> Result<CommonLength> {
        let stop = match outcome {
            Ok(()) => None,
            Err(Error::TimeLimit { .. }) => Some(Stop::TimeLimit),
            Err(Error::Cancelled) => Some(Stop::Cancelled),
            Err(Error::MemoryLimit { .. } | Error::OutOfMemory { .. }) => Some(Stop::MemoryLimit),
            Err(other) => return Err(other),
        };
        Ok(CommonLength { lower: self.letters.len(), upper: self.upper, stop })
    }
}
