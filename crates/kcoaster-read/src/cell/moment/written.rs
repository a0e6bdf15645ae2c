//! The scan that every spelling of a time can go through.

use jiff::civil::Date;

use super::calendar::{ANY_YEAR, Moment, civil, iso_week, midnight, ordinal};
use super::cursor::{Cursor, Digits};
use super::names::{Named, is_weekday, month_number, period};
use crate::cell::words::is_one_of;
use crate::options::DateOrder;

/// The years that a run of digits such as `20240501` may start with.
const COMPACT_YEARS: std::ops::RangeInclusive<u64> = 1500..=2299;

/// What the scan of a cell found.
#[derive(Clone, Copy, Default)]
pub(crate) struct Written {
    numbers: [Digits; 3],
    count: usize,
    named: Option<Named>,
    /// What follows the first number.
    separator: u8,
    pub(super) clock: Option<Moment>,
    /// Where the clock starts, if a whole date comes before it.
    pub(super) clock_start: Option<usize>,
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
        let named = if is_one_of(word, &FILLERS) || word == "일" || is_weekday(word) {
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

    /// Reads all of `text` as the clock that follows a date.
    pub(super) fn clock_after_date(text: &str) -> Option<Moment> {
        let mut written = Self { count: 3, ..Self::default() };
        let mut cursor = Cursor { text, at: 0 };
        written.take_clock(&mut cursor)?;
        written.clock.filter(|_| cursor.at == text.len())
    }

    /// The first month, from 1, of the part of a year that this names, if it has nothing else.
    pub(super) fn first_month(&self) -> Option<u64> {
        match self.named.filter(|_| self.count == 0 && self.clock.is_none())? {
            Named::Month(month) | Named::Period(month) => Some(month),
            Named::Week(_) => None,
        }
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

    pub(super) fn date(&self, order: DateOrder) -> Option<Date> {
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
