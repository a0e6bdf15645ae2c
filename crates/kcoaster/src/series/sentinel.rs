//! Values such as -9999, which publishers write where a measurement is missing.
//!
//! Taken for data, such a value becomes the deepest valley or the highest peak. A value is
//! reported when it is the least or the greatest, is one of the customary marks, and stands apart
//! from the rest. The usual case costs one pass, which finds the two extremes.

use std::fmt::Display;

use fearless_simd::{Level, dispatch};

use super::word::{Letter, Letters, Word, with_slice};

/// Among fewer values, nothing can be said to stand apart.
const FEWEST_VALUES: usize = 4;

/// The null of well logs, and the ends of the 16- and 32-bit integers.
const MARKS: [f64; 7] =
    [-999.25, -32768.0, -32767.0, 32767.0, 65535.0, -2147483648.0, 2147483647.0];

/// The fill values of scientific formats are at least this large.
const LEAST_FILL_VALUE: f64 = 1e20;

/// A value that probably marks missing data, from [`sentinels`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sentinel {
    /// The first position that has the value.
    pub index: usize,
    /// How many positions have it.
    pub count: usize,
}

/// The values of a word of numbers that look like marks for missing data: none, one or two.
///
/// This is a heuristic, for a warning. It passes over NaN.
///
/// ```
/// let found = kcoaster::sentinels(&[12.5, -9999.0, 13.1, 12.8, -9999.0]);
/// assert_eq!((found[0].index, found[0].count), (1, 2));
///
/// // Here -9999 is a value like the others.
/// assert!(kcoaster::sentinels(&[-9999, -7000, -4000, 500]).is_empty());
/// ```
pub fn sentinels<'a>(word: impl Into<Word<'a>>) -> Vec<Sentinel> {
    find_in_word(&word.into())
}

/// Not generic, so that the loops are compiled once, in this crate.
fn find_in_word(word: &Word) -> Vec<Sentinel> {
    with_slice!(word, |letters| find(word, letters))
}

fn find<T: Letter + Display>(word: &Word, letters: &[T]) -> Vec<Sentinel> {
    if letters.len() < FEWEST_VALUES {
        return Vec::new();
    }
    // The key of a NaN lies beyond those of the infinities.
    let (floor, ceiling) = match word.0 {
        Letters::F32(_) => (key_of(f32::NEG_INFINITY), key_of(f32::INFINITY)),
        Letters::F64(_) => (key_of(f64::NEG_INFINITY), key_of(f64::INFINITY)),
        _ => (i64::MIN, i64::MAX),
    };
    let Some(outer) = extreme_keys(letters, floor, ceiling) else { return Vec::new() };
    let marked = outer.map(|key| is_mark(word.nearest_float(key), &T::from_key(key)));
    if marked == [false, false] {
        return Vec::new();
    }
    // The other values are those between the marks.
    let floor = outer[0].saturating_add(marked[0].into());
    let ceiling = outer[1].saturating_sub(marked[1].into());
    let Some(inner) = extreme_keys(letters, floor, ceiling) else { return Vec::new() };
    let [low, high] = inner.map(|key| word.nearest_float(key));

    let mut found = Vec::new();
    for (key, is_marked) in outer.into_iter().zip(marked) {
        if is_marked && stands_apart(word.nearest_float(key), low, high) {
            let index = letters.iter().take_while(|letter| letter.key() != key).count();
            let count = letters.iter().filter(|letter| letter.key() == key).count();
            found.push(Sentinel { index, count });
        }
    }
    found
}

fn key_of(letter: impl Letter) -> i64 {
    letter.key()
}

/// Whether `value` lies outside the other values by more than half their range, or is the only
/// negative one.
fn stands_apart(value: f64, low: f64, high: f64) -> bool {
    let distance = (low - value).max(value - high);
    distance > (high - low) / 2.0 || (value < 0.0 && low >= 0.0)
}

/// Whether a value is one of the [`MARKS`], a fill value, or a run of nines such as -99 or 99.9.
/// A plain 99 is too often a percentage or an age.
fn is_mark(value: f64, written: &dyn Display) -> bool {
    let is_fill = value.is_finite() && value.abs() >= LEAST_FILL_VALUE;
    let is_nines = (value <= -99.0 || value > 99.0)
        && written.to_string().chars().all(|c| matches!(c, '9' | '.' | '-'));
    MARKS.contains(&value) || is_fill || is_nines
}

/// The least and the greatest key from `floor` to `ceiling`, if there is one.
///
/// Front ends ask this before every search, so it must cost far less than one: it is a loop
/// without branches, compiled for each instruction set.
fn extreme_keys<T: Letter>(letters: &[T], floor: i64, ceiling: i64) -> Option<[i64; 2]> {
    let [least, greatest] = dispatch!(Level::new(), _simd => scan(letters, floor, ceiling));
    (least <= greatest).then_some([least, greatest])
}

#[inline(always)]
fn scan<T: Letter>(letters: &[T], floor: i64, ceiling: i64) -> [i64; 2] {
    let mut least = i64::MAX;
    let mut greatest = i64::MIN;
    for letter in letters {
        let key = letter.key();
        // One test on each side is enough, and keeps the loop as fast as memory. A key beyond
        // the other bound wins only if none is within, and then `least` is above `greatest`.
        least = least.min(if key >= floor { key } else { i64::MAX });
        greatest = greatest.max(if key <= ceiling { key } else { i64::MIN });
    }
    [least, greatest]
}
