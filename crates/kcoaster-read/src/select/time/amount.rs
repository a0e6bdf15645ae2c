//! What one cell adds to the integer that stands for the time of its row.

use std::ops::RangeInclusive;

use kcoaster::Timeline;

use super::part::Part;
use crate::cell::Cell;
use crate::cell::moment::{self, ANY_YEAR, Moment, SECONDS_PER_DAY};
use crate::cell::number::{self, Number, Plain};

/// The two numbers of ticks that a second can have.
pub(super) const MICROS: i64 = 1_000_000;
pub(super) const NANOS: i64 = 1_000_000_000;

/// A year, a month, a day and a time of day in one integer, so that each can be added on its own.
/// These are the weights; the month and the day count from 0.
pub(super) struct Calendar;

impl Calendar {
    /// More microseconds than a day has, which leaves room for the hours 24 and 25.
    const DAY: i64 = 100_000 * MICROS;
    const MONTH: i64 = 400 * Self::DAY;
    const YEAR: i64 = 12 * Self::MONTH;

    /// Turns each of `times` into microseconds since 1970, or into no time if there is no such day.
    pub(super) fn unpack(times: &mut [i64], by_day_of_year: bool) {
        for same_day in times.chunk_by_mut(|a, b| a / Self::DAY == b / Self::DAY) {
            let midnight = Self::midnight(same_day[0], by_day_of_year);
            for time in same_day {
                *time = midnight.map_or(Timeline::NO_TIME, |start| start + *time % Self::DAY);
            }
        }
    }

    /// Gives years of two digits their century, and says whether it did. Years that count from 0 or
    /// 1, as a model's do, or that pass 99, stay as they are.
    pub(super) fn add_century(times: &mut [i64]) -> bool {
        let mut years = times.iter().filter(|&&time| time >= 0).map(|time| time / Self::YEAR);
        let ends = [years.clone().next(), years.clone().next_back()];
        let is_short = years.clone().all(|year| year < 100)
            && (ends.iter().all(|&year| year > Some(1)) || years.any(|year| year == 99));
        for time in times.iter_mut().filter(|time| is_short && **time >= 0) {
            let year = *time / Self::YEAR;
            *time += (moment::in_century(year as u64) as i64 - year) * Self::YEAR;
        }
        is_short
    }

    fn midnight(packed: i64, by_day_of_year: bool) -> Option<i64> {
        let year = u64::try_from(packed).ok()? / Self::YEAR as u64;
        let month = (packed % Self::YEAR / Self::MONTH) as u64 + 1;
        let day = (packed % Self::MONTH / Self::DAY) as u64 + 1;
        let date = match by_day_of_year {
            true => moment::ordinal(year, day),
            false => moment::civil(year, month, day),
        };
        Some(moment::midnight(date?) * MICROS)
    }
}

/// The integer that the first `part` of a time starts with. For a bare number it is a float's bits.
#[inline(always)]
pub(super) fn start(part: Part, cell: Cell, per_second: i64) -> Option<i64> {
    match (part, cell) {
        (Part::Written, Cell::Instant(nanos) | Cell::Clock(nanos)) => match i64::try_from(nanos) {
            Ok(nanos) if per_second == NANOS => Some(nanos),
            // Dividing 128 bits is several times slower.
            Ok(nanos) => Some(nanos.div_euclid(NANOS / MICROS)),
            Err(_) => nanos.div_euclid((NANOS / per_second).into()).try_into().ok(),
        },
        (Part::Year, _) => Some(whole(cell, 0..=9999)? * Calendar::YEAR),
        (Part::Month, _) => Some(ANY_YEAR as i64 * Calendar::YEAR + offset(part, cell, MICROS)?),
        (Part::ShortDate, _) => {
            let date = moment::short_date(whole(cell, 0..=999_999)? as u64)?;
            Some(moment::midnight(date) * per_second)
        }
        (Part::Clock, _) => offset(part, cell, per_second),
        (Part::Epoch(seconds) | Part::Elapsed(seconds), _) => {
            let scale = nearest(seconds * per_second as f64);
            match number(cell)? {
                Number::Integer(n) => i64::try_from(n).ok()?.checked_mul(scale),
                Number::Float(x) => {
                    (x.abs() * (scale as f64) < i64::MAX as f64).then(|| nearest(x * scale as f64))
                }
            }
        }
        // Adding zero takes -0 to 0, whose bits are not those of a row without a time.
        _ => Some((float(cell)? + 0.0).to_bits() as i64),
    }
}

/// What a later `part` adds: to a [`Calendar`] if it is a day or more, and otherwise in ticks.
#[inline(always)]
pub(super) fn offset(part: Part, cell: Cell, per_second: i64) -> Option<i64> {
    let seconds = match (part, cell) {
        (Part::Month, Cell::Text(name)) if !name.starts_with(|c: char| c.is_ascii_digit()) => {
            return Some((moment::first_month(name.trim())? as i64 - 1) * Calendar::MONTH);
        }
        (Part::Month, _) => return Some((whole(cell, 1..=12)? - 1) * Calendar::MONTH),
        (Part::Quarter, _) => return Some((whole(cell, 1..=4)? - 1) * 3 * Calendar::MONTH),
        // Years differ in the day on which their first week starts, by less than a week.
        (Part::Week, _) => {
            return Some((whole(cell, 0..=53)? * 7 - 6).clamp(0, 364) * Calendar::DAY);
        }
        (Part::DayOfYear, _) => return Some((whole(cell, 1..=366)? - 1) * Calendar::DAY),
        (Part::Day, _) => return Some((whole(cell, 1..=31)? - 1) * Calendar::DAY),
        (Part::Second, _) => {
            let second = float(cell).filter(|second| (0.0..61.0).contains(second))?;
            return Some(nearest(second * per_second as f64));
        }
        (Part::Clock, _) => {
            let clock = match cell {
                Cell::Text(text) => moment::clock(text)?,
                Cell::Clock(nanos) => Moment::from_nanos(nanos)?,
                _ => return None,
            };
            // A zone may shift a clock by most of a day, and a stopwatch by more.
            return ticks(clock, per_second).filter(|_| clock.seconds.abs() <= 2 * SECONDS_PER_DAY);
        }
        (Part::Elapsed(_), _) => return start(part, cell, per_second),
        (Part::Fraction(digits), _) => {
            let parts = 10i64.pow(digits);
            return Some(whole(cell, 0..=parts - 1)? * per_second / parts);
        }
        (Part::Hour, _) => whole(cell, 0..=25)? * 3600,
        (Part::Minute, _) => whole(cell, 0..=59)? * 60,
        (Part::Slot(seconds), _) => whole(cell, 0..=25 * 3600 / seconds)? * seconds,
        (Part::Counter, _) => 0,
        (Part::Hhmm, _) => whole(cell, 0..=2400).map(|n| n / 100 * 3600 + n % 100 * 60)?,
        (Part::Hhmmss, _) => {
            whole(cell, 0..=240_000).map(|n| n / 10_000 * 3600 + n / 100 % 100 * 60 + n % 100)?
        }
        _ => return None,
    };
    Some(seconds * per_second)
}

#[inline(always)]
pub(super) fn ticks(moment: Moment, per_second: i64) -> Option<i64> {
    let fraction = if per_second == NANOS { moment.nanos } else { moment.nanos / 1000 };
    moment.seconds.checked_mul(per_second)?.checked_add(fraction.into())
}

/// `x.round()`, which is a call of a library on CPUs that may lack an instruction for it.
#[inline(always)]
fn nearest(x: f64) -> i64 {
    (x + 0.5f64.copysign(x)) as i64
}

#[inline]
fn number(cell: Cell) -> Option<Number> {
    match cell {
        Cell::Integer(n) => Some(Number::Integer(n)),
        Cell::F32(x) => Some(Number::Float(x.into())),
        Cell::F64(x) | Cell::Decimal(x, _) => Some(Number::Float(x)),
        Cell::Text(text) => match number::plain(text.as_bytes(), b'.') {
            Some(Plain::Integer(n)) => Some(Number::Integer(n.into())),
            Some(Plain::Float(x, _) | Plain::Print(x)) => Some(Number::Float(x)),
            // Times are seldom written in groups of thousands, so a lone comma is the mark.
            None => {
                let text = number::amount(text).map_or(text, |(number, _unit)| number);
                Some(number::spelled(text.replacen(',', ".", 1).trim(), None)?.number)
            }
        },
        _ => None,
    }
}

#[inline(always)]
fn float(cell: Cell) -> Option<f64> {
    number(cell).map(Number::to_f64)
}

/// The whole number in `cell`, if it lies in `range`.
#[inline(always)]
fn whole(cell: Cell, range: RangeInclusive<i64>) -> Option<i64> {
    let plain = match cell {
        Cell::Text(text) if (1..=6).contains(&text.len()) => {
            text.bytes().try_fold(0, |value, byte| {
                byte.is_ascii_digit().then(|| 10 * value + i64::from(byte - b'0'))
            })
        }
        _ => None,
    };
    let number = plain.or_else(|| float(cell).filter(|&x| x as i64 as f64 == x).map(|x| x as i64));
    number.filter(|number| range.contains(number))
}
