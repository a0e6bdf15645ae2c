//! A sheet: its typed cells, and an outline of it as tab-separated text.
//!
//! Titles, headers, units and totals are found in the outline, by the rules for a text table.
//! Values and times are then taken from the typed cells, which a cell's place in the outline finds.

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};

use crate::cell::Cell;
use crate::cell::moment::Written;
use crate::cell::number::EXACT;
use crate::error::{Error, Result};
use crate::job::Job;

const MILLIS_PER_DAY: f64 = 86_400_000.0;
/// The days from the start of each of the two systems of dates to 1970.
const DAYS_FROM_1900: f64 = 25_569.0;
const DAYS_FROM_1904: f64 = 24_107.0;
/// Excel counts a 29 February 1900, which makes each of the days before it one later.
const FALSE_LEAP_DAY: f64 = 60.0;

/// A [`Cell`] in a third of the room. Times are in milliseconds.
#[derive(Clone, Copy)]
enum Typed {
    Number(f64),
    Instant(i64),
    Clock(i64),
}

impl Typed {
    fn cell(self) -> Cell<'static> {
        match self {
            Self::Number(x) if x.fract() == 0.0 && x.abs() <= EXACT => Cell::Integer(x as i128),
            Self::Number(x) => Cell::F64(x),
            Self::Instant(millis) => Cell::Instant(i128::from(millis) * 1_000_000),
            Self::Clock(millis) => Cell::Clock(i128::from(millis) * 1_000_000),
        }
    }
}

#[derive(Default)]
pub(crate) struct Sheet {
    pub text: String,
    pub width: usize,
    /// Each with its offset in `text`.
    typed: Vec<(usize, Typed)>,
    /// Whether any cell is a value, and so whether this may be the sheet that is meant.
    pub(super) has_values: bool,
    /// The position of the latest cell, and for each column whether its latest time was a clock.
    last: Option<(usize, usize)>,
    had_clock: Vec<Option<bool>>,
}

impl Sheet {
    /// The cell that `part` of the outline stands for.
    pub(crate) fn cell<'c>(&self, part: &'c str) -> Cell<'c> {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let found = self.typed.binary_search_by_key(&offset, |typed| typed.0);
        found.map_or(Cell::Text(part), |at| self.typed[at].1.cell())
    }

    /// Adds a cell. Cells come row by row, from left to right.
    pub(super) fn add(&mut self, row: usize, column: usize, data: &Data, job: &Job) -> Result<()> {
        let typed = match data {
            Data::Empty => return Ok(()),
            Data::Float(x) => Some(Typed::Number(*x)),
            Data::DateTime(serial) => Some(self.time(serial, column)),
            Data::DateTimeIso(text) | Data::DurationIso(text) => iso_time(text),
            _ => None,
        };
        let text = match typed {
            Some(typed) => typed.cell().to_string(),
            None => data.to_string().replace(['\t', '\n', '\r'], " "),
        };
        if self.last >= Some((row, column)) {
            return Err(Error::invalid("the cells of the sheet are out of order"));
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or_default();
        let tabs = if row == last_row { column - last_column } else { column };
        job.budget.reserve_str(&mut self.text, row - last_row + tabs + 2 * text.len() + 2)?;
        self.text.extend(std::iter::repeat_n('\n', row - last_row));
        self.text.extend(std::iter::repeat_n('\t', tabs));
        if let Some(typed) = typed {
            job.budget.push(&mut self.typed, (self.text.len(), typed))?;
        }
        if text.contains('"') {
            self.text.extend(["\"", &text.replace('"', "\"\""), "\""]);
        } else {
            self.text.push_str(&text);
        }
        self.width = self.width.max(column + 1);
        self.has_values =
            self.has_values || job.lexicon.shape(text.trim()) == job.lexicon.wanted_shape();
        Ok(())
    }

    /// A count of days near 0 is a clock or a date, and then the same as the time above it.
    fn time(&mut self, serial: &ExcelDateTime, column: usize) -> Typed {
        let days = serial.as_f64();
        self.had_clock.resize(self.had_clock.len().max(column + 1), None);
        let above = self.had_clock[column].filter(|_| (0.0..FALSE_LEAP_DAY).contains(&days));
        let is_clock = serial.is_duration() || above.unwrap_or((0.0..1.0).contains(&days));
        self.had_clock[column] = Some(is_clock);
        let millis = |days: f64| (days * MILLIS_PER_DAY).round() as i64;
        match days {
            _ if is_clock => Typed::Clock(millis(days)),
            _ if *serial == ExcelDateTime::new(days, ExcelDateTimeType::DateTime, true) => {
                Typed::Instant(millis(days - DAYS_FROM_1904))
            }
            1.0..FALSE_LEAP_DAY => Typed::Instant(millis(days + 1.0 - DAYS_FROM_1900)),
            _ => Typed::Instant(millis(days - DAYS_FROM_1900)),
        }
    }
}

/// A date or a duration as OpenDocument stores it.
fn iso_time(text: &str) -> Option<Typed> {
    let written = Written::scan(text)?;
    let millis = i64::try_from(written.any_moment()?.to_nanos() / 1_000_000).ok()?;
    Some(if written.is_clock() { Typed::Clock(millis) } else { Typed::Instant(millis) })
}
