//! Days and moments as numbers. jiff knows the calendar.

use jiff::civil::{Date, ISOWeekDate, Weekday};

pub(crate) const SECONDS_PER_DAY: i64 = 86_400;

/// A year of two digits lies in the hundred years from this one.
const CENTURY_START: u64 = 1940;

/// The year of a date that has none. It has a 29 February.
pub(crate) const ANY_YEAR: u64 = 2000;

/// A point in time, or a time of day.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    /// Since 1970 in UTC, which a time without a zone is taken to be in; or since midnight.
    pub seconds: i64,
    pub nanos: u32,
    /// The seconds that the written clock is ahead of UTC.
    pub zone: i32,
}

impl Moment {
    /// The moment that is `nanos` after 1970 or after midnight.
    pub(crate) fn from_nanos(nanos: i128) -> Option<Self> {
        let seconds = nanos.div_euclid(1_000_000_000).try_into().ok()?;
        Some(Self { seconds, nanos: nanos.rem_euclid(1_000_000_000) as u32, zone: 0 })
    }

    pub(crate) fn to_nanos(self) -> i128 {
        i128::from(self.seconds) * 1_000_000_000 + i128::from(self.nanos)
    }
}

#[inline(always)]
pub(crate) fn civil(year: u64, month: u64, day: u64) -> Option<Date> {
    Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// The day of `year` with the number `day`, from 1.
pub(crate) fn ordinal(year: u64, day: u64) -> Option<Date> {
    civil(year, 1, 1)?.with().day_of_year(day.try_into().ok()?).build().ok()
}

pub(super) fn iso_week(year: u64, week: u64, day: u64) -> Option<Date> {
    let day = Weekday::from_monday_one_offset(day.try_into().ok()?).ok()?;
    Some(ISOWeekDate::new(year.try_into().ok()?, week.try_into().ok()?, day).ok()?.date())
}

/// The day that six digits such as 240501 stand for.
pub(crate) fn short_date(digits: u64) -> Option<Date> {
    let year = Some(digits / 10_000).filter(|&year| year < 100)?;
    civil(in_century(year), digits / 100 % 100, digits % 100)
}

/// The year that ends in these two digits.
pub(crate) fn in_century(digits: u64) -> u64 {
    CENTURY_START + (digits + 100 - CENTURY_START % 100) % 100
}

/// The seconds from 1970 to the start of `day`.
///
/// jiff's own subtraction is a call that costs as much as reading the rest of a row, so this counts
/// the days itself. Its years start in March, which puts each leap day last.
#[inline(always)]
pub(crate) fn midnight(day: Date) -> i64 {
    /// Added to each year to make it positive. The calendar repeats after 400 years.
    const SHIFT: i32 = 10_000;
    /// What the count gives for 1 January 1970.
    const EPOCH: i64 = 719_468 + 146_097 * (SHIFT as i64 / 400);
    let year = (i32::from(day.year()) + SHIFT - i32::from(day.month() < 3)) as u32;
    let months = (day.month() as u32 + 9) % 12;
    // From March on, every five months have 153 days.
    let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * months + 2) / 5;
    (i64::from(days) + i64::from(day.day()) - 1 - EPOCH) * SECONDS_PER_DAY
}
