//! How a user says which cycles are meant: by their period, or by their least amplitude.

use std::f64::consts::SQRT_2;
use std::str::FromStr;

use crate::time::unit::{seconds_in, symbols};

/// "About P" reaches this factor to each side: halfway, by ratio, to half of P and to twice P.
const ABOUT: f64 = SQRT_2;

/// Why text is no [`Period`] or no [`MinAmplitude`]. It displays as a sentence with the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseHintError(String);

/// The period of the cycles that are meant, for [`Signal::period`](crate::cycles::Signal::period).
///
/// It is read from `P`, which means within a factor of √2 of P, or from `LOW:HIGH`. A bare number
/// counts rows. The units are `ns`, `us`, `ms`, `s`, `min`, `h`, `d`, `w`, `mo` and `y`, or
/// their names. In a range one unit at the end serves both numbers.
///
/// ```
/// use kcoaster::cycles::Period;
///
/// assert_eq!("0.4:1.5s".parse::<Period>()?, "400ms:1.5s".parse()?);
/// assert!("5s:1s".parse::<Period>().is_err());
/// # Ok::<(), kcoaster::cycles::ParseHintError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub(super) low: f64,
    pub(super) high: f64,
    /// Whether the bounds are in seconds, and not in rows.
    pub(super) is_time: bool,
    /// The period that the bounds lie around, unless they were given themselves.
    pub(super) about: Option<f64>,
}

impl FromStr for Period {
    type Err = ParseHintError;

    fn from_str(text: &str) -> Result<Period, ParseHintError> {
        let Some((low, high)) = text.split_once(':') else {
            let (number, seconds) = length(text)?;
            let about = number * seconds.unwrap_or(1.0);
            let is_time = seconds.is_some();
            return Ok(Period {
                low: about / ABOUT,
                high: about * ABOUT,
                is_time,
                about: Some(about),
            });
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
        Ok(Period { low, high, is_time: unit.is_some(), about: None })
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
    match seconds_in(&unit) {
        Some(seconds) => Ok((number, Some(seconds))),
        None => {
            let known = symbols().join(", ");
            Err(ParseHintError(format!("'{unit:.20}' is no unit of a period; use one of {known}")))
        }
    }
}

fn positive(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0)
}

/// The least rise and fall that count, for [`Signal::min_amplitude`](crate::cycles::Signal::min_amplitude).
///
/// It is read from a number in the units of the series, or from a percentage of the level that a
/// swing starts from. At `20%`, a fall from 100 counts at 80, and a rise from 80 counts at 96.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MinAmplitude {
    pub(super) least: f64,
    /// Whether `least` is a share of the level, and not a difference.
    pub(super) is_share: bool,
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
