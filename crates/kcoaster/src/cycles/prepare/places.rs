//! From places in the trace to the rows and the times of the signal.
//!
//! A *position* counts the values of the trace, which has no missing or wild ones. A *place* is a
//! position that need not be whole.

use std::ops::RangeInclusive;

use super::wild::Tame;
use crate::cycles::hints::{MinAmplitude, Period};
use crate::cycles::math::{mean_of, median};
use crate::cycles::signal::Signal;
use crate::series::rows::Rows;

/// The size of a position is the median over about this many stretches.
const STRETCHES: usize = 255;
/// A swing that is short of the least amplitude by this share has it: 0.3 - 0.1 is below 0.2.
const ROUNDING: f64 = 1e-12;

/// The distance between two places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub rows: f64,
    /// In the unit of the timeline, if both places have a time.
    pub time: Option<f64>,
}

impl Span {
    /// The mean of spans, if there are any. That of the times leaves out the spans that have none.
    pub fn mean(spans: impl Iterator<Item = Span> + Clone) -> Option<Span> {
        let rows = mean_of(spans.clone().map(|span| span.rows))?;
        Some(Span { rows, time: mean_of(spans.filter_map(|span| span.time)) })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Places<'a> {
    pub signal: &'a Signal<'a>,
    kept: &'a Rows,
    /// The positions whose [size is not their value](Tame::tempered).
    pub tempered: &'a [usize],
    /// The first row that has a time.
    origin: Option<usize>,
    /// The usual step of the timeline.
    step: Option<f64>,
}

impl<'a> Places<'a> {
    pub fn new(signal: &'a Signal<'a>, tame: &'a Tame) -> Places<'a> {
        let origin = signal.times.and_then(|it| (0..it.len()).find(|&row| it.has_time(row)));
        let step = signal.times.and_then(|times| times.step());
        Places { signal, kept: &tame.kept, tempered: &tame.tempered, origin, step }
    }

    /// The position in the signal's word.
    pub fn in_word(&self, at: usize) -> usize {
        self.kept.row_of(at)
    }

    pub fn row(&self, at: usize) -> usize {
        self.signal.row_of(self.in_word(at))
    }

    /// Whether the positions are the rows, and there are no times to say more.
    pub fn are_even(&self) -> bool {
        self.step.is_none() && self.signal.rows.is_none_or(|rows| rows.missing() == 0)
    }

    /// The value in the units of the series, up to a constant.
    pub fn size(&self, at: usize) -> f64 {
        self.signal.size(self.in_word(at))
    }

    pub fn value(&self, at: usize) -> f64 {
        self.signal.value(self.in_word(at))
    }

    /// The time between two rows.
    pub fn elapsed(&self, from: usize, to: usize) -> Option<f64> {
        self.signal.times?.elapsed(from, to)
    }

    /// The usual steps between two positions: of time where both have one, and else of rows.
    pub fn steps(&self, from: usize, to: usize) -> f64 {
        let (from, to) = (self.row(from), self.row(to));
        let in_time = self.elapsed(from, to).zip(self.step).map(|(time, step)| time.abs() / step);
        in_time.unwrap_or((to - from) as f64)
    }

    /// The bounds of a period in positions of a trace of `len` values. A year of working days has
    /// fewer rows than days, so the size of a position is that in a typical stretch of a period.
    pub fn in_positions(&self, period: Period, len: usize) -> RangeInclusive<f64> {
        let times = self.signal.times.filter(|_| period.is_time);
        let step = times.and_then(|times| Some(times.step()? * times.unit()?.seconds()));
        let step = step.unwrap_or(1.0);
        let stretch = ((period.low / step) as usize).min(len / 2).max(1);
        let size = |at: usize| match times {
            Some(_) => self.steps(at, at + stretch) * step,
            None => (self.row(at + stretch) - self.row(at)) as f64,
        };
        let starts = (0..len.saturating_sub(stretch)).step_by(len / STRETCHES + 1);
        let position = median(starts.map(size)).map_or(step, |size| size / stretch as f64);
        period.low / position..=period.high / position
    }

    /// Whether the swing from one position to another has the least amplitude.
    pub fn counts(&self, least: MinAmplitude, from: usize, to: usize) -> bool {
        let least = if least.is_share { least.least * self.value(from) } else { least.least };
        (self.size(to) - self.size(from)).abs() >= least * (1.0 - ROUNDING)
    }

    pub fn span(&self, from: f64, to: f64) -> Span {
        let ((start, before), (end, after)) = (self.split(from), self.split(to));
        let time = || Some(self.elapsed(start, end)? + after.time? - before.time?);
        Span { rows: end as f64 - start as f64 + after.rows - before.rows, time: time() }
    }

    /// The distance of a place from row 0, and in time from the first row that has one.
    pub fn locate(&self, place: f64) -> Span {
        let (row, rest) = self.split(place);
        let time = || Some(self.elapsed(self.origin?, row)? + rest.time?);
        Span { rows: row as f64 + rest.rows, time: time() }
    }

    /// The row at or before a place, and the distance from that row to the place.
    fn split(&self, place: f64) -> (usize, Span) {
        let at = place as usize;
        let (row, share) = (self.row(at), place - at as f64);
        if share == 0.0 {
            return (row, Span { rows: 0.0, time: Some(0.0) });
        }
        let next = self.row(at + 1);
        let time = self.elapsed(row, next).map(|time| share * time);
        (row, Span { rows: share * (next - row) as f64, time })
    }
}
