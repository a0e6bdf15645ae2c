//! Exact numbers, for rounding. A float counts as the decimal that a person would write for it.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The greatest power of ten that text may ask for. It is beyond every binary float, and keeps a
/// short text such as `1e999999999` from filling the memory.
const MAX_EXPONENT: u32 = 100_000;

/// A rational number of any size, or an infinity: what a [`Step`](crate::Step) rounds.
///
/// A float converts to the shortest decimal that reads back as that float. So `0.15` is fifteen
/// hundredths, although the nearest binary fraction is slightly less.
///
/// `Display` writes `3`, `-3/20` or `inf`. `FromStr` reads those, and decimals such as `1.5e-1`.
///
/// ```
/// use kcoaster::Number;
///
/// assert_eq!(Number::from_f64(0.15), "3/20".parse().ok());
/// assert_eq!(Number::from_f32(0.15), Number::from_f64(0.15));
/// assert_eq!(Number::from(u64::MAX).to_i128(), Some(u64::MAX.into()));
/// ```
#[derive(Clone, Debug)]
pub struct Number {
    /// It carries the sign, and is 1 or -1 for an infinity.
    pub(super) numerator: IBig,
    /// It is 0 for an infinity. The fraction need not be in its lowest terms.
    pub(super) denominator: UBig,
}

/// Text that is not a [`Number`], or not a positive one where a [`Step`](crate::Step) is wanted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}")]
pub struct ParseNumberError {
    pub(super) expected: &'static str,
}

impl Number {
    /// The shortest decimal that reads back as `x`, or `None` for NaN.
    pub fn from_f64(x: f64) -> Option<Number> {
        parse_decimal(ryu::Buffer::new().format(x))
    }

    /// The shortest decimal that reads back as `x`, or `None` for NaN.
    pub fn from_f32(x: f32) -> Option<Number> {
        parse_decimal(ryu::Buffer::new().format(x))
    }

    /// The number as an integer, if it is whole and fits.
    pub fn to_i128(&self) -> Option<i128> {
        if !self.is_finite() || !(&self.numerator % &self.denominator).is_zero() {
            return None;
        }
        (&self.numerator / &self.denominator).try_into().ok()
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        let numerator = self.numerator.to_f64().value();
        let denominator = self.denominator.to_f64().value();
        // A division of floats is correctly rounded, so exact operands are enough.
        let exact_below = 2f64.powi(f64::MANTISSA_DIGITS as i32);
        if numerator.abs() < exact_below && denominator < exact_below {
            return numerator / denominator;
        }
        // Write out decimals, and let the parser round. With a denominator of b bits, a number is
        // either half-way between two floats and has at most b decimals, or is more than
        // 2^-(2b + 55) from half-way. In both cases b + 20 decimals settle its side.
        let decimals = self.denominator.bit_len() + 20;
        let digits = &self.numerator * power_of_ten(decimals) / &self.denominator;
        format!("{digits}e-{decimals}").parse().expect("digits and an exponent are a float")
    }

    pub(super) fn is_finite(&self) -> bool {
        !self.denominator.is_zero()
    }
}

fn power_of_ten(exponent: usize) -> UBig {
    match u32::try_from(exponent).ok().and_then(|exponent| 10u64.checked_pow(exponent)) {
        Some(power) => power.into(),
        None => UBig::from(10u8).pow(exponent),
    }
}

/// Reads `-12`, `1.5e-3`, `.5` or `inf`.
fn parse_decimal(text: &str) -> Option<Number> {
    let sign = if text.starts_with('-') { IBig::NEG_ONE } else { IBig::ONE };
    let text = text.strip_prefix(['+', '-']).unwrap_or(text);
    if text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity") {
        return Some(Number { numerator: sign, denominator: UBig::ZERO });
    }
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
        None => (text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if exponent.unsigned_abs() > MAX_EXPONENT || whole.len() + fraction.len() == 0 {
        return None;
    }
    let mut denominator = power_of_ten(fraction.len());
    let mut magnitude = parse_digits(whole)? * &denominator + parse_digits(fraction)?;
    match exponent.cmp(&0) {
        Ordering::Greater => magnitude *= power_of_ten(exponent.unsigned_abs() as usize),
        Ordering::Less => denominator *= power_of_ten(exponent.unsigned_abs() as usize),
        Ordering::Equal => {}
    }
    Some(Number { numerator: sign * magnitude, denominator })
}

/// Reads decimal digits, where none at all mean 0.
fn parse_digits(digits: &str) -> Option<UBig> {
    if digits.is_empty() {
        return Some(UBig::ZERO);
    }
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    digits.parse().ok()
}

/// Reads `-3/20`.
fn parse_fraction(numerator: &str, denominator: &str) -> Option<Number> {
    let denominator = parse_digits(denominator).filter(|denominator| !denominator.is_zero())?;
    Some(Number { numerator: numerator.parse().ok()?, denominator })
}

impl FromStr for Number {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Number, ParseNumberError> {
        let number = match text.split_once('/') {
            Some((numerator, denominator)) => parse_fraction(numerator, denominator),
            None => parse_decimal(text),
        };
        number.ok_or(ParseNumberError { expected: "a number such as -5, 0.1 or 1/3" })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return self.to_f64().fmt(f);
        }
        let shared = (&self.numerator).unsigned_abs().gcd(&self.denominator);
        let numerator = &self.numerator / &shared;
        let denominator = &self.denominator / &shared;
        if denominator.is_one() {
            write!(f, "{numerator}")
        } else {
            write!(f, "{numerator}/{denominator}")
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        // This covers two infinities, whose cross products would both be 0.
        if self.denominator == other.denominator {
            return self.numerator.cmp(&other.numerator);
        }
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

macro_rules! from_integers {
    ($($type:ty)*) => {$(
        impl From<$type> for Number {
            fn from(integer: $type) -> Number {
                Number { numerator: integer.into(), denominator: UBig::ONE }
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
