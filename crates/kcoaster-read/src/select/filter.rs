//! `--where C=VALUE`

use super::columns::find_named;
use super::survey::Survey;
use crate::error::{Error, Result, choices, quote};
use crate::job::Job;

/// How many of a column's cells an error offers in place of a value that no row has.
const OFFERED: usize = 12;

/// The values that a row may have in one column.
#[derive(Clone, Default)]
pub(crate) struct Filter {
    pub column: usize,
    /// Each with its number, if it is one.
    values: Vec<(String, Option<f64>)>,
    /// What the user called the column, in quotes.
    name: String,
    has_matched: bool,
    /// The first distinct cells, while none has matched.
    seen: Vec<String>,
}

impl Filter {
    /// One filter for each column that `--where` names.
    pub(crate) fn all(surveys: &[Survey], job: &Job) -> Result<Vec<Self>> {
        let mut filters: Vec<Self> = Vec::new();
        for condition in &job.options.conditions {
            let (column, name, value) = split(condition, surveys, job)?;
            let (name, value) = (quote(name), (value.to_owned(), value.parse().ok()));
            match filters.iter_mut().find(|filter| filter.column == column) {
                Some(filter) => filter.values.push(value),
                None => filters.push(Self { column, values: vec![value], name, ..Self::default() }),
            }
        }
        Ok(filters)
    }

    /// Whether a row with `cell` in this column is read. `2020` is `2020.0`, but `7` is not `007`.
    pub(crate) fn admits(&mut self, cell: &str) -> bool {
        let matches = self.values.iter().any(|(text, number)| {
            let has_point = || text.contains('.') || cell.contains('.');
            text == cell || number.is_some() && has_point() && cell.parse().ok() == *number
        });
        self.has_matched |= matches;
        if !self.has_matched && self.seen.len() < OFFERED && self.seen.iter().all(|it| it != cell) {
            self.seen.push(cell.to_owned());
        }
        matches
    }

    /// Why `filters` left no row.
    pub(crate) fn no_rows(filters: &[Self]) -> Error {
        let Some(filter) = filters.iter().find(|filter| !filter.has_matched) else {
            return Error::options("no row meets every --where at once");
        };
        Error::options(format!(
            "--where found no row with {} in {}, which has {}{}",
            choices(filter.values.iter().map(|(text, _)| quote(text))),
            filter.name,
            choices(filter.seen.iter().map(|cell| quote(cell))),
            if filter.seen.len() == OFFERED { " and perhaps more" } else { "" }
        ))
    }
}

/// The column, its name and the value in `text`. Either side may hold a further `=`.
fn split<'c>(text: &'c str, surveys: &[Survey], job: &Job) -> Result<(usize, &'c str, &'c str)> {
    let mut first_error = None;
    for (at, _) in text.match_indices('=') {
        let name = text[..at].trim();
        match find_named(surveys, name, "--where", job) {
            Ok(column) => return Ok((column, name, text[at + 1..].trim())),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.unwrap_or_else(|| {
        Error::options(format!("--where takes COLUMN=VALUE, and {} has no =", quote(text)))
    }))
}
