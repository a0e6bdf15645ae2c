//! Which columns of a table are read: the values, and what labels them.

pub(crate) mod columns;
pub(crate) mod labels;
pub(crate) mod survey;

use survey::Survey;

use crate::error::Result;
use crate::job::Job;

/// The columns to read from a table whose columns all have the same rows.
pub(crate) struct Selection {
    /// One for each series. Never empty.
    pub values: Vec<usize>,
    /// The parts of a row's label; none if the rows get no labels.
    pub labels: Vec<usize>,
}

impl Selection {
    pub(crate) fn new(surveys: &[Survey], job: &Job) -> Result<Self> {
        let values = columns::values(surveys, job)?;
        let labels = labels::choose(surveys, |column| !values.contains(&column), job)?;
        Ok(Self { values, labels })
    }

    /// Every column whose cells are read, in no order and perhaps more than once.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.values.iter().chain(&self.labels).copied()
    }
}
