//! Each table of an answer, described once as named and typed columns.
//!
//! The command, Python and the page walk over these, a row at a time or a column at a time. A new
//! field is a member of its struct and a line here. It goes last, since the order is that of the
//! released CSV.

use super::answer::{Cycle, Cycles, Episode, Extreme};
use super::flags::Flags;
use super::rate::Rate;
use crate::cycles::math::mean_of;

/// One column of a table whose rows are `T`s.
#[derive(Debug)]
pub struct Column<T> {
    /// Its name in every format.
    pub name: &'static str,
    /// Its type, and the way to read it.
    pub cell: Cell<T>,
    /// Whether only a flat table needs it. A nested answer, such as JSON, tells it elsewhere.
    pub is_flat_only: bool,
}

/// The type of a column, with the function that reads it. A front end supplies what the library
/// does not know: how the input numbers and labels its rows, and how it spells a value.
#[derive(Debug)]
pub enum Cell<T> {
    /// A row of the signal, to be shown as its index in the input.
    Index(fn(&T) -> usize),
    /// A row, to be shown as its label. `peak_label` has the row of the column `peak`, and `label`
    /// that of `index`.
    Label(fn(&T) -> usize),
    /// A row, to be shown as its value. It is named likewise.
    Value(fn(&T) -> usize),
    /// A place between the rows, which belongs to the row in the column `index`: that row, and the
    /// place.
    Place(fn(&T) -> (usize, f64)),
    /// A whole number.
    Count(fn(&T) -> usize),
    /// A whole number that may be lacking.
    SomeCount(fn(&T) -> Option<usize>),
    /// A measurement.
    Number(fn(&T) -> Option<f64>),
    /// A measurement of at most 1, for which two decimals are enough where room is short.
    Share(fn(&T) -> Option<f64>),
    /// A length of time, in the unit of the timeline.
    Duration(fn(&T) -> Option<f64>),
    /// A time in that unit, from the first row that has one.
    Instant(fn(&T) -> Option<f64>),
    /// The name of that unit.
    TimeUnit,
    /// Yes or no.
    Truth(fn(&T) -> bool),
    /// Text.
    Text(fn(&T) -> Option<&str>),
    /// The reasons to doubt a cycle.
    Flags(fn(&T) -> Flags),
}

const fn column<T>(name: &'static str, cell: Cell<T>) -> Column<T> {
    Column { name, cell, is_flat_only: false }
}

const fn flat<T>(name: &'static str, cell: Cell<T>) -> Column<T> {
    Column { name, cell, is_flat_only: true }
}

/// A row for each of [`Cycles::cycles`].
pub const CYCLES: &[Column<Cycle>] = &[
    column("start", Cell::Index(|it| it.start)),
    column("start_label", Cell::Label(|it| it.start)),
    flat("start_value", Cell::Value(|it| it.start)),
    column("peak", Cell::Index(|it| it.peak)),
    column("peak_label", Cell::Label(|it| it.peak)),
    flat("peak_value", Cell::Value(|it| it.peak)),
    column("end", Cell::Index(|it| it.end)),
    column("end_label", Cell::Label(|it| it.end)),
    flat("end_value", Cell::Value(|it| it.end)),
    column("amplitude", Cell::Number(|it| Some(it.amplitude))),
    column("rise", Cell::Count(|it| it.rise)),
    column("fall", Cell::Count(|it| it.fall)),
    column("duration", Cell::Count(|it| it.duration)),
    column("rise_time", Cell::Duration(|it| it.rise_time)),
    column("fall_time", Cell::Duration(|it| it.fall_time)),
    column("duration_time", Cell::Duration(|it| it.duration_time)),
    flat("time_unit", Cell::TimeUnit),
    column("provisional", Cell::Truth(|it| it.provisional)),
    column("episode", Cell::Count(|it| it.episode)),
    column("interval", Cell::SomeCount(|it| it.interval)),
    column("interval_time", Cell::Duration(|it| it.interval_time)),
    column("likeness", Cell::Share(|it| it.likeness)),
    column("flags", Cell::Flags(|it| it.flags)),
    column("clean", Cell::Truth(|it| it.clean)),
    column("duty", Cell::Share(|it| Some(it.duty))),
    column("mean", Cell::Number(|it| it.mean)),
];

/// A row for each of [`Cycles::extremes`].
pub const TURNS: &[Column<Extreme>] = &[
    flat("kind", Cell::Text(|it| Some(it.kind.name()))),
    column("index", Cell::Index(|it| it.index)),
    column("label", Cell::Label(|it| it.index)),
    column("value", Cell::Value(|it| it.index)),
    column("turn_index", Cell::Index(|it| it.turn_index)),
    column("provisional", Cell::Truth(|it| it.provisional)),
    column("episode", Cell::Count(|it| it.episode)),
    column("interval", Cell::SomeCount(|it| it.interval)),
    column("interval_time", Cell::Duration(|it| it.interval_time)),
    column("fine_index", Cell::Place(|it| (it.index, it.fine_index))),
    column("fine_time", Cell::Instant(|it| it.fine_time)),
    flat("time_unit", Cell::TimeUnit),
    column("clean", Cell::Truth(|it| it.clean)),
];

/// A row for each of [`Cycles::episodes`], with its number.
pub const EPISODES: &[Column<(usize, Episode)>] = &[
    flat("episode", Cell::Count(|it| it.0)),
    column("start", Cell::Index(|it| it.1.start)),
    column("start_label", Cell::Label(|it| it.1.start)),
    column("end", Cell::Index(|it| it.1.end)),
    column("end_label", Cell::Label(|it| it.1.end)),
    column("peaks", Cell::Count(|it| it.1.peaks)),
    column("period", Cell::Number(|it| it.1.period)),
    column("amplitude", Cell::Number(|it| it.1.amplitude)),
    column("period_time", Cell::Duration(|it| it.1.period_time)),
    flat("time_unit", Cell::TimeUnit),
];

/// A row for each of [`mean_cycle_rows`].
pub const MEAN_CYCLE: &[Column<(usize, f64, f64)>] = &[
    column("phase", Cell::Count(|it| it.0)),
    column("mean", Cell::Number(|it| Some(it.1))),
    column("deviation", Cell::Number(|it| Some(it.2))),
];

/// Each percent of the [mean cycle](Cycles::mean_cycle), with the mean and the deviation there.
pub fn mean_cycle_rows(found: &Cycles) -> impl Iterator<Item = (usize, f64, f64)> {
    let phases = found.mean_cycle.iter().flat_map(|it| it.mean.iter().zip(&it.deviation));
    phases.enumerate().map(|(percent, (&mean, &deviation))| (percent, mean, deviation))
}

/// The number of a cycle, and a phase in it.
type Phase = (usize, f64);

/// A row for each of [`Cycles::phases`], with its number.
pub const ROWS: &[Column<(usize, Option<Phase>)>] = &[
    column("index", Cell::Index(|it| it.0)),
    column("label", Cell::Label(|it| it.0)),
    column("value", Cell::Value(|it| it.0)),
    column("cycle", Cell::SomeCount(|it| Some(it.1?.0))),
    column("phase", Cell::Number(|it| Some(it.1?.1))),
];

/// One row for a series.
pub const SUMMARY: &[Column<Summary>] = &[
    column("n", Cell::Count(|it| it.n)),
    column("peaks", Cell::Count(|it| it.peaks)),
    column("cycles", Cell::Count(|it| it.cycles)),
    column("episodes", Cell::Count(|it| it.episodes)),
    column("period", Cell::Number(|it| it.period)),
    column("period_time", Cell::Duration(|it| it.period_time)),
    column("time_unit", Cell::TimeUnit),
    column("rate", Cell::Number(|it| Some(it.rate?.cycles))),
    column("rate_unit", Cell::Text(|it| Some(it.rate?.unit_name()))),
    column("amplitude", Cell::Number(|it| it.amplitude)),
    column("flagged", Cell::Count(|it| it.flagged)),
    column("score", Cell::Number(|it| it.score)),
    column("cautions", Cell::Text(|it| Some(&it.cautions))),
    column("reason", Cell::Text(|it| it.reason.as_deref())),
];

/// The row of [`SUMMARY`].
#[derive(Clone, Debug)]
pub struct Summary {
    n: usize,
    peaks: usize,
    cycles: usize,
    episodes: usize,
    period: Option<f64>,
    period_time: Option<f64>,
    rate: Option<Rate>,
    amplitude: Option<f64>,
    flagged: usize,
    score: Option<f64>,
    /// Their names, with a space between each two.
    pub cautions: String,
    /// Why there are no cycles.
    pub reason: Option<String>,
}

impl Summary {
    /// That of `n` rows, with a front end's names for the cautions and its words for the reason.
    pub fn new(found: &Cycles, n: usize, cautions: &[&str], reason: Option<String>) -> Summary {
        Summary {
            n,
            peaks: found.events(),
            cycles: found.cycles.len(),
            episodes: found.episodes.len(),
            period: found.period,
            period_time: found.period_time,
            rate: found.rate,
            amplitude: mean_of(found.cycles.iter().map(|cycle| cycle.amplitude)),
            flagged: found.cycles.iter().filter(|cycle| !cycle.flags.is_empty()).count(),
            score: found.evidence.map(|evidence| evidence.score),
            cautions: cautions.join(" "),
            reason,
        }
    }
}
