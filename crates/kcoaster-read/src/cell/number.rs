//! Numbers as programs and people write them.

use super::{rounding, words};
use crate::options::Decimal::{self, Comma, Point};

/// Any number with this many digits fits `u64`.
const MAX_DIGITS: usize = 19;
/// Integers up to this size are exact as `f64`.
pub(crate) const EXACT: f64 = (1u64 << 53) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i128),
    Float(f64),
}

impl Number {
    #[inline(always)]
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            // Converting 128 bits is a call of a library.
            Self::Integer(n) => i64::try_from(n).map_or_else(|_| n as f64, |n| n as f64),
            Self::Float(x) => x,
        }
    }
}

/// What one number shows about the decimal mark of its column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Evidence {
    None,
    Sure(Decimal),
    /// As in `1,234`: read with this decimal mark, though it could group thousands.
    Doubt(Decimal),
}

impl Decimal {
    pub(crate) fn byte(self) -> u8 {
        if self == Self::Point { b'.' } else { b',' }
    }

    pub(crate) fn name(self) -> &'static str {
        if self == Self::Point { "point" } else { "comma" }
    }

    pub(crate) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// A number as a program writes it.
pub(crate) enum Plain {
    Integer(i64),
    /// The value, and whether its mark could be a thousands separator.
    Float(f64, bool),
    /// A long decimal that is known to lose no digits.
    Print(f64),
}

/// The fast path: a sign, digits, and perhaps `mark` or an exponent. [`spelled`] has the rest.
#[inline(always)]
pub(crate) fn plain(text: &[u8], mark: u8) -> Option<Plain> {
    const POWERS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let negative = *text.first()? == b'-';
    let body = &text[usize::from(negative)..];
    let (whole, point) = digits(body, 0);
    if point == body.len() {
        let whole = i64::try_from(whole).ok().filter(|_| (1..=MAX_DIGITS).contains(&point))?;
        return Some(Plain::Integer(if negative { -whole } else { whole }));
    }
    if body[point] == mark && point > 0 && body.len() <= MAX_DIGITS + 1 {
        let fraction = &body[point + 1..];
        let (all, places) = many_digits(fraction, whole);
        if places == fraction.len() && places > 0 {
            if point + places <= rounding::SAFE_DIGITS {
                // Both operands are exact, so the quotient is correctly rounded.
                let value = all as i64 as f64 / POWERS[places];
                let doubt = places == 3 && point <= 3 && body[0] != b'0';
                return Some(Plain::Float(if negative { -value } else { value }, doubt));
            }
            if let Some(value) = rounding::printed_float(all, places) {
                return Some(Plain::Print(if negative { -value } else { value }));
            }
        }
    }
    if mark != b'.' || body[point] != mark {
        return None;
    }
    let value: f64 = fast_float2::parse(text).ok()?;
    (value.abs() < EXACT).then_some(Plain::Float(value, false))
}

/// As [`digits`], and takes the first eight at once if there are so many.
#[inline(always)]
fn many_digits(text: &[u8], value: u64) -> (u64, usize) {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let Some((first, rest)) = text.split_first_chunk::<8>() else {
        return digits(text, value);
    };
    let ones = u64::from_le_bytes(*first) ^ (EACH_BYTE * u64::from(b'0'));
    // A byte above 9 has its top bit set, or gets it from the sum.
    if (ones | ones.wrapping_add(EACH_BYTE * (0x80 - 10))) & (EACH_BYTE * 0x80) != 0 {
        return digits(text, value);
    }
    // Neighbours join: into numbers of two digits, of four, and of eight.
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    let eight = (fours * 10_000 + (fours >> 32)) & 0xffff_ffff;
    let (value, more) = digits(rest, value.wrapping_mul(100_000_000).wrapping_add(eight));
    (value, 8 + more)
}

/// Appends the leading digits of `text` to `value`; also returns how many there are.
#[inline(always)]
fn digits(text: &[u8], mut value: u64) -> (u64, usize) {
    for (i, byte) in text.iter().enumerate() {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return (value, i);
        }
        value = value.wrapping_mul(10).wrapping_add(digit.into());
    }
    (value, text.len())
}

/// A number as a person or a spreadsheet writes it.
#[derive(Debug)]
pub(crate) struct Spelled {
    pub number: Number,
    pub evidence: Evidence,
    /// It has thousands separators.
    pub grouped: bool,
    /// It ends in a flag, as `8.1*` and `110 p` do.
    pub flagged: bool,
    /// It is negative by being in brackets.
    pub bracketed: bool,
    /// A currency or per cent sign.
    pub unit: Option<char>,
}

impl Spelled {
    pub(crate) fn is_bare(&self) -> bool {
        !self.flagged && !self.bracketed && self.unit.is_none()
    }
}

/// Reads `text` in any supported spelling. `known` settles only what `text` leaves in doubt: a
/// number that contradicts it comes back with its own evidence.
pub(crate) fn spelled(text: &str, known: Option<Decimal>) -> Option<Spelled> {
    if known != Some(Comma)
        && let Some(plain) = plain(text.as_bytes(), b'.')
    {
        let (number, evidence) = match plain {
            Plain::Integer(n) => (Number::Integer(n.into()), Evidence::None),
            Plain::Float(x, true) if known.is_none() => (Number::Float(x), Evidence::Doubt(Point)),
            Plain::Float(x, _) | Plain::Print(x) => (Number::Float(x), Evidence::Sure(Point)),
        };
        let (grouped, flagged, bracketed) = (false, false, false);
        return Some(Spelled { number, evidence, grouped, flagged, bracketed, unit: None });
    }
    let folded: String;
    let mut text = text;
    if !text.is_ascii() {
        folded = Some(text).filter(|text| text.len() < 2000)?.chars().map(fold).collect();
        text = &folded;
    }
    let unflagged = strip_flag(text);
    let flagged = unflagged.len() < text.len();
    text = unflagged;

    let mut unit = None;
    text = strip_unit(text, &mut unit);
    let inner = text.strip_prefix('(').and_then(|t| t.strip_suffix(')'));
    let negated = inner.or_else(|| text.strip_prefix('-')).or_else(|| text.strip_suffix('-'));
    text = negated.or_else(|| text.strip_prefix('+')).unwrap_or(text);
    text = strip_unit(text, &mut unit);

    let (magnitude, evidence, grouped) = unsigned(text, known)?;
    let number = match magnitude {
        Number::Integer(n) if negated.is_some() => Number::Integer(-n),
        Number::Float(x) if negated.is_some() => Number::Float(-x),
        positive => positive,
    };
    Some(Spelled { number, evidence, grouped, flagged, bracketed: inner.is_some(), unit })
}

/// The number and the unit in `text`: a known one, as in `20.5°C`, or any one word after a space.
pub(crate) fn amount(text: &str) -> Option<(&str, &str)> {
    // As in `deg C` and `% RH`.
    let is_qualified = |(unit, rest): (&str, &str)| words::is_unit(unit) && rest.len() <= 3;
    let starts_unit = |&(at, c): &(usize, char)| {
        let is_exponent =
            matches!(text.as_bytes()[at..], [b'e' | b'E', b'0'..=b'9' | b'+' | b'-', ..]);
        let is_sign = matches!(c, '°' | '℃' | '℉' | '‰') || c == '%' && at + 1 < text.len();
        (c.is_alphabetic() || is_sign) && !is_exponent
    };
    let (number, unit) = text.split_at(text.char_indices().find(starts_unit)?.0);
    let is_word = number.ends_with(char::is_whitespace) && !unit.contains(' ');
    let is_known = words::is_unit(unit) || unit.split_once(' ').is_some_and(is_qualified);
    let is_number = spelled(number.trim_end(), None).is_some_and(|spelled| spelled.is_bare());
    (is_number && (is_word || is_known)).then(|| (number.trim_end(), unit))
}

/// `text` without the flag at its end: up to three footnote marks, `p` after a space, or `(p)`.
fn strip_flag(text: &str) -> &str {
    const MAX_MARKS: usize = 3;
    let unmarked = text.trim_end_matches(['*', '#', '†', '‡']);
    if (1..=MAX_MARKS).contains(&text[unmarked.len()..].chars().count()) {
        return unmarked.trim_end();
    }
    let bracketed = text.strip_suffix([')', ']']).and_then(|open| open.rsplit_once(['(', '[']));
    match bracketed.or_else(|| text.rsplit_once(' ')) {
        Some((number, flag)) if words::is_letter_flag(flag) => number.trim_end(),
        _ => text,
    }
}

/// The ASCII form of a typographic or full-width character.
fn fold(c: char) -> char {
    match c {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        '\u{2019}' => '\'',
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    }
}

fn strip_unit<'t>(text: &'t str, unit: &mut Option<char>) -> &'t str {
    let is_currency = |c| matches!(c, '$' | '£' | '¥' | '\u{20a0}'..='\u{20bf}');
    if unit.is_some() {
        text
    } else if let Some(rest) = text.strip_prefix(is_currency) {
        *unit = text.chars().next();
        rest.trim_start()
    } else if let Some(rest) = text.strip_suffix(|c| c == '%' || is_currency(c)) {
        *unit = text.chars().next_back();
        rest.trim_end()
    } else {
        text
    }
}

/// The value, its evidence, and whether it has thousands separators.
fn unsigned(text: &str, known: Option<Decimal>) -> Option<(Number, Evidence, bool)> {
    if ["inf", "infinity", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word)) {
        return Some((Number::Float(f64::INFINITY), Evidence::None, false));
    }
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let (mantissa, exponent) = match text.split_once(['e', 'E', 'D']) {
        // Fortran always signs its exponent, and `3D4` is more likely a code.
        Some((_, exponent)) if text.contains('D') && !exponent.starts_with(['+', '-']) => {
            return None;
        }
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i32>().ok()?)),
        None => (text, None),
    };

    let mut whole = mantissa;
    let mut fraction = None;
    let mut evidence = Evidence::None;
    if let Some(last) = mantissa.rfind(['.', ',']) {
        let before = &mantissa[..last];
        let after = &mantissa[last + 1..];
        let mark = if mantissa.as_bytes()[last] == b'.' { Point } else { Comma };
        let doubt = exponent.is_none() && is_leading_group(before) && after.len() == 3;
        if before.contains(char::from(mark.byte())) || doubt && known == Some(mark.other()) {
            evidence = Evidence::Sure(mark.other());
        } else if after.is_empty() && mark == Comma {
            return None;
        } else {
            (whole, fraction) = (before, Some(after));
            evidence =
                if doubt && known.is_none() { Evidence::Doubt(mark) } else { Evidence::Sure(mark) };
        }
    }
    let separator = whole.chars().find(|c| !c.is_ascii_digit());
    if !separator.is_none_or(|s| is_grouped(whole, s)) || !fraction.is_none_or(is_digits) {
        return None;
    }

    let mut clean: String = whole.chars().filter(char::is_ascii_digit).collect();
    let places = fraction.unwrap_or_default();
    let integer = clean.parse::<i128>().ok().filter(|&n| {
        let too_big_for_a_float = n as f64 >= EXACT && places.bytes().all(|b| b == b'0');
        exponent.is_none() && (fraction.is_none() || too_big_for_a_float)
    });
    let number = match integer {
        Some(n) => Number::Integer(n),
        None if fraction.is_none() && exponent.is_none() => return None,
        None => {
            clean = format!("{clean}.{places}e{}", exponent.unwrap_or(0));
            Number::Float(clean.parse().ok().filter(|x: &f64| x.is_finite())?)
        }
    };
    Some((number, evidence, separator.is_some()))
}

pub(crate) fn is_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

fn is_leading_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && is_digits(text) && !text.starts_with('0')
}

/// Whether `separator` splits `whole` into thousands, or into Indian lakhs and crores.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let all = |groups: &std::str::Split<'_, char>, n| {
        groups.clone().all(|group| group.len() == n && is_digits(group))
    };
    matches!(separator, '.' | ',' | ' ' | '\'')
        && groups.next().is_some_and(is_leading_group)
        && groups.next_back().is_some_and(|last| last.len() == 3 && is_digits(last))
        && (all(&groups, 3) || separator == ',' && all(&groups, 2))
}
