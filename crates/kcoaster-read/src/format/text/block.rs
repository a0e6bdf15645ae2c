//! Finding where the block of like data rows starts.
//!
//! ```text
//! Rate,100         a setting, which has a number but is unlike the block
//! 2001,2012        a range of years, which is out of step with it
//! year,rain,sun    the header
//! 4n,6n,6n         widths or units
//! 2001,?!,7        the start: a faulty row, which is read as data so that its fault is reported
//! 2002,3,8         the first clean row
//! ```

use std::ops::RangeInclusive;

use super::model::Model;
use super::sample::Row;
use super::split::{Splitter, Text};
use crate::cell::shape::Shape;
use crate::cell::words;

/// How many rows of settings that look like data may stand above a header.
pub(super) const MAX_SETTINGS: usize = 100;
/// The numbers that may be years.
pub(super) const YEARS: RangeInclusive<f64> = 1000.0..=2999.0;
/// How a step along an axis may compare with the next one.
const USUAL_STEP_RATIOS: RangeInclusive<f64> = 0.5..=2.0;

/// The sample of a table, and what its data rows look like. Rows are counted within the sample.
#[derive(Clone, Copy)]
pub(super) struct Block<'b, 'a> {
    pub text: &'b Text<'a>,
    pub model: &'b Model,
    pub rows: &'b [Row<'a>],
}

impl Block<'_, '_> {
    /// The first data row, before the header is known. The number of rows if there is none.
    pub(super) fn start(&self) -> usize {
        let first = self.first_data(0);
        let last_heading = (first + 1..self.rows.len().min(first + MAX_SETTINGS))
            .rfind(|&row| self.is_heading_under_settings(first, row));
        last_heading.map_or(first, |heading| self.first_data(heading + 1))
    }

    /// The first row from `start` with a date or a value in it, which may yet prove to be a header.
    /// The rows before it may be data with every value missing, or titles padded with empty cells.
    pub(super) fn first_filled(&self, start: usize) -> usize {
        (start..self.rows.len())
            .find(|&row| self.model.matches(&self.rows[row]) > 0)
            .unwrap_or(start)
    }

    /// The first data row under `header`. The rows between are units, widths or metadata.
    pub(super) fn start_under(&self, header: usize) -> usize {
        let start = self.first_data(header + 1);
        // A value with an odd label is data, but not one among other rows of metadata.
        let all_have_values =
            self.rows[header + 1..start].iter().all(|row| self.model.matches(row) > 0);
        (header + 1..start)
            .find(|&row| {
                row == header + 1 && self.is_stray_word(row)
                    || self.claims_to_be_data(row, all_have_values)
            })
            .unwrap_or(start)
    }

    /// The first clean data row from `from`, or the first of the faulty ones just above it.
    fn first_data(&self, from: usize) -> usize {
        let model = self.model;
        let rows = self.rows;
        let is_clean = |i: usize| {
            let fits = rows[i].cells.iter().skip(model.width()).all(|cell| cell.is_empty());
            fits && model.is_clean(&rows[i]) && !self.is_range_of_years(i)
        };
        let candidates = from..rows.len();
        let mut start = (candidates.clone().find(|&i| is_clean(i)))
            .or_else(|| candidates.clone().find(|&i| model.matches(&rows[i]) > 0))
            .or_else(|| candidates.clone().find(|&i| rows[i].count(Shape::Text) == 0))
            .unwrap_or(rows.len().min(from.max(1)));
        while start > from && start < rows.len() && self.is_faulty_data(start - 1) {
            start -= 1;
        }
        start
    }

    /// Whether the row at `index`, just above a data row, is data with bad or missing cells.
    fn is_faulty_data(&self, index: usize) -> bool {
        let model = self.model;
        let row = &self.rows[index];
        let below = &self.rows[index + 1];
        let stands_apart =
            below.after_blank && (row.len() != below.len() || model.matches(row) == 0);
        if stands_apart || model.is_prose(row, self.text) || self.is_about_table(index) {
            return false;
        }
        if model.key_matches(row) {
            return row.len() >= model.used || self.is_short_data(index);
        }
        let has_words = model.typed_columns().any(|column| row.shape(column) == Shape::Text);
        let is_wholly_unlike = model.matches(row) == 0 && model.mismatches(row) > 1;
        let is_units = row.len() > 1 && row.cells.iter().all(|cell| words::is_unit(cell));
        let is_labelled = !row.cell(model.lead).is_empty()
            || model.shapes[model.lead] == self.text.job.lexicon.wanted_shape();
        row.len() >= model.used
            && is_labelled
            && !(has_words || is_wholly_unlike || is_units || is_rule(row) || self.is_widths(row))
    }

    /// Whether a row with a good key but too few cells is data, rather than a count or a setting.
    fn is_short_data(&self, index: usize) -> bool {
        let model = self.model;
        if model.shapes[model.key] != Shape::Number {
            return true;
        }
        let len = self.rows[index].len();
        match self.step_ratio(index) {
            Some(ratio) => USUAL_STEP_RATIOS.contains(&ratio),
            None => 2 * len > model.used || len == self.rows[index + 1].len(),
        }
    }

    /// How the key changes from the row at `index` to the next, and from that to the one after.
    fn steps_from(&self, index: usize) -> Option<(f64, f64)> {
        let key = |offset: usize| self.rows.get(index + offset)?.number(self.model.key);
        Some((key(1)? - key(0)?, key(2)? - key(1)?))
    }

    /// If the keys under the row at `index` never fall, its step to them as a share of the next.
    pub(super) fn step_ratio(&self, index: usize) -> Option<f64> {
        let rest = self.rows[index + 1..].iter().filter(|row| self.model.is_clean(row));
        let (step, next) = self.steps_from(index)?;
        (next > 0.0 && rest.filter_map(|row| row.number(self.model.key)).is_sorted())
            .then(|| step / next)
    }

    /// Whether the row at `index` is a range of years, or a setting: a name where the data has its
    /// key, which ends in a colon or stands above a blank line.
    fn is_about_table(&self, index: usize) -> bool {
        let (row, key) = (&self.rows[index], self.model.key);
        let is_set_off = self.rows.get(index + 1).is_some_and(|below| below.after_blank);
        key == self.model.lead
            && row.len() > 1
            && row.shape(key) == Shape::Text
            && (is_set_off || row.cell(key).ends_with([':', '=']))
            || self.is_range_of_years(index)
    }

    /// Whether the row at `index` holds only the first and the last year of the rows under it.
    pub(super) fn is_range_of_years(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let mut years = row.cells.iter().filter(|cell| !matches!(**cell, "" | "-" | "to"));
        let year =
            |cell: &&str| cell.parse::<u32>().ok().filter(|year| YEARS.contains(&f64::from(*year)));
        let (Some(first), Some(last), None) =
            (years.next().and_then(year), years.next().and_then(year), years.next())
        else {
            return false;
        };
        let mut keys = self.rows[index + 1..]
            .iter()
            .filter(|below| self.model.is_clean(below))
            .filter_map(|below| below.number(self.model.key).map(f64::floor));
        // In a table of two columns it must also be no likely value.
        let second = self.model.key + 1;
        let is_likely_value = row.len() >= self.model.used
            && self
                .rows
                .get(index + 1)
                .and_then(|below| below.number(second))
                .is_some_and(|x| x > YEARS.start() / 2.0);
        !is_likely_value && keys.next() == Some(first.into()) && keys.all(|key| key <= last.into())
    }

    /// Whether `row` has a small whole number over every column, though one holds dates.
    fn is_widths(&self, row: &Row) -> bool {
        let model = self.model;
        model.shapes[model.key] == Shape::Date
            && model.used > 1
            && (model.lead..model.used).all(|column| matches!(row.integer(column), Some(1..=99)))
    }

    /// Whether the row at `index` is a lone word, which may be a bad value.
    fn is_stray_word(&self, index: usize) -> bool {
        let row = &self.rows[index];
        row.len() == 1
            && row.shape(0) != Shape::Missing
            && !words::is_unit(row.cell(0))
            && row.cell(0).chars().all(char::is_alphanumeric)
    }

    /// Whether the row at `index`, between the header and the block, must be read as data.
    fn claims_to_be_data(&self, index: usize, all_have_values: bool) -> bool {
        let model = self.model;
        let row = &self.rows[index];
        if self.is_about_table(index) || self.is_widths(row) {
            return false;
        }
        let has_unit =
            |column| words::is_unit(row.cell(column)) || row.shape(column) == Shape::Missing;
        let is_units = row.cell(model.lead).is_empty() || model.typed_columns().all(has_unit);
        let is_whole = (model.used..=model.width()).contains(&row.len());
        model.key_matches(row) && !model.is_prose(row, self.text)
            || (model.has_lone_witness() || model.typed == 0)
                && !is_units
                && row.len() >= model.used
            || model.matches(row) > 0 && is_whole && all_have_values
    }

    /// Whether the row at `index` heads the table, although rows from `first` on look like data.
    ///
    /// Those rows must be few, and be settings: names with a value each, or lone rows of values
    /// under names of their own. Anything else is data, and then the row at `index` is an error.
    fn is_heading_under_settings(&self, first: usize, index: usize) -> bool {
        let model = self.model;
        let row = &self.rows[index];
        let above = &self.rows[first..index];
        if model.is_single() || !model.is_heading(row) || row.len() < model.used {
            return false;
        }
        let is_set_off = row.after_blank
            || self.rows[index - 1].filled() == 1 && !self.rows[index - 1].has_data()
            || words::is_usual_heading(row.cell(model.lead));
        let is_repeat = self.rows[..index].iter().any(|earlier| row.repeats(earlier));
        let are_named_values = model.shapes[model.lead] == Shape::Text
            && model.typed == 1
            && (self.text.splitter == Splitter::Spaces || model.used == model.lead + 2);
        let are_lone_rows =
            !above.windows(2).any(|pair| pair.iter().all(|row| model.is_clean(row)));
        let clean = |rows: &[Row]| rows.iter().filter(|row| model.is_clean(row)).count();
        is_set_off
            && !is_repeat
            && (are_named_values || are_lone_rows)
            && clean(above) < clean(&self.rows[index..])
    }
}

/// Whether `row` is a line drawn under a header.
pub(super) fn is_rule(row: &Row) -> bool {
    let is_drawn =
        row.cells.iter().all(|cell| cell.chars().all(|c| matches!(c, '-' | '=' | ':' | '+')));
    // A lone short run of dashes is a missing value.
    is_drawn && (row.filled() > 1 || row.cells.iter().any(|cell| cell.len() > 3))
}
