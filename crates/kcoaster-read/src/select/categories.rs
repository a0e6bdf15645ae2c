//! The distinct cells of a column, numbered in order of first appearance.

use std::collections::HashMap;
use std::hash::Hash;

use crate::cell::words::same_bytes;
use crate::error::{Error, Result};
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
        let code = match guess {
            Some(guess) if same_bytes(self.names[guess as usize].as_bytes(), name.as_bytes()) => {
                guess
            }
            _ => self.look_up(name, job)?,
        };
        Ok(job.budget.push(&mut self.codes, code)?)
    }

    fn look_up(&mut self, name: &str, job: &Job) -> Result<u32> {
        let code = match self.by_name.get(name) {
            Some(&code) => code,
            None => {
                let code = u32::try_from(self.names.len()).map_err(|_| too_many_rows())?;
                if code.is_power_of_two() {
                    job.budget
                        .probe(2 * self.names.len() * (BYTES_PER_CATEGORY + 2 * name.len()))?;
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

pub(crate) fn too_many_rows() -> Error {
    Error::limit(format!("has more than {} rows, which is too many to group or sort", u32::MAX))
}

/// Numbers the distinct `keys` in order of first appearance. Also gives how many there are.
pub(crate) fn renumber<K: Copy + Eq + Hash>(keys: impl Iterator<Item = K>) -> (Vec<u32>, usize) {
    let mut known = HashMap::new();
    let mut last = None;
    let codes = keys.map(|key| match last {
        Some((same, code)) if same == key => code,
        _ => {
            let next = known.len() as u32;
            let code = *known.entry(key).or_insert(next);
            last = Some((key, code));
            code
        }
    });
    (codes.collect(), known.len())
}
