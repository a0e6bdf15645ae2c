//! Telling a header whose names are numbers (years, channels, pandas' 0, 1, 2) from a row of data.
//!
//! Such a row shows itself in two ways at once: its numbers count up as names do, and it is unlike
//! the rows under it. No one sign of either kind is enough.

use super::block::{Block, YEARS};
use super::sample::{Row, is_far_out};
use crate::cell::shape::Shape;
use crate::cell::words;
use crate::evidence::{best, weigh};

/// How many data rows a row is compared with.
const COMPARED_ROWS: usize = 50;
/// The points for a row of numbers being data, which its signs must reach.
const DATA: i32 = 10;
/// Allows for the rounding of steps such as 0.1.
const TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Header,
    /// Read as data, by a close call.
    Doubt,
    Data,
}

/// What the numbers in the row at `index` are.
pub(super) fn judge(block: &Block, index: usize) -> Verdict {
    let row = &block.rows[index];
    let scored = |points| best([(Verdict::Header, points), (Verdict::Data, DATA)]);
    match points(block, index).and_then(scored) {
        Some((Verdict::Header, _)) => Verdict::Header,
        Some((_, Some(_))) if index == 0 && row.count(Shape::Number) == row.len() => Verdict::Doubt,
        _ => Verdict::Data,
    }
}

/// What speaks for the row at `index` being the header. `None` if it has no numbers, or is plainly
/// data by its date or its place on an axis.
fn points(block: &Block, index: usize) -> Option<i32> {
    let model = block.model;
    let mut row = &block.rows[index];
    if row.count(Shape::Number) == 0 || model.is_dated(row) || block.is_range_of_years(index) {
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
    let below: Vec<&Row> = block.clean_below(index).take(COMPARED_ROWS).collect();
    let first_below = below.first()?.at;
    let mut between = block.rows[index + 1..].iter().take_while(|row| row.at < first_below);
    if between.any(|row| row.has_data() && !model.key_matches(row)) {
        // It is one of a list of settings.
        return None;
    }

    // A program that writes `1.0` would not have written the `0` before it.
    let writes_zeros = below.iter().any(|row| row.cell(model.key).ends_with(".0"));
    let is_on_axis = block.step_ratio(index).is_some_and(|ratio| (ratio - 1.0).abs() < TOLERANCE);
    if is_on_axis && !(writes_zeros && row.integer(model.key).is_some()) {
        return None;
    }

    let columns = Vec::from_iter((0..row.len()).filter(|&it| row.shape(it) == Shape::Number));
    let names = numbers(row, &columns);
    let are_integers = columns.iter().all(|&column| row.integer(column).is_some());
    let are_ordered = names.is_sorted_by(|a, b| a < b) || names.is_sorted_by(|a, b| a > b);
    let even_below = below.iter().filter(|row| is_even(&numbers(row, &columns))).count();
    let are_alone_even = is_even(&names) && 2 * even_below <= below.len();
    let count_from_zero = names.iter().enumerate().all(|(i, &name)| name == i as f64);
    let are_years = are_ordered && names.iter().all(|name| YEARS.contains(name));
    let are_usual = are_integers && (count_from_zero || are_years);
    let are_unlike = are_integers && has_decimals(&below, &columns)
        || columns.iter().all(|&column| is_far_out(row, &below, column));
    let lead = row.cell(model.lead);
    let lacks_label = lead.is_empty() && below.iter().all(|row| !row.cell(model.lead).is_empty());
    let units = block.rows[index + 1].cells.iter().filter(|cell| words::is_unit(cell)).count();
    Some(weigh(&[
        // `0,1` or `2019,2020`
        (are_usual, 4),
        (names.len() > 1 && are_ordered, 2),
        (names.len() > 2 && are_integers, 1),
        // `400,410,420`, over rows that go in no equal steps
        (are_alone_even, if names.len() > 2 { 4 } else { 2 }),
        // Whole numbers over decimals, or far from those under them
        (are_unlike, 4),
        // `when,417`, over dates
        (model.typed_columns().any(|column| row.shape(column) == Shape::Text), 5),
        // `Country,2020`; but `x` may as well be the first of the labels x, y and z
        (words::is_usual_heading(lead) && lead.len() > 1, 7),
        // `,0,1`
        (lacks_label && are_usual, 6),
        // `1,2` over `V,V`
        (row.len() > 1 && units == row.len() && are_ordered, 10),
    ]))
}

fn numbers(row: &Row, columns: &[usize]) -> Vec<f64> {
    columns.iter().filter_map(|&column| row.number(column)).collect()
}

/// Whether `numbers` go in equal steps: of any size, or of 1 if there are only two.
fn is_even(numbers: &[f64]) -> bool {
    let [first, second, rest @ ..] = numbers else { return false };
    let step = if rest.is_empty() { 1.0 } else { second - first };
    numbers.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() < TOLERANCE)
}

/// Whether at least half of the numbers in `columns` are written with decimals.
fn has_decimals(rows: &[&Row], columns: &[usize]) -> bool {
    let cells = rows.iter().flat_map(|row| columns.iter().map(move |&column| (row, column)));
    let numbers = cells.filter(|(row, column)| row.shape(*column) == Shape::Number);
    let decimals = numbers.clone().filter(|(row, it)| row.cell(*it).contains(['.', ','])).count();
    decimals > 0 && 2 * decimals >= numbers.count()
}
