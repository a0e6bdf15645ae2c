//! Whether a decimal has digits that its nearest `f64` loses.
//!
//! A decimal *prints* a float if it is that float rounded to so many digits: `0.1` and
//! `0.10000000000000001` print the same one. Nearly all data does, and loses nothing. A decimal
//! that does not, such as `1.000000000000000002`, may share its float with a different value.

use std::hash::{DefaultHasher, Hasher};

/// Every decimal of up to this many digits prints its nearest float, unless it underflows.
pub(crate) const SAFE_DIGITS: usize = 15;

/// A quick first test of the number `text`, whose nearest float is `x`.
#[inline(always)]
pub(crate) fn may_lose_digits(text: &str, x: f64) -> bool {
    // So many digits come with a decimal mark or an exponent.
    text.len() > SAFE_DIGITS + 1 || x.abs() < f64::MIN_POSITIVE
}

/// A hash of the digits of `text`, unless it prints `x`, its nearest float.
#[inline]
pub(crate) fn lost_digits(text: &str, x: f64) -> Option<u64> {
    if surely_prints(text.as_bytes(), x).is_some() { None } else { compare_digits(text, x) }
}

/// The usual case, without formatting `x`: at most 19 digits, which end in four decimal places.
///
/// Such a decimal differs from its nearest float by less than 10^19 / 2^53, or 1111 in its last
/// place. So if the last four digits agree, all do.
#[inline(always)]
fn surely_prints(text: &[u8], x: f64) -> Option<()> {
    const POWERS_OF_FIVE: [u128; 33] = {
        let mut powers = [1; 33];
        let mut i = 1;
        while i < powers.len() {
            powers[i] = powers[i - 1] * 5;
            i += 1;
        }
        powers
    };
    let (digits, exponent) = match *text {
        [
            ref digits @ ..,
            b'e' | b'E',
            sign @ (b'+' | b'-'),
            tens @ b'0'..=b'9',
            ones @ b'0'..=b'9',
        ] => {
            let size = i32::from((tens - b'0') * 10 + (ones - b'0'));
            (digits, if sign == b'-' { -size } else { size })
        }
        _ => (text, 0),
    };
    let mut last_four = 0;
    for &digit in digits.last_chunk::<4>()? {
        last_four = last_four * 10 + u64::from(char::from(digit).to_digit(10)?);
    }
    let point = digits.iter().position(|&byte| byte == b'.')?;
    let places = (digits.len() - point - 1) as i32 - exponent;

    // |x| = mantissa * 2^power, so |x| * 10^places = mantissa * 5^places * 2^(power + places).
    let mantissa = x.to_bits() & ((1 << 52) - 1) | 1 << 52;
    let power = (x.abs().to_bits() >> 52) as i32 - 1075;
    let product = u128::from(mantissa) * POWERS_OF_FIVE.get(usize::try_from(places).ok()?)?;
    let shift = -(power + places) - 1;
    let halves = match u32::try_from(shift) {
        Ok(right) => product.checked_shr(right)?,
        Err(_) => product.checked_mul(1u128.checked_shl(shift.unsigned_abs())?)?,
    };
    let rounded = u64::try_from(halves.div_ceil(2)).ok()?;
    (rounded % 10_000 == last_four).then_some(())
}

#[cold]
fn compare_digits(text: &str, x: f64) -> Option<u64> {
    let written = significant_digits(text);
    if written.is_empty() || x.is_normal() && written.len() <= SAFE_DIGITS {
        return None;
    }
    // No float has more significant digits than this, and the formatter has a limit.
    const MAX_DIGITS: usize = 800;
    let printed = format!("{x:.*e}", written.len().min(MAX_DIGITS) - 1);
    if significant_digits(&printed) == written {
        return None;
    }
    let mut hasher = DefaultHasher::new();
    hasher.write(written.as_bytes());
    Some(hasher.finish())
}

/// The digits before any exponent, without the zeros at either end.
fn significant_digits(text: &str) -> String {
    let mantissa = text.split(['e', 'E', 'D']).next().unwrap_or(text);
    let digits: String = mantissa.chars().filter(char::is_ascii_digit).collect();
    digits.trim_matches('0').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_agrees_with_formatting() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut quick = 0;
        for _ in 0..20_000 {
            let x = (rng.f64() - 0.5) * 10f64.powi(rng.i32(-8..8));
            let mut text = match rng.u8(..3) {
                0 => x.to_string(),
                1 => format!("{x:.*}", rng.usize(14..22)),
                _ => format!("{:.18}e-0{}", rng.f64() + 1.0, rng.u8(..10)),
            };
            if rng.bool() && !text.contains('e') {
                text.push(rng.digit(10));
            }
            let x = text.parse().unwrap();
            if surely_prints(text.as_bytes(), x).is_some() && compare_digits(&text, x).is_some() {
                // Only a tie, which either digit prints, may tell them apart.
                assert_eq!(
                    significant_digits(&format!("{x:.800e}")).len(),
                    significant_digits(&text).len() + 1,
                    "{text}"
                );
            }
            quick += usize::from(surely_prints(text.as_bytes(), x).is_some());
        }
        assert!(quick > 5000, "{quick}");
    }
}
