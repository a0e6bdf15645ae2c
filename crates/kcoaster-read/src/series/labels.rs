//! The labels of the rows, end to end in one string.

use kcoaster::Reservation;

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
    /// Where the label that is being put together starts.
    start: usize,
}

impl Labels {
    pub(crate) fn named(name: Option<String>) -> Self {
        Self { name, ..Self::default() }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows
    }

    pub(crate) fn get(&self, row: usize) -> Option<&str> {
        let end = |row: usize| self.ends.get(row).copied().unwrap_or((row + 1) * self.width);
        (row < self.rows).then(|| &self.text[row.checked_sub(1).map_or(0, end)..end(row)])
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, label: &str, budget: &Reservation) -> Result<()> {
        budget.push_str(&mut self.text, label)?;
        self.close(budget)
    }

    /// Adds one label made of several cells: `1853`, `1` give `1853-01`; other text gets a space.
    pub(crate) fn push_joined<'c>(
        &mut self,
        cells: impl Iterator<Item = &'c str>,
        budget: &Reservation,
    ) -> Result<()> {
        for cell in cells.filter(|cell| !cell.is_empty()) {
            let continues_number =
                is_digits(cell) && self.text.ends_with(|c: char| c.is_ascii_digit());
            let joint = match cell.len() {
                1 if continues_number => "-0",
                2 if continues_number => "-",
                _ => " ",
            };
            self.append(joint, cell, budget)?;
        }
        self.close(budget)
    }

    /// Adds `cell` to the next label, after `joint` unless it is the first.
    #[inline(always)]
    pub(crate) fn append(&mut self, joint: &str, cell: &str, budget: &Reservation) -> Result<()> {
        budget.reserve_str(&mut self.text, joint.len() + cell.len())?;
        let joint = if self.text.len() > self.start { joint } else { "" };
        // These are a few characters each, for which a call of `memcpy` costs more than this loop.
        for part in [joint, cell] {
            part.chars().for_each(|c| self.text.push(c));
        }
        Ok(())
    }

    /// Ends the label that [`append`](Self::append) has put together.
    #[inline(always)]
    pub(crate) fn close(&mut self, budget: &Reservation) -> Result<()> {
        let len = self.text.len() - self.start;
        self.start = self.text.len();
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

    /// Whether there are several labels, all the same.
    pub(crate) fn is_constant(&self) -> bool {
        self.rows > 1 && (1..self.rows).all(|row| self.get(row) == self.get(0))
    }

    pub(crate) fn shrink(&mut self) {
        self.text.shrink_to_fit();
        self.ends.shrink_to_fit();
    }
}
