//! The times of a table once they are read.

use kcoaster::Timeline;

use super::builder::Runs;
use super::part::Part;
use crate::cell::Cell;
use crate::note::Note;
use crate::options::{Clock, DateOrder};

pub(crate) struct Times {
    pub timeline: Timeline,
    pub(super) style: Style,
    /// The coarsest part, and the order in which dates were read.
    pub(super) first: Part,
    pub(super) order: DateOrder,
    /// The seconds that the clock of each row is ahead of `timeline`.
    pub(super) zones: Runs,
    /// Whether the cells of a grid have only the time of their row.
    pub is_by_row: bool,
    /// The times as they are written, if `timeline` lets them run on past a midnight, a new year or
    /// a century that they do not show; and the seconds in such a round.
    pub as_written: Option<(Timeline, i64)>,
    /// Set if the cells can be read in several ways.
    pub doubt: Option<Doubt>,
}

/// Times that can be read in several ways.
pub(crate) struct Doubt {
    /// What was assumed, and the flag that says otherwise.
    pub note: Note,
    /// Whether another reading sorts the rows differently.
    pub affects_sort: bool,
}

/// How a message writes a time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Date,
    /// A date without its year, and whether that has a leap day.
    Yearless(bool),
    Clock(Clock),
    /// A number of units of this many seconds.
    Number(f64),
}

impl Times {
    /// Whether the numbers may be no times at all.
    pub(crate) fn is_axis(&self) -> bool {
        self.first == Part::Axis
    }

    /// These times of rows, repeated for each of the `width` cells of a row.
    pub(crate) fn for_each_of(self, width: usize) -> Self {
        let cells = 0..self.timeline.len() * width;
        let timeline = self.timeline.select(cells.map(|cell| cell / width));
        let zones = Runs(self.zones.0.iter().map(|&(row, zone)| (row * width, zone)).collect());
        Self { timeline, zones, is_by_row: true, as_written: None, ..self }
    }

    /// The time of `row` as its own clock shows it.
    pub(super) fn local(&self, row: usize) -> Option<f64> {
        Some(self.timeline.time(row)? + self.zones.at(row) as f64)
    }

    /// The time of `row`, for a message.
    pub(super) fn describe(&self, row: usize) -> String {
        let time = self.local(row).unwrap_or(f64::NAN);
        // A float holds today's seconds to about a microsecond.
        let nanos = i128::from((time * 1e6).round() as i64) * 1000;
        match self.style {
            Style::Date => Cell::Instant(nanos).to_string(),
            Style::Yearless(_) => Cell::Instant(nanos).to_string().split_off("yyyy-".len()),
            Style::Clock(_) => Cell::Clock(nanos).to_string(),
            Style::Number(unit) => short(time / unit),
        }
    }
}

/// `number` without the digits that only arithmetic gave it.
pub(crate) fn short(number: f64) -> String {
    format!("{number:.11e}").parse().unwrap_or(number).to_string()
}
