//! One call: the four questions, each put to the engine that [`choose`] picks.

use std::time::Duration;

use dashu_int::UBig;

use super::beam;
use super::best::{Best, Goal};
use super::choose::{DEFAULT_PATIENCE, Engine, choose, corridor, fallback_patience};
use super::input::Input;
use super::pair::Pair;
use super::paths::{self, Paths, Solved, Table};
use super::problem::Problem;
use super::tuples::Tuples;
use crate::error::{Error, Result};
use crate::limits::{Meter, unless_out_of_memory};
use crate::settings::Settings;
use crate::{AllLongest, Rollercoaster, Word, one_word};

/// The letters of each longest in turn.
pub(super) type List = Box<dyn Iterator<Item = Vec<u32>> + Send + Sync>;

/// Whatever way the call ends, `best` holds what it found and proved.
pub(super) struct Solver<'a> {
    settings: &'a Settings,
    /// The number of words given, of which the problem may keep fewer.
    given: usize,
    pub meter: Meter,
    pub best: Best,
}

impl<'a> Solver<'a> {
    /// Starts the clock.
    pub fn new(settings: &'a Settings, words: &[Word]) -> Solver<'a> {
        let meter = Meter::new(&settings.budget);
        let shortest = words.iter().map(Word::len).min().unwrap_or(0);
        let best = Best::new(settings.rule.k, shortest, &meter);
        Solver { settings, given: words.len(), meter, best }
    }

    /// Leaves the length in `best` as its upper bound.
    pub fn length(&mut self, input: &Input) -> Result<()> {
        let Some(problem) = self.prepare(input, 0)? else { return Ok(()) };
        let meter = self.meter.clone();
        let length = self.or_approximate(&problem, |solver| {
            match solver.solve(&problem, &meter, Goal::Length)? {
                Some(solved) => Ok(solved.length()),
                None => solver.alone(|settings| {
                    one_word::length(settings, &(&problem.words[0].letters).into())
                }),
            }
        })?;
        self.best.prove(length);
        Ok(())
    }

    /// Leaves the first longest in `best`.
    pub fn first(&mut self, input: &Input) -> Result<()> {
        let Some(problem) = self.prepare(input, self.given)? else { return Ok(()) };
        let word = &problem.words[0].letters;
        let meter = self.meter.clone();
        let letters = self.or_approximate(&problem, |solver| {
            match solver.solve(&problem, &meter, Goal::First)? {
                Some(solved) => {
                    Ok(read(solved, &problem, &meter, paths::first)?.unwrap_or_default())
                }
                None => Ok(pick(
                    word,
                    &solver.alone(|settings| one_word::longest(settings, &word.into()))?,
                )),
            }
        })?;
        self.best.prove(letters.len());
        self.best.improve(letters);
        Ok(())
    }

    pub fn count(&mut self, input: &Input) -> Result<UBig> {
        let Some(problem) = self.prepare(input, 0)? else { return Ok(UBig::ZERO) };
        let meter = self.meter.clone();
        match self.solve(&problem, &meter, Goal::All)? {
            Some(solved) => Ok(read(solved, &problem, &meter, paths::count)?.unwrap_or_default()),
            None => Ok(self
                .alone(|settings| {
                    AllLongest::new(settings, &(&problem.words[0].letters).into())?.count()
                })?
                .0),
        }
    }

    pub fn list(&mut self, input: &Input) -> Result<Option<List>> {
        let Some(mut problem) = self.prepare(input, self.given)? else { return Ok(None) };
        let meter = self.meter.clone();
        if let Some(solved) = self.solve(&problem, &meter, Goal::All)? {
            let paths = read(solved, &problem, &meter, Paths::new)?;
            return Ok(paths.map(|paths| Box::new(paths) as List));
        }
        let word = std::mem::take(&mut problem.words[0].letters);
        let all = self.alone(|settings| AllLongest::new(settings, &(&word).into()))?;
        Ok(Some(Box::new(all.iter().map(move |found| pick(&word, &found)))))
    }

    /// Leaves in `best` what one greedy pass finds.
    pub fn greedy(&mut self, input: &Input) -> Result<()> {
        let Some(problem) = self.prepare(input, self.given)? else { return Ok(()) };
        beam::approximate(&problem, &self.meter, &mut self.best, Duration::ZERO)
    }

    /// The problem, unless it is plain that there is no common rollercoaster. The answer will be
    /// placed in `words` words.
    fn prepare(&mut self, input: &Input, words: usize) -> Result<Option<Problem>> {
        let rule = self.settings.rule;
        if input.sigma < rule.k {
            self.best.prove(0);
            return Ok(None);
        }
        let problem = Problem::new(rule, input, &self.meter)?;
        self.best.prove(problem.shared_letters()?);
        for word in &problem.words {
            let word = Word::from(&word.letters);
            if self.alone(|settings| one_word::most_levels(&word, rule.k, &settings.budget))?
                < rule.k
            {
                self.best.prove(0);
                return Ok(None);
            }
        }
        self.best.reserve(words)?;
        Ok(Some(problem))
    }

    /// Runs a search in one word on what is left of this call's time and memory.
    fn alone<T>(&self, search: impl FnOnce(&Settings) -> Result<T>) -> Result<T> {
        let mut budget = self.meter.remainder();
        // The limit on work is for one word. Several do not come under it by being alike.
        if self.given > 1 {
            budget.work = u64::MAX;
        }
        search(&Settings { budget, ..*self.settings }).map_err(|error| self.meter.explain(error))
    }

    /// Runs the chosen engine. `None` stands for one word, whose engines leave no table.
    fn solve<'p>(
        &mut self,
        problem: &'p Problem,
        meter: &'p Meter,
        goal: Goal,
    ) -> Result<Option<Solved<'p>>> {
        let Solver { settings, best, .. } = self;
        let level = settings.tuning.level();
        let engine = choose(problem, goal, level, meter)?;
        let corridor = corridor(engine, problem, goal, level, meter)?;
        let engine = corridor.as_ref().map_or(engine, |corridor| Engine::Corridor(corridor.time()));
        let longest = problem.words.iter().map(|word| word.len()).max().unwrap_or(0);
        // A count or a list has no use for a fallback.
        if goal != Goal::All
            && let Some(patience) = fallback_patience(engine, longest, &settings.budget)
        {
            unless_out_of_memory(beam::approximate(problem, meter, best, patience))?;
        }
        let pair = || Pair::new(problem.rule, &problem.words[0], &problem.words[1], level, meter);
        let solved = match engine {
            Engine::OneWord => return Ok(None),
            // A rollercoaster has at most one letter for each row before those that are done.
            Engine::Dense(_) => {
                pair().solve_dense(goal, &|rows, ending| best.prove(rows + ending))?
            }
            Engine::Sparse(_) => pair().solve_sparse()?,
            Engine::Corridor(_) => corridor.expect("it was found above").solve()?,
            Engine::BeamThenTuples(time) => {
                match beam::solve(problem, goal, level, meter, best, time)? {
                    Some(solved) => solved,
                    None => Solved::Table(Box::new(Tuples::new(problem, meter)?)),
                }
            }
            Engine::Beam => beam::solve(problem, goal, level, meter, best, Duration::MAX)?
                .expect("beam search ends only when it is solved, out of patience or stopped"),
        };
        best.prove(solved.length());
        Ok(Some(solved))
    }

    /// Does `exact`. If that is refused its memory and leaves no answer, looks briefly for one.
    fn or_approximate<T>(
        &mut self,
        problem: &Problem,
        exact: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let result = exact(self);
        if result.as_ref().is_err_and(Error::is_memory) && self.best.len() == 0 {
            let Solver { meter, best, .. } = self;
            unless_out_of_memory(beam::approximate(problem, meter, best, DEFAULT_PATIENCE))?;
        }
        result
    }
}

/// Has `reader` read the table, unless the length is 0.
fn read<T>(
    solved: Solved,
    problem: &Problem,
    meter: &Meter,
    reader: fn(&Problem, &mut dyn Table, &Meter) -> Result<T>,
) -> Result<Option<T>> {
    match solved {
        Solved::Table(mut table) if table.length() > 0 => {
            reader(problem, &mut *table, meter).map(Some)
        }
        _ => Ok(None),
    }
}

fn pick(letters: &[u32], found: &Rollercoaster) -> Vec<u32> {
    found.indices().iter().map(|&at| letters[at]).collect()
}
