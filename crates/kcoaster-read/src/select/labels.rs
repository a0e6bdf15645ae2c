//! Choosing the columns that label the rows, and those that hold their times.

use super::columns::find;
use super::survey::Survey;
use super::time::find::Candidates;
use super::time::part::{Part, TimeColumns};
use crate::cell::shape::Shape;
use crate::error::Result;
use crate::job::Job;

/// The columns of `--label`.
pub(crate) fn asked(surveys: &[Survey], job: &Job) -> Result<Vec<usize>> {
    let names = job.options.label.iter().chain(&job.options.more_labels);
    names.map(|name| find(surveys, name, "--label", job)).collect()
}

/// The columns of a table that are free to label its rows.
pub(crate) struct Labelling<'a> {
    pub surveys: &'a [Survey],
    /// Those that hold no values, and have the rows of the values.
    pub free: Vec<usize>,
    /// Those of `--by` and `--where`, which are constant within a series.
    pub fixed: Vec<usize>,
}

impl Labelling<'_> {
    /// The columns of the label, and those of the time. They differ only if the user chose labels
    /// that are no times, or if a bare axis stands after a column of names.
    pub(crate) fn choose(&self, job: &Job) -> Result<(Vec<usize>, Option<TimeColumns>)> {
        let asked = asked(self.surveys, job)?;
        if !asked.is_empty() {
            let own = Candidates::new(self.surveys, asked.clone(), Some(asked[0])).time();
            let number = (job.options.sort && self.surveys[asked[0]].shape() == Shape::Number)
                .then(|| TimeColumns::one(Part::Axis, asked[0]));
            // `--label year` alone must not hide the months beside it.
            let all = self.time();
            let is_in_all = |part| all.iter().flat_map(TimeColumns::columns).any(|it| it == part);
            let time = match own {
                Some(own) if own.columns().all(is_in_all) => all,
                own => own.or(number).or(all).or_else(|| self.axis(job)),
            };
            return Ok((asked, time));
        }
        if let Some(time) = self.time() {
            return Ok((time.columns().collect(), Some(time)));
        }
        let (axis, lead) = (self.axis(job), self.lead());
        if let Some(counters) = axis.as_ref().filter(|axis| axis.parts.len() > 1) {
            return Ok((counters.columns().collect(), axis));
        }
        let on_axis = axis.as_ref().map(|axis| axis.parts[0].1).filter(|&column| {
            Some(column) == lead || self.surveys[column].restarts() || job.options.sort
        });
        let is_code = |&lead: &usize| {
            let survey = &self.surveys[lead];
            self.free.contains(&lead)
                && (survey.shape() == Shape::Broken || survey.has_integers(1000.0, 2999.0))
        };
        let column = self
            .first(|survey| survey.shape() == Shape::Date)
            .or_else(|| self.first(|it| it.is_named(&["date", "time", "timestamp", "datetime"])))
            .or_else(|| self.first(|survey| survey.declared_index && !survey.is_row_number()))
            .or(on_axis)
            .or(lead.filter(is_code))
            .or_else(|| self.first(Survey::has_names))
            .or_else(|| self.first(|survey| survey.is_key));
        Ok((column.into_iter().collect(), axis))
    }

    /// The label of a grid's rows that have no time: their first name, even if it is the only one.
    pub(crate) fn row_name(&self) -> Option<usize> {
        let is_name = |column: &usize| self.surveys[*column].shape() == Shape::Text;
        self.first(|survey| survey.shape() == Shape::Text)
            .or_else(|| self.free.iter().copied().find(is_name))
    }

    fn time(&self) -> Option<TimeColumns> {
        // With `--by year` the year is still part of the time, unless it is all of it.
        let whole = Candidates::new(self.surveys, self.free.clone(), self.lead()).time()?;
        if whole.columns().any(|column| !self.fixed.contains(&column)) {
            return Some(whole);
        }
        Candidates::new(self.surveys, self.varying().collect(), self.lead()).time()
    }

    fn axis(&self, job: &Job) -> Option<TimeColumns> {
        Candidates::new(self.surveys, self.varying().collect(), self.lead()).axis(job.options.sort)
    }

    /// The free columns that are not known to be constant.
    fn varying(&self) -> impl Iterator<Item = usize> {
        let varies = |it: &usize| !self.fixed.contains(it) && !self.surveys[*it].is_constant();
        self.free.iter().copied().filter(varies)
    }

    fn first(&self, test: impl Fn(&Survey) -> bool) -> Option<usize> {
        self.varying().find(|&column| test(&self.surveys[column]))
    }

    /// The first column that tells rows apart, other than a row index. It may hold values.
    fn lead(&self) -> Option<usize> {
        let tells = |survey: &Survey| survey.used && !survey.is_index() && !survey.is_constant();
        (0..self.surveys.len()).find(|it| tells(&self.surveys[*it]) && !self.fixed.contains(it))
    }
}
