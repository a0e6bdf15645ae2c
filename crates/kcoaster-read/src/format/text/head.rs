//! Finding the header: the row above the block of data, whatever precedes it.
//!
//! A row with any claim to be data is read as data, where a bad cell is an error. Every row that
//! is passed over is reported.

use std::collections::HashSet;

use super::block::{self, Block, MAX_SETTINGS};
use super::model::Model;
use super::names;
use super::numbered::{self, Verdict};
use super::sample::Row;
use super::split::Text;
use crate::cell::shape::Shape;
use crate::cell::words::{self, is_one_of};
use crate::error::{Error, Result, quote};
use crate::select::columns::{name_in, same_name};
use crate::source::lines::line_number;

/// How many rows that are too narrow to be the header, such as units, may stand under it.
const MAX_NARROW_ROWS: usize = 2;
/// Names that need no note when they are taken for the header of a lone column.
const USUAL_VALUE_NAMES: [&str; 8] =
    ["value", "values", "x", "y", "data", "count", "signal", "price"];

pub(super) struct Head {
    /// The index of the header in the sample, unless there is none or it is a comment.
    pub header: Option<usize>,
    pub names: Vec<String>,
    /// The index of the first data row in the sample; its length if there is none.
    pub start: usize,
}

pub(super) fn find(text: &Text, model: &Model, rows: &[Row]) -> Result<Head> {
    let block = Block { text, model, rows };
    let options = text.job.options;
    let header = match options.header {
        Some(false) => return Ok(Head { header: None, names: Vec::new(), start: 0 }),
        Some(true) => Some(0),
        None => match named_header(&block) {
            Some(header) => Some(header),
            None => likely_header(&block)?,
        },
    };
    let start = match header {
        Some(header @ 1..) if options.literal => {
            let lines = line_number(text.all, rows[header].at) - 1;
            let error = Error::options("stands above the header, and --literal drops nothing");
            return Err(error.hint(format!("pass --skip-rows {lines}")).at(text.place(rows[0].at)));
        }
        _ if options.literal => usize::from(header.is_some()),
        Some(header) => block.start_under(header),
        None => block.start(),
    };
    let names = match header {
        Some(header) => names::of_header(&block, &rows[header]),
        None => names::in_comment(&block, start)?,
    };
    Ok(Head { header, names, start })
}

/// The row that has a column's name as `-c` gives it, preferably the last above the data.
fn named_header(block: &Block) -> Option<usize> {
    let wanted = block.text.job.options.columns.iter().find_map(|column| name_in(column))?;
    let column_in = |row: usize| {
        names::in_row(block, &block.rows[row])?.iter().position(|name| same_name(name, wanted))
    };
    let start = block.start();
    if block.text.job.lexicon.shape(wanted).is_data() {
        // Any data row may hold the same number, and any setting.
        let nearest = start.saturating_sub(MAX_NARROW_ROWS)
            ..block.rows.len().min(block.first_filled(start) + 1);
        let has_no_header = || {
            best_header(block, &candidates(block, start))
                .is_none_or(|row| !block.model.is_heading(&block.rows[row]))
        };
        return nearest
            .into_iter()
            .find(|&row| column_in(row).is_some() && (row < start || has_no_header()));
    }
    let heads_values =
        |column: usize| block.model.shapes.get(column).is_some_and(|shape| shape.is_data());
    (0..start).rfind(|&row| column_in(row).is_some()).or_else(|| {
        (start..block.rows.len().min(MAX_SETTINGS))
            .find(|&row| column_in(row).is_some_and(heads_values))
    })
}

fn likely_header(block: &Block) -> Result<Option<usize>> {
    let start = block.start();
    let candidates = candidates(block, start);
    let header = if block.model.is_single() {
        single_header(block, &candidates)
    } else {
        best_header(block, &candidates)
    };
    if let Some(numbered) = numbered_header(block, start, header) {
        return Ok(Some(numbered));
    }
    let Some(header) = header else {
        return Ok(None);
    };

    let Block { text, model, rows } = *block;
    let row = &rows[header];
    let place = text.place(row.at);
    if model.matches(row) > 0 && !is_full_header(block, header) {
        // Words beside numbers: one of a list of settings, a header, or data with an odd label.
        let settings = candidates.iter().filter(|&&row| model.matches(&rows[row]) > 0).count();
        if settings > 1 || row.cell(model.lead).ends_with([':', '=']) {
            return Ok(None);
        }
        if header + 1 == start && !rows[start].after_blank {
            let error =
                Error::ambiguous("has both words and numbers, so it may be the header or data");
            return Err(error.hint("say which with --header yes or --header no").at(place));
        }
    }
    if model.has_lone_witness() && !is_one_of(row.cell(model.key), &USUAL_VALUE_NAMES) {
        text.job.note(format!("took {place}, {}, as the header", quote(text.line(row.at).trim())));
    }
    Ok(Some(header))
}

/// The first row of the block at `start`, if its numbers are names. It cannot be when it stands
/// right under a full header, which `above` may be.
fn numbered_header(block: &Block, start: usize, above: Option<usize>) -> Option<usize> {
    let index = block.first_filled(start);
    let row = block.rows.get(index)?;
    if !row.after_blank && above.is_some_and(|header| is_full_header(block, header)) {
        return None;
    }
    let text = block.text;
    match numbered::judge(block, index) {
        Verdict::Header => {
            text.job.note(format!(
                "took the numbers in {} as column names; if they are data, pass --header no",
                text.place(row.at)
            ));
            Some(index)
        }
        Verdict::Doubt => {
            text.job.warn(format!(
                "read {}, {}, as data; if it is a header, as pandas writes, pass --header yes",
                text.place(row.at),
                quote(text.line(row.at).trim())
            ));
            None
        }
        Verdict::Data => None,
    }
}

/// Whether the row at `index` names every column of dates or values, in words or in numbers.
fn is_full_header(block: &Block, index: usize) -> bool {
    let row = &block.rows[index];
    let names_all = names::in_row(block, row).is_some_and(|names| {
        block
            .model
            .typed_columns()
            .skip(1)
            .all(|column| names.get(column).is_some_and(|name| !name.is_empty()))
    });
    names_all && block.model.matches(row) == 0 || numbered::judge(block, index) == Verdict::Header
}

/// The rows above `start` that could be the header, nearest first.
fn candidates(block: &Block, start: usize) -> Vec<usize> {
    let Block { model, rows, .. } = *block;
    let mut found = Vec::new();
    let mut narrow_rows = 0;
    for (index, row) in rows[..start].iter().enumerate().rev() {
        if numbered::judge(block, index) == Verdict::Header {
            found.push(index);
        } else if model.key_matches(row) {
            // A short row of data, or a line of numbers about the table.
        } else if names::in_row(block, row).is_some() {
            found.push(index);
        } else {
            narrow_rows += 1;
            let stands_apart = rows.get(index + 1).is_some_and(|below| below.after_blank);
            if !found.is_empty()
                || narrow_rows > MAX_NARROW_ROWS
                || stands_apart && !block::is_rule(row)
            {
                break;
            }
        }
        if row.after_blank && found.iter().any(|&index| has_names(&rows[index])) {
            break;
        }
    }
    found
}

/// Whether `row` has a cell that is more than a unit, a number or a line.
fn has_names(row: &Row) -> bool {
    (0..row.len()).any(|column| {
        !matches!(row.shape(column), Shape::Missing | Shape::Number)
            && !words::is_unit(row.cell(column))
    }) && !block::is_rule(row)
}

/// In one column the last word above the data is the header, unless it is a unit or a rule.
/// After a one-word line it is not: that line is the header, and this is a stray word.
fn single_header(block: &Block, candidates: &[usize]) -> Option<usize> {
    let cell = |i: usize| block.rows[i].cell(block.model.lead);
    let mut filled = candidates
        .iter()
        .copied()
        .filter(|&i| block.rows[i].shape(block.model.lead) != Shape::Missing);
    let mut header = filled.next()?;
    for above in filled {
        if words::is_unit(cell(header)) || !cell(above).contains([' ', ',', ';', '\t', ':', '=']) {
            header = above;
        } else {
            break;
        }
    }
    let stands_apart = block.rows.get(header + 1).is_some_and(|below| below.after_blank);
    let is_title = stands_apart && cell(header).contains([' ', ',', ';', '\t', ':', '=']);
    (!is_title).then_some(header)
}

/// The candidate that gives the most columns a name of their own.
fn best_header(block: &Block, candidates: &[usize]) -> Option<usize> {
    let Block { model, rows, .. } = *block;
    let nearest = candidates.iter().copied().find(|&index| has_names(&rows[index]));
    candidates.iter().copied().max_by_key(|&index| {
        let row = &rows[index];
        let is_numbered = numbered::judge(block, index) == Verdict::Header;
        let is_name = |&column: &usize| match row.shape(column) {
            Shape::Missing => false,
            Shape::Text => true,
            shape => is_numbered || shape != Shape::Number && shape != model.shapes[column],
        };
        let names: HashSet<&str> =
            (0..model.width()).filter(is_name).map(|column| row.cell(column)).collect();
        // The heading of the labels is often left empty.
        let lead = row.cell(model.lead);
        let named_columns = names.len() + usize::from(lead.is_empty());
        let starts_as_usual = lead.is_empty() || words::is_usual_heading(lead);
        // On a tie the upper row is the header, and the lower describes its columns. But of two
        // rows of two cells, the upper is more likely a setting.
        let may_follow_setting = Some(index) == nearest
            && model.used == model.lead + 2
            && !lead.is_empty()
            && !words::is_unit(row.cell(model.lead + 1));
        (is_numbered || has_names(row), named_columns, starts_as_usual, may_follow_setting)
    })
}
