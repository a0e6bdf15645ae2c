//! Settings that stand in columns of their own beside the first rows of data, as scopes write them.
//!
//! ```text
//! Record Length,2500,,-0.0005,0.08
//! Source,CH1,,-0.0004,0.16
//! ,,,-0.0003,0.24
//! ```

use std::ops::Range;

use super::sample::Row;
use super::split::{Splitter, Text};
use crate::cell::shape::Shape;

/// Fewer rows do not show which columns run on.
const FEWEST_ROWS: usize = 8;
/// So many last rows may be totals or remarks.
const FOOTER_ROWS: usize = 2;

pub(super) struct Aside {
    /// The first column of the table itself, and the one after its last.
    pub table: (usize, usize),
    /// Where the first row with a setting starts, and where the last ends.
    pub rows: Range<usize>,
}

pub(super) fn find(text: &Text, rows: &[Row]) -> Option<Aside> {
    let is_delimited = matches!(text.splitter, Splitter::Byte(_) | Splitter::Sheet(_));
    if !is_delimited || text.job.options.literal || rows.len() < FEWEST_ROWS {
        return None;
    }
    let is_filled = |cell: &&str| !cell.is_empty();
    let body = &rows[..rows.len() - FOOTER_ROWS];
    let lower = &body[body.len() * 3 / 4..];
    let first = lower.iter().filter_map(|row| row.cells.iter().position(is_filled)).min()?;
    let end = lower.iter().filter_map(|row| row.cells.iter().rposition(is_filled)).max()? + 1;
    let top = rows.iter().position(|row| {
        (first..end).all(|it| row.shape(it) != Shape::Text)
            && (first..end).any(|it| row.shape(it).is_data())
    })?;
    let header =
        rows[..top].last().filter(|row| row.cells.iter().take(end).skip(first).any(is_filled));
    let data = &rows[top..];

    let filled = |row: &Row, columns: Range<usize>| {
        Vec::from_iter(columns.filter(|&it| !row.cell(it).is_empty()).map(|it| row.shape(it)))
    };
    let has_setting = |row, columns| matches!(filled(row, columns)[..], [Shape::Text, _, ..]);
    // Columns that the header names are the table's own, however few rows fill them.
    let are_named = |columns| {
        let names = header.map(|header| filled(header, columns)).unwrap_or_default();
        !names.is_empty() && names.iter().all(|&shape| shape == Shape::Text)
    };
    let on_left = data.iter().take(2).all(|row| has_setting(row, 0..first)) && !are_named(0..first);
    let table = || header.into_iter().chain(data);
    let on_right = table().any(|row| has_setting(row, end..row.len()))
        && table().all(|row| row.cell(end).is_empty())
        && !are_named(end..header.map_or(0, Row::len));

    let (first, end) = (if on_left { first } else { 0 }, if on_right { end } else { usize::MAX });
    let is_beside =
        |row: &&Row| row.cells.iter().take(first).chain(row.cells.iter().skip(end)).any(is_filled);
    let rows = table().find(is_beside)?.at..table().rfind(is_beside)?.next;
    Some(Aside { table: (first, end), rows })
}
