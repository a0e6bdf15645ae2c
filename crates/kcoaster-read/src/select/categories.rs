//! The distinct cells of a column, numbered in order of first appearance.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::cell::words::same_bytes;
use crate::error::{Result, row_number};
use crate::job::Job;

/// About what a hash table and a group take for each category, beside its text.
const BYTES_PER_CATEGORY: usize = 512;

/// A column of categories.
#[derive(Default)]
pub(crate) struct Categories {
    /// The category of each row.
    pub codes: Vec<u32>,
    /// The text of each category.
    pub names: Vec<Box<str>>,
    by_name: HashMap<Box<str>, u32>,
    /// For each category, that of the row which last followed it. Stacked and interleaved rows
    /// alike keep to a pattern, so this guess spares nearly every row the hash table.
    followers: Vec<u32>,
}

impl Categories {
    #[inline]
    pub(crate) fn push(&mut self, name: &str, job: &Job) -> Result<()> {
        let guess = self.codes.last().map(|&last| self.followers[last as usize]);
        let fits = |&code: &u32| same_bytes(self.names[code as usize].as_bytes(), name.as_bytes());
        let code = guess.filter(fits).map_or_else(|| self.look_up(name, job), Ok)?;
        Ok(job.budget.push(&mut self.codes, code)?)
    }

    fn look_up(&mut self, name: &str, job: &Job) -> Result<u32> {
        let code = match self.by_name.get(name) {
            Some(&code) => code,
            None => {
                let code = row_number(self.names.len())?;
                if code.is_power_of_two() {
                    job.budget.probe(2 * code as usize * (BYTES_PER_CATEGORY + 2 * name.len()))?;
                }
                self.by_name.insert(name.into(), code);
                self.names.push(name.into());
                self.followers.push(code);
                code
            }
        };
        if let Some(&last) = self.codes.last() {
            self.followers[last as usize] = code;
        }
        Ok(code)
    }
}

/// A number for each row's combination of `columns`, in order of first appearance, and how many
/// there are.
pub(crate) fn combine(columns: &[Categories]) -> (Cow<'_, [u32]>, usize) {
    let first = (Cow::from(&columns[0].codes), columns[0].names.len());
    columns[1..].iter().fold(first, |(so_far, _), column| {
        let mut known = HashMap::new();
        let mut last = None;
        let codes = so_far.iter().zip(&column.codes).map(|pair| match last {
            Some((same, code)) if same == pair => code,
            _ => {
                let next = known.len() as u32;
                last.insert((pair, *known.entry(pair).or_insert(next))).1
            }
        });
        (codes.collect(), known.len())
    })
}
