//! The labels of the rows, end to end in one string.

use crate::budget::Budget;
use crate::cell::number::is_digits;
use crate::error::Result;

/// Costs the text alone while all labels have one length, as dates do, and a word a row otherwise.
#[derive(Debug, Default)]
pub(crate) struct Labels {
    pub name: Option<String>,
    text: String,
    rows: usize,
    width: usize,
    /// Where each label ends; empty while all are `width` long.
    ends: Vec<usize>,
}

impl Labels {
    pub(crate) fn named(name: Option<String>) -> Self {
        Self { name, ..Self::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    pub(crate) fn get(&self, row: usize) -> Option<&str> {
        if row >= self.rows {
            None
        } else if self.ends.is_empty() {
            Some(&self.text[row * self.width..][..self.width])
        } else {
            let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
            Some(&self.text[start..self.ends[row]])
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, label: &str, budget: &Budget) -> Result<()> {
        budget.push_str(&mut self.text, label)?;
        self.close(label.len(), budget)
    }

    /// Adds one label made of several cells: `1853`, `1` give `1853-01`; other text gets a space.
    pub(crate) fn push_joined<'c>(
        &mut self,
        cells: impl Iterator<Item = &'c str>,
        budget: &Budget,
    ) -> Result<()> {
        let start = self.text.len();
        for cell in cells.filter(|cell| !cell.is_empty()) {
            let joint = match cell.len() {
                _ if self.text.len() == start => "",
                1 if is_digits(cell) => "-0",
                2 if is_digits(cell) => "-",
                _ => " ",
            };
            budget.push_str(&mut self.text, joint)?;
            budget.push_str(&mut self.text, cell)?;
        }
        self.close(self.text.len() - start, budget)
    }

    #[inline]
    fn close(&mut self, len: usize, budget: &Budget) -> Result<()> {
        if !self.ends.is_empty() {
            budget.push(&mut self.ends, self.text.len())?;
        } else if self.rows == 0 {
            self.width = len;
        } else if len != self.width {
            budget.reserve(&mut self.ends, self.rows + 1)?;
            self.ends.extend((1..=self.rows).map(|rows| rows * self.width));
            self.ends.push(self.text.len());
        }
        self.rows += 1;
        Ok(())
    }

    pub(crate) fn shrink(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }
}
