//! Finding where the block of like data rows starts.
//!
//! ```text
//! Rate,100         a setting, which has a number but is unlike the block
//! 2001,2012        a range of years, which is out of step with it
//! year,rain,sun    the header
//! 4n,6n,6n         widths or units
//! ,12,12           how many values each column has
//! 2001,?!,7        the start: a faulty row, which is read as data so that its fault is reported
//! 2002,3,8         the first clean row
//! ```

use std::ops::RangeInclusive;

use super::model::Model;
use super::sample::{Row, is_far_out};
use super::split::{Splitter, Text};
use crate::cell::shape::Shape;
use crate::cell::words;
use crate::select::survey::SAMPLE_ROWS;

/// How many rows of settings that look like data may stand above a header.
pub(super) const MAX_SETTINGS: usize = 100;
/// The numbers that may be years.
pub(super) const YEARS: RangeInclusive<f64> = 1000.0..=2999.0;
/// How a step along an axis may compare with the next one.
const STEP_RATIOS: RangeInclusive<f64> = 0.5..=2.0;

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
        (start..self.rows.len()).find(|&i| self.model.matches(&self.rows[i]) > 0).unwrap_or(start)
    }

    /// Whether a blank line follows the row at `index`.
    pub(super) fn is_set_off(&self, index: usize) -> bool {
        self.rows.get(index + 1).is_some_and(|below| below.after_blank)
    }

    /// The clean rows under the one at `index`.
    pub(super) fn clean_below(&self, index: usize) -> impl Iterator<Item = &Row<'_>> + Clone {
        self.rows[index + 1..].iter().filter(|row| self.model.is_clean(row))
    }

    /// The first data row under `header`. The rows between are units, widths or metadata.
    pub(super) fn start_under(&self, header: usize) -> usize {
        let start = self.first_data(header + 1);
        // A value with an odd label is data, but not one among other rows of metadata.
        let all_have_values =
            self.rows[header + 1..start].iter().all(|row| self.model.matches(row) > 0);
        let is_stray = header + 1 < start
            && is_stray_word(&self.rows[header + 1])
            && !self.is_counts(header + 1);
        let is_data = |&row: &usize| is_stray || self.claims_to_be_data(row, all_have_values);
        (header + 1..start).find(is_data).unwrap_or(start)
    }

    /// The first clean data row from `from`, or the first of the faulty ones just above it.
    fn first_data(&self, from: usize) -> usize {
        let Self { model, rows, .. } = *self;
        let is_clean = |i: usize| {
            let fits = rows[i].cells.iter().skip(model.width()).all(|cell| cell.is_empty());
            fits && model.is_clean(&rows[i]) && !self.is_range_of_years(i) && !self.is_counts(i)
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
        let (model, row, below) = (self.model, &self.rows[index], &self.rows[index + 1]);
        let is_apart = below.after_blank && (row.len() != below.len() || model.matches(row) == 0);
        if is_apart || model.is_prose(row, self.text) || self.is_about_table(index) {
            return false;
        }
        if model.key_matches(row) {
            // With too few cells, it may be a count or a setting.
            let is_long = 2 * row.len() > model.used || row.len() == below.len();
            let is_due = self.step_ratio(index).map_or(is_long, |it| STEP_RATIOS.contains(&it));
            return row.len() >= model.used || model.shapes[model.key] != Shape::Number || is_due;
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

    /// If the keys under the row at `index` never fall, its step to them as a share of the next.
    pub(super) fn step_ratio(&self, index: usize) -> Option<f64> {
        let key = |offset: usize| self.rows.get(index + offset)?.number(self.model.key);
        let (step, next) = (key(1)? - key(0)?, key(2)? - key(1)?);
        (next > 0.0 && self.keys_below(index).is_sorted()).then(|| step / next)
    }

    fn keys_below(&self, index: usize) -> impl Iterator<Item = f64> {
        self.clean_below(index).filter_map(|row| row.number(self.model.key))
    }

    /// Whether the row at `index` is a range of years, or a setting: a name where the data has its
    /// key, which ends in a colon or stands above a blank line.
    fn is_about_table(&self, index: usize) -> bool {
        let (row, key) = (&self.rows[index], self.model.key);
        key == self.model.lead
            && row.len() > 1
            && row.shape(key) == Shape::Text
            && (self.is_set_off(index) || row.cell(key).ends_with([':', '=']))
            || self.is_range_of_years(index)
            || self.is_counts(index)
    }

    /// Whether the row at `index` stands under words and counts the values in each column: whole
    /// numbers far above the rest, which have no key beside them or are the number of rows.
    fn is_counts(&self, index: usize) -> bool {
        let (model, row) = (self.model, &self.rows[index]);
        if index == 0 || self.rows[index - 1].has_data() || !row.has_data() {
            return false;
        }
        let below = Vec::from_iter(self.clean_below(index));
        if model.typed > 1 && row.filled() == 1 && row.integer(model.key).is_some() {
            // A rate or a count alone, from which the axis under it does not go on.
            return self.step_ratio(index).is_some_and(|ratio| ratio < 0.0);
        }
        let lacks_key =
            row.cell(model.key).is_empty() && below.iter().all(|it| model.key_matches(it));
        let is_count = |column: usize| {
            let Some(count @ 1..) = row.integer(column) else { return false };
            let (count, rows) = (count as usize, self.rows.len() - index - 1);
            let is_all = count == rows || count > rows && self.rows.len() == SAMPLE_ROWS;
            let is_alike = model.typed > 1 && row.cell(column) == row.cell(model.key);
            let is_far = below.len() > 2 && is_far_out(row, &below, column);
            lacks_key && (is_far || is_all) || is_far && (count == rows || is_all && is_alike)
        };
        (0..row.len()).filter(|&column| !row.cell(column).is_empty()).all(is_count)
    }

    /// Whether the row at `index` holds only the first and the last year of the rows under it.
    pub(super) fn is_range_of_years(&self, index: usize) -> bool {
        let row = &self.rows[index];
        let cells = row.cells.iter().filter(|cell| !matches!(**cell, "" | "-" | "to"));
        let year = |it: &&str| it.parse::<u32>().ok().map(f64::from).filter(|x| YEARS.contains(x));
        let [Some(first), Some(last)] = Vec::from_iter(cells.take(3).map(year))[..] else {
            return false;
        };
        let mut keys = self.keys_below(index).map(f64::floor);
        // In a table of two columns it must also be no likely value.
        let value = self.rows.get(index + 1).and_then(|below| below.number(self.model.key + 1));
        let is_likely_value = row.len() >= self.model.used && value > Some(YEARS.start() / 2.0);
        !is_likely_value && keys.next() == Some(first) && keys.all(|key| key <= last)
    }

    /// Whether `row` has a small whole number over every column, though one holds dates.
    fn is_widths(&self, row: &Row) -> bool {
        let model = self.model;
        model.shapes[model.key] == Shape::Date
            && model.used > 1
            && (model.lead..model.used).all(|column| matches!(row.integer(column), Some(1..=99)))
    }

    /// Whether the row at `index`, between the header and the block, must be read as data.
    fn claims_to_be_data(&self, index: usize, all_have_values: bool) -> bool {
        let (model, row) = (self.model, &self.rows[index]);
        if self.is_about_table(index) || self.is_widths(row) {
            return false;
        }
        let has_unit = |i| words::is_unit(row.cell(i)) || row.shape(i) == Shape::Missing;
        let is_units = row.cell(model.lead).is_empty() || model.typed_columns().all(has_unit);
        let is_whole = (model.used..=model.width()).contains(&row.len());
        let may_be_bad = (model.has_lone_witness() || model.typed == 0) && !is_units;
        model.key_matches(row) && !model.is_prose(row, self.text)
            || model.is_single() && row.shape(model.lead) == Shape::Missing && !is_rule(row)
            || may_be_bad && row.len() >= model.used
            || model.matches(row) > 0 && is_whole && all_have_values
    }

    /// Whether the row at `index` heads the table, although rows from `first` on look like data.
    ///
    /// Those rows must be few, and be settings: names with a value each, or lone rows of values
    /// under names of their own. Anything else is data, and then the row at `index` is an error.
    fn is_heading_under_settings(&self, first: usize, index: usize) -> bool {
        let (model, row, above) = (self.model, &self.rows[index], &self.rows[first..index]);
        if model.is_single() || !model.is_heading(row) || row.len() < model.used {
            return false;
        }
        let is_set_off = row.after_blank
            || self.rows[index - 1].filled() == 1 && !self.rows[index - 1].has_data()
            || words::is_usual_heading(row.cell(model.lead))
            || !above.iter().any(|row| model.is_full(row));
        let is_repeat = self.rows[..index].iter().any(|earlier| row.repeats(earlier));
        let are_named_values = model.shapes[model.lead] == Shape::Text
            && model.typed == 1
            && (self.text.splitter == Splitter::Spaces || model.used == model.lead + 2);
        let clean = |rows: &[Row]| rows.iter().filter(|row| model.is_clean(row)).count();
        let are_settings = are_named_values || above.windows(2).all(|pair| clean(pair) < 2);
        is_set_off && !is_repeat && are_settings && clean(above) < clean(&self.rows[index..])
    }
}

/// Whether `row` is a lone word, which may be a bad value.
fn is_stray_word(row: &Row) -> bool {
    let is_word = row.cell(0).chars().all(char::is_alphanumeric) && !words::is_unit(row.cell(0));
    row.len() == 1 && row.shape(0) != Shape::Missing && is_word
}

/// Whether `row` is a line drawn under a header.
pub(super) fn is_rule(row: &Row) -> bool {
    let is_drawn =
        row.cells.iter().all(|cell| cell.chars().all(|c| matches!(c, '-' | '=' | ':' | '+')));
    // A lone short run of dashes is a missing value.
    is_drawn && (row.filled() > 1 || row.cells.iter().any(|cell| cell.len() > 3))
}
