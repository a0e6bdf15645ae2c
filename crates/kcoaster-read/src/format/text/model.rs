//! What the data rows of a table look like, and how well a given row fits.

use super::aligned::Ruler;
use super::sample::{self, Row};
use super::split::{Splitter, Text};
use crate::cell::shape::{Counts, Shape};

#[derive(Default)]
pub(super) struct Model {
    /// The shape of each column.
    pub shapes: Vec<Shape>,
    /// The first column that is not empty.
    pub lead: usize,
    /// The first column of dates, or else of values: the best witness that a row is data.
    pub key: usize,
    /// How many columns hold dates or values.
    pub typed: usize,
    /// The number of columns, not counting empty ones on the right.
    pub used: usize,
    /// The columns that are not empty.
    pub filled: Vec<usize>,
    pub ruler: Option<Ruler>,
    /// The first number in the key column, if its numbers never fall, as years do.
    pub axis_start: Option<f64>,
}

impl Model {
    /// `None` if no row has a value or a date.
    pub(super) fn new(text: &Text, rows: &[Row]) -> Option<Self> {
        let spaces = text.splitter == Splitter::Spaces;
        let rows = sample::like_main_block(rows);
        let (mut width, _) = sample::usual_width(&rows, text.splitter)?;
        if spaces {
            // Blank and touching cells make rows narrower, so the widest row of values is whole.
            let body = rows.iter().filter(|row| row.count(Shape::Text) == 0);
            width = body.map(|row| row.len()).max().unwrap_or(0).max(width);
        }
        let regular: Vec<&Row> = rows.into_iter().filter(|row| row.len() == width).collect();
        // The first row may be a header of dates, alone in a column that is otherwise empty.
        let voters = &regular[usize::from(regular.len() > 2)..];
        let shape = |column| {
            let mut counts = Counts::default();
            voters.iter().for_each(|row| counts.add(row.shape(column)));
            counts.usual()
        };
        let mut shapes: Vec<Shape> = (0..width).map(shape).collect();
        let is_used = |column: usize| regular.iter().any(|row| !row.cell(column).is_empty());
        if shapes.contains(&text.job.lexicon.wanted_shape()) {
            // Beside numbers, `true` and `false` are words like any other.
            shapes.iter_mut().filter(|it| **it == Shape::Boolean).for_each(|it| *it = Shape::Text);
        }
        let date = shapes.iter().position(|&shape| shape == Shape::Date);
        let filled = Vec::from_iter((0..width).filter(|&column| is_used(column)));
        let lead = filled.first().copied().unwrap_or(0);
        let mut model = Self {
            lead,
            key: date.or(shapes.iter().position(|shape| shape.is_data())).unwrap_or(lead),
            typed: shapes.iter().filter(|shape| shape.is_data()).count(),
            used: filled.last().map_or(0, |last| last + 1),
            filled,
            shapes,
            ..Self::default()
        };
        let clean: Vec<&Row> = regular.into_iter().filter(|row| model.is_clean(row)).collect();
        let keys: Vec<f64> = clean.iter().filter_map(|row| row.number(model.key)).collect();
        model.axis_start = keys.first().copied().filter(|_| keys.len() > 2 && keys.is_sorted());
        model.ruler = spaces.then(|| Ruler::new(text, &clean)).flatten();
        Some(model)
    }

    /// For a table with only text and missing values.
    pub(super) fn untyped(width: usize) -> Self {
        Self { shapes: vec![Shape::Missing; width], used: width, ..Self::default() }
    }

    pub(super) fn width(&self) -> usize {
        self.shapes.len()
    }

    /// Whether the table has one column that is not empty.
    pub(super) fn is_single(&self) -> bool {
        self.used <= self.lead + 1
    }

    /// Whether only one column of values tells data from words, so that a bad value cannot be told
    /// from a header or a unit.
    pub(super) fn has_lone_witness(&self) -> bool {
        self.typed == 1 && self.shapes[self.key] != Shape::Date
    }

    /// The columns that hold dates or values.
    pub(super) fn typed_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.width()).filter(|&i| self.shapes[i].is_data())
    }

    /// How many cells of `row` have the shape of their column.
    pub(super) fn matches(&self, row: &Row) -> usize {
        self.typed_columns().filter(|&i| row.shape(i) == self.shapes[i]).count()
    }

    /// How many cells of `row` are present and have another shape than their column.
    pub(super) fn mismatches(&self, row: &Row) -> usize {
        let differs = |&i: &usize| row.shape(i) != self.shapes[i] && row.shape(i) != Shape::Missing;
        self.typed_columns().filter(differs).count()
    }

    pub(super) fn key_matches(&self, row: &Row) -> bool {
        self.typed > 0 && row.shape(self.key) == self.shapes[self.key]
    }

    pub(super) fn is_dated(&self, row: &Row) -> bool {
        self.key_matches(row) && self.shapes[self.key] == Shape::Date
    }

    /// Whether `row` is a data row beyond doubt.
    pub(super) fn is_clean(&self, row: &Row) -> bool {
        row.len() >= self.used
            && row.cells[..self.lead].iter().all(|cell| cell.is_empty())
            && self.matches(row) > 0
            && self.mismatches(row) == 0
    }

    /// Whether `row` is clean, and has most of its dates and values.
    pub(super) fn is_full(&self, row: &Row) -> bool {
        self.is_clean(row) && 2 * self.matches(row) > self.typed
    }

    /// Whether `row` has a word over every column of dates or values, and no data.
    pub(super) fn is_heading(&self, row: &Row) -> bool {
        !row.has_data() && self.typed_columns().all(|column| row.shape(column) == Shape::Text)
    }

    /// Whether `row` is a sentence that was split at its spaces.
    pub(super) fn is_prose(&self, row: &Row, text: &Text) -> bool {
        text.splitter == Splitter::Spaces
            && row.len() != self.width()
            && row.count(Shape::Text) >= 3
            && self.mismatches(row) >= self.matches(row)
    }
}
