//! How a user says which cycles are meant: by their period, or by their least amplitude.

use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::answer::Cycles;
use super::places::Places;
use super::signal::Signal;
use super::trace::median;
use crate::error::{Error, Result};
use crate::series::timeline::TimeUnit;

/// "About P" reaches this factor to each side: halfway, by ratio, to half of P and to twice P.
const ABOUT: f64 = SQRT_2;

/// The size of a position is the median over about this many stretches.
const STRETCHES: usize = 255;

/// A swing that is short of the least amplitude by this share has it: 0.3 - 0.1 is below 0.2.
const ROUNDING: f64 = 1e-12;

/// The names of each unit of a period, and its length as a multiple of a [`TimeUnit`].
const UNITS: [(&[&str], f64, TimeUnit); 8] = [
    (&["ms", "millisecond", "milliseconds"], 0.001, TimeUnit::Seconds),
    (&["s", "sec", "second", "seconds"], 1.0, TimeUnit::Seconds),
    (&["min", "minute", "minutes"], 1.0, TimeUnit::Minutes),
    (&["h", "hr", "hour", "hours"], 1.0, TimeUnit::Hours),
    (&["d", "day", "days"], 1.0, TimeUnit::Days),
    (&["w", "week", "weeks"], 7.0, TimeUnit::Days),
    (&["mo", "month", "months"], 1.0, TimeUnit::Months),
    (&["y", "yr", "year", "years"], 1.0, TimeUnit::Years),
];

/// Why text is no [`Period`] or no [`MinAmplitude`]. It displays as a sentence with the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseHintError(String);

/// The period of the cycles that are meant, for [`Signal::period`].
///
/// It is read from `P`, which means within a factor of √2 of P, or from `LOW:HIGH`. A bare number
/// counts rows. The units are `ms`, `s`, `min`, `h`, `d`, `w`, `mo` and `y`, and in a range one
/// unit at the end serves both numbers.
///
/// ```
/// use kcoaster::Period;
///
/// assert_eq!("0.4:1.5s".parse::<Period>()?, "400ms:1.5s".parse()?);
/// assert!("5s:1s".parse::<Period>().is_err());
/// # Ok::<(), kcoaster::ParseHintError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    low: f64,
    high: f64,
    /// Whether the bounds are in seconds, and not in rows.
    is_time: bool,
}

impl Period {
    /// Fails if it is in a unit of time, and the signal has no times in a known unit.
    pub(super) fn check(self, signal: &Signal) -> Result<()> {
        let has_unit = signal.times.is_some_and(|times| times.unit().is_some());
        if self.is_time && !has_unit { Err(Error::PeriodWithoutTimes) } else { Ok(()) }
    }

    /// The bounds in positions of a trace of `len` values. A year of working days has fewer rows
    /// than days, so the size of a position is that in a typical stretch of about a period.
    pub(super) fn in_positions(self, places: &Places, len: usize) -> RangeInclusive<f64> {
        let times = places.signal.times.filter(|_| self.is_time);
        let step = times.and_then(|times| Some(times.step()? * times.unit()?.seconds()));
        let step = step.unwrap_or(1.0);
        let stretch = ((self.low / step) as usize).min(len / 2).max(1);
        let size = |at: usize| match times {
            Some(_) => places.steps(at, at + stretch) * step,
            None => (places.row(at + stretch) - places.row(at)) as f64,
        };
        let starts = (0..len.saturating_sub(stretch)).step_by(len / STRETCHES + 1);
        let position = median(starts.map(size)).map_or(step, |size| size / stretch as f64);
        self.low / position..=self.high / position
    }

    /// Whether cycles have a period, and it lies outside the bounds.
    pub(super) fn excludes(self, signal: &Signal, found: &Cycles) -> bool {
        let seconds = || Some(found.period_time? * signal.times?.unit()?.seconds());
        let period = if self.is_time { seconds() } else { found.period };
        period.is_some_and(|period| !(self.low..=self.high).contains(&period))
    }
}

impl FromStr for Period {
    type Err = ParseHintError;

    fn from_str(text: &str) -> Result<Period, ParseHintError> {
        let Some((low, high)) = text.split_once(':') else {
            let (number, seconds) = length(text)?;
            let about = number * seconds.unwrap_or(1.0);
            let is_time = seconds.is_some();
            return Ok(Period { low: about / ABOUT, high: about * ABOUT, is_time });
        };
        let ((low, low_unit), (high, unit)) = (length(low)?, length(high)?);
        if low_unit.is_some() && unit.is_none() {
            return Err(ParseHintError(
                "give the end of the range a unit too, as in 5s:20s".into(),
            ));
        }
        let low = low * low_unit.or(unit).unwrap_or(1.0);
        let high = high * unit.unwrap_or(1.0);
        if low >= high {
            return Err(ParseHintError("put the shorter period first, as in 5s:20s".into()));
        }
        Ok(Period { low, high, is_time: unit.is_some() })
    }
}

/// A number above 0, and the seconds in its unit if it has one.
fn length(text: &str) -> Result<(f64, Option<f64>), ParseHintError> {
    let text = text.trim();
    let digits = text.trim_end_matches(char::is_alphabetic);
    let number = positive(digits).ok_or_else(|| {
        ParseHintError("a period is a number above 0, such as 60 for rows or 0.8s for time".into())
    })?;
    let unit = text[digits.len()..].to_lowercase();
    if ["", "row", "rows"].contains(&unit.as_str()) {
        return Ok((number, None));
    }
    match UNITS.iter().find(|(names, ..)| names.contains(&unit.as_str())) {
        Some((_, count, unit)) => Ok((number, Some(count * unit.seconds()))),
        None => {
            let known = UNITS.map(|(names, ..)| names[0]).join(", ");
            Err(ParseHintError(format!("'{unit:.20}' is no unit of a period; use one of {known}")))
        }
    }
}

fn positive(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0)
}

/// The least rise and fall that count, for [`Signal::min_amplitude`].
///
/// It is read from a number in the units of the series, or from a percentage of the level that a
/// swing starts from. At `20%`, a fall from 100 counts at 80, and a rise from 80 counts at 96.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MinAmplitude {
    least: f64,
    /// Whether `least` is a share of the level, and not a difference.
    is_share: bool,
}

impl MinAmplitude {
    /// Whether the swing from one position of the trace to another counts.
    pub(super) fn counts(self, places: &Places, from: usize, to: usize) -> bool {
        let least = if self.is_share { self.least * places.value(from) } else { self.least };
        (places.size(to) - places.size(from)).abs() >= least * (1.0 - ROUNDING)
    }

    /// Fails if it is a share of the level, and the signal has a level of which none can be taken.
    pub(super) fn check(self, signal: &Signal) -> Result<()> {
        let checked = if self.is_share { signal.word.len() } else { 0 };
        match (0..checked).find(|&position| signal.value(position) <= 0.0) {
            Some(position) => Err(Error::ShareOfNoLevel { index: signal.row_of(position) }),
            None => Ok(()),
        }
    }
}

impl FromStr for MinAmplitude {
    type Err = ParseHintError;

    fn from_str(text: &str) -> Result<MinAmplitude, ParseHintError> {
        let percent = text.trim().strip_suffix('%');
        let number = positive(percent.unwrap_or(text)).ok_or_else(|| {
            ParseHintError(
                "an amplitude is a number above 0, such as 1.5, or 20% of the level".into(),
            )
        })?;
        let is_share = percent.is_some();
        Ok(MinAmplitude { least: if is_share { number / 100.0 } else { number }, is_share })
    }
}
