//! One scale for several series.

use kcoaster::{Alphabet, Word};

use super::store::Values;
use super::{Kind, Series};
use crate::error::Error;
use crate::with_values;

/// Puts several series on one scale: each value becomes its rank among the distinct values of
/// them all. Integers and floats are compared exactly, and a word of digits counts as numbers
/// unless it stands beside other letters.
///
/// Fails if the series cannot be compared, as with letters beside numbers.
pub fn shared_ranks(series: &[&Series]) -> Result<Vec<Vec<u32>>, Error> {
    let Some(first) = series.first() else {
        return Ok(Vec::new());
    };
    let are_alike = series.iter().all(|one| one.kind == first.kind && one.tick == first.tick);
    let are_numbers =
        series.iter().all(|one| one.kind == Kind::Numbers || one.digits || one.is_empty());
    if !are_alike && !are_numbers {
        return Err(Error::options(
            "the inputs mix letters, labels, times or numbers, which have no common order",
        ));
    }
    // Beside numbers, a digit stands for its value and not for its code point.
    let digits: Vec<Option<Vec<u8>>> = series
        .iter()
        .map(|one| match one.values() {
            Values::U32(codes) if one.digits && !are_alike => {
                Some(codes.iter().map(|&code| code as u8 - b'0').collect())
            }
            _ => None,
        })
        .collect();
    let words: Vec<Word> = series
        .iter()
        .zip(&digits)
        .map(|(one, digits)| match digits {
            Some(digits) => Word::from(&digits[..]),
            None => with_values!(one.values(), |values| Word::from(values)),
        })
        .collect();
    Ok(Alphabet::of(&words)?.into_ranks())
}
