//! A sheet: its typed cells, and an outline of it as tab-separated text.
//!
//! Titles, headers, units and totals are found in the outline, by the rules for a text table.
//! Values and times are then taken from the typed cells, which a cell's place in the outline finds.

use std::fmt::Display;

use crate::cell::Cell;
use crate::cell::number::EXACT;
use crate::error::{Error, Result};
use crate::job::Job;

/// A [`Cell`] in a third of the room. Times are in milliseconds.
#[derive(Clone, Copy)]
pub(super) enum Typed {
    Number(f64),
    Instant(i64),
    Clock(i64),
}

impl Typed {
    /// Its text, in a form that reads back as the same kind. `1200:05:00` would be a date.
    fn outline(self) -> String {
        const MILLIS_PER_DAY: i64 = 86_400_000;
        const THOUSAND_HOURS: i64 = 1000 * MILLIS_PER_DAY / 24;
        match self {
            Self::Clock(millis @ THOUSAND_HOURS..) => {
                let clock = Self::Clock(millis % MILLIS_PER_DAY).cell();
                format!("{} days {clock}", millis / MILLIS_PER_DAY)
            }
            _ => self.cell().to_string(),
        }
    }

    fn cell(self) -> Cell<'static> {
        match self {
            Self::Number(x) if x.fract() == 0.0 && x.abs() <= EXACT => Cell::Integer(x as i128),
            Self::Number(x) => Cell::F64(x),
            Self::Instant(millis) => Cell::Instant(i128::from(millis) * 1_000_000),
            Self::Clock(millis) => Cell::Clock(i128::from(millis) * 1_000_000),
        }
    }
}

#[derive(Default)]
pub(crate) struct Sheet {
    pub text: String,
    pub width: usize,
    /// Each with its offset in `text`.
    typed: Vec<(usize, Typed)>,
    /// Whether any cell is a value, and so whether this may be the sheet that is meant.
    pub(super) has_values: bool,
    /// The position of the latest cell.
    last: Option<(usize, usize)>,
}

impl Sheet {
    /// The cell that `part` of the outline stands for.
    pub(crate) fn cell<'c>(&self, part: &'c str) -> Cell<'c> {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let found = self.typed.binary_search_by_key(&offset, |typed| typed.0);
        found.map_or(Cell::Text(part), |at| self.typed[at].1.cell())
    }

    /// Adds a cell, which is typed or else text. Cells come row by row, from left to right.
    pub(super) fn add(
        &mut self,
        row: usize,
        column: usize,
        content: std::result::Result<Typed, impl Display>,
        job: &Job,
    ) -> Result<()> {
        let (typed, text) = match content {
            Ok(typed) => (Some(typed), typed.outline()),
            Err(text) => (None, text.to_string().replace(['\t', '\n', '\r'], " ")),
        };
        if self.last >= Some((row, column)) {
            return Err(Error::invalid("the cells of the sheet are out of order"));
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or_default();
        let tabs = if row == last_row { column - last_column } else { column };
        job.budget.reserve_str(&mut self.text, row - last_row + tabs + 2 * text.len() + 2)?;
        self.text.extend(std::iter::repeat_n('\n', row - last_row));
        self.text.extend(std::iter::repeat_n('\t', tabs));
        if let Some(typed) = typed {
            job.budget.push(&mut self.typed, (self.text.len(), typed))?;
        }
        if text.contains('"') {
            self.text.extend(["\"", &text.replace('"', "\"\""), "\""]);
        } else {
            self.text.push_str(&text);
        }
        self.width = self.width.max(column + 1);
        self.has_values =
            self.has_values || job.lexicon.shape(text.trim()) == job.lexicon.wanted_shape();
        Ok(())
    }
}
