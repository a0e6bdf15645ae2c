//! Telling a header whose names are numbers (years, channels, pandas' 0, 1, 2) from a row of data.
//!
//! Such a row shows itself in two ways at once: its numbers count up as names do, and it is unlike
//! the rows under it.

use super::block::{Block, YEARS};
use super::sample::Row;
use crate::cell::shape::Shape;
use crate::cell::words;

/// How many data rows a row is compared with.
const COMPARED_ROWS: usize = 50;
/// Allows for the rounding of steps such as 0.1.
const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Header,
    /// Read as data, though it is what pandas writes above unnamed columns.
    Doubt,
    Data,
}

/// What speaks for a row with numbers in it being the header.
struct Signs {
    /// How many numbers it has.
    numbers: usize,
    /// They are whole, and written so.
    are_integers: bool,
    /// They rise throughout, or fall throughout.
    are_ordered: bool,
    count_from_zero: bool,
    are_years: bool,
    /// They go in equal steps.
    are_even: bool,
    /// They go in equal steps, and most rows under them do not.
    are_alone_even: bool,
    /// They are whole numbers over decimals.
    are_over_decimals: bool,
    /// They are whole numbers over decimals, or all far from the numbers under them.
    are_unlike: bool,
    /// Its first cell is empty, and no other row's is.
    lacks_label: bool,
    /// It has a word over a column of dates or values.
    has_word_over_data: bool,
    /// It starts with a word such as `date` or `country`.
    has_usual_heading: bool,
    /// The next row has a unit in every column.
    is_over_units: bool,
}

/// What the numbers in the row at `index` are.
pub(super) fn judge(block: &Block, index: usize) -> Verdict {
    match Signs::of(block, index) {
        Some(signs) if signs.show_header() => Verdict::Header,
        Some(signs) if index == 0 && signs.raise_doubt(&block.rows[0]) => Verdict::Doubt,
        _ => Verdict::Data,
    }
}

impl Signs {
    /// `None` if the row has no numbers, or is plainly data by its date or its place on an axis.
    fn of(block: &Block, index: usize) -> Option<Self> {
        let model = block.model;
        let mut row = &block.rows[index];
        let is_dated = model.key_matches(row) && model.shapes[model.key] == Shape::Date;
        if row.count(Shape::Number) == 0 || is_dated || block.is_range_of_years(index) {
            return None;
        }
        // A header may have no cell over the labels.
        let shifted;
        if row.len() + 1 == model.used && row.len() > 1 && row.count(Shape::Number) == row.len() {
            shifted = Row::new(block.text, row.at, row.next, [&[""], &row.cells[..]].concat());
            row = &shifted;
        } else if row.len() < model.used {
            return None;
        }
        let clean_below = block.rows[index + 1..].iter().filter(|row| model.is_clean(row));
        let below: Vec<&Row> = clean_below.take(COMPARED_ROWS).collect();
        let first_below = below.first()?.at;
        let mut between = block.rows[index + 1..].iter().take_while(|row| row.at < first_below);
        if between.any(|row| row.has_data() && !model.key_matches(row)) {
            // It is one of a list of settings.
            return None;
        }

        // A program that writes `1.0` would not have written the `0` before it.
        let writes_zeros = below.iter().any(|row| row.cell(model.key).ends_with(".0"));
        let is_on_axis =
            block.step_ratio(index).is_some_and(|ratio| (ratio - 1.0).abs() < TOLERANCE);
        if is_on_axis && !(writes_zeros && row.integer(model.key).is_some()) {
            return None;
        }

        let columns: Vec<usize> =
            (0..row.len()).filter(|&column| row.shape(column) == Shape::Number).collect();
        let names = numbers(row, &columns);
        let are_integers = columns.iter().all(|&column| row.integer(column).is_some());
        let are_ordered = names.is_sorted_by(|a, b| a < b) || names.is_sorted_by(|a, b| a > b);
        let are_even = is_even(&names);
        let even_below = below.iter().filter(|row| is_even(&numbers(row, &columns))).count();
        let are_over_decimals = are_integers && has_decimals(&below, &columns);
        let lead = row.cell(model.lead);
        Some(Self {
            numbers: names.len(),
            are_integers,
            are_ordered,
            count_from_zero: are_integers
                && names.iter().enumerate().all(|(i, &name)| name == i as f64),
            are_years: are_integers && are_ordered && names.iter().all(|name| YEARS.contains(name)),
            are_even,
            are_alone_even: are_even && 2 * even_below <= below.len(),
            are_over_decimals,
            are_unlike: are_over_decimals
                || columns.iter().all(|&column| is_far_out(row, &below, column)),
            lacks_label: lead.is_empty()
                && below.iter().all(|row| !row.cell(model.lead).is_empty()),
            has_word_over_data: model
                .typed_columns()
                .any(|column| row.shape(column) == Shape::Text),
            // `x` may as well be the first of the labels x, y and z.
            has_usual_heading: words::is_usual_heading(lead) && lead.len() > 1,
            is_over_units: row.len() > 1
                && block.rows[index + 1].cells.iter().filter(|cell| words::is_unit(cell)).count()
                    == row.len(),
        })
    }

    /// The fewer the numbers, the more else it takes.
    fn show_header(&self) -> bool {
        if self.lacks_label && self.count_from_zero || self.is_over_units && self.are_ordered {
            // `,0,1`, or `1,2` over `V,V`
            return true;
        }
        if self.has_usual_heading {
            // `date,417,93` or `Country,2020`
            return self.has_word_over_data
                || self.are_unlike
                || self.are_years
                || self.are_alone_even;
        }
        let are_usual_names = self.count_from_zero || self.are_years;
        match (self.numbers, self.has_word_over_data) {
            // `when,0`
            (1, true) => self.count_from_zero && self.are_unlike,
            (1, false) => false,
            // `t,1,2` or `when,417,93,250`
            (numbers, true) => {
                self.are_ordered && (self.are_unlike || self.are_alone_even)
                    || numbers > 2 && self.are_integers && self.are_unlike
            }
            // `0,1` or `Land,2019,2020`
            (2, false) => are_usual_names && self.are_unlike,
            // `0,1,2` or `Site,400,410,420`
            (_, false) => {
                self.are_unlike && (self.are_years || self.are_even)
                    || self.are_alone_even && are_usual_names
            }
        }
    }

    /// Whether `row` is a `0` over decimals, or a `0,1` over anything.
    fn raise_doubt(&self, row: &Row) -> bool {
        self.count_from_zero
            && self.numbers == row.len()
            && (self.numbers > 1 || self.are_over_decimals)
    }
}

fn numbers(row: &Row, columns: &[usize]) -> Vec<f64> {
    columns.iter().filter_map(|&column| row.number(column)).collect()
}

/// Whether `numbers` go in equal steps: of any size, or of 1 if there are only two.
fn is_even(numbers: &[f64]) -> bool {
    let [first, second, rest @ ..] = numbers else { return false };
    let step = second - first;
    if rest.is_empty() {
        return step == 1.0;
    }
    step != 0.0
        && numbers.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() < TOLERANCE)
}

/// Whether at least half of the numbers in `columns` are written with decimals.
fn has_decimals(rows: &[&Row], columns: &[usize]) -> bool {
    let mut numbers = 0;
    let mut decimals = 0;
    for row in rows {
        for &column in columns.iter().filter(|&&column| row.shape(column) == Shape::Number) {
            numbers += 1;
            decimals += usize::from(row.cell(column).contains(['.', ',']));
        }
    }
    numbers > 0 && 2 * decimals >= numbers
}

/// Whether the number of `row` in `column` is further from those `below` than they are spread.
fn is_far_out(row: &Row, below: &[&Row], column: usize) -> bool {
    const FEW: usize = 4;
    let values: Vec<f64> = below.iter().filter_map(|row| row.number(column)).collect();
    let low = values.iter().copied().fold(f64::INFINITY, f64::min);
    let high = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    // An empty column speaks neither way. Few values show their spread badly, so their size counts.
    let spread =
        if values.len() < FEW { high.abs().max(low.abs()) * FEW as f64 } else { high - low };
    values.is_empty()
        || row.number(column).is_some_and(|name| name < low - spread || name > high + spread)
}
