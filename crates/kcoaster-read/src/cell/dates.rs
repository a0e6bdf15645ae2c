//! Telling a date from other cells, valid or not, and writing the dates of binary formats.

use jiff::SignedDuration;
use jiff::civil::{DateTime, date};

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

/// Nanoseconds since 1970 as `2024-01-31`, with the time unless it is midnight.
pub(crate) fn timestamp(nanos: i128) -> String {
    let moment = || -> Option<DateTime> {
        let seconds = i64::try_from(nanos.div_euclid(NANOS_PER_DAY) * 86_400).ok()?;
        date(1970, 1, 1).at(0, 0, 0, 0).checked_add(SignedDuration::from_secs(seconds)).ok()
    };
    match (moment(), nanos.rem_euclid(NANOS_PER_DAY)) {
        (Some(day), 0) => day.date().to_string(),
        (Some(day), time) => format!("{} {}", day.date(), clock(time)),
        (None, _) => format!("{nanos} ns from 1970"),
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
