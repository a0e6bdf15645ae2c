//! The choice of engine, and the four questions put to it.

use std::time::Duration;

use dashu_int::UBig;

use super::best::Best;
use super::dense::Dense;
use super::input::Input;
use super::meter::{Meter, optional};
use super::pair::Pair;
use super::problem::Problem;
use super::search;
use super::tuples::{self, Tuples};
use super::walk::{self, Paths, Table};
use crate::error::{Error, Result};
use crate::limits::budget::Budget;
use crate::{Finder, Word, one_word};

/// Exact work that is quicker than this is not preceded by a search for a fallback.
const QUICK: Duration = Duration::from_millis(250);
/// Roughly what the quickest fallback costs for each letter.
const SCOUTING: Duration = Duration::from_nanos(500);
/// The most time spent on improving a fallback when there is no time limit to fill.
const CONSOLATION: Duration = Duration::from_secs(2);

/// How much is wanted, which decides what an engine must keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Length,
    First,
    All,
}

pub(super) enum Solved<'a> {
    /// All that was wanted, or all that there is when it is 0.
    Length(usize),
    Table(Box<dyn Table + 'a>),
}

/// The letters of each longest in turn.
pub(super) type List = Box<dyn Iterator<Item = Vec<u32>> + Send + Sync>;

/// One call. Whatever way it ends, `best` holds what it found and proved.
pub(super) struct Solver<'a> {
    finder: &'a Finder,
    pub meter: Meter,
    pub best: Best,
}

impl<'a> Solver<'a> {
    pub fn new(finder: &'a Finder, words: &[Word]) -> Solver<'a> {
        let meter = Meter::new(&finder.budget);
        let shortest = words.iter().map(Word::len).min().unwrap_or(0);
        Solver { finder, best: Best::new(finder.rule.k, shortest, &meter), meter }
    }

    /// Leaves the length in `best` as its upper bound.
    pub fn length(&mut self, input: &Input) -> Result<()> {
        let Some(problem) = self.prepare(input, 0)? else { return Ok(()) };
        let length = match &problem.words[..] {
            [word] => self.alone(|finder| finder.length(&word.letters)),
            _ => self.engine(&problem, Goal::Length).map(|solved| match solved {
                Solved::Length(length) => length,
                Solved::Table(table) => table.length(),
            }),
        };
        let length = self.or_fall_back(&problem, length)?;
        self.best.prove(length);
        Ok(())
    }

    /// Leaves the first longest in `best`.
    pub fn first(&mut self, input: &Input) -> Result<()> {
        let Some(problem) = self.prepare(input, input.words.len())? else { return Ok(()) };
        let letters = match &problem.words[..] {
            [word] => self
                .alone(|finder| finder.longest(&word.letters))
                .map(|found| pick(&word.letters, &found)),
            _ => self.read(&problem, Goal::First, walk::first).map(Option::unwrap_or_default),
        };
        let letters = self.or_fall_back(&problem, letters)?;
        self.best.prove(letters.len());
        self.best.improve(letters);
        Ok(())
    }

    pub fn count(&mut self, input: &Input) -> Result<UBig> {
        let Some(problem) = self.prepare(input, 0)? else { return Ok(UBig::ZERO) };
        match &problem.words[..] {
            [word] => self.alone(|finder| Ok(finder.count(&word.letters)?.0)),
            _ => self.read(&problem, Goal::All, walk::count).map(Option::unwrap_or_default),
        }
    }

    pub fn list(&mut self, input: &Input) -> Result<Option<List>> {
        let Some(mut problem) = self.prepare(input, input.words.len())? else { return Ok(None) };
        if let [word] = &mut problem.words[..] {
            let all = self.alone(|finder| finder.all_longest(&word.letters))?;
            let letters = std::mem::take(&mut word.letters);
            return Ok(Some(Box::new(all.iter().map(move |found| pick(&letters, &found)))));
        }
        Ok(self.read(&problem, Goal::All, Paths::new)?.map(|paths| Box::new(paths) as List))
    }

    /// The problem, unless it is plain that there is no common rollercoaster. The answer will be
    /// placed in `words` words.
    fn prepare(&mut self, input: &Input, words: usize) -> Result<Option<Problem>> {
        let rule = self.finder.rule;
        if input.sigma < rule.k {
            self.best.prove(0);
            return Ok(None);
        }
        let problem = Problem::new(rule, input, &self.meter)?;
        self.best.prove(problem.shared_letters()?);
        for word in &problem.words {
            let word = Word::from(&word.letters);
            if self.alone(|finder| one_word::most_levels(&word, rule.k, &finder.budget))? < rule.k {
                self.best.prove(0);
                return Ok(None);
            }
        }
        self.best.reserve(words)?;
        Ok(Some(problem))
    }

    /// Runs a search in one word on what is left of this call's time and memory.
    fn alone<T>(&self, search: impl FnOnce(&Finder) -> Result<T>) -> Result<T> {
        let (meter, spare) = (self.meter.clone(), self.meter.spare());
        let budget = Budget { memory: spare, progress: None, ..self.finder.budget.clone() };
        let finder = Finder { budget, ..*self.finder }.cancel(move || meter.check().is_err());
        let limit = self.finder.budget.memory;
        search(&finder).or_else(|error| match error {
            Error::MemoryLimit { what, needed, .. } => Err(Error::MemoryLimit {
                what,
                needed: needed.saturating_add(limit - spare),
                limit,
            }),
            error => self.meter.check().and(Err(error)),
        })
    }

    /// Solves two words or more.
    fn engine<'p>(&'p mut self, problem: &'p Problem, goal: Goal) -> Result<Solved<'p>> {
        let Solver { finder, meter, best } = self;
        let level = finder.tuning.level();
        let [a, b] = &problem.words[..] else {
            // The search is usually far quicker than the table, whose cost is known beforehand.
            let patience = tuples::duration(problem, meter).unwrap_or(Duration::MAX);
            return match search::solve(problem, goal, level, meter, best, patience)? {
                Some(solved) => Ok(solved),
                None => Ok(Solved::Table(Box::new(Tuples::new(problem, meter)?))),
            };
        };
        let pair = Pair::new(Dense { rule: problem.rule, a, b, level, meter });
        // The table has no answer until it is whole, so find one first if it may be cut short: when
        // the time limit is near, or when that costs little beside a long wait.
        let (duration, Budget { time, cancel, .. }) = (pair.duration(goal)?, &finder.budget);
        let long = duration > QUICK.max(SCOUTING * 8 * a.len().max(b.len()) as u32);
        let at_risk = time.is_some_and(|limit| duration > limit / 4);
        if goal != Goal::All && (at_risk || (long && (time.is_some() || cancel.is_some()))) {
            let patience = match *time {
                // The table has no hope of finishing, so the fallback is the answer.
                Some(limit) if duration / 4 > limit => Duration::MAX,
                limit => (duration / 32).min(limit.unwrap_or(CONSOLATION)),
            };
            optional(search::scout(problem, meter, best, patience))?;
        }
        // A rollercoaster has at most one letter for each row before those that are done.
        let solved = pair.solve(goal, &|rows, ending| best.prove(rows + ending))?;
        if let Solved::Table(table) = &solved {
            best.prove(table.length());
        }
        Ok(solved)
    }

    /// Solves two words or more, and has `reader` read the table unless the length is 0.
    fn read<T>(
        &mut self,
        problem: &Problem,
        goal: Goal,
        reader: fn(&Problem, &mut dyn Table, &Meter) -> Result<T>,
    ) -> Result<Option<T>> {
        let meter = self.meter.clone();
        match self.engine(problem, goal)? {
            Solved::Table(mut table) if table.length() > 0 => {
                reader(problem, &mut *table, &meter).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Passes `result` on, after a short search for a fallback if exact work was refused its memory
    /// and left none.
    fn or_fall_back<T>(&mut self, problem: &Problem, result: Result<T>) -> Result<T> {
        if result.as_ref().is_err_and(Error::is_memory) && self.best.len() == 0 {
            optional(search::scout(problem, &self.meter, &mut self.best, CONSOLATION))?;
        }
        result
    }
}

fn pick(letters: &[u32], found: &crate::Rollercoaster) -> Vec<u32> {
    found.indices().iter().map(|&at| letters[at]).collect()
}
