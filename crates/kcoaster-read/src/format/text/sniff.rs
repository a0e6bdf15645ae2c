//! Telling what separates the cells, by trying each way on the first rows.
//!
//! A way's *support* is the number of rows in which it finds a value. Ties are common:
//!
//! ```text
//! 1,5      two columns; or one, with a decimal comma
//! 2,7
//! ```
//!
//! Here a title or settings above would make it one column, and a header `x,y` two. With neither,
//! it is two by a close call.

use super::sample::{self, Row};
use super::split::{Splitter, Text};
use crate::cell::number;
use crate::cell::shape::Shape;
use crate::cell::words::{is_listed, is_usual_heading};
use crate::error::Result;
use crate::evidence::{best, weigh};

/// Each way, with its points before any sign. A comma or a space may also be part of a cell.
const WAYS: [(Splitter, i32); 6] = [
    (TAB, 30),
    (Splitter::Byte(b';'), 27),
    (Splitter::Byte(b'|'), 24),
    (COMMA, 14),
    (Splitter::Spaces, 6),
    (Splitter::Whole, 4),
];
const TAB: Splitter = Splitter::Byte(b'\t');
const COMMA: Splitter = Splitter::Byte(b',');
/// How far above the data a header is looked for.
const HEADER_ROWS: usize = 3;

/// How well one splitter does.
#[derive(Default)]
struct Trial {
    support: usize,
    /// Whether all the rows with values have the same number of cells.
    even: bool,
    /// Whether text stands above the data, and a row of it has as many cells as the data.
    titled: bool,
    headed: bool,
    /// Whether most rows have a cell that looks like two.
    ragged: bool,
}

impl Trial {
    fn new(text: &Text, rows: &[Row]) -> Self {
        let splitter = text.splitter;
        let mut like = sample::like_main_block(rows);
        // Settings have a name where the data has none.
        let is_named = |row: &Row| row.shape(0) == Shape::Text;
        if like.get(like.len() / 2).is_some_and(|typical| !is_named(typical)) {
            like.drain(..like.iter().take_while(|row| is_named(row)).count());
        }
        let (width, usual) = sample::usual_width(&like, splitter).unwrap_or_default();
        let splits = |row: &&Row| (row.len() > 1 || splitter == Splitter::Whole) && has_value(row);
        let data: Vec<&Row> = like.iter().copied().filter(splits).collect();
        let first = like.iter().find(|row| row.len() == width);
        let above = &rows[..first.map_or(0, |first| rows.partition_point(|row| row.at < first.at))];
        // A header may name columns at its end that no row fills.
        let fits = |row: &&Row| row.len() == width || splitter == TAB && row.len() > width;
        let mut headers = above.iter().rev().take(HEADER_ROWS).filter(fits);
        // A name and its number are no header, and nor is the last of several such pairs.
        let pairs = headers.clone().count() + usize::from(first.is_some_and(|row| row.after_blank));
        let ends_in_setting = splitter == COMMA && headers.clone().next().is_some_and(is_setting);
        let rises = like.iter().map(|row| row.number(0)).is_sorted_by(|a, b| a < b);
        let are_settings = width == 2
            && (ends_in_setting || pairs >= HEADER_ROWS)
            && !(rises || headers.clone().any(is_heading));
        let counts = |row: &&&Row| splitter != Splitter::Spaces || row.len() == width;
        Self {
            support: data.iter().filter(counts).count(),
            even: usual >= data.len(),
            titled: !above.is_empty(),
            headed: width > 1 && !are_settings && headers.next().is_some(),
            ragged: 2 * data.iter().filter(|row| is_ragged(row, text)).count() > data.len(),
        }
    }
}

/// Whether a `row` of two cells is like `Rate,512`, `Rate,512 Hz` or `Unit,mV`.
fn is_setting(row: &Row) -> bool {
    let has_number = row.shape(1).is_data() || number::amount(row.cell(1)).is_some();
    row.shape(0) == Shape::Text
        && (has_number || is_listed(row.cell(0), "unit units einheit unité"))
}

/// Whether `row` starts as headers do. `Name` starts many lists of settings too.
fn is_heading(row: &Row) -> bool {
    is_usual_heading(row.cell(0)) && !is_setting(row) && !is_listed(row.cell(0), "name")
}

/// `2024-01-31 12:00,5` starts like a date however it is split, so dates alone prove little.
fn has_value(row: &Row) -> bool {
    let empty_cells = row.len() - row.filled();
    row.count(Shape::Missing) > empty_cells
        || row.shapes.iter().any(|&shape| shape.is_data() && shape != Shape::Date)
}

/// Whether the splitter seems to have missed a place in a cell, as in `2024-01-31 12` or `1;2`.
fn is_ragged(row: &Row, text: &Text) -> bool {
    let shape = |part: &str| text.job.lexicon.shape(part.trim());
    // Four or six digits after a date are its clock.
    let is_clock = |part: &str| matches!(part.len(), 4 | 6) && !part.contains('.');
    row.cells.iter().zip(&row.shapes).any(|(cell, &whole)| match cell.rsplit_once([' ', '\t']) {
        _ if whole == Shape::Number => false,
        _ if text.splitter == Splitter::Spaces => cell.contains([',', ';', '|']),
        Some((_, right)) if whole == Shape::Date && is_clock(right) => false,
        Some((left, _)) if left.contains(char::is_alphabetic) => false,
        Some((left, right)) => shape(right) == Shape::Number && shape(left).is_data(),
        None => false,
    })
}

/// The splitter, and the next best if it is a close call.
pub(super) fn splitter<'a>(text: &Text<'a>) -> Result<(Splitter<'a>, Option<Splitter<'a>>)> {
    let lines = sample::rows(text)?;
    let sampled = &text.all.as_bytes()[..lines.last().map_or(0, |row| row.next)];
    let mut trials = Vec::new();
    for (splitter, _) in WAYS {
        let text = Text { splitter, ..*text };
        trials.push(match splitter {
            Splitter::Byte(byte) if !sampled.contains(&byte) => Trial::default(),
            Splitter::Whole => Trial::new(&text, &lines),
            _ => Trial::new(&text, &sample::rows(&text)?),
        });
    }
    let [.., spaces, whole] = &trials[..] else { unreachable!("the last two ways") };
    let most = trials.iter().map(|trial| trial.support).max().unwrap_or(0);
    let options = text.job.options;
    let wants_first = options.columns.iter().all(|column| column == "1");
    let wants_later = options.columns.iter().any(|c| c.parse().is_ok_and(|n: usize| n > 1));
    let spaces_fit = 2 * spaces.support > most && !spaces.ragged;

    let candidates = trials.iter().zip(WAYS).filter_map(|(trial, (splitter, points))| {
        let is_delimiter = matches!(splitter, Splitter::Byte(_));
        let is_whole = splitter == Splitter::Whole && trial.support == most;
        // Bad cells cost a splitter its support, so a header's word counts for much.
        let has_header = is_delimiter && trial.headed && trial.support > 0;
        let tabs_align = splitter == TAB && !trial.even && spaces.even;
        let misses_spaces = is_delimiter && trial.ragged && !trial.headed;
        let signs = [
            (trial.support == most, 6),
            (has_header, 30),
            (splitter == Splitter::Spaces && trial.headed, 11),
            (splitter == Splitter::Spaces && trial.ragged, -12),
            ((tabs_align || misses_spaces) && spaces_fit && spaces.support >= trial.support, -60),
            // Each line is also a number, with a comma inside it.
            (splitter == COMMA && whole.support >= trial.support, -8),
            (is_whole && trial.titled, 6),
            (is_whole && options.decimal.is_some() && wants_first, 50),
            (splitter == Splitter::Whole && wants_later, -40),
        ];
        let is_supported = 2 * trial.support > most || has_header && 4 * trial.support >= most;
        is_supported.then(|| (splitter, points + weigh(&signs)))
    });
    Ok(best(candidates).unwrap_or_else(|| {
        // No values in sight, so any delimiter will do to list the columns in a message.
        let line = lines.get(lines.len() / 2).map_or("", |row| text.line(row.at));
        let byte = b"\t;,".iter().find(|&&byte| line.contains(char::from(byte)));
        (byte.map_or(Splitter::Whole, |&byte| Splitter::Byte(byte)), None)
    }))
}
