//! `--from X` and `--to X`. Both ends count, and `--to 2024-05` takes in all of May.

use std::ops::RangeInclusive;

use kcoaster::seconds_in;

use super::part::Part;
use super::settle::to_common_year;
use super::times::{Style, Times, short};
use crate::cell::moment::Written;
use crate::error::{Error, Result, quote, row_number};
use crate::job::Job;
use crate::options::Clock;

/// Before a number, says that it is an index although the rows have times.
const INDEX_PREFIX: &str = "index:";

/// What a row has that a bound is compared with.
#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Index,
    /// Its time as it is written.
    Local,
    /// Its time in UTC, for a bound with a zone.
    Universal,
}

/// Which of the first so many `rows` lie in the range. `index` gives the index of a row.
pub(crate) fn rows_within(
    rows: usize,
    index: impl Fn(usize) -> usize,
    times: Option<&Times>,
    rate: Option<f64>,
    job: &Job,
) -> Result<Vec<u32>> {
    let times = times.filter(|times| !times.is_axis());
    let place = |row: usize, scale: Scale| match scale {
        Scale::Index => Some(index(row) as f64),
        Scale::Local => times?.local(row),
        Scale::Universal => times?.timeline.time(row),
    };
    let refuse = |problem: &str| {
        let (first, last) = (index(0), index(rows.max(1) - 1));
        let ends = times.and_then(|times| Some(ends(times)?.map(|row| times.describe(row))));
        Error::options(match ends {
            Some([from, to]) => format!(
                "{problem}; give times from {from} to {to}, or an index such as {INDEX_PREFIX}{first}"
            ),
            None if rate.is_some() => format!(
                "{problem}; give indices from 0 to {last}, or times from 0s to {}s",
                short(last as f64 / rate.unwrap_or(1.0))
            ),
            None => format!(
                "{problem}; the rows have no times, so give indices from 0 to {last}, or for \
                 `cycles` their --rate and a time such as 90s"
            ),
        })
    };
    // The indices of a group or a selection count other rows than the rate does.
    let is_whole = job.options.by.is_empty() && job.options.conditions.is_empty();
    let read = |flag: &str, text: &Option<String>| match text.as_deref().map(str::trim) {
        Some(text) => match rate.and_then(|rate| row_at(text, rate)) {
            Some(row) if is_whole => Ok((Scale::Index, row..=row)),
            Some(_) => {
                Err(Error::options("with --rate and --by or --where, --from and --to take indices"))
            }
            None => bound(text, times)
                .ok_or_else(|| refuse(&format!("{flag} {} does not fit the rows", quote(text)))),
        },
        None => Ok((Scale::Index, f64::NEG_INFINITY..=f64::INFINITY)),
    };
    let (from, to) = (read("--from", &job.options.from)?, read("--to", &job.options.to)?);
    if from.0 == to.0 && from.1.start() > to.1.end() {
        return Err(refuse("--from is after --to"));
    }

    let mut within = Vec::new();
    for row in 0..row_number(rows)? {
        if place(row as usize, from.0).is_some_and(|place| place >= *from.1.start())
            && place(row as usize, to.0).is_some_and(|place| place <= *to.1.end())
        {
            job.budget.push(&mut within, row)?;
        }
    }
    if within.is_empty() { Err(refuse("no row lies within --from and --to")) } else { Ok(within) }
}

/// The rows with the earliest and the latest time.
fn ends(Times { timeline, .. }: &Times) -> Option<[usize; 2]> {
    let timed = || (0..timeline.len()).filter(|&row| timeline.has_time(row));
    let order = |a: &usize, b: &usize| timeline.compare(*a, *b).unwrap_or(a.cmp(b));
    Some([timed().min_by(order)?, timed().max_by(order)?])
}

/// The row, not always whole, that a time such as `90s` or `1.5min` stands for at `rate`.
fn row_at(text: &str, rate: f64) -> Option<f64> {
    /// Rounding to this many parts of a row keeps 0.07s at 100 Hz from passing row 7.
    const PARTS: f64 = 1e6;
    let digits = text.trim_end_matches(char::is_alphabetic);
    let row = digits.trim_end().parse::<f64>().ok()? * seconds_in(&text[digits.len()..])? * rate;
    (row >= 0.0).then(|| (row * PARTS).round() / PARTS)
}

/// The stretch that `text` names.
fn bound(text: &str, times: Option<&Times>) -> Option<(Scale, RangeInclusive<f64>)> {
    let (Some(times), None) = (times, text.strip_prefix(INDEX_PREFIX)) else {
        let index = text.trim_start_matches(INDEX_PREFIX).parse::<usize>().ok()? as f64;
        return Some((Scale::Index, index..=index));
    };
    let written = Written::scan(text);
    let (mut start, length) = match (times.style, written) {
        (Style::Date | Style::Yearless(_), Some(date)) if !date.is_clock() => {
            let seconds = date.moment(times.order)?.to_nanos() as f64 / 1e9;
            let is_common = times.style == Style::Yearless(false);
            let moved = if is_common { to_common_year(seconds as i64) } else { 0 };
            (seconds + moved as f64, date.length(times.order)? as f64)
        }
        (Style::Clock(_) | Style::Number(_), Some(clock)) if clock.is_clock() => {
            times.timeline.unit().filter(|_| times.first != Part::Years)?;
            let in_minutes = times.style == Style::Clock(Clock::MinutesSeconds);
            let scale = if in_minutes && clock.precision == 60 { 60.0 } else { 1.0 };
            (clock.any_moment()?.to_nanos() as f64 / 1e9 / scale, clock.precision as f64 / scale)
        }
        _ => number(text, times)?,
    };
    // A clock or a date that comes round again means its first time among the rows.
    if let Some((_, round)) = times.as_written.as_ref().filter(|_| times.style != Style::Date) {
        let [first, last] = ends(times)?.map(|row| times.local(row).unwrap_or_default());
        if start + length <= first && start + *round as f64 <= last {
            start += *round as f64;
        }
    }
    // The times are floats here, and may differ from the bound by their rounding.
    let slack = 2.0 * f64::EPSILON * start.abs();
    let end = if length > 0.0 { (start + length).next_down() } else { start + slack };
    let has_zone = written.is_some_and(|written| written.has_zone);
    Some((if has_zone { Scale::Universal } else { Scale::Local }, start - slack..=end))
}

/// The start and the length of a number as the column has them, or of one with a unit: `90s`.
fn number(text: &str, times: &Times) -> Option<(f64, f64)> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let number = digits.trim().parse::<f64>().ok().filter(|number| number.is_finite())?;
    let unit = match (times.first, &text[digits.len()..]) {
        (Part::Years, "") => return Some((number, f64::from(number.fract() == 0.0))),
        (Part::Number, "") => 1.0,
        // A small number is no time since 1970, and was more likely meant as an index.
        (Part::Epoch(seconds), "") if (number * seconds).abs() > 1e7 => seconds,
        (Part::Elapsed(seconds), "") => seconds,
        (Part::Elapsed(_), unit) => seconds_in(unit)?,
        (_, unit) => seconds_in(unit).filter(|_| matches!(times.style, Style::Clock(_)))?,
    };
    Some((number * unit, 0.0))
}
