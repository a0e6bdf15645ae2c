//! Keys cut down to their high halves, so that a vector holds twice as many.
//!
//! Two letters with the same high half may be in any order. The band then takes each to be both
//! greater and smaller than the other, which can only raise a score, and its walk gives up on a
//! piece where it would have to compare two such letters. That is exact on any word, and fast on one
//! whose nearby letters seldom agree in 32 bits, such as measurements at full precision.

use crate::series::word::Word;

/// One stretch of [`SAMPLE`] letters in every this many is looked at.
const SAMPLE_SPACING: usize = 4096;
const SAMPLE: usize = 32;
/// Chance ties are to be rarer than one for this many sampled letters, or too many pieces would fail.
const LETTERS_PER_TIE: usize = 1 << 14;
/// A sample with more ties than letters lies in a stretch of close keys, whose pieces all fail. One
/// such sample in this many costs less than wide lanes would.
const SAMPLES_PER_CROWD: usize = 32;

/// The high half of a key. The extremes are left free, as the band needs room on either side.
#[inline(always)]
pub fn high_half(key: i64) -> i32 {
    ((key >> 32) as i32).clamp(i32::MIN + 1, i32::MAX - 1)
}

/// Whether the high halves tell the nearby letters of a sample apart.
pub fn high_halves_suffice(word: &Word) -> bool {
    let samples = (word.len() + SAMPLE_SPACING - SAMPLE) / SAMPLE_SPACING;
    let mut ties_left = samples * SAMPLE / LETTERS_PER_TIE;
    let mut crowds_left = samples / SAMPLES_PER_CROWD;
    for sample in 0..samples {
        let halves: [i32; SAMPLE] =
            std::array::from_fn(|i| high_half(word.key(sample * SAMPLE_SPACING + i)));
        let mut equal_pairs = 0;
        for half in halves {
            equal_pairs += halves.iter().map(|&other| u32::from(other == half)).sum::<u32>();
        }
        let ties = (equal_pairs as usize - SAMPLE) / 2;
        let (left, cost) =
            if ties > SAMPLE { (&mut crowds_left, 1) } else { (&mut ties_left, ties) };
        let Some(rest) = left.checked_sub(cost) else { return false };
        *left = rest;
    }
    true
}
