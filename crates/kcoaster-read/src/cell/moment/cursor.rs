//! Stepping through a cell: its runs of digits, its words, and what may follow a clock.

use super::calendar::in_century;
use super::names::month_number;
use crate::cell::words::is_one_of;

#[derive(Clone, Copy, Default)]
pub(super) struct Digits {
    pub(super) value: u64,
    pub(super) len: usize,
}

impl Digits {
    pub(super) fn year(self) -> Option<u64> {
        match self.len {
            2 => Some(in_century(self.value)),
            4 => Some(self.value),
            _ => None,
        }
    }
}

/// A place in a cell. It is always at the start of a character.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    /// The most digits in a row, which a `u64` holds.
    const MAX_DIGITS: usize = 18;

    pub(super) fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline(always)]
    fn is_at(&self, marks: &[u8]) -> bool {
        // On so few bytes, `contains` spends its time getting to memchr.
        self.peek()
            .is_some_and(|byte| marks.iter().fold(false, |found, &mark| found | (mark == byte)))
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, marks: &[u8]) {
        while self.is_at(marks) {
            self.at += 1;
        }
    }

    #[inline(always)]
    pub(super) fn digits(&mut self) -> Option<Digits> {
        let mut digits = Digits::default();
        while let Some(byte @ b'0'..=b'9') = self.peek() {
            if digits.len == Self::MAX_DIGITS {
                return None;
            }
            digits.value = 10 * digits.value + u64::from(byte - b'0');
            digits.len += 1;
            self.at += 1;
        }
        (digits.len > 0).then_some(digits)
    }

    /// The digits after one of `marks`. If they are not there, the cursor stays.
    #[inline(always)]
    pub(super) fn after(&mut self, marks: &[u8]) -> Option<Digits> {
        self.is_at(marks).then_some(())?;
        let mut ahead = Self { at: self.at + 1, ..*self };
        let digits = ahead.digits()?;
        *self = ahead;
        Some(digits)
    }

    pub(super) fn word(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.at..];
        let len = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
        self.at += len;
        (len > 0).then(|| &rest[..len])
    }

    /// Whether `PM` follows, or `AM`. If neither does, the cursor stays.
    pub(super) fn half_of_day(&mut self) -> Option<bool> {
        self.peek()?;
        let rest = self.text[self.at..].trim_start();
        let starts = |mark: &&str| rest.get(..mark.len()).is_some_and(|it| is_one_of(it, &[mark]));
        let mark = ["am", "a.m.", "pm", "p.m."].into_iter().find(starts)?;
        // `America/Lima` is a zone.
        (!rest[mark.len()..].starts_with(char::is_lowercase)).then_some(())?;
        self.at = self.text.len() - rest.len() + mark.len();
        Some(mark.starts_with('p'))
    }

    /// The seconds that a zone such as `Z`, `+02:00`, `GMT-0500`, `CEST` or `+0000 UTC` is ahead of
    /// UTC; 0 if none follows.
    pub(super) fn zone(&mut self) -> Option<i64> {
        if self.peek().is_none() {
            return Some(0);
        }
        let named = self.zone_name();
        let sign = if self.peek() == Some(b'-') { -1 } else { 1 };
        let Some(first) = self.after(b"+-") else { return Some(named) };
        let minutes = match first.len {
            1 | 2 => 60 * first.value + self.after(b":").map_or(0, |digits| digits.value),
            4 => 60 * (first.value / 100) + first.value % 100,
            _ => return None,
        };
        // The offsets of local mean time have seconds. No program writes those if they are 0.
        let mut ahead = *self;
        let seconds = ahead.after(b":").map(|it| it.value).filter(|it| (1..60).contains(it));
        *self = if seconds.is_some() { ahead } else { *self };
        self.zone_name();
        (minutes <= 24 * 60).then(|| sign * (60 * minutes + seconds.unwrap_or(0)) as i64)
    }

    /// Passes over spaces and the name of a zone, and gives its offset if it is known. Any other
    /// zone shifts the whole column alike, but for the hour that a name such as `AKDT` adds.
    fn zone_name(&mut self) -> i64 {
        self.skip(b" ");
        let mut ahead = *self;
        let Some(word) = ahead.word() else { return 0 };
        // A place, such as `Europe/Berlin`, gives no offset.
        if word.len() > 3 && word.ends_with(char::is_lowercase) && ahead.is_at(b"/") {
            self.at = self.text.len();
        }
        let is_short = word.len() <= 5 && word.bytes().all(|byte| byte.is_ascii_uppercase());
        let hours = match word {
            "PST" => -8,
            "PDT" | "MST" => -7,
            "MDT" | "CST" => -6,
            "CDT" | "EST" => -5,
            "EDT" => -4,
            "Z" | "z" | "UTC" | "Uhr" => 0,
            "BST" | "WEST" | "CET" | "MEZ" => 1,
            "CEST" | "MESZ" | "EET" => 2,
            "EEST" => 3,
            _ if is_short && month_number(word).is_none() => word.ends_with("DT").into(),
            _ => return 0,
        };
        *self = ahead;
        3600 * hours
    }
}
