//! Writing dates and clocks.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{Time, date};
use jiff::fmt::StdFmtWrite;
use jiff::fmt::temporal::DateTimePrinter;

pub(crate) const NANOS_PER_SECOND: i128 = 1_000_000_000;
pub(crate) const NANOS_PER_DAY: i128 = 86_400 * NANOS_PER_SECOND;

/// Displays nanoseconds since 1970 as `2024-01-31`, with the time unless it is midnight.
pub(crate) struct Timestamp(pub i128);

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nanos = self.0;
        let moment = SignedDuration::try_from_nanos_i128(nanos)
            .and_then(|since| date(1970, 1, 1).at(0, 0, 0, 0).checked_add(since).ok());
        match moment {
            Some(moment) if moment.time() == Time::midnight() => moment.date().fmt(f),
            Some(moment) => {
                let printer = DateTimePrinter::new().separator(b' ');
                printer.print_datetime(&moment, StdFmtWrite(f)).map_err(|_| fmt::Error)
            }
            None => write!(f, "{nanos} ns from 1970"),
        }
    }
}

/// Nanoseconds as `13:05:00`, with a fraction of a second if there is one.
pub(crate) fn clock(nanos: i128) -> String {
    let sign = if nanos < 0 { "-" } else { "" };
    let (seconds, fraction) = (nanos.abs() / NANOS_PER_SECOND, nanos.abs() % NANOS_PER_SECOND);
    let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
    let fraction = format!(".{fraction:09}");
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{sign}{hours:02}:{minutes:02}:{:02}{fraction}", seconds % 60)
}
