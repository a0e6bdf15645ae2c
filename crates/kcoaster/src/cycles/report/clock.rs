//! The time of each row as one rising number, by which cycles are timed, weighted and cut.

use crate::cycles::prepare::places::Places;
use crate::error::Result;
use crate::limits::memory;
use crate::time::Timeline;

/// A step that is this near the usual one differs from it by rounding alone.
const ROUNDING: f64 = 1e-9;

/// The *tick* of each row: its time since row 0, in usual steps. Ticks rise strictly.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clock {
    /// The number of rows.
    pub rows: usize,
    /// Empty where the rows have no times or even ones, so that each row is its own tick.
    pub ticks: Vec<f64>,
}

impl Clock {
    /// Rows that have no time, or no later one than the row before, share the step to the next
    /// time evenly. So a logger that stamps ten rows with each second still has ten steps in it.
    pub(crate) fn new(rows: usize, times: Option<&Timeline>) -> Result<Clock> {
        let mut ticks = Vec::new();
        let Some((times, usual)) = times.and_then(|times| Some((times, times.step()?))) else {
            return Ok(Clock { rows, ticks });
        };
        let steps = |from: usize, to: usize| Some(times.elapsed(from, to)? / usual);
        let is_usual = |row| steps(row - 1, row).is_some_and(|it| (it - 1.0).abs() < ROUNDING);
        if times.is_even() || (1..rows).all(is_usual) {
            return Ok(Clock { rows, ticks });
        }
        memory::reserve(&mut ticks, rows)?;
        let mut last = (0..rows).find(|&row| times.has_time(row)).unwrap_or(0);
        ticks.extend((0..=last).map(|row| row as f64));
        let mut step = 1.0;
        for row in last + 1..rows {
            if let Some(steps) = steps(last, row).filter(|&it| it > 0.0 && it.is_finite()) {
                step = steps / (row - last) as f64;
                go_on(&mut ticks, row + 1, step);
                last = row;
            }
        }
        go_on(&mut ticks, rows, step);
        Ok(Clock { rows, ticks })
    }

    pub(crate) fn of_row(&self, row: usize) -> f64 {
        self.ticks.get(row).copied().unwrap_or(row as f64)
    }

    /// The tick of a place in the trace.
    pub(crate) fn of_place(&self, places: &Places, place: f64) -> f64 {
        let at = place as usize;
        let (tick, share) = (self.of_row(places.row(at)), place - at as f64);
        if share == 0.0 { tick } else { tick + share * (self.of_row(places.row(at + 1)) - tick) }
    }
}

/// Adds ticks that are `step` apart, until there are `len`.
fn go_on(ticks: &mut Vec<f64>, len: usize, step: f64) {
    while ticks.len() < len {
        let last = ticks[ticks.len() - 1];
        ticks.push((last + step).max(last.next_up()));
    }
}
