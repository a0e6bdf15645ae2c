//! Whether a decimal has digits that its nearest `f64` loses.
//!
//! A decimal *prints* a float if it is that float rounded to so many digits: `0.1` and
//! `0.10000000000000001` print the same one. Nearly all data does, and loses nothing. A decimal
//! that does not, such as `1.000000000000000002`, may share its float with a different value.

/// Every decimal of up to this many digits prints its nearest float, unless it underflows.
pub(crate) const SAFE_DIGITS: usize = 15;

const LEAST_MANTISSA: u64 = 1 << 52;
const POWERS_OF_FIVE: [u128; 33] = {
    let mut powers = [1; 33];
    let mut i = 1;
    while i < powers.len() {
        powers[i] = powers[i - 1] * 5;
        i += 1;
    }
    powers
};

/// |x| is `mantissa` * 2^`power`, unless it is subnormal.
#[inline(always)]
fn mantissa_and_power(x: f64) -> (u64, i64) {
    (x.to_bits() & (LEAST_MANTISSA - 1) | LEAST_MANTISSA, (x.abs().to_bits() >> 52) as i64 - 1075)
}

/// The float that `digits` / 10^`places` prints, if a quick test shows that it prints one.
///
/// A division in floating point comes within two steps of the nearest float. The exact remainder
/// then says which way to go, and whether the decimal is within half a digit of the result. With
/// `m` * 2^-(`shift` + `places`) for the float, and all scaled by 2^`shift` * 10^`places`:
///
/// ```text
/// the decimal    digits * 2^shift       one digit is 2^shift
/// the float      m * 5^places           one step is 5^places
/// ```
#[inline(always)]
pub(crate) fn printed_float(digits: u64, places: usize) -> Option<f64> {
    debug_assert!(places < 20, "10^places is exact, and a few steps fit 64 bits");
    let step = POWERS_OF_FIVE[places] as i64;
    let guess = digits as f64 / (step as f64 * (1i64 << places) as f64);
    let (mantissa, power) = mantissa_and_power(guess);
    let shift = u32::try_from(-power - places as i64).ok().filter(|&shift| shift < 63)?;
    // The remainder is a few steps at most, so its low 64 bits are all of it.
    let remainder = (digits << shift).wrapping_sub(mantissa.wrapping_mul(step as u64)) as i64;
    let correction = i64::from(2 * remainder > step) - i64::from(2 * remainder < -step);
    let error = (remainder - correction * step).abs();
    // Beside a power of two the steps have another size.
    let is_inside = (LEAST_MANTISSA + 2..2 * LEAST_MANTISSA - 2).contains(&mantissa);
    let is_print = is_inside && 2 * error < step.min(1 << shift);
    is_print.then(|| f64::from_bits(guess.to_bits().wrapping_add_signed(correction)))
}

/// A quick first test of the number `text`, whose nearest float is `x`.
#[inline(always)]
pub(crate) fn may_lose_digits(text: &str, x: f64) -> bool {
    // So many digits come with a decimal mark or an exponent.
    // A shorter text can only underflow, by its exponent.
    text.len() > SAFE_DIGITS + 1 || x.abs() < f64::MIN_POSITIVE && text.contains(['e', 'E', 'D'])
}

/// A hash of the digits of `text`, unless it is known to print `x`, its nearest float.
#[inline]
pub(crate) fn lost_digits(text: &str, x: f64) -> Option<u64> {
    // The usual decimal ends in four places, and is a print. This takes a few nanoseconds.
    let (mantissa, exponent) = match text.as_bytes().last_chunk().and_then(four_digits) {
        Some(_) => (text.as_bytes(), 0),
        None => split_exponent(text.as_bytes()),
    };
    if let Some(written) = mantissa.last_chunk().and_then(four_digits)
        && let Some(mark) = decimal_mark(mantissa)
        && last_digits_of_float(x, (mantissa.len() - mark - 1) as i64 - exponent) == Some(written)
    {
        return None;
    }
    lost_digits_of_any(text.as_bytes(), x)
}

/// As [`lost_digits`], wherever the mark stands and however many zeros follow.
#[cold]
fn lost_digits_of_any(text: &[u8], x: f64) -> Option<u64> {
    let (mantissa, exponent) = split_exponent(text);
    let last = mantissa.iter().rposition(|digit| matches!(digit, b'1'..=b'9'))?;
    let mark = decimal_mark(mantissa).unwrap_or(mantissa.len());
    // The decimal places of the last digit that is not 0. Negative if it stands before the mark.
    let places = last as i64 - mark as i64 + i64::from(last < mark) - exponent;
    let digits = &mantissa[..=last];
    if last_digits_of_float(x, places) == Some(last_digits(digits)) {
        return None;
    }
    hash_if_long(digits, x)
}

#[inline(always)]
fn decimal_mark(mantissa: &[u8]) -> Option<usize> {
    mantissa.iter().position(|byte| matches!(byte, b'.' | b','))
}

#[inline(always)]
fn four_digits(bytes: &[u8; COMPARED_DIGITS as usize]) -> Option<u64> {
    let [a, b, c, d] = bytes.map(|byte| u64::from(byte.wrapping_sub(b'0')));
    (a.max(b).max(c).max(d) <= 9).then_some(a * 1000 + b * 100 + c * 10 + d)
}

#[inline(always)]
fn split_exponent(text: &[u8]) -> (&[u8], i64) {
    /// As in `e-308`.
    const LONGEST: usize = 5;
    let tail = text.len().saturating_sub(LONGEST);
    let Some(letter) = text[tail..].iter().position(|byte| matches!(byte, b'e' | b'E' | b'D'))
    else {
        return (text, 0);
    };
    let (mantissa, exponent) = text.split_at(tail + letter);
    let digits = exponent.iter().filter(|byte| byte.is_ascii_digit());
    let size = digits.fold(0, |size, digit| size * 10 + i64::from(digit - b'0'));
    (mantissa, if exponent.get(1) == Some(&b'-') { -size } else { size })
}

/// A decimal of up to 19 digits differs from its nearest float by less than 10^19 / 2^53, or 1111
/// in its last place. So if this many of their last digits agree, all do.
const COMPARED_DIGITS: u32 = 4;

fn last_digits(text: &[u8]) -> u64 {
    let digits = text.iter().rev().filter(|byte| byte.is_ascii_digit());
    let weights: [u64; COMPARED_DIGITS as usize] = [1, 10, 100, 1000];
    digits.zip(weights).map(|(digit, weight)| u64::from(digit - b'0') * weight).sum()
}

/// The last digits of `x` rounded to so many `places`, if that has at most 19 and is in reach of
/// 128-bit arithmetic.
#[inline(always)]
fn last_digits_of_float(x: f64, places: i64) -> Option<u64> {
    // |x| = mantissa * 2^power, so |x| * 10^places = mantissa * 5^places * 2^(power + places).
    let (mantissa, power) = mantissa_and_power(x);
    let product = u128::from(mantissa) * POWERS_OF_FIVE.get(usize::try_from(places).ok()?)?;
    // One bit is kept to round by.
    let halves = match power + places + 1 {
        shift @ -127..=0 => product >> -shift,
        shift @ 1..=63 => product.checked_mul(1 << shift)?,
        _ => return None,
    };
    let rounded = u64::try_from(halves.div_ceil(2)).ok()?;
    Some(rounded % 10u64.pow(COMPARED_DIGITS))
}

/// A hash of the significant ones of `digits`, unless they are so few that they print `x`.
fn hash_if_long(digits: &[u8], x: f64) -> Option<u64> {
    // FNV-1a.
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let significant =
        digits.iter().filter(|byte| byte.is_ascii_digit()).skip_while(|&&digit| digit == b'0');
    if x.is_normal() && significant.clone().count() <= SAFE_DIGITS {
        return None;
    }
    Some(significant.fold(BASIS, |hash, &digit| (hash ^ u64::from(digit)).wrapping_mul(PRIME)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_float_is_the_nearest_and_prints_the_digits() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut found = 0;
        for round in 0..100_000 {
            let places = rng.usize(1..=18);
            let bound = 10u64.pow(rng.u32(15..=19));
            let mut digits = rng.u64(..bound);
            if round % 4 == 0 {
                // Just beside a power of two.
                digits = 10u64
                    .pow(places as u32)
                    .saturating_mul(1 << rng.u32(..40))
                    .saturating_add(rng.u64(..400))
                    - 9;
            }
            let Some(x) = printed_float(digits, places) else { continue };
            assert_eq!(Ok(x), format!("{digits}e-{places}").parse());
            assert_eq!(format!("{x:.places$}").replace('.', "").parse(), Ok(digits));
            found += 1;
        }
        assert!(found > 20_000, "{found}");
    }

    #[test]
    fn a_print_loses_nothing_and_a_changed_digit_is_noticed() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let x = (rng.f64() + 1.0) * 10f64.powi(rng.i32(-12..6));
            let text = format!("{x:.*e}", rng.usize(16..=18));
            assert_eq!(lost_digits(&text, x), None, "{text}");

            let text = format!("{x:.17e}");
            let (mantissa, exponent) = text.split_once('e').unwrap();
            for last in 1..=9 {
                let longer = format!("{mantissa}{last}e{exponent}");
                let nearest: f64 = longer.parse().unwrap();
                let prints = format!("{nearest:.18e}") == longer;
                assert_eq!(lost_digits(&longer, nearest).is_none(), prints, "{longer}");
            }
        }
    }
}
