//! The names that a row, or a comment, gives the columns.

use std::collections::HashSet;

use super::block::Block;
use super::sample::Row;
use super::split::{Splitter, Text};
use crate::cell::number::is_digits;
use crate::cell::shape::Shape;
use crate::cell::words;
use crate::error::Result;
use crate::select::columns::{name_in, same_name};

/// The names in `header`, which is known to be one.
pub(super) fn of_header(block: &Block, header: &Row) -> Vec<String> {
    let mut names = in_row(block, header).unwrap_or_else(|| header.cells.clone());
    let (text, model) = (block.text, block.model);
    let is_named = |column: &usize| !header.cell(*column).is_empty();
    if unpadded(block, header).is_some() {
        let place = text.place(header.at);
        text.job
            .note(format!("gave the names in {place} to the columns in turn, without the padding"));
    } else if is_out_of_line(block, header) && (model.width()..header.len()).any(|it| is_named(&it))
    {
        let place = text.place(header.at);
        text.job.warn(format!(
            "the names in {place} do not line up with the columns; give -c a number"
        ));
    } else if names.len() + 1 == block.model.used && header.has_data() {
        names.insert(0, "");
    } else if names.len() > header.len() && may_have_decimal_comma(block, header) {
        block.text.job.warn(
            "the header is one name short, so took the first column for the names of the rows; if \
             a decimal comma makes the extra cell, quote the numbers",
        );
    }
    tidy(&names)
}

/// The names that `row` would give the columns, if it has about the right number of cells.
pub(super) fn in_row<'a>(block: &Block<'_, 'a>, row: &Row<'a>) -> Option<Vec<&'a str>> {
    let Block { text, model, .. } = *block;
    let mut names = row.cells.clone();
    if text.splitter == Splitter::Spaces {
        if names.len() == model.width() {
            return Some(names);
        }
        if names.len() + 1 == model.width() && model.shapes.starts_with(&[Shape::Date; 2]) {
            // One name stands over a date and its clock.
            names.insert(1, "");
            return Some(names);
        }
        if let Some(aligned) = model.ruler.as_ref().and_then(|ruler| ruler.names(text, row)) {
            return Some(aligned);
        }
    }
    if let Some(names) = unpadded(block, row) {
        return Some(names);
    }
    if leaves_out_row_names(block, row) {
        names.insert(0, "");
        return Some(names);
    }
    let lead = row.cell(model.lead);
    let is_filled = row.filled() > 1
        || lead.is_empty() && row.cells.iter().skip(model.lead).any(|cell| !cell.is_empty())
        || model.typed_columns().all(|column| !row.cell(column).is_empty());
    // A row that is too short is a title or a setting, unless it plainly means to be the header.
    // Then the rows under it have cells to spare, which is an error.
    let is_long_enough = row.len() >= model.used
        || row.len() + 1 == model.used && !row.has_data()
        || words::is_usual_heading(lead);
    (text.splitter != Splitter::Spaces && is_filled && is_long_enough).then_some(names)
}

/// Whether `row` is words, of which one stands over no data, while a later column of data has none.
fn is_out_of_line(block: &Block, row: &Row) -> bool {
    let filled = &block.model.filled;
    let is_named = |column: &usize| !row.cell(*column).is_empty();
    matches!(block.text.splitter, Splitter::Byte(_))
        && !row.has_data()
        && !filled.iter().skip(1).all(is_named)
        && (0..row.len()).filter(is_named).any(|column| filled.binary_search(&column).is_err())
}

/// The names of `row` over the columns that have data, if they are as many but delimiters were
/// added to either so that they line up on a screen. The first column may have no name.
fn unpadded<'a>(block: &Block, row: &Row<'a>) -> Option<Vec<&'a str>> {
    let Block { text, model, .. } = *block;
    let is_padded = text.splitter == Splitter::Byte(b'\t') || row.len() != model.width();
    let unnamed = model.filled.len().checked_sub(row.filled())?;
    (is_padded && unnamed <= usize::from(row.cell(0).is_empty()) && is_out_of_line(block, row))
        .then_some(())?;
    let mut names = vec![""; model.width()];
    let words = row.cells.iter().filter(|cell| !cell.is_empty());
    model.filled[unnamed..].iter().zip(words).for_each(|(&column, word)| names[column] = word);
    Some(names)
}

/// Whether `row` is a header that is one name short because the first column names the rows, as
/// R's `write.table` has it.
fn leaves_out_row_names(block: &Block, row: &Row) -> bool {
    let Block { text, model, rows } = *block;
    if row.len() + 1 != model.used || row.filled() < row.len() {
        return false;
    }
    let data = || rows.iter().filter(|below| below.at > row.at && model.is_clean(below));
    let is_quoted = |row: &Row| text.line(row.at).starts_with('"');
    if is_quoted(row) && data().all(is_quoted) {
        return true;
    }
    let is_title = row.len() == 1 && row.cell(0).contains(' ')
        || row.cells.iter().any(|cell| cell.ends_with(':'));
    if is_title || row.has_data() {
        return false;
    }
    // Row names differ, and R numbers the rows from 1 if they have none.
    let mut seen = HashSet::new();
    let are_names = data().all(|below| {
        (below.shape(0) != Shape::Number || below.integer(0).is_some())
            && seen.insert(below.cell(0))
    });
    let count_from_one = data().zip(1..).all(|(below, number)| below.integer(0) == Some(number));
    // `date` over a column of dates is its name, and `name` over a column of numbers is not.
    let heads_first_column = words::is_usual_heading(row.cell(0))
        && row.cell(0).len() > 1
        && (model.shapes[0] != Shape::Number || model.shapes[1] == Shape::Number);
    are_names && (count_from_one || !heads_first_column)
}

/// Whether the rows under `header` could all be like `a,1,5` under `name,v`.
fn may_have_decimal_comma(block: &Block, header: &Row) -> bool {
    let is_fraction = |row: &Row, i| row.shape(i) == Shape::Number && is_digits(row.cell(i));
    let is_split = |row: &Row, i: usize| row.integer(i).is_some() && is_fraction(row, i + 1);
    let mut data = block.rows.iter().filter(|row| row.at > header.at && block.model.is_clean(row));
    block.text.splitter == Splitter::Byte(b',')
        && !block.text.line(header.at).starts_with('"')
        && data.all(|row| (1..header.len()).any(|column| is_split(row, column)))
}

/// The names in the comment just above the data, as NumPy's `savetxt` writes them; or in the one
/// above that, if it has the name that `-c` gives, as the last may hold units.
pub(super) fn in_comment(block: &Block, start: usize) -> Result<Vec<String>> {
    let Some(first) = block.rows.get(start) else { return Ok(Vec::new()) };
    let Some((at, last)) = comment_above(block, first.at)? else { return Ok(Vec::new()) };
    let wanted = || block.text.job.options.columns.iter().filter_map(|column| name_in(column));
    let fits = |names: &[String]| names.iter().any(|name| wanted().any(|it| same_name(name, it)));
    match comment_above(block, at)? {
        Some((_, earlier)) if fits(&earlier) && !fits(&last) => Ok(earlier),
        _ => Ok(last),
    }
}

/// Where the line before `end` starts, and its names, if it is a comment that fits the columns.
fn comment_above(block: &Block, end: usize) -> Result<Option<(usize, Vec<String>)>> {
    let text = block.text;
    let above = text.all[..end].trim_end_matches(['\n', '\r']);
    let at = above.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let content = above[at..].trim_start_matches(['#', '%', '/', ' ']);
    if at < text.start || content.is_empty() || content.starts_with('`') || !text.is_comment(at) {
        return Ok(None);
    }
    let mut names = Vec::new();
    Text { all: above, window: None, ..*text }.split(above.len() - content.len(), &mut names)?;
    let has_data = names.iter().any(|name| text.job.lexicon.shape(name).is_data());
    let is_remark = block.model.is_single() && content.contains(' ') || content.contains(": ");
    let fits = names.len() == block.model.width() && !has_data && !is_remark;
    Ok(fits.then(|| (at, tidy(&names))))
}

/// `names` without doubled quotes and runs of white space.
fn tidy(names: &[&str]) -> Vec<String> {
    let spaced = |name: &&str| Vec::from_iter(name.split_whitespace()).join(" ");
    names.iter().map(|name| spaced(name).replace("\"\"", "\"")).collect()
}
