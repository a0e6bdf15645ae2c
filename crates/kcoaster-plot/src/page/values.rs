//! From values as they are printed to heights that the script can draw, and print again.

use super::Wording;

/// Up to here a float holds every integer.
const EXACT_INTEGERS: u128 = 1 << 53;
/// An origin is a multiple of this, so that round heights are round values.
const ROUND_ORIGIN: i128 = 1_000_000_000_000;
/// The most significant digits with which a float is printed.
const FLOAT_DIGITS: usize = 17;
/// A value in single or half precision is printed as a number this near its height, by ratio.
const NEAR: f64 = 1e-3;

pub struct Values {
    /// For each point.
    pub heights: Vec<f64>,
    /// What the heights count from, if the values are numbers. It is 0 unless they are integers
    /// too large for a float, such as nanoseconds since 1970.
    pub origin: Option<i128>,
    /// Whether the heights and the origin give each value in full.
    pub are_plain: bool,
}

impl Values {
    pub fn read(positions: &[usize], wording: &Wording) -> Values {
        let heights: Vec<f64> = positions.iter().map(|&at| (wording.height)(at)).collect();
        let origin = origin(positions, &heights, wording);
        let mut are_plain = true;
        let numbers = positions.iter().zip(&heights).map(|(&at, &height)| {
            let (number, is_plain) = number(&(wording.value)(at), height, origin)?;
            are_plain &= is_plain;
            Some(number)
        });
        match numbers.collect() {
            Some(heights) => Values { heights, origin: Some(origin), are_plain },
            None => Values { heights, origin: None, are_plain: false },
        }
    }
}

/// A round number near the median, if that is a huge integer.
fn origin(positions: &[usize], heights: &[f64], wording: &Wording) -> i128 {
    let is_huge = |height: f64| height.abs() >= (EXACT_INTEGERS / 2) as f64;
    if !heights.iter().copied().any(is_huge) {
        return 0;
    }
    let mut points: Vec<usize> = (0..heights.len()).collect();
    let by_height = |&a: &usize, &b: &usize| heights[a].total_cmp(&heights[b]);
    let median = *points.select_nth_unstable_by(heights.len() / 2, by_height).1;
    match (wording.value)(positions[median]).parse::<i128>() {
        Ok(integer) if is_huge(heights[median]) => integer - integer % ROUND_ORIGIN,
        _ => 0,
    }
}

/// The number in `text` less the origin, and whether that loses nothing. `None` unless the text is
/// the number that is drawn at `height`, as the name of a category may not be.
fn number(text: &str, height: f64, origin: i128) -> Option<(f64, bool)> {
    let is_near = |read: &f64| *read == height || (read - height).abs() <= NEAR * height.abs();
    let read = text.parse().ok().filter(is_near)?;
    if let Some(offset) = text.parse::<i128>().ok().and_then(|it| it.checked_sub(origin)) {
        return Some((offset as f64, offset.unsigned_abs() <= EXACT_INTEGERS));
    }
    let digits = text.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
    let digits = digits.filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0');
    Some((read - origin as f64, origin == 0 && digits.count() <= FLOAT_DIGITS))
}
