//! Reading a written date or time, in the ways that publishers and instruments write them.
//!
//! A scan from left to right sets the clock and its zone aside, and keeps what remains of the date
//! as at most three numbers and a named month or period. Their lengths then say which is which:
//!
//! | Text | Numbers | Named | Clock |
//! |---|---|---|---|
//! | `Wed, 1 May 2024 3:05 PM` | 1, 2024 | May | 15:05 |
//! | `2024-Q2` | 2024 | quarter 2 | |
//! | `20240501:0300` | 2024, 05, 01 | | 03:00 |
//! | `01/05/24` | 01, 05, 24 | | |
//!
//! Only the last needs a [`DateOrder`](crate::DateOrder), which no cell can settle alone.

mod calendar;
mod cursor;
mod names;
mod quick;
#[cfg(test)]
mod tests;
mod written;

pub(crate) use calendar::{
    ANY_YEAR, Moment, SECONDS_PER_DAY, civil, in_century, midnight, ordinal, short_date,
};
pub(crate) use quick::{SameDay, iso_clock};
pub(crate) use written::Written;

use super::number::is_digits;

/// Whether `text` is a date or a time, or starts in the form of one, as `2023-02-30 noon` does.
pub(crate) fn is_date(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
        && !is_digits(text)
        && (text.starts_with(|c: char| c.is_ascii_digit()) && Written::start(text).0.has_form()
            || Written::scan(text).is_some())
}

/// Reads a time of day that stands alone, where `13.05.09` and `13 - 14` are ones too.
#[inline(always)]
pub(crate) fn clock(text: &str) -> Option<Moment> {
    if let Some(clock) = iso_clock(text.as_bytes()) {
        return Some(clock);
    }
    let hours =
        text.split_once(['-', '–']).filter(|it| is_digits(it.0.trim()) && !it.1.contains('-'));
    // The first is quicker, and the second also takes any span.
    Written::only_clock(hours.map_or(text, |it| it.0.trim()), false)
        .or_else(|| Written::scan(text).filter(Written::is_clock)?.clock)
}

/// The month, from 1, that starts the part of a year which `text` names: `May`, `Q2` or `M05`.
/// Three months by their initials, such as `DJF`, count as the middle one.
pub(crate) fn first_month(text: &str) -> Option<u64> {
    if let Some(at) = "DJFMAMJJASONDJ".find(text).filter(|_| text.len() == 3) {
        return Some(at as u64 + 1);
    }
    let (written, is_whole) = Written::start(text);
    written.first_month().filter(|_| is_whole)
}
