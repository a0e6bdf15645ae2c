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
//! Only the last needs a [`DateOrder`], which no cell can settle alone. jiff does the calendar.

use jiff::civil::{Date, ISOWeekDate, Weekday, date};

use super::number::is_digits;
use super::same_bytes;
use crate::options::DateOrder;

pub(crate) const SECONDS_PER_DAY: i64 = 86_400;
const EPOCH: Date = date(1970, 1, 1);
/// A year of two digits lies in the hundred years from this one.
const CENTURY_START: u64 = 1940;
/// The year of a date that has none. It has a 29 February.
pub(crate) const ANY_YEAR: u64 = 2000;
/// The years that a run of digits such as `20240501` may start with.
const COMPACT_YEARS: std::ops::RangeInclusive<u64> = 1500..=2299;

/// A point in time, or a time of day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    /// Since 1970 in UTC, which a time without a zone is taken to be in; or since midnight.
    pub seconds: i64,
    pub nanos: u32,
}

/// What the scan of a cell found.
#[derive(Clone, Copy, Default)]
pub(crate) struct Written {
    numbers: [Digits; 3],
    count: usize,
    named: Option<Named>,
    /// What follows the first number.
    separator: u8,
    clock: Option<Moment>,
    /// Where the clock starts, if a whole date comes before it.
    clock_start: Option<usize>,
}

#[derive(Clone, Copy, Default)]
struct Digits {
    value: u64,
    len: usize,
}

/// A part of a year that a word or a letter names.
#[derive(Clone, Copy, PartialEq)]
enum Named {
    Month(u64),
    /// A quarter or a half, by its first month, or a month written as `M01`.
    Period(u64),
    Week(u64),
}

impl Written {
    /// `None` if `text` has anything that no date or time has.
    pub(crate) fn scan(text: &str) -> Option<Self> {
        Self::scan_one(text).or_else(|| {
            // A span, such as `00:00 - 00:15`, stands for its start.
            let (start, end) = text.split_once(" - ")?;
            Self::scan_one(end)?;
            Some(Self { clock_start: None, ..Self::scan_one(start)? })
        })
    }

    fn scan_one(text: &str) -> Option<Self> {
        let mut written = Self::default();
        let mut cursor = Cursor { text, at: 0 };
        loop {
            cursor.skip(b" ,./-_':");
            match cursor.peek() {
                None => return Some(written),
                // The name of a zone, after its offset.
                Some(b'[' | b'(') if written.clock.is_some() => return Some(written),
                Some(b'0'..=b'9') => written.take_number(&mut cursor)?,
                Some(_) => written.take_word(&mut cursor)?,
            }
        }
    }

    fn take_number(&mut self, cursor: &mut Cursor) -> Option<()> {
        let start = cursor.at;
        let digits = cursor.digits()?;
        let is_first = self.count == 0 && self.named.is_none();
        let has_colon =
            cursor.peek() == Some(b':') && (digits.len <= 2 || is_first && digits.len <= 3);
        if has_colon || self.has_whole_date() {
            cursor.at = start;
            self.clock_start = self.has_whole_date().then_some(start);
            return self.take_clock(cursor);
        }
        if is_first && digits.len >= 6 {
            // What follows the date in the same run of digits is the clock.
            cursor.at = start + self.take_compact(digits)?;
            return Some(());
        }
        if is_first {
            self.separator = cursor.peek().unwrap_or_default();
        }
        self.push(digits)
    }

    /// Splits `yyyymm`, `yyyyddd` or `yyyymmdd` off a run of digits, and returns its length.
    fn take_compact(&mut self, digits: Digits) -> Option<usize> {
        let lengths: &[usize] = match digits.len {
            6 => &[4, 2],
            7 => &[4, 3],
            8 | 10 | 12 | 14 => &[4, 2, 2],
            _ => return None,
        };
        let mut left = digits.len;
        for &len in lengths {
            left -= len;
            let value = digits.value / 10u64.pow(left as u32) % 10u64.pow(len as u32);
            self.push(Digits { value, len })?;
        }
        COMPACT_YEARS.contains(&self.numbers[0].value).then_some(digits.len - left)
    }

    fn take_word(&mut self, cursor: &mut Cursor) -> Option<()> {
        const FILLERS: [&str; 15] = [
            "t", "st", "nd", "rd", "th", "er", "of", "de", "at", "fy", "年", "月", "日", "년", "월",
        ];
        let word = cursor.word()?;
        let named = if is_any(word, &FILLERS) || word == "일" || is_weekday(word) {
            return Some(());
        } else if let Some(month) = month_number(word) {
            Named::Month(month)
        } else {
            cursor.skip(b" ");
            // `1Q24` has the quarter before its letter.
            let leads = self.count == 1 && self.numbers[0].len == 1;
            let number = if leads { self.pop() } else { cursor.digits()?.value };
            period(word, number)?
        };
        self.named.replace(named).is_none().then_some(())
    }

    /// Reads `3:05`, `03:05:09.25`, `0305`, `3h05` or `3 PM`, with any zone after it.
    fn take_clock(&mut self, cursor: &mut Cursor) -> Option<()> {
        let first = cursor.digits()?;
        let has_colon = cursor.peek() == Some(b':');
        let [mut hour, mut minute, mut second] = match first.len {
            3 | 4 if !has_colon => [first.value / 100, first.value % 100, 0],
            6 => [first.value / 10_000, first.value / 100 % 100, first.value % 100],
            1..=3 => [first.value, 0, 0],
            _ => return None,
        };
        let mut nanos = 0;
        if first.len <= 2 || has_colon {
            let marks: &[u8] = if has_colon { b":" } else { b".h-_" };
            minute = cursor.after(marks).map_or(0, |digits| digits.value);
            second = cursor.after(marks).map_or(0, |digits| digits.value);
        }
        if let Some(fraction) = cursor.after(b".,:") {
            nanos = (u128::from(fraction.value) * 1_000_000_000 / 10u128.pow(fraction.len as u32))
                as u32;
        }
        if let Some(is_pm) = cursor.half_of_day() {
            hour = Some(hour).filter(|&hour| hour <= 12)? % 12 + 12 * u64::from(is_pm);
        }
        // A clock on its own may be a stopwatch's. With a date, 24:00 ends the day.
        if minute > 59 || second > 60 || hour > 24 && self.count > 0 {
            return None;
        }
        let seconds = (hour * 3600 + minute * 60 + second) as i64 - cursor.zone()?;
        self.clock.replace(Moment { seconds, nanos }).is_none().then_some(())
    }

    fn push(&mut self, digits: Digits) -> Option<()> {
        *self.numbers.get_mut(self.count).filter(|_| digits.len <= 4)? = digits;
        self.count += 1;
        Some(())
    }

    fn pop(&mut self) -> u64 {
        self.count -= 1;
        self.numbers[self.count].value
    }

    fn has_whole_date(&self) -> bool {
        let is_ordinal = self.count == 2 && self.numbers[0].len == 4 && self.numbers[1].len == 3;
        self.count + usize::from(self.named.is_some()) >= 3 || is_ordinal
    }

    /// Whether this is a time of day and nothing else.
    pub(crate) fn is_clock(&self) -> bool {
        self.count == 0 && self.named.is_none() && self.clock.is_some()
    }

    /// Whether this is a month's name and one number, which may be a day.
    pub(crate) fn may_lack_year(&self) -> bool {
        self.count == 1 && self.numbers[0].len <= 2 && matches!(self.named, Some(Named::Month(_)))
    }

    /// The orders that could apply, the likeliest first. Empty if the order plays no part.
    pub(crate) fn orders(&self) -> &'static [DateOrder] {
        use DateOrder::{DayFirst, MonthFirst, YearFirst};
        let is_short = |digits: &Digits| digits.len <= 2;
        match (&self.numbers[..self.count], self.named) {
            ([a, _, c], None) if is_short(a) => match (self.separator, is_short(c)) {
                // Hardly anyone writes the month first between points.
                (b'.', false) if self.date(DayFirst).is_some() => &[DayFirst],
                (b'.', true) if self.date(DayFirst).is_some() => &[DayFirst, YearFirst],
                (b'/', false) => &[MonthFirst, DayFirst],
                (b'/', true) => &[MonthFirst, DayFirst, YearFirst],
                (_, false) => &[DayFirst, MonthFirst],
                (_, true) => &[DayFirst, MonthFirst, YearFirst],
            },
            // `Jan-24` is a month of 2024 to a spreadsheet, and a day to a diary.
            _ if self.may_lack_year() && self.clock.is_none() => &[YearFirst, DayFirst],
            _ => &[],
        }
    }

    /// The moment, if the calendar has it. A month, a quarter or a week stands for its start.
    pub(crate) fn moment(&self, order: DateOrder) -> Option<Moment> {
        if self.is_clock() {
            return self.clock;
        }
        let clock = self.clock.unwrap_or_default();
        Some(Moment { seconds: midnight(self.date(order)?) + clock.seconds, ..clock })
    }

    /// The moment under the first order that gives one.
    pub(crate) fn any_moment(&self) -> Option<Moment> {
        use DateOrder::{DayFirst, MonthFirst, YearFirst};
        [DayFirst, MonthFirst, YearFirst].into_iter().find_map(|order| self.moment(order))
    }

    fn date(&self, order: DateOrder) -> Option<Date> {
        match (&self.numbers[..self.count], self.named) {
            (&[a, b, c], None) if a.len == 4 || order == DateOrder::YearFirst => {
                civil(a.year()?, b.value, c.value)
            }
            (&[a, b, c], None) if order == DateOrder::DayFirst => {
                civil(c.year()?, b.value, a.value)
            }
            (&[a, b, c], None) => civil(c.year()?, a.value, b.value),
            (&[a, b], None) if a.len == 4 => match b.len {
                3 => ordinal(a.value, b.value),
                // A season or a financial year, such as `2019/20`.
                _ if b.value > 12 && b.value % 100 == (a.value + 1) % 100 => civil(a.value, 1, 1),
                _ => civil(a.value, b.value, 1),
            },
            (&[month, year], None) if year.len == 4 => civil(year.value, month.value, 1),
            (&[year], None) if year.len == 4 && self.clock.is_none() => civil(year.value, 1, 1),
            (&[a, b], Some(Named::Month(month))) if a.len == 4 => civil(a.value, month, b.value),
            (&[day, year], Some(Named::Month(month))) => civil(year.year()?, month, day.value),
            (&[day], Some(Named::Month(month)))
                if day.len <= 2 && (order != DateOrder::YearFirst || self.clock.is_some()) =>
            {
                civil(ANY_YEAR, month, day.value)
            }
            (&[year], Some(Named::Month(month) | Named::Period(month))) => {
                civil(year.year()?, month, 1)
            }
            (&[year], Some(Named::Week(week))) => iso_week(year.year()?, week, 1),
            (&[year, day], Some(Named::Week(week))) => iso_week(year.year()?, week, day.value),
            _ => None,
        }
    }
}

impl Digits {
    fn year(self) -> Option<u64> {
        match self.len {
            2 => Some(in_century(self.value)),
            4 => Some(self.value),
            _ => None,
        }
    }
}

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
                Self::clock(rest).filter(|_| matches!(rest.len(), 2 | 4 | 6) && is_digits(rest))
            }
            true => iso_clock(rest).or_else(|| Self::clock(&text[date.len()..])),
        }?;
        Some(Moment { seconds: self.midnight + clock.seconds, ..clock })
    }

    /// Reads and remembers an ISO date, which is quicker than the scan.
    fn iso(&mut self, text: &str) -> Option<Moment> {
        const DATE: usize = "yyyy-mm-dd".len();
        let moment = iso(text)?;
        self.has_clock = text.len() > DATE;
        self.date.clear();
        self.date.push_str(&text[..DATE + usize::from(self.has_clock)]);
        self.midnight = moment.seconds - moment.seconds.rem_euclid(SECONDS_PER_DAY);
        Some(moment)
    }

    fn clock(text: &str) -> Option<Moment> {
        let mut written = Written { count: 3, ..Written::default() };
        let mut cursor = Cursor { text, at: 0 };
        written.take_clock(&mut cursor)?;
        written.clock.filter(|_| cursor.at == text.len())
    }
}

/// The day that six digits such as 240501 stand for.
pub(crate) fn short_date(digits: u64) -> Option<Date> {
    civil(
        in_century(Some(digits / 10_000).filter(|&year| year < 100)?),
        digits / 100 % 100,
        digits % 100,
    )
}

/// The year that ends in these two digits.
pub(crate) fn in_century(digits: u64) -> u64 {
    CENTURY_START + (digits + 100 - CENTURY_START % 100) % 100
}

/// Whether some order of day and month makes `text` a date or a time.
pub(crate) fn is_moment(text: &str) -> bool {
    Written::scan(text).is_some_and(|written| written.any_moment().is_some())
}

/// Reads a time of day that stands alone, where `13.05.09` is one too.
#[inline]
pub(crate) fn clock(text: &str) -> Option<Moment> {
    let written = || {
        let scanned = Written::scan(text).filter(Written::is_clock);
        scanned.and_then(|written| written.clock).or_else(|| SameDay::clock(text))
    };
    iso_clock(text.as_bytes()).or_else(written)
}

/// Reads `2024-05-01`, alone or with a clock such as ` 03:05` or `T03:05:09.25Z`, which is how
/// most long files have it. Where this has an answer, [`Written`] has the same, more slowly.
#[inline]
fn iso(text: &str) -> Option<Moment> {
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
    (hour < 24).then_some(Moment { seconds: hour * 3600 + minute * 60 + second, nanos })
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

#[inline]
pub(crate) fn civil(year: u64, month: u64, day: u64) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// The day of `year` with the number `day`, from 1.
pub(crate) fn ordinal(year: u64, day: u64) -> Option<Date> {
    civil(year, 1, 1)?.with().day_of_year(day.try_into().ok()?).build().ok()
}

fn iso_week(year: u64, week: u64, day: u64) -> Option<Date> {
    let day = Weekday::from_monday_one_offset(day.try_into().ok()?).ok()?;
    Some(ISOWeekDate::new(year.try_into().ok()?, week.try_into().ok()?, day).ok()?.date())
}

/// The seconds from 1970 to the start of `day`.
#[inline]
pub(crate) fn midnight(day: Date) -> i64 {
    day.duration_since(EPOCH).as_secs()
}

/// `Q2`, `H1`, `S2`, `M05` or `W18`.
fn period(word: &str, number: u64) -> Option<Named> {
    let months = match word {
        _ if is_any(word, &["w", "wk", "week", "kw"]) => return Some(Named::Week(number)),
        _ if is_any(word, &["m"]) => 1,
        _ if is_any(word, &["q", "qtr", "quarter"]) => 3,
        _ if is_any(word, &["h", "s"]) => 6,
        _ => return None,
    };
    (1..=12 / months).contains(&number).then(|| Named::Period((number - 1) * months + 1))
}

/// The month, from 1, that starts the part of a year which `text` names: `May`, `Q2` or `M05`.
/// Three months by their initials, such as `DJF`, count as the middle one.
pub(crate) fn first_month(text: &str) -> Option<u64> {
    if let Some(at) = "DJFMAMJJASONDJ".find(text).filter(|_| text.len() == 3) {
        return Some(at as u64 + 1);
    }
    match Written::scan(text)
        .filter(|written| written.count == 0 && written.clock.is_none())?
        .named?
    {
        Named::Month(month) | Named::Period(month) => Some(month),
        Named::Week(_) => None,
    }
}

/// The month, from 1, that `word` names or abbreviates. English may be cut anywhere after three
/// letters, and German, French, Spanish, Italian, Portuguese and Dutch where they usually are.
pub(crate) fn month_number(word: &str) -> Option<u64> {
    const MONTHS: [(&str, &[&str]); 12] = [
        (
            "january",
            &[
                "jän", "jänner", "janv", "janvier", "ene", "enero", "gen", "gennaio", "janeiro",
                "januari",
            ],
        ),
        (
            "february",
            &["févr", "fév", "février", "febrero", "febbraio", "fev", "fevereiro", "februari"],
        ),
        ("march", &["mär", "märz", "mrz", "mars", "marzo", "março", "mrt", "maart"]),
        ("april", &["avr", "avril", "abr", "abril", "aprile"]),
        ("may", &["mai", "mayo", "mag", "maggio", "maio", "mei"]),
        ("june", &["juni", "juin", "junio", "giu", "giugno", "junho"]),
        ("july", &["juli", "juil", "juillet", "julio", "lug", "luglio", "julho"]),
        ("august", &["août", "ago", "agosto", "augustus"]),
        ("september", &["septembre", "septiembre", "set", "settembre", "setembro"]),
        ("october", &["okt", "oktober", "octobre", "octubre", "ott", "ottobre", "out", "outubro"]),
        ("november", &["novembre", "noviembre", "novembro"]),
        (
            "december",
            &["dez", "dezember", "déc", "décembre", "dic", "diciembre", "dicembre", "dezembro"],
        ),
    ];
    let english = MONTHS.iter().position(|(name, _)| abbreviates(word, name));
    let month = english.or_else(|| MONTHS.iter().position(|(_, others)| is_any(word, others)))?;
    Some(month as u64 + 1)
}

fn is_weekday(word: &str) -> bool {
    const DAYS: [&str; 7] =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
    DAYS.iter().any(|name| abbreviates(word, name))
}

fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= 3 && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

fn is_any(word: &str, words: &[&str]) -> bool {
    words.iter().any(|other| word.eq_ignore_ascii_case(other))
}

/// A place in a cell. It is always at the start of a character.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// The most digits in a row, which a `u64` holds.
    const MAX_DIGITS: usize = 18;

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline(always)]
    fn is_at(&self, marks: &[u8]) -> bool {
        // On so few bytes, `contains` spends its time getting to memchr.
        self.peek()
            .is_some_and(|byte| marks.iter().fold(false, |found, &mark| found | (mark == byte)))
    }

    #[inline(always)]
    fn skip(&mut self, marks: &[u8]) {
        while self.is_at(marks) {
            self.at += 1;
        }
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<Digits> {
        let mut digits = Digits::default();
        while let Some(byte @ b'0'..=b'9') = self.peek() {
            if digits.len == Self::MAX_DIGITS {
                return None;
            }
            digits =
                Digits { value: 10 * digits.value + u64::from(byte - b'0'), len: digits.len + 1 };
            self.at += 1;
        }
        (digits.len > 0).then_some(digits)
    }

    /// The digits after one of `marks`. If they are not there, the cursor stays.
    #[inline(always)]
    fn after(&mut self, marks: &[u8]) -> Option<Digits> {
        self.is_at(marks).then_some(())?;
        let mut ahead = Self { at: self.at + 1, ..*self };
        let digits = ahead.digits()?;
        *self = ahead;
        Some(digits)
    }

    fn word(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.at..];
        let len = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
        self.at += len;
        (len > 0).then(|| &rest[..len])
    }

    /// Whether `PM` follows, or `AM`. If neither does, the cursor stays.
    fn half_of_day(&mut self) -> Option<bool> {
        self.peek()?;
        const MARKS: [(&str, bool); 4] =
            [("am", false), ("a.m.", false), ("pm", true), ("p.m.", true)];
        let rest = self.text[self.at..].trim_start();
        let (mark, is_pm) = MARKS.into_iter().find(|(mark, _)| {
            rest.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark))
        })?;
        self.at = self.text.len() - rest.len() + mark.len();
        Some(is_pm)
    }

    /// The seconds that a zone such as `Z`, `+02:00`, `GMT-0500` or `CEST` is ahead of UTC; 0 if
    /// none follows. Only zones that change their name in summer are known by name: any other
    /// shifts the whole column alike.
    fn zone(&mut self) -> Option<i64> {
        const HOURS: [(&str, i64); 17] = [
            ("BST", 1),
            ("WEST", 1),
            ("CET", 1),
            ("CEST", 2),
            ("MEZ", 1),
            ("MESZ", 2),
            ("EET", 2),
            ("EEST", 3),
            ("EST", -5),
            ("EDT", -4),
            ("CST", -6),
            ("CDT", -5),
            ("MST", -7),
            ("MDT", -6),
            ("PST", -8),
            ("PDT", -7),
            ("Uhr", 0),
        ];
        if self.peek().is_none() {
            return Some(0);
        }
        self.skip(b" ");
        let mut ahead = *self;
        let mut seconds = 0;
        if let Some(word) = ahead.word() {
            let known = HOURS.iter().find(|(name, _)| *name == word);
            let is_zone = word.len() <= 4 && word.bytes().all(|byte| byte.is_ascii_uppercase());
            if known.is_some() || is_zone && month_number(word).is_none() {
                seconds = known.map_or(0, |(_, hours)| 3600 * hours);
                *self = ahead;
            }
        }
        let sign = if self.peek() == Some(b'-') { -1 } else { 1 };
        let Some(first) = self.after(b"+-") else { return Some(seconds) };
        let minutes = match first.len {
            1 | 2 => 60 * first.value + self.after(b":").map_or(0, |digits| digits.value),
            4 => 60 * (first.value / 100) + first.value % 100,
            _ => return None,
        };
        (minutes < 24 * 60).then(|| sign * 60 * minutes as i64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, order: DateOrder) -> Option<String> {
        let moment = Written::scan(text)?.moment(order)?;
        let nanos = i128::from(moment.seconds) * 1_000_000_000 + i128::from(moment.nanos);
        Some(crate::cell::dates::timestamp(nanos))
    }

    #[test]
    fn every_spelling_gives_its_moment() {
        let spellings: [(&str, &[&str]); 7] = [
            (
                "2024-05-03",
                &[
                    "2024-05-03",
                    "2024/5/3",
                    "2024.05.03",
                    "20240503",
                    "03/05/2024",
                    "3.5.24",
                    "3 May 2024",
                    "03-MAY-24",
                    "03May2024",
                    "May 3rd, 2024",
                    "Friday, May 3, 2024",
                    "2024-May-03",
                    "3. Mai 2024",
                    "3 de mayo de 2024",
                    "2024年5月3日",
                    "2024-124",
                    "2024124",
                    "2024-W18-5",
                    "2024-05-02 24:00",
                    "5/3/2024 12:00 AM",
                ],
            ),
            (
                "2024-04-01",
                &[
                    "2024-04",
                    "202404",
                    "4/2024",
                    "Apr 2024",
                    "2024 APR",
                    "2024M04",
                    "2024-Q2",
                    "2024Q2",
                    "Q2 2024",
                    "2Q24",
                    "avril 2024",
                    "2024-W14",
                ],
            ),
            ("2024-01-01", &["2024", "2024/25", "2024-2025", "FY2024", "2024-H1"]),
            (
                "2024-05-03 15:05:00",
                &[
                    "2024-05-03T15:05",
                    "2024-05-03 15:05:00Z",
                    "2024-05-03T17:05:00+02:00",
                    "2024-05-03 10:05 -0500",
                    "2024-05-03T17:05+02:00[Europe/Paris]",
                    "20240503:1505",
                    "20240503T150500Z",
                    "202405031505",
                    "20240503150500",
                    "3/5/2024 3:05 PM",
                    "3/5/2024 3:05:00\u{202f}p.m.",
                    "03.05.2024 15.05",
                    "03.05.2024 15:05 Uhr",
                    "3/5/2024 15h05",
                    "Fri May  3 11:05:00 EDT 2024",
                    "Fri, 03 May 2024 15:05:00 GMT",
                    "03/May/2024:15:05:00 +0000",
                    "15:05 3 May 2024",
                    "2024-05-03_15-05-00",
                    "03MAY2024:15:05:00",
                ],
            ),
            ("2024-05-03 15:05:09.25", &["2024-05-03 15:05:09.250", "2024-05-03 15:05:09,25"]),
            ("1970-01-01 15:05:00", &["15:05", "3:05 pm"]),
            ("1970-01-05 04:00:00", &["100:00:00"]),
        ];
        for (expected, texts) in spellings {
            for text in texts {
                let order = if text.starts_with("5/") {
                    DateOrder::MonthFirst
                } else {
                    DateOrder::DayFirst
                };
                assert_eq!(read(text, order).as_deref(), Some(expected), "{text}");
            }
        }
    }

    #[test]
    fn other_text_is_no_time() {
        let texts = [
            "",
            "May",
            "1-2",
            "Q1",
            "2023-02-29",
            "2024-13-01",
            "13/13/2024",
            "12345678",
            "10:75",
            "1714521600",
            "2024-05-03 25:00",
            "2024-Q5",
            "Site 2024",
            "10.0.0.1",
            "S1",
            "2024-05-03 x",
        ];
        assert_eq!(texts.into_iter().find(|text| is_moment(text)), None);
    }

    #[test]
    fn a_remembered_date_agrees_with_the_scan() {
        let order = DateOrder::DayFirst;
        let mut random = fastrand::Rng::with_seed(2);
        let mut remembered = 0;
        for first in [
            "2024-05-03T19:59:50",
            "3/5/2024 9:05:07 PM",
            "20240503150500",
            "20240503T1505",
            "3 May 24",
            "03.05.24 15:05+02",
        ] {
            for _ in 0..5000 {
                let mut same_day = SameDay::default();
                same_day.remember(first, &Written::scan(first).unwrap(), order);
                let mut text = first.as_bytes()[..random.usize(8..=first.len())].to_vec();
                text.insert(
                    random.usize(6..=text.len()),
                    *random.choice(b"0123456789:. ").unwrap(),
                );
                text.truncate(random.usize(8..=text.len()));
                let text = str::from_utf8(&text).unwrap();
                if let Some(moment) = same_day.moment(text) {
                    assert_eq!(
                        Written::scan(text).and_then(|w| w.moment(order)),
                        Some(moment),
                        "{text}"
                    );
                    remembered += 1;
                }
            }
        }
        assert!(remembered > 1000);
    }

    #[test]
    fn the_quick_path_agrees_with_the_scan_and_with_jiff() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut quick = 0;
        for _ in 0..20_000 {
            let nanos = random.i128(-(1 << 63)..1 << 63);
            let mut text =
                jiff::Timestamp::from_nanosecond(nanos).unwrap().to_string().into_bytes();
            let whole = iso(str::from_utf8(&text).unwrap()).unwrap();
            assert_eq!(i128::from(whole.seconds) * 1_000_000_000 + i128::from(whole.nanos), nanos);
            text.truncate(random.usize(10..=text.len()));
            let at = random.usize(..text.len());
            text[at] = *random.choice(b"0123456789:-. TZ").unwrap();
            let text = str::from_utf8(&text).unwrap();
            if let Some(moment) = iso(text) {
                let scanned = Written::scan(text).and_then(|w| w.moment(DateOrder::DayFirst));
                assert_eq!(scanned, Some(moment), "{text}");
                quick += 1;
            }
        }
        assert!(quick > 1000);
    }
}
