//! Telling what separates the cells, by trying each way on the first rows.

use super::sample::{self, Row};
use super::split::{Splitter, Text};
use crate::cell::shape::Shape;
use crate::error::Result;

/// How well one splitter does.
struct Trial<'a> {
    splitter: Splitter<'a>,
    /// Where the sample ends.
    end: usize,
    /// The number of rows that split into cells with data among them.
    support: usize,
    /// Whether all those rows have the same number of cells.
    even: bool,
    /// Whether text stands above the data; and whether a row of it has as many cells as the data.
    titled: bool,
    headed: bool,
    /// Whether most rows have a cell that looks like two: `2024-01-31 12`, or `1,` before a space.
    ragged_cells: bool,
}

impl<'a> Trial<'a> {
    fn new(text: &Text<'a>, splitter: Splitter<'a>) -> Result<Self> {
        let rows = sample::rows(&Text { splitter, ..*text })?;
        let like = sample::like_main_block(&rows);
        let (width, usual) = sample::usual_width(&like, splitter).unwrap_or_default();
        let splits = |row: &&Row| row.has_data() && (row.len() > 1 || splitter == Splitter::Whole);
        // `2024-01-31 12:00,5` starts like a date however it is split, so dates alone prove little.
        let has_value = |row: &&Row| {
            let marked_missing = row.count(Shape::Missing) > row.len() - row.filled();
            [Shape::Number, Shape::Ordered, Shape::Boolean]
                .iter()
                .any(|&shape| row.count(shape) > 0)
                || marked_missing
        };
        let data: Vec<&Row> = like.iter().copied().filter(splits).filter(has_value).collect();
        let first = like.iter().find(|row| row.len() == width);
        let first = first.map_or(0, |first| rows.partition_point(|row| row.at < first.at));

        let is_two = |cell: &&str| match splitter {
            Splitter::Spaces => cell.ends_with([',', ';']),
            _ => cell.rsplit_once([' ', '\t']).is_some_and(|(left, right)| {
                let shape = |part: &str| text.job.lexicon.shape(part.trim());
                shape(right) == Shape::Number
                    && shape(left).is_data()
                    && shape(cell) != Shape::Number
                    && !left.contains(char::is_alphabetic)
            }),
        };
        Ok(Self {
            splitter,
            end: rows.last().map_or(0, |row| row.next),
            support: match splitter {
                Splitter::Spaces => data.iter().filter(|row| row.len() == width).count(),
                _ => data.len(),
            },
            even: usual >= data.len(),
            titled: first > 0,
            headed: width > 1 && rows[..first].iter().rev().take(3).any(|row| row.len() == width),
            ragged_cells: 2 * data.iter().filter(|row| row.cells.iter().any(is_two)).count()
                > data.len(),
        })
    }
}

/// The splitter, and whether the commas that it splits at could be inside numbers instead.
pub(super) fn splitter<'a>(text: &Text<'a>) -> Result<(Splitter<'a>, bool)> {
    let options = text.job.options;
    let whole = Trial::new(text, Splitter::Whole)?;
    let spaces = Trial::new(text, Splitter::Spaces)?;
    let mut delimited = Vec::new();
    for byte in
        b"\t;|,".iter().copied().filter(|byte| text.all.as_bytes()[..whole.end].contains(byte))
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
