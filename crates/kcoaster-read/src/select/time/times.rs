//! The times of a table once they are read.

use kcoaster::Timeline;

use crate::cell::dates;

pub(crate) struct Times {
    pub timeline: Timeline,
    pub(super) style: Style,
    /// Whether the numbers may be no times at all.
    pub is_axis: bool,
    /// Whether the cells of a grid have only the time of their row.
    pub is_by_row: bool,
    /// The times as they are written, if `timeline` lets them run on past a midnight or a new year
    /// that they do not show.
    pub as_written: Option<Timeline>,
    /// Set if the cells do not settle whether the day or the month comes first.
    pub doubt: Option<Doubt>,
}

/// Dates that can be read in several ways.
pub(crate) struct Doubt {
    /// What was assumed, and the flag that says otherwise.
    pub message: String,
    /// Whether only the chosen reading gives even steps.
    pub is_slight: bool,
    /// Whether another reading sorts the rows differently.
    pub affects_sort: bool,
}

/// How a message writes a time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Date,
    DateWithoutYear,
    Clock,
    /// A number of units of this many seconds.
    Number(f64),
}

impl Times {
    /// These times of rows, repeated for each of the `width` cells of a row.
    pub(crate) fn for_each_of(self, width: usize) -> Self {
        let cells = 0..self.timeline.len() * width;
        let timeline = self.timeline.select(cells.map(|cell| cell / width));
        Self { timeline, is_by_row: true, as_written: None, ..self }
    }

    /// The time of `row` of `timeline`, which is this one or a selection from it, for a message.
    pub(super) fn describe(&self, timeline: &Timeline, row: usize) -> String {
        let time = timeline.time(row).unwrap_or(f64::NAN);
        // A float holds today's seconds to about a microsecond. Dates and clocks come from 64-bit
        // ticks, so their nanoseconds fit; a bare number may be of any size.
        let nanos = || (time * 1e6).round() as i128 * 1000;
        match self.style {
            Style::Date => dates::timestamp(nanos()),
            Style::DateWithoutYear => dates::timestamp(nanos()).split_off("yyyy-".len()),
            Style::Clock => dates::clock(nanos()),
            Style::Number(unit) => short(time / unit),
        }
    }
}

/// `number` without the digits that only arithmetic gave it.
pub(super) fn short(number: f64) -> String {
    format!("{number:.11e}").parse().unwrap_or(number).to_string()
}
