//! One scale for several series.

use kcoaster::{Alphabet, Word};

use super::store::Values;
use super::{Kind, Series};
use crate::error::Error;

/// Puts several series on one scale: each value becomes its rank among the distinct values of
/// them all. Integers and floats are compared exactly, and a word of digits counts as numbers
/// unless it stands beside other letters.
///
/// Fails if the series cannot be compared, as with letters beside numbers.
pub fn shared_ranks(series: &[&Series]) -> Result<Vec<Vec<u32>>, Error> {
    let are_alike = series.windows(2).all(|w| (w[0].kind, w[0].tick) == (w[1].kind, w[1].tick));
    let are_numbers =
        series.iter().all(|one| one.kind == Kind::Numbers || one.digits || one.is_empty());
    if !are_alike && !are_numbers {
        let cause = "the inputs mix letters, labels, times or numbers, which have no common order";
        return Err(Error::options(cause));
    }
    // Beside numbers, a digit stands for its value and not for its code point.
    let digits = Vec::from_iter(series.iter().map(|one| match one.values() {
        Values::U32(codes) if one.digits && !are_alike => {
            Some(Vec::from_iter(codes.iter().map(|&code| code as u8 - b'0')))
        }
        _ => None,
    }));
    let words = series.iter().zip(&digits);
    let words = Vec::from_iter(words.map(|(one, it)| it.as_deref().map_or(one.word(), Word::from)));
    Ok(Alphabet::of(&words)?.into_ranks())
}
