//! Short cuts for long columns. Each gives what the scan would, or leaves the cell to it.

use super::calendar::{Moment, SECONDS_PER_DAY, civil, midnight};
use super::written::Written;
use crate::cell::number::is_digits;
use crate::cell::words::same_bytes;
use crate::options::DateOrder;

const ISO_DATE: usize = "yyyy-mm-dd".len();

/// The last date that was scanned. In a long file the next cell mostly starts with the same one, and
/// then only its clock needs reading.
#[derive(Default)]
pub(crate) struct SameDay {
    /// The text up to the clock, or all of it if there is none. Empty if nothing is remembered.
    date: String,
    has_clock: bool,
    midnight: i64,
}

impl SameDay {
    /// `written` is the scan of `text`.
    pub(crate) fn remember(&mut self, text: &str, written: &Written, order: DateOrder) {
        self.date.clear();
        let end = if written.clock.is_some() { written.clock_start } else { Some(text.len()) };
        if let (Some(end), Some(date)) = (end, written.date(order)) {
            self.date.push_str(&text[..end]);
            self.has_clock = written.clock.is_some();
            self.midnight = midnight(date);
        }
    }

    /// The moment of `text`, if it has the same date or is ISO. The scan would give the same.
    #[inline(always)]
    pub(crate) fn moment(&mut self, text: &str) -> Option<Moment> {
        // A date without a clock is seldom that of the row before, and quicker read than compared.
        if text.len() == ISO_DATE
            && let Some(moment) = iso(text)
        {
            return Some(moment);
        }
        let date = self.date.as_bytes();
        let Some((start, rest)) = text.as_bytes().split_at_checked(date.len()) else {
            return self.iso(text);
        };
        if date.is_empty() || !same_bytes(start, date) {
            return self.iso(text);
        }
        let clock = match self.has_clock {
            false => rest.is_empty().then(Moment::default),
            // After a compact date, digits without a separator count only in certain numbers.
            true if date[date.len() - 1].is_ascii_digit() => {
                let rest = &text[date.len()..];
                Written::only_clock(rest, true)
                    .filter(|_| matches!(rest.len(), 2 | 4 | 6) && is_digits(rest))
            }
            true => match iso_clock(rest) {
                None => Written::only_clock(&text[date.len()..], true),
                clock => clock,
            },
        }?;
        Some(Moment { seconds: self.midnight + clock.seconds, ..clock })
    }

    /// Reads and remembers an ISO date, which is quicker than the scan.
    fn iso(&mut self, text: &str) -> Option<Moment> {
        let moment = iso(text)?;
        self.has_clock = text.len() > ISO_DATE;
        self.date.clear();
        self.date.push_str(&text[..ISO_DATE + usize::from(self.has_clock)]);
        self.midnight = moment.seconds - moment.seconds.rem_euclid(SECONDS_PER_DAY);
        Some(moment)
    }
}

/// Reads `2024-05-01`, alone or with a clock such as ` 03:05` or `T03:05:09.25Z`, which is how
/// most long files have it. Where this has an answer, [`Written`] has the same, more slowly.
#[inline(always)]
pub(super) fn iso(text: &str) -> Option<Moment> {
    let (&[y0, y1, y2, y3, b'-', m0, m1, b'-', d0, d1], rest) =
        text.as_bytes().split_first_chunk()?
    else {
        return None;
    };
    let day = midnight(civil(100 * pair(y0, y1)? + pair(y2, y3)?, pair(m0, m1)?, pair(d0, d1)?)?);
    let clock = match rest {
        [] => Moment::default(),
        [b' ' | b'T', clock @ ..] => iso_clock(clock)?,
        _ => return None,
    };
    Some(Moment { seconds: day + clock.seconds, ..clock })
}

/// Reads `03:05` or `03:05:09.25`, as [`iso`] does after a date.
#[inline(always)]
pub(crate) fn iso_clock(text: &[u8]) -> Option<Moment> {
    let (digits, rest) = match *text {
        [h0, h1, b':', m0, m1] => ([h0, h1, b':', m0, m1, b':', b'0', b'0'], &[][..]),
        _ => text.split_first_chunk().map(|(digits, rest)| (*digits, rest))?,
    };
    // All eight bytes at once. Taking away `00:00:00` leaves each digit's value and 0 for a colon,
    // and adding `OVER` sets the top bit of any byte that is greater than its place allows.
    const OVER: [u8; 8] = [127 - 2, 127 - 9, 127, 127 - 5, 127 - 9, 127, 127 - 5, 127 - 9];
    const TOP_BITS: u64 = u64::from_le_bytes([128; 8]);
    let values = u64::from_le_bytes(digits) ^ u64::from_le_bytes(*b"00:00:00");
    if (values | values.wrapping_add(u64::from_le_bytes(OVER))) & TOP_BITS != 0 {
        return None;
    }
    let [hour, _, _, minute, _, _, second, _] =
        (10 * values + (values >> 8)).to_le_bytes().map(i64::from);
    let nanos = if rest.is_empty() { 0 } else { iso_fraction(rest)? };
    (hour < 24).then_some(Moment { seconds: hour * 3600 + minute * 60 + second, nanos, zone: 0 })
}

/// The nanoseconds in what follows the seconds of a clock in UTC, such as `.25Z`.
fn iso_fraction(text: &[u8]) -> Option<u32> {
    match text.strip_suffix(b"Z").or(text.strip_suffix(b"+00:00")).unwrap_or(text) {
        [] => Some(0),
        [b'.', digits @ ..]
            if (1..=9).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit) =>
        {
            let value = digits.iter().fold(0, |value, digit| 10 * value + u32::from(digit - b'0'));
            Some(value * 10u32.pow(9 - digits.len() as u32))
        }
        _ => None,
    }
}

#[inline]
fn pair(tens: u8, ones: u8) -> Option<u64> {
    let digits = [tens, ones].map(|byte| byte.wrapping_sub(b'0'));
    (digits[0] < 10 && digits[1] < 10).then(|| u64::from(10 * digits[0] + digits[1]))
}
