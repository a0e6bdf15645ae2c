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
use crate::cell::words::{self, is_listed};
use crate::error::{Error, Result, quote};
use crate::evidence::{best, weigh};
use crate::select::columns::{name_in, same_name};

/// How many rows that are too narrow to be the header, such as units, may stand under it.
const MAX_NARROW_ROWS: usize = 2;
/// Names that need no note when they are taken for the header of a lone column.
const USUAL_VALUE_NAMES: &str = "value values x y data count signal price";
/// What a title or a setting has, and a lone name has not.
const BREAKS: [char; 6] = [' ', ',', ';', '\t', ':', '='];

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
        None => named_header(&block).map_or_else(|| likely_header(&block), |row| Ok(Some(row)))?,
    };
    let start = match header {
        Some(header @ 1..) if options.literal => {
            let lines = text.place(rows[header].at).above();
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
        let end = block.rows.len().min(block.first_filled(start) + 1);
        let header = best_header(block, &candidates(block, start));
        let is_free = header.is_none_or(|(row, _)| !block.model.is_heading(&block.rows[row]));
        let mut nearest = start.saturating_sub(MAX_NARROW_ROWS)..end;
        return nearest.find(|&row| column_in(row).is_some() && (row < start || is_free));
    }
    let heads_values = |i: usize| block.model.shapes.get(i).is_some_and(|shape| shape.is_data());
    let mut below = start..block.rows.len().min(MAX_SETTINGS);
    let above = (0..start).rfind(|&row| column_in(row).is_some());
    above.or_else(|| below.find(|&row| column_in(row).is_some_and(heads_values)))
}

fn likely_header(block: &Block) -> Result<Option<usize>> {
    let Block { text, model, rows } = *block;
    let start = block.start();
    let candidates = candidates(block, start);
    let above = best_header(block, &candidates);
    let shown = |row: &Row| format!("{}, {},", text.place(row.at), quote(text.line(row.at).trim()));

    // The numbers in the block's first row may be names, unless a full header stands right above.
    let first = block.first_filled(start);
    let is_headed = above.is_some_and(|(header, _)| is_full_header(block, header));
    if let Some(row) = rows.get(first).filter(|row| row.after_blank || !is_headed) {
        match numbered::judge(block, first) {
            Verdict::Header => {
                let took = format!("took the numbers in {} as column names", text.place(row.at));
                text.job.note(took + "; if they are data, pass --header no");
                return Ok(Some(first));
            }
            Verdict::Doubt => text.job.warn(format!(
                "read {} as data; if it is a header, as pandas writes, pass --header yes",
                shown(row)
            )),
            Verdict::Data => {}
        }
    }
    let Some((header, rival)) = above else { return Ok(None) };
    let row = &rows[header];
    if model.matches(row) > 0 && !is_headed {
        // Words beside numbers: one of a list of settings, a header, or data with an odd label.
        let settings = candidates.iter().filter(|&&row| model.matches(&rows[row]) > 0).count();
        if settings > 1 || row.cell(model.lead).ends_with([':', '=']) {
            return Ok(None);
        } else if header + 1 == start && !rows[start].after_blank {
            let cause = "has both words and numbers, so it may be the header or data; say which \
                with --header yes or --header no";
            return Err(Error::ambiguous(cause).at(text.place(row.at)));
        }
    }
    let took = format!("took {} as the header", shown(row));
    if let Some(rival) = rival.filter(|&rival| has_names(&rows[rival])) {
        let place = text.place(rows[rival].at);
        text.job.note(format!("{took}; --skip-rows {} --header yes takes {place}", place.above()));
    } else if model.has_lone_witness() && !is_listed(row.cell(model.key), USUAL_VALUE_NAMES) {
        text.job.note(took);
    }
    Ok(Some(header))
}

/// Whether the row at `index` names every column of dates or values, in words or in numbers.
fn is_full_header(block: &Block, index: usize) -> bool {
    let row = &block.rows[index];
    let names_all = names::in_row(block, row).is_some_and(|names| {
        let is_named = |column| names.get(column).is_some_and(|name: &&str| !name.is_empty());
        block.model.typed_columns().skip(1).all(is_named)
    });
    names_all && block.model.matches(row) == 0 || numbered::judge(block, index) == Verdict::Header
}

/// The rows above `start` that could be the header, nearest first.
fn candidates(block: &Block, start: usize) -> Vec<usize> {
    let Block { model, rows, .. } = *block;
    let mut found = Vec::new();
    let mut narrow_rows = 0;
    for (index, row) in rows[..start].iter().enumerate().rev() {
        // A row with a good key is a short row of data, or a line of numbers about the table.
        let may_have_words = !model.key_matches(row);
        let is_numbered = numbered::judge(block, index) == Verdict::Header;
        if is_numbered || may_have_words && names::in_row(block, row).is_some() {
            found.push(index);
        } else if may_have_words {
            narrow_rows += 1;
            let is_title = block.is_set_off(index) && !block::is_rule(row);
            if !found.is_empty() || narrow_rows > MAX_NARROW_ROWS || is_title {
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
    let is_word = |column: &usize| !matches!(row.shape(*column), Shape::Missing | Shape::Number);
    (0..row.len()).filter(is_word).any(|it| !words::is_unit(row.cell(it))) && !block::is_rule(row)
}

/// In one column the last word above the data is the header, unless it is a unit or a rule.
/// After a one-word line it is not: that line is the header, and this is a stray word.
fn single_header(block: &Block, candidates: &[usize]) -> Option<usize> {
    let (rows, lead) = (block.rows, block.model.lead);
    let mut filled = candidates.iter().copied().filter(|&i| rows[i].shape(lead) != Shape::Missing);
    let is_phrase = |i: usize| rows[i].cell(lead).contains(BREAKS) || rows[i].filled() > 1;
    let is_unit = |row: &Row| row.filled() == 1 && words::is_unit(row.cell(lead));
    let mut above = filled.clone().skip(1);
    let is_top =
        |&i: &usize| above.next().is_none_or(|above| is_phrase(above) && !is_unit(&rows[i]));
    let header = filled.find(is_top)?;
    (!(block.is_set_off(header) && is_phrase(header))).then_some(header)
}

/// The likeliest of the `candidates`, and the next if it is a close call. On a tie the upper row
/// is the header, and the lower describes its columns.
fn best_header(block: &Block, candidates: &[usize]) -> Option<(usize, Option<usize>)> {
    /// More than the names of the widest table can add.
    const DECISIVE: i32 = 1 << 24;
    let Block { model, rows, .. } = *block;
    if model.is_single() {
        return Some((single_header(block, candidates)?, None));
    }
    let nearest = candidates.iter().copied().find(|&index| has_names(&rows[index]));
    best(candidates.iter().rev().map(|&index| {
        let (row, lead) = (&rows[index], rows[index].cell(model.lead));
        let is_numbered = numbered::judge(block, index) == Verdict::Header;
        let is_name = |&column: &usize| match row.shape(column) {
            Shape::Missing => false,
            Shape::Text => true,
            shape => is_numbered || shape != Shape::Number && shape != model.shapes[column],
        };
        let names: HashSet<_> = (0..model.width()).filter(is_name).map(|it| row.cell(it)).collect();
        let is_pair = model.used == model.lead + 2 && !words::is_unit(row.cell(model.lead + 1));
        let signs = [
            (is_numbered || has_names(row), DECISIVE),
            // Each column that gets a name of its own. That of the labels is often left empty.
            (true, 4 * names.len() as i32),
            (lead.is_empty(), 6),
            (words::is_usual_heading(lead), 2),
            // Of two rows of two cells, the upper is more likely a setting.
            (is_pair && Some(index) == nearest && !lead.is_empty(), 1),
        ];
        (index, weigh(&signs))
    }))
}
