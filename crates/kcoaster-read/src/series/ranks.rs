//! One scale for several series.

use super::store::Values;
use super::{Kind, Series};
use crate::budget::Budget;
use crate::cell::value::Value;
use crate::error::Error;

/// Puts several series on one scale: each value becomes its rank among the distinct values of
/// them all. Integers and floats are compared exactly, and a word of digits counts as numbers
/// unless it stands beside other letters.
///
/// Fails if the series cannot be compared, as with letters beside numbers.
pub fn shared_ranks(series: &[&Series]) -> Result<Vec<Vec<u32>>, Error> {
    let by_code = [Kind::Letters, Kind::Ordered]
        .iter()
        .any(|&kind| series.iter().all(|one| one.kind() == kind));
    // The nearest float, then what rounding to it lost: an exact key for both kinds of number.
    let key = |one: &Series, position: usize| match (one.value(position), one.values()) {
        (_, Values::U32(codes)) if by_code => Some((f64::from(codes[position]), 0)),
        (Value::Integer(n), _) => Some((n as f64, (n - n as f64 as i128) as i32)),
        (value, _) => Some((value.to_f64()? + 0.0, 0)),
    };
    let total: usize = series.iter().map(|one| one.len()).sum();
    let budget = Budget::new(u64::MAX);
    let (mut keys, mut distinct) = (Vec::new(), Vec::new());
    budget.reserve(&mut keys, total)?;
    budget.reserve(&mut distinct, total)?;
    budget.probe(total * size_of::<u32>())?;
    for one in series {
        for position in 0..one.len() {
            keys.push(key(one, position).ok_or_else(|| {
                Error::options(
                    "the inputs mix letters, labels or numbers, which have no common order",
                )
            })?);
        }
    }
    let compare = |a: &(f64, i32), b: &(f64, i32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    distinct.extend_from_slice(&keys);
    distinct.sort_unstable_by(compare);
    distinct.dedup();
    let mut ranks = keys.iter().map(|k| distinct.partition_point(|d| compare(d, k).is_lt()) as u32);
    Ok(series.iter().map(|one| ranks.by_ref().take(one.len()).collect()).collect())
}
