//! The scan that every spelling of a time can go through.

use jiff::civil::Date;
use jiff::{Span, SpanRelativeTo};

use super::calendar::{ANY_YEAR, Moment, SECONDS_PER_DAY, civil, iso_week, midnight, ordinal};
use super::cursor::{Cursor, Digits};
use super::names::{Named, is_weekday, month_number, period};
use crate::cell::dates::NANOS_PER_DAY;
use crate::cell::number::is_digits;
use crate::cell::words::is_one_of;
use crate::options::DateOrder::{self, DayFirst, MonthFirst, YearFirst};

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
    /// The seconds in the last field of the clock; 0 if it has a fraction.
    pub precision: i64,
    /// Whether the clock has an offset from UTC, or a zone that stands for one.
    pub has_zone: bool,
}

impl Written {
    /// `None` unless some order of day and month makes `text` a date, a clock or a duration.
    pub(crate) fn scan(text: &str) -> Option<Self> {
        Self::whole(text).or_else(|| Self::duration(text)).or_else(|| Self::span(text))
    }

    fn whole(text: &str) -> Option<Self> {
        let (mut written, is_whole) = Self::start(text);
        if text.starts_with('-') && written.is_clock() {
            written.clock = Moment::from_nanos(-written.clock?.to_nanos());
        }
        Some(written).filter(|written| is_whole && written.any_moment().is_some())
    }

    /// `PT1H30M`, `2.01:30:00` or `2 days 01:30:00`. pandas adds the clock to negative days too, so
    /// its `P-1DT23H` is an hour before 0.
    fn duration(text: &str) -> Option<Self> {
        let nanos = if let Some(rest) = text.strip_prefix("P-") {
            let (days, clock) = rest.split_once("DT")?;
            let clock = Self::duration(&format!("PT{clock}"))?.clock?;
            clock.to_nanos() - i128::from(days.parse::<u32>().ok()?) * NANOS_PER_DAY
        } else if text.trim_start_matches('-').starts_with('P') {
            let span: Span = text.parse().ok()?;
            span.to_duration(SpanRelativeTo::days_are_24_hours()).ok()?.as_nanos()
        } else {
            let dotted = text.split_once('.').filter(|it| is_digits(it.0) && it.1.len() >= 8);
            let (days, rest) = text.split_once(" day").or(dotted)?;
            let clock = Self::whole(rest.trim_start_matches(['s', ',', ' ', '+']));
            let days = i128::from(days.parse::<i32>().ok()?);
            days * NANOS_PER_DAY + clock.filter(Self::is_clock)?.clock?.to_nanos()
        };
        Some(Self { clock: Some(Moment::from_nanos(nanos)?), ..Self::default() })
    }

    /// A span, such as `2024-05-01 00:00 - 00:15` or `2024-05-01/2024-05-07`, stands for its start.
    fn span(text: &str) -> Option<Self> {
        const LONGEST: usize = 80;
        let marks = [" - ", " to ", "–", "—", "~", "/", "-"];
        let cuts = marks.into_iter().filter(|_| text.len() <= LONGEST);
        cuts.flat_map(|mark| text.match_indices(mark)).find_map(|(at, mark)| {
            let [start, end] = [text[..at].trim(), text[at + mark.len()..].trim()];
            // Two bare numbers are as likely the ends of a bin, unless they are a season.
            if mark != " - " && (is_digits(start) || is_digits(end)) {
                let season = (mark == "–").then(|| Self::whole(&format!("{start}/{end}")))?;
                return season.filter(|season| season.season().is_some());
            }
            let start = Self::whole(start)?;
            Self::whole(end)
                .or_else(|| Self::duration(end))
                .map(|_| Self { clock_start: None, ..start })
        })
    }

    /// What the scan finds as far as it gets, and whether that is all of `text`.
    pub(super) fn start(text: &str) -> (Self, bool) {
        let mut written = Self::default();
        let mut cursor = Cursor { text, at: 0 };
        loop {
            cursor.skip(if written.clock.is_some() { b" ,./-_':]" } else { b" ,./-_':[" });
            let taken = match cursor.peek() {
                None => return (written, true),
                // A remark, such as the name of a zone or of the day.
                Some(b'[' | b'(') if written.clock.is_some() || written.has_whole_date() => {
                    return (written, true);
                }
                Some(b'0'..=b'9') => written.take_number(&mut cursor),
                Some(_) => written.take_word(&mut cursor),
            };
            if taken.is_none() {
                return (written, false);
            }
        }
    }

    /// Whether this has the form of a date or a clock, even one that the calendar lacks.
    pub(super) fn has_form(&self) -> bool {
        let lengths = self.numbers.map(|digits| digits.len);
        let is_joined = matches!(self.separator, b'-' | b'/' | b'.');
        match (lengths, self.named) {
            ([0, ..], None) => self.clock.is_some(),
            ([4, 1..=2, 1..=2] | [1..=2, 1..=2, 2 | 4], None) => is_joined,
            ([4, ..], Some(Named::Week(_) | Named::Period(..))) => true,
            _ => false,
        }
    }

    fn take_number(&mut self, cursor: &mut Cursor) -> Option<()> {
        let start = cursor.at;
        let digits = cursor.digits()?;
        let is_first = self.count == 0 && self.named.is_none();
        // Cameras write `2024:05:01`.
        let has_colon = cursor.peek() == Some(b':') && self.separator != b':';
        if has_colon && digits.len <= 2 + usize::from(is_first) || self.has_whole_date() {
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
        const FILLERS: &[&str] = &["t", "st", "nd", "rd", "th", "er", "of", "de", "at", "fy"];
        let word = cursor.word()?;
        let is_asian_unit = matches!(word, "年" | "月" | "日" | "년" | "월" | "일");
        let named = if is_one_of(word, FILLERS) || is_weekday(word) || is_asian_unit {
            return Some(());
        } else if let Some(month) = month_number(word) {
            Named::Month(month)
        } else {
            cursor.skip(b" ");
            // `1Q24` has the quarter before its letter.
            let leads = self.count == 1 && self.numbers[0].len == 1;
            let mut number = if leads { self.pop() } else { cursor.digits()? };
            if word == "W" && number.len == 3 {
                // `2024W183` is `2024-W18-3`.
                self.push(Digits { value: number.value % 10, len: 1 })?;
                number.value /= 10;
            }
            period(word, number.value)?
        };
        self.named.replace(named).is_none().then_some(())
    }

    /// Reads `3:05`, `03:05:09.25`, `0305`, `3h05` or `3 PM`, with any zone after it. Without a
    /// date, `05:09.25` is a stopwatch's minutes and seconds, and `03:05-03:20` is a span.
    fn take_clock(&mut self, cursor: &mut Cursor) -> Option<()> {
        let start = cursor.at;
        let first = cursor.digits()?;
        let has_colon = cursor.peek() == Some(b':');
        let is_bare = self.count == 0 && has_colon;
        let (mut hour, mut minute, mut second) = match first.len {
            3 | 4 if !has_colon => (first.value / 100, Some(first.value % 100), None),
            6 => (first.value / 10_000, Some(first.value / 100 % 100), Some(first.value % 100)),
            1..=3 => (first.value, None, None),
            _ => return None,
        };
        if minute.is_none() {
            let marks: &[u8] = if has_colon { b":" } else { b".h-_" };
            minute = cursor.after(marks).map(|digits| digits.value);
            second = cursor.after(marks).map(|digits| digits.value);
        }
        self.precision = second.map(|_| 1).or(minute.map(|_| 60)).unwrap_or(3600);
        cursor.at += usize::from(cursor.text[cursor.at..] == *"h");
        let (minute, second) = (minute.unwrap_or(0), second.unwrap_or(0));
        // A clock on its own may be a stopwatch's. With a date, 24:00 ends the day.
        if minute > 59 || second > 60 || hour > 24 && !is_bare {
            return None;
        }
        let fraction = cursor.after(b".,:");
        if let Some(is_pm) = cursor.half_of_day() {
            hour = Some(hour).filter(|&hour| hour <= 12)? % 12 + 12 * u64::from(is_pm);
        }
        let mut seconds = (hour * 3600 + minute * 60 + second) as i64;
        let mut nanos = 0;
        if let Some(Digits { value, len }) = fraction {
            let unit = if is_bare { 1 } else { self.precision as u64 };
            nanos = unit * (u128::from(value) * 1_000_000_000 / 10u128.pow(len as u32)) as u64;
            seconds =
                seconds / if is_bare { self.precision } else { 1 } + nanos as i64 / 1_000_000_000;
            self.precision = 0;
        }
        let (clock, rest) = cursor.text[start..].split_at(cursor.at - start);
        if is_bare && rest.starts_with('-') && rest.matches(':').eq(clock.matches(':')) {
            cursor.at = cursor.text.len();
        }
        let end = cursor.at;
        let zone = cursor.zone()?;
        self.has_zone = end < cursor.at && gives_offset(cursor.text[end..cursor.at].trim());
        let nanos = (nanos % 1_000_000_000) as u32;
        let clock = Moment { seconds: seconds - zone, nanos, zone: zone as i32 };
        self.clock.replace(clock).is_none().then_some(())
    }

    fn push(&mut self, digits: Digits) -> Option<()> {
        *self.numbers.get_mut(self.count).filter(|_| digits.len <= 4)? = digits;
        self.count += 1;
        Some(())
    }

    fn pop(&mut self) -> Digits {
        self.count -= 1;
        std::mem::take(&mut self.numbers[self.count])
    }

    fn has_whole_date(&self) -> bool {
        let is_ordinal = self.count == 2 && self.numbers[0].len == 4 && self.numbers[1].len == 3;
        self.count + usize::from(self.named.is_some()) >= 3 || is_ordinal
    }

    /// Reads all of `text` as a clock, which stands alone or `follows_date`.
    pub(super) fn only_clock(text: &str, follows_date: bool) -> Option<Moment> {
        let mut written = Self { count: 3 * usize::from(follows_date), ..Self::default() };
        let mut cursor = Cursor { text, at: 0 };
        written.take_clock(&mut cursor)?;
        written.clock.filter(|_| cursor.at == text.len())
    }

    /// The first month, from 1, of the part of a year that this names, if it has nothing else.
    pub(super) fn first_month(&self) -> Option<u64> {
        match self.named.filter(|_| self.count == 0 && self.clock.is_none())? {
            Named::Month(month) | Named::Period(month, _) => Some(month),
            Named::Week(_) => None,
        }
    }

    /// Whether this is a time of day and nothing else.
    pub(crate) fn is_clock(&self) -> bool {
        self.count == 0 && self.named.is_none() && self.clock.is_some()
    }

    /// Whether this may be a month and a day: `May 3`, or `05/03` before a clock.
    pub(crate) fn may_lack_year(&self) -> bool {
        let is_named = self.count == 1 && matches!(self.named, Some(Named::Month(_)));
        let is_numbered = self.count == 2 && self.named.is_none() && self.clock.is_some();
        self.lacks_century() && (is_named || is_numbered)
    }

    /// Whether the year has only two digits.
    pub(crate) fn lacks_century(&self) -> bool {
        self.count > 0 && self.numbers.iter().all(|digits| digits.len <= 2)
    }

    /// Whether the day comes first by custom: hardly anyone writes the month first between points.
    pub(crate) fn is_surely_day_first(&self) -> bool {
        self.separator == b'.' && self.date(DayFirst).is_some()
    }

    /// The start of the first year, if this may be a season or a financial year, as `2000/01` may.
    pub(crate) fn season(&self) -> Option<Date> {
        let ([a, b], None) = (&self.numbers[..self.count], self.named) else { return None };
        let follows = b.len == 2 && b.value == (a.value + 1) % 100 || b.value == a.value + 1;
        (a.len == 4 && follows).then(|| civil(a.value, 1, 1))?
    }

    /// The seconds from the moment to the end of the year, month, day or minute that it names.
    pub(crate) fn length(&self, order: DateOrder) -> Option<i64> {
        let months = match (self.count, self.named) {
            _ if self.clock.is_some() => return Some(self.precision),
            (1, Some(Named::Week(_))) => return Some(7 * SECONDS_PER_DAY),
            _ if self.has_whole_date() || self.may_lack_year() && order != YearFirst => {
                return Some(SECONDS_PER_DAY);
            }
            (_, Some(Named::Period(_, months))) => months as i64,
            (1, None) => 12,
            _ => 1,
        };
        let start = self.date(order)?;
        Some(midnight(start.saturating_add(Span::new().months(months))) - midnight(start))
    }

    /// The orders that could apply, the likeliest first. Empty if the order plays no part.
    pub(crate) fn orders(&self) -> &'static [DateOrder] {
        let likeliest: &[DateOrder] = match self.separator {
            b'/' => &[MonthFirst, DayFirst, YearFirst],
            _ => &[DayFirst, MonthFirst, YearFirst],
        };
        match (&self.numbers[..self.count], self.named) {
            ([a, _, c], None) if a.len <= 2 => &likeliest[..2 + usize::from(c.len <= 2)],
            ([_, _], None) if self.may_lack_year() => &likeliest[..2],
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
        [DayFirst, MonthFirst, YearFirst].into_iter().find_map(|order| self.moment(order))
    }

    pub(super) fn date(&self, order: DateOrder) -> Option<Date> {
        let in_year = |year, a: Digits, b: Digits| match order {
            DayFirst => civil(year, b.value, a.value),
            _ => civil(year, a.value, b.value),
        };
        match (&self.numbers[..self.count], self.named) {
            (&[a, b, c], None) if a.len == 4 || order == YearFirst => {
                civil(a.year()?, b.value, c.value)
            }
            (&[a, b, c], None) => in_year(c.year()?, a, b),
            (&[a, b], None) if self.may_lack_year() => in_year(ANY_YEAR, a, b),
            (&[a, b], None) if a.len == 4 => match b.len {
                3 => ordinal(a.value, b.value),
                _ => civil(a.value, b.value, 1).or_else(|| self.season()),
            },
            (&[month, year], None) if year.len == 4 => civil(year.value, month.value, 1),
            (&[year], None) if year.len == 4 && self.clock.is_none() => civil(year.value, 1, 1),
            (&[a, b], Some(Named::Month(month))) if a.len == 4 => civil(a.value, month, b.value),
            (&[day, year], Some(Named::Month(month))) => civil(year.year()?, month, day.value),
            (&[day], Some(Named::Month(month)))
                if day.len <= 2 && (order != YearFirst || self.clock.is_some()) =>
            {
                civil(ANY_YEAR, month, day.value)
            }
            (&[year], Some(Named::Month(month) | Named::Period(month, _))) => {
                civil(year.year()?, month, 1)
            }
            (&[year], Some(Named::Week(week))) => iso_week(year.year()?, week, 1),
            (&[year, day], Some(Named::Week(week))) => iso_week(year.year()?, week, day.value),
            _ => None,
        }
    }
}

/// Whether the `zone` after a clock fixes its offset from UTC. A place such as `Europe/Berlin` does
/// not, as its clocks change.
fn gives_offset(zone: &str) -> bool {
    !(matches!(zone, "" | "Uhr" | "LT" | "ET" | "CT" | "MT" | "PT") || zone.contains('/'))
        || zone.starts_with(['+', '-'])
}
