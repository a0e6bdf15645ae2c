//! Telling what separates the cells, by trying each way on the first rows.
//!
//! A way's *support* is the number of rows in which it finds a value. Ties are common:
//!
//! ```text
//! 1,5      two columns; or one, with a decimal comma
//! 2,7
//! ```
//!
//! Here a title of one cell above would make it one column, and a header `x,y` two. With neither,
//! it is two, and the caller is told of the doubt.

use super::sample::{self, Row};
use super::split::{Splitter, Text};
use crate::cell::shape::Shape;
use crate::error::Result;

/// The delimiters that are tried, the surest first: a comma may also be part of a number.
const DELIMITERS: &[u8] = b"\t;|,";
/// How far above the data a header is looked for.
const HEADER_ROWS: usize = 3;

/// How well one splitter does.
struct Trial<'a> {
    splitter: Splitter<'a>,
    /// Where the sample ends.
    end: usize,
    /// The number of rows that split into cells with data among them.
    support: usize,
    /// Whether all those rows have the same number of cells.
    even: bool,
    /// Whether text stands above the data.
    titled: bool,
    /// Whether a row of that text has as many cells as the data.
    headed: bool,
    /// Whether most rows have a cell that looks like two: `2024-01-31 12`, or `1,` before a space.
    ragged_cells: bool,
}

impl<'a> Trial<'a> {
    fn new(text: &Text<'a>, splitter: Splitter<'a>) -> Result<Self> {
        let rows = sample::rows(&Text { splitter, ..*text })?;
        let like = sample::like_main_block(&rows);
        let (width, usual) = sample::usual_width(&like, splitter).unwrap_or_default();
        let splits = |row: &&Row| row.len() > 1 || splitter == Splitter::Whole;
        let data: Vec<&Row> =
            like.iter().copied().filter(splits).filter(|row| has_value(row)).collect();
        let first = like.iter().find(|row| row.len() == width);
        let first = first.map_or(0, |first| rows.partition_point(|row| row.at < first.at));

        let ragged = data
            .iter()
            .filter(|row| row.cells.iter().any(|cell| looks_like_two(cell, splitter, text)));
        Ok(Self {
            splitter,
            end: rows.last().map_or(0, |row| row.next),
            support: match splitter {
                Splitter::Spaces => data.iter().filter(|row| row.len() == width).count(),
                _ => data.len(),
            },
            even: usual >= data.len(),
            titled: first > 0,
            headed: width > 1
                && rows[..first].iter().rev().take(HEADER_ROWS).any(|row| row.len() == width),
            ragged_cells: 2 * ragged.count() > data.len(),
        })
    }
}

/// `2024-01-31 12:00,5` starts like a date however it is split, so dates alone prove little.
fn has_value(row: &Row) -> bool {
    let empty_cells = row.len() - row.filled();
    row.count(Shape::Missing) > empty_cells
        || row.shapes.iter().any(|&shape| shape.is_data() && shape != Shape::Date)
}

/// Whether `splitter` seems to have missed a place within `cell`.
fn looks_like_two(cell: &str, splitter: Splitter, text: &Text) -> bool {
    if splitter == Splitter::Spaces {
        return cell.ends_with([',', ';']);
    }
    let Some((left, right)) = cell.rsplit_once([' ', '\t']) else {
        return false;
    };
    let lexicon = &text.job.lexicon;
    lexicon.shape(right.trim()) == Shape::Number
        && lexicon.shape(left.trim()).is_data()
        && lexicon.shape(cell) != Shape::Number
        && !left.contains(char::is_alphabetic)
}

/// The splitter, and whether the commas that it splits at could be inside numbers instead.
pub(super) fn splitter<'a>(text: &Text<'a>) -> Result<(Splitter<'a>, bool)> {
    let options = text.job.options;
    let whole = Trial::new(text, Splitter::Whole)?;
    let spaces = Trial::new(text, Splitter::Spaces)?;
    let mut delimited = Vec::new();
    for byte in
        DELIMITERS.iter().copied().filter(|byte| text.all.as_bytes()[..whole.end].contains(byte))
    {
        delimited.push(Trial::new(text, Splitter::Byte(byte))?);
    }
    let best =
        delimited.iter().chain([&whole, &spaces]).map(|trial| trial.support).max().unwrap_or(0);
    if best == 0 {
        // No values in sight, so any delimiter will do to list the columns in a message.
        let line = sample::rows(text)?.first().map_or("", |row| text.line(row.at));
        let byte = b"\t;,".iter().find(|&&byte| line.contains(char::from(byte)));
        return Ok((byte.map_or(Splitter::Whole, |&byte| Splitter::Byte(byte)), false));
    }
    // A header's word counts for much, since bad cells cost a splitter its support.
    delimited
        .retain(|t| 2 * t.support > best || t.headed && t.support > 0 && 4 * t.support >= best);
    let spaces_fit = 2 * spaces.support > best && !spaces.ragged_cells;
    let tabs_align = |t: &Trial| t.splitter == Splitter::Byte(b'\t') && !t.even && spaces.even;
    let headed = delimited.iter().find(|t| t.headed && !(spaces_fit && tabs_align(t)));
    if let Some(trial) = headed {
        return Ok((trial.splitter, false));
    }

    let wants_later_column = options.columns.iter().any(|c| c.parse().is_ok_and(|n: usize| n > 1));
    let one_column = |rival: &Trial| {
        let hinted = whole.titled || options.decimal.is_some() || whole.support > rival.support;
        whole.support >= rival.support && hinted && !wants_later_column
    };
    if let Some(trial) = delimited.first() {
        let comma = trial.splitter == Splitter::Byte(b',');
        if comma && one_column(trial) {
            return Ok((Splitter::Whole, false));
        }
        let spaced = trial.ragged_cells || tabs_align(trial) || comma && spaces.headed;
        if !(spaced && spaces_fit && spaces.support >= trial.support) {
            return Ok((trial.splitter, comma && whole.support >= trial.support));
        }
        return Ok((Splitter::Spaces, false));
    }
    let spaced = spaces.support >= whole.support && (spaces.headed || !one_column(&spaces));
    Ok((if spaced { Splitter::Spaces } else { Splitter::Whole }, false))
}
