//! A column that has been read: its values, where they stood, and the labels of the rows.

pub(crate) mod builder;
pub(crate) mod decimal_mark;
mod instants;
pub(crate) mod labels;
mod magnitude;
pub(crate) mod pick;
pub(crate) mod ranks;
mod rounded;
pub(crate) mod screen;
mod spellings;
pub(crate) mod store;

use std::sync::Arc;

use kcoaster::{Rows, Timeline, Word};
use labels::Labels;
use store::{Element, Store, Values};

use crate::cell::value::Value;
use crate::error::{count, quote};
use crate::job::Job;
use crate::with_values;

/// What the [`Values`] of a series stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Themselves.
    Numbers,
    /// Characters, as code points.
    Letters,
    /// Places in [`Options::order`](crate::Options::order), from 0.
    Ordered,
    /// Points in time, as a count of nanoseconds, or of a longer tick, since 1970.
    Times,
}

/// One column, or the part of it that a group has.
///
/// A *position* counts the values that are present and a *row* counts the rows of the series,
/// missing ones included; both start at 0. An *index* is the data row in the file. It is the same
/// as the row unless the options filter, group or sort.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) name: Option<String>,
    pub(crate) store: Store,
    pub(crate) kind: Kind,
    pub(crate) order: Vec<String>,
    /// Whether these are letters that are all digits.
    pub(crate) digits: bool,
    /// If the values are times, the nanoseconds that they count in. Otherwise 1.
    pub(crate) tick: i64,
    pub(crate) rows: Rows,
    /// For each row that was read. All the series of a table share them, and the `indices`.
    pub(crate) labels: Option<Arc<Labels>>,
    /// The index of each row that was read, unless that is its place among them.
    pub(crate) indices: Option<Arc<Vec<usize>>>,
    /// Which row that was read each row is, unless the series has them all in order.
    pub(crate) read_rows: Option<Arc<Vec<u32>>>,
    pub(crate) group: Vec<(String, String)>,
    pub(crate) timeline: Option<Arc<Timeline>>,
    pub(crate) has_times: bool,
    pub(crate) rate: Option<f64>,
}

impl Series {
    /// A series of numbers with no name and no labels.
    /// `gaps` has, for each missing row, the number of values before it.
    pub(crate) fn new(store: Store, gaps: Vec<usize>) -> Self {
        let present = with_values!(store.values(), |slice| slice.len());
        Self {
            name: None,
            store,
            kind: Kind::Numbers,
            order: Vec::new(),
            digits: false,
            tick: 1,
            rows: Rows::from_gaps(present, gaps),
            labels: None,
            indices: None,
            read_rows: None,
            group: Vec::new(),
            timeline: None,
            has_times: false,
            rate: None,
        }
    }

    /// The column's name, if the file gives one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The values that are present.
    pub fn values(&self) -> Values<'_> {
        self.store.values()
    }

    fn word(&self) -> Word<'_> {
        with_values!(self.values(), |values| Word::from(values))
    }

    /// What the values stand for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of values that are present.
    pub fn len(&self) -> usize {
        with_values!(self.values(), |slice| slice.len())
    }

    /// Whether no value is present.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of data rows, missing ones included.
    pub fn rows(&self) -> usize {
        self.len() + self.missing()
    }

    /// The number of rows whose value is missing.
    pub fn missing(&self) -> usize {
        self.rows.missing()
    }

    /// Which rows have a value.
    pub fn row_map(&self) -> &Rows {
        &self.rows
    }

    /// The row of the value at `position`, in time logarithmic in the number of gaps.
    #[inline]
    pub fn row_of(&self, position: usize) -> usize {
        self.rows.row_of(position)
    }

    /// The position of the value in `row`; `None` if it is missing or past the end.
    pub fn position_of(&self, row: usize) -> Option<usize> {
        self.rows.position_of(row)
    }

    /// The value at `position`, for printing.
    ///
    /// # Panics
    ///
    /// If `position` is not below [`len`](Self::len).
    #[inline]
    pub fn value(&self, position: usize) -> Value<'_> {
        match (self.values(), self.kind) {
            (Values::U32(codes), Kind::Ordered) => {
                Value::Label(&self.order[codes[position] as usize])
            }
            (Values::U32(codes), Kind::Letters) => {
                let letter = char::from_u32(codes[position]).unwrap_or_default();
                match letter.to_digit(10) {
                    Some(digit) if self.digits => Value::Integer(digit.into()),
                    _ => Value::Letter(letter),
                }
            }
            (Values::I64(ticks), Kind::Times) => {
                Value::Time(i128::from(ticks[position]) * i128::from(self.tick))
            }
            (values, _) => with_values!(values, |slice| slice[position].value()),
        }
    }

    /// The height at which to draw the value at `position`: the number, or else its code.
    ///
    /// # Panics
    ///
    /// If `position` is not below [`len`](Self::len).
    pub fn height(&self, position: usize) -> f64 {
        match (self.value(position).to_f64(), self.values()) {
            (None, Values::U32(codes)) => codes[position].into(),
            (None, Values::I64(ticks)) => ticks[position] as f64,
            (number, _) => number.unwrap_or_default(),
        }
    }

    /// Whether the rows have labels.
    pub fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    /// The name of the label column, if there is one and the file names it.
    pub fn label_name(&self) -> Option<&str> {
        self.labels.as_ref()?.name.as_deref()
    }

    /// The date or label of `row`. It is the user's own text and is not escaped.
    pub fn label(&self, row: usize) -> Option<&str> {
        self.labels.as_ref()?.get(self.read_row(row)?)
    }

    /// The data row in the file that `row` came from. In a grid, it counts the cells instead.
    ///
    /// # Panics
    ///
    /// May panic if `row` is not below [`rows`](Self::rows).
    #[inline]
    pub fn index(&self, row: usize) -> usize {
        let row = self.read_row(row).expect("a row of the series");
        self.indices.as_ref().map_or(row, |indices| indices[row])
    }

    /// The [`index`](Self::index) of the value at `position`.
    #[inline]
    pub fn index_of(&self, position: usize) -> usize {
        self.index(self.row_of(position))
    }

    /// With [`Options::by`](crate::Options::by), the name of each such column and this group's
    /// text in it. It is the user's own text and is not escaped.
    pub fn group(&self) -> &[(String, String)] {
        &self.group
    }

    /// The times of the rows, if they have any and the options ask for them. They run on where the
    /// clock was changed for summer time, and with [`timed`](crate::Options::timed) never go back.
    pub fn timeline(&self) -> Option<&Timeline> {
        self.timeline.as_deref()
    }

    /// Whether the rows have times, kept or not. If so, [`Options::from`](crate::Options::from) takes
    /// a time, or an index after `index:`.
    pub fn has_times(&self) -> bool {
        self.has_times
    }

    /// The rows in a second: [`Options::rate`](crate::Options::rate), or else the rate that the file
    /// states, unless its rows have times that say more. The settings of a text table are searched
    /// for one only if the options ask for times.
    pub fn rate(&self) -> Option<f64> {
        self.rate
    }

    #[inline]
    fn read_row(&self, row: usize) -> Option<usize> {
        self.read_rows.as_ref().map_or(Some(row), |rows| Some(*rows.get(row)? as usize))
    }
}

/// Notes how many values are missing in `parts`, which are the series of one column.
pub(crate) fn note_missing(parts: &[Series], job: &Job) {
    let missing = parts.iter().map(Series::missing).sum();
    let mut text = format!("left out {}", count(missing, "missing value"));
    if let Some(name) = parts[0].name().filter(|_| job.options.columns.len() > 1) {
        text += &format!(" of {}", quote(name));
    }
    match missing {
        0 => {}
        _ if parts.iter().all(Series::is_empty) => job.warn(text + ", which is all of them"),
        _ => job.note(text),
    }
}
