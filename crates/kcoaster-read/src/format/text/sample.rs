//! The first rows of a table, split one way, from which its layout is learnt.

use std::collections::BTreeMap;

use super::split::{Splitter, Text};
use crate::cell::number;
use crate::cell::shape::Shape;
use crate::error::Result;
use crate::select::survey::SAMPLE_ROWS;

/// Bounds the sample of a table with very long rows.
const SAMPLE_BYTES: usize = 1 << 18;
/// So many rows are sampled however long they are.
const FEWEST_ROWS: usize = 4;

/// A row that is neither blank nor a comment.
pub(super) struct Row<'a> {
    pub at: usize,
    pub next: usize,
    pub cells: Vec<&'a str>,
    pub shapes: Vec<Shape>,
    pub after_blank: bool,
}

impl<'a> Row<'a> {
    pub(super) fn new(text: &Text<'a>, at: usize, next: usize, cells: Vec<&'a str>) -> Self {
        let shapes = cells.iter().map(|cell| text.job.lexicon.shape(cell)).collect();
        Self { at, next, cells, shapes, after_blank: false }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }

    pub(super) fn shape(&self, column: usize) -> Shape {
        self.shapes.get(column).copied().unwrap_or(Shape::Missing)
    }

    /// The number in `column`, taking a doubtful mark for a decimal one.
    pub(super) fn number(&self, column: usize) -> Option<f64> {
        Some(number::spelled(self.cell(column), None)?.number.to_f64())
    }

    /// The number in `column`, if it is written as a bare integer.
    pub(super) fn integer(&self, column: usize) -> Option<i64> {
        self.cell(column).parse::<i32>().ok().map(i64::from)
    }

    /// Whether the cells are those of `other`, but for letter case.
    pub(super) fn repeats(&self, other: &Row) -> bool {
        self.len() == other.len()
            && self.cells.iter().zip(&other.cells).all(|(a, b)| a.eq_ignore_ascii_case(b))
    }

    pub(super) fn count(&self, shape: Shape) -> usize {
        self.shapes.iter().filter(|&&s| s == shape).count()
    }

    /// The number of cells that are not empty.
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub(super) fn has_data(&self) -> bool {
        self.shapes.iter().any(|shape| shape.is_data())
    }
}

/// Whether a row holds nothing. A lone `""` is how CSV writers spell a missing value.
pub(super) fn is_blank(cells: &[&str], line: &str) -> bool {
    cells.iter().all(|cell| cell.is_empty()) && (cells.len() != 1 || !line.contains('"'))
}

pub(super) fn rows<'a>(text: &Text<'a>) -> Result<Vec<Row<'a>>> {
    let (mut rows, mut cells) = (Vec::new(), Vec::new());
    let (mut at, mut bytes, mut after_blank) = (text.start, 0, false);
    let most = |bytes| if bytes < SAMPLE_BYTES { SAMPLE_ROWS } else { FEWEST_ROWS };
    while at < text.all.len() && rows.len() < most(bytes) {
        if text.is_comment(at) {
            at = text.pass_line(at)?;
            continue;
        }
        let next = text.split(at, &mut cells)?;
        if is_blank(&cells, text.line(at)) {
            after_blank = true;
        } else {
            rows.push(Row { after_blank, ..Row::new(text, at, next, cells.clone()) });
            bytes += cells.len().max(next - at);
            after_blank = false;
        }
        at = next;
    }
    // Without bare numbers below any settings, those with a unit show where the data is.
    if rows[rows.len() / 2..].iter().all(|row| row.count(Shape::Number) == 0) {
        for (shape, cell) in rows.iter_mut().flat_map(|row| row.shapes.iter_mut().zip(&row.cells)) {
            if matches!(shape, Shape::Broken | Shape::Text) && number::amount(cell).is_some() {
                *shape = Shape::Number;
            }
        }
    }
    Ok(rows)
}

/// The rows from which to learn what data looks like: those that start as the main block's do.
///
/// Rows of words cut the sample into blocks, and the main one has the most data. This keeps a long
/// list of an instrument's settings from outvoting a short table.
pub(super) fn like_main_block<'r, 'a>(rows: &'r [Row<'a>]) -> Vec<&'r Row<'a>> {
    /// A cell of a row that may be a name and its setting counts for this much less.
    const SETTING_DISCOUNT: usize = 16;
    let weight = |row: &Row| {
        let cells = row.shapes.iter().filter(|shape| shape.is_data()).count();
        let may_be_setting = cells == 1 && row.shape(0) == Shape::Text;
        if may_be_setting { cells } else { cells * SETTING_DISCOUNT }
    };
    let blocks = rows.split(|row| !row.has_data() && row.count(Shape::Text) > 0);
    // From the end, so that the first wins a tie.
    let main = blocks.rev().max_by_key(|block| block.iter().map(weight).sum::<usize>());
    let main = main.unwrap_or_default();
    let with_data: Vec<&Row> = main.iter().filter(|row| row.has_data()).collect();
    let Some(typical) = with_data.get(with_data.len() / 2) else { return Vec::new() };
    let first_data = typical.shapes.iter().position(|shape| shape.is_data()).unwrap_or(0);
    let inside = main[0].at..=main[main.len() - 1].at;
    let starts_alike = |row: &Row| (0..=first_data).all(|i| row.shape(i) == typical.shape(i));
    rows.iter()
        .filter(|it| it.has_data() && (inside.contains(&it.at) || starts_alike(it)))
        .collect()
}

/// The commonest width of `rows`, the narrowest on a tie, and how many rows have it.
pub(super) fn usual_width(rows: &[&Row], splitter: Splitter) -> Option<(usize, usize)> {
    let tally = |keep: &dyn Fn(&Row) -> bool| {
        let mut widths = BTreeMap::new();
        for row in rows.iter().filter(|row| keep(row)) {
            *widths.entry(row.len()).or_insert(0) += 1;
        }
        widths.into_iter().rev().max_by_key(|&(_, rows)| rows)
    };
    // Split at spaces, a sentence with a number in it looks like a row.
    let terse =
        |row: &Row| splitter != Splitter::Spaces || 3 * row.count(Shape::Text) <= 2 * row.len();
    tally(&terse).or_else(|| tally(&|_| true))
}

/// Whether the number of `row` in `column` is further from those `below` than they are spread.
pub(super) fn is_far_out(row: &Row, below: &[&Row], column: usize) -> bool {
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
