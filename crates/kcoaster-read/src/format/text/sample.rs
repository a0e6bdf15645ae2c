//! The first rows of a table, split one way, from which its layout is learnt.

use std::collections::BTreeMap;

use super::split::{Splitter, Text};
use crate::cell::shape::Shape;
use crate::error::Result;
use crate::select::survey::SAMPLE_ROWS;
use crate::source::lines::line_end;

/// Bounds the sample of a table with very long rows.
const SAMPLE_BYTES: usize = 1 << 18;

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
    while at < text.all.len()
        && rows.len() < SAMPLE_ROWS
        && (bytes < SAMPLE_BYTES || rows.len() < 4)
    {
        if text.is_comment(at) {
            at = line_end(text.all, at).1;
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
    Ok(rows)
}

/// The commonest width of the rows with data, the narrowest on a tie, and how many rows have it.
pub(super) fn usual_width(rows: &[Row], splitter: Splitter) -> Option<(usize, usize)> {
    let tally = |keep: &dyn Fn(&Row) -> bool| {
        let mut widths = BTreeMap::new();
        for row in rows.iter().filter(|row| row.has_data() && keep(row)) {
            *widths.entry(row.len()).or_insert(0) += 1;
        }
        widths.into_iter().rev().max_by_key(|&(_, rows)| rows)
    };
    // Split at spaces, a sentence with a number in it looks like a row.
    let terse =
        |row: &Row| splitter != Splitter::Spaces || 3 * row.count(Shape::Text) <= 2 * row.len();
    tally(&terse).or_else(|| tally(&|_| true))
}
