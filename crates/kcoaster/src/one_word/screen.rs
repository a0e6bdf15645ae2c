//! The most levels that any run can have, which rules out a large k before anything is built.

use smallvec::SmallVec;

use crate::Word;
use crate::error::{Error, Result};
use crate::limits::budget::Budget;

/// The length of the longest strictly monotone subsequence, or `enough` if that is smaller.
///
/// Patience sorting in both directions. On ordinary data it stops after about `enough` squared
/// letters.
pub(crate) fn most_levels(word: &Word, enough: usize, budget: &Budget) -> Result<usize> {
    let mut piles = [const { SmallVec::<[i64; 16]>::new_const() }; 2];
    for i in 0..word.len() {
        if i % 65536 == 65535 {
            budget.proceed()?;
        }
        let key = word.key(i);
        for (tails, key) in piles.iter_mut().zip([key, !key]) {
            let pile = tails.partition_point(|&tail| tail < key);
            if pile + 1 >= enough {
                return Ok(enough);
            } else if pile < tails.len() {
                tails[pile] = key;
            } else {
                let needed = 2 * size_of_val(&tails[..]);
                tails.try_reserve(1).map_err(|_| Error::OutOfMemory { needed })?;
                tails.push(key);
            }
        }
    }
    Ok(piles[0].len().max(piles[1].len()))
}
