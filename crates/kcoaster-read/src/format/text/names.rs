//! The names that a row, or a comment, gives the columns.

use std::collections::HashSet;

use super::block::Block;
use super::sample::Row;
use super::split::{Splitter, Text};
use crate::cell::number::is_digits;
use crate::cell::shape::Shape;
use crate::cell::words;
use crate::error::Result;

/// The names in `header`, which is known to be one.
pub(super) fn of_header(block: &Block, header: &Row) -> Vec<String> {
    tidy(&in_row(block, header).unwrap_or_else(|| header.cells.clone()))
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
    if leaves_out_row_names(block, row) {
        names.insert(0, "");
        return Some(names);
    }
    let lead = row.cell(model.lead);
    let is_filled = row.filled() > 1
        || row.len() > 1 && lead.is_empty()
        || model.typed_columns().all(|column| !row.cell(column).is_empty());
    // A row that is too short is a title or a setting, unless it plainly means to be the header.
    // Then the rows under it have cells to spare, which is an error.
    let is_long_enough = row.len() >= model.used
        || row.len() + 1 == model.used && !row.has_data()
        || words::is_usual_heading(lead);
    (text.splitter != Splitter::Spaces && is_filled && is_long_enough).then_some(names)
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
    // `a,1,5` under `name,v` may have a decimal comma instead.
    let may_be_split_number = text.splitter == Splitter::Byte(b',')
        && data().all(|below| {
            (1..row.len()).any(|i| {
                below.integer(i).is_some()
                    && below.shape(i + 1) == Shape::Number
                    && is_digits(below.cell(i + 1))
            })
        });
    let heads_first_column = words::is_usual_heading(row.cell(0))
        && row.cell(0).len() > 1
        && model.shapes[0] != model.shapes[1];
    are_names && (count_from_one || !may_be_split_number && !heads_first_column)
}

/// The names in a comment just above the data, as NumPy's `savetxt` writes them.
pub(super) fn in_comment(block: &Block, start: usize) -> Result<Vec<String>> {
    let text = block.text;
    let Some(first) = block.rows.get(start) else {
        return Ok(Vec::new());
    };
    let above = text.all[..first.at].trim_end_matches(['\n', '\r']);
    let at = above.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let content = above[at..].trim_start_matches(['#', '%', '/', ' ']);
    if at < text.start || content.is_empty() || content.starts_with('`') || !text.is_comment(at) {
        return Ok(Vec::new());
    }
    let mut names = Vec::new();
    Text { all: above, ..*text }.split(above.len() - content.len(), &mut names)?;
    let is_name = |name: &&str| !text.job.lexicon.shape(name).is_data();
    let is_remark = block.model.is_single() && content.contains(' ') || content.contains(": ");
    let fits = names.len() == block.model.width() && names.iter().all(is_name) && !is_remark;
    Ok(if fits { tidy(&names) } else { Vec::new() })
}

/// `names` without doubled quotes and runs of white space.
fn tidy(names: &[&str]) -> Vec<String> {
    let one =
        |name: &&str| name.replace("\"\"", "\"").split_whitespace().collect::<Vec<_>>().join(" ");
    names.iter().map(one).collect()
}
