//! Telling a date from other cells, valid or not, and writing the dates of binary formats.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{Time, date};
use jiff::fmt::StdFmtWrite;
use jiff::fmt::temporal::DateTimePrinter;

use super::moment;
use super::number::is_digits;

pub(crate) const NANOS_PER_SECOND: i128 = 1_000_000_000;
pub(crate) const NANOS_PER_DAY: i128 = 86_400 * NANOS_PER_SECOND;

/// Whether `text` starts like a date, a time of day, a month, a quarter or a week.
pub(crate) fn is_date(text: &str) -> bool {
    /// The number of leading digits, the character after them, and the rest.
    fn field(text: &str) -> (usize, Option<char>, &str) {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let mut chars = rest.chars();
        (text.len() - rest.len(), chars.next(), chars.as_str())
    }
    let (first, separator, rest) = field(text);
    let (second, again, tail) = field(rest);
    match (first, separator, second) {
        (1..=2, Some(':'), 2) | (4, Some('Q' | 'M' | 'W' | '年'), 1..=2) | (8, Some('T'), 2..) => {
            true
        }
        (4, Some('-' | '/'), 1..=2) | (1..=2, Some('/' | '-'), 4) if again.is_none() => true,
        (4, Some('-' | ' '), 0) if matches!(again, Some('Q' | 'W' | 'M')) => field(tail).0 > 0,
        (1 | 2 | 4, Some('-' | '/' | '.'), 1..=2) if again == separator => {
            matches!((first, field(tail).0), (4, 1..=2) | (1..=2, 2 | 4))
        }
        _ => {
            text.bytes().any(|byte| byte.is_ascii_digit())
                && !is_digits(text)
                && moment::is_moment(text)
        }
    }
}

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

pub(crate) fn timestamp(nanos: i128) -> String {
    Timestamp(nanos).to_string()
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
