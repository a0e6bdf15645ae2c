//! From the parser's cells to a [`Sheet`]'s.

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};

use crate::cell::moment::Written;
use crate::error::Result;
use crate::format::sheet::{Sheet, Typed};
use crate::job::Job;

const MILLIS_PER_DAY: f64 = 86_400_000.0;
/// The days from the start of each of the two systems of dates to 1970.
const DAYS_FROM_1900: f64 = 25_569.0;
const DAYS_FROM_1904: f64 = 24_107.0;
/// Excel counts a 29 February 1900, which makes each of the days before it one later.
const FALSE_LEAP_DAY: f64 = 60.0;
/// A cell that shows only a clock still holds a date if it has this many days: from 1927 on.
const HIDDEN_DATE: f64 = 10_000.0;
/// The most days from one time of a column to the next, if they are of one kind.
const LONGEST_STEP: f64 = 60.0;

#[derive(Default)]
pub(super) struct Filler {
    pub sheet: Sheet,
    /// For each column, the days of its latest time, and whether that was a clock.
    latest: Vec<Option<(f64, bool)>>,
}

impl Filler {
    /// Adds a cell, whose format `shows_clock` alone, as far as is known.
    pub(super) fn add(
        &mut self,
        (row, column): (usize, usize),
        data: &Data,
        shows_clock: bool,
        job: &Job,
    ) -> Result<()> {
        let typed = match data {
            Data::Empty => return Ok(()),
            Data::Float(x) => Some(Typed::Number(*x)),
            Data::DateTime(serial) => Some(self.time(serial, column, shows_clock)),
            Data::DateTimeIso(text) | Data::DurationIso(text) => iso_time(text),
            _ => None,
        };
        self.sheet.add(row, column, typed.ok_or(data), job)
    }

    /// Where the format does not say, a time is of the kind that it goes on from, or else a clock
    /// if it is under a day. The parser of xls files gives no formats.
    fn time(&mut self, serial: &ExcelDateTime, column: usize, shows_clock: bool) -> Typed {
        let days = serial.as_f64();
        self.latest.resize(self.latest.len().max(column + 1), None);
        let goes_on = |above: &(f64, bool)| days >= 0.0 && (days - above.0).abs() < LONGEST_STEP;
        let above = self.latest[column].filter(goes_on);
        let is_clock = serial.is_duration()
            || shows_clock && days < HIDDEN_DATE
            || above.map_or((0.0..1.0).contains(&days), |above| above.1);
        self.latest[column] = Some((days, is_clock));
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

/// Whether a number format such as `h:mm` shows a time of day and no date.
pub(super) fn shows_clock(format: &str) -> bool {
    // Quotes hold plain text, and brackets a colour or a language.
    let codes = format.split(['"', '[', ']']).step_by(2).collect::<String>().to_lowercase();
    codes.contains(['h', 's']) && !codes.contains(['d', 'y'])
}

/// A date or a duration as OpenDocument stores it.
fn iso_time(text: &str) -> Option<Typed> {
    let written = Written::scan(text)?;
    let millis = i64::try_from(written.any_moment()?.to_nanos() / 1_000_000).ok()?;
    Some(if written.is_clock() { Typed::Clock(millis) } else { Typed::Instant(millis) })
}
